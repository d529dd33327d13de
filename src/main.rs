//! The `spectrum-sin` command.

fn main() -> std::process::ExitCode {
    spectrum_sin::cli::main()
}
