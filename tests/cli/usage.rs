//! Mistakes, and what is said about them.

use crate::{FALLBACK, Folder, run};

#[test]
fn each_mistake_names_the_value_and_the_cure() {
    for (line, words) in [
        ("eval abc", ["'abc'", "write a decimal"]),
        ("eval -inf", ["'-inf'", "finite"]),
        ("eval 1e39", ["'1e39'", "1.7e38"]),
        ("eval 0x0001000000", ["'0x0001000000'", "00 or FF"]),
        ("eval 1e-70 --typed", ["'1e-70'", "drop --typed"]),
        ("eval 1 --fn sinh", ["'sinh'", "possible values"]),
        ("eval 1 --rom none.rom", ["none.rom", "check the path"]),
        ("eval 1 --output none/a.csv", ["none/a.csv", "check the path"]),
        ("sweep", ["nothing to sweep", "--input"]),
        ("sweep --from 0 --to 1", ["no spacing", "--points"]),
        ("sweep --from 1 --to -1 --points 2", ["--from 1 is above --to -1", "swap"]),
        ("sweep --from 1 --to 1 --points 2", ["empty", "widen"]),
        ("sweep --from 0 --to 1 --step 0", ["--step 0", "above zero"]),
        ("sweep --from 0 --to 1 --step -1", ["--step -1", "above zero"]),
        ("sweep --from 0 --to 1 --points 0", ["'0'", "1 or more"]),
        ("sweep --from x --to 1 --points 2", ["--from", "'x'"]),
        ("sweep --input none.txt", ["none.txt", "check the path"]),
        ("verify --samples 0", ["'0'", "1 or more"]),
        ("verify --from 2 --to 1", ["reversed", "swap"]),
        ("verify --exhaustive", ["--from", "required"]),
        ("verify --shard 0/2", ["'0/2'", "from 1 to N"]),
        ("verify --samples 2 --shard 1/3", ["1/3", "fewer shards"]),
    ] {
        run(line).refused(&words);
    }
}

#[test]
fn an_image_that_would_not_be_run_is_refused() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", 0, &[]);
    for command in ["sweep --from 0 --to 1 --points 2 --no-rom", "compare --method sinclair"] {
        folder.run(&format!("{command} --rom x.rom")).refused(&["--rom", "drop"]);
    }
}

#[test]
fn every_command_that_runs_the_lockstep_core_tells_of_its_fallbacks() {
    let folder = Folder::new();
    folder.rom_with("x.rom", &FALLBACK);
    for command in [
        "eval 1 2 --core lockstep",
        "sweep --from 1 --to 2 --points 64",
        "vectors --samples 64",
        "compare --method rom --from 1 --to 1.1 --samples 1",
    ] {
        let ran = folder.run(&format!("{command} --rom x.rom")).exits(0);
        assert!(ran.stderr.contains("inputs to iz80"), "{command}: {}", ran.stderr);
    }
}

#[test]
fn the_default_tables_fit_80_columns() {
    for command in [
        "eval -1.234567891e-20 -411780",
        "sweep --from -1.234567891e-20 --to pi --points 3",
        "verify --from -1.234567891e-20 --to pi --samples 1e5",
        "survey --from -1.570751234 --to -1.570701234",
        "series --fn ln",
        "compare --samples 100",
        "compare --at pi/4",
        "rom",
    ] {
        let text = run(command).exits(0).stdout;
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    }
}

#[test]
fn every_command_has_help_with_examples() {
    let help = run("--help").exits(0).stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"eval"));
    for command in commands.into_iter().filter(|&command| !matches!(command, "help" | "")) {
        let help = run(&format!("{command} --help")).exits(0).stdout;
        assert!(help.contains(&format!("Examples:\n  spectrum-sin {command}")), "{help}");
    }
}

#[test]
fn colour_is_left_out_of_pipes_and_when_refused() {
    let is_coloured = |variables: &[&str]| {
        let folder = Folder::new();
        let mut command = folder.command("eval 1");
        let output =
            command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1"))).output();
        output.unwrap().stdout.contains(&0x1B)
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured),
        [false, true, false]
    );
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(run(&format!("completions {shell}")).exits(0).stdout.contains("tolerance"));
    }
}

#[test]
fn an_instruction_set_is_honoured_or_refused() {
    let with = |isa: &str| {
        let folder = Folder::new();
        let mut command = folder.command("verify --samples 100");
        crate::Ran::from(command.env("SPECTRUM_SIN_ISA", isa).output().unwrap())
    };
    spectrum_sin::Isa::available()
        .for_each(|isa| _ = with(&isa.to_string().to_lowercase()).exits(0));
    with("mmx").refused(&["SPECTRUM_SIN_ISA is 'mmx'", "has only"]);
}
