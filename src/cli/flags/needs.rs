//! Flags that mean something only beside another, and are refused without it.
//!
//! clap's `requires` cannot be used for these. It is waived whenever the required flag conflicts
//! with one that was given, so `verify --samples 10 --expect 5` would pass with `--expect` ignored.

use anyhow::{Result, bail};
use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

struct Need {
    /// The commands that it holds for. If there are none, it holds for all.
    commands: &'static [&'static str],
    flags: &'static [&'static str],
    /// One of these must be given. Each is a flag, or the name that `--help` gives an operand.
    any_of: &'static [&'static str],
    /// What the flags are for, to follow the flag's name in a sentence.
    purpose: &'static str,
}

const NEEDS: [Need; 9] = [
    Need {
        commands: &["verify"],
        flags: &[
            "--tolerance",
            "--printed",
            "--expect",
            "--result-column",
            "--column",
            "--y-column",
            "--decimal",
        ],
        any_of: &["--results"],
        purpose: "applies to a list of results",
    },
    Need {
        commands: &["sweep"],
        flags: &["--column", "--y-column", "--decimal"],
        any_of: &["--input"],
        purpose: "says how to read a list",
    },
    Need {
        commands: &["sweep", "survey", "merge", "compare"],
        flags: &["--error", "--scale"],
        any_of: &["--plot"],
        purpose: "says what a picture shows",
    },
    Need {
        commands: &["verify", "vectors"],
        flags: &["--typed"],
        any_of: &["--from", "--results"],
        purpose: "applies to numbers that you write (--fn typed is what tests the parser)",
    },
    Need {
        commands: &["series"],
        flags: &["--typed"],
        any_of: &["Z", "--coeffs"],
        purpose: "applies to numbers that you write",
    },
    Need {
        commands: &["series"],
        flags: &["--core"],
        any_of: &["Z"],
        purpose: "chooses the Z80 that runs the series, but a table is only read",
    },
    Need {
        commands: &["eval", "prove"],
        flags: &["--old-page"],
        any_of: &["--against"],
        purpose: "picks a page of a file",
    },
    Need {
        commands: &["trace"],
        flags: &["--breg"],
        any_of: &["--code"],
        purpose: "sets a register for byte code",
    },
    Need {
        commands: &[],
        flags: &["--page"],
        any_of: &["--rom", "IMAGE"],
        purpose: "picks a page of a file",
    },
];

/// Refuses a line, which `cli` has parsed into `matches`, if a flag on it would have no effect.
pub fn check_needs(cli: &Command, matches: &ArgMatches) -> Result<()> {
    let Some((name, matches)) = matches.subcommand() else { return Ok(()) };
    let find = |wanted: &str| {
        cli.find_subcommand(name)?.get_arguments().find(|arg| match wanted.strip_prefix("--") {
            Some(long) => arg.get_long() == Some(long),
            None => arg.is_positional() && arg.get_value_names().is_some_and(|n| n[0] == wanted),
        })
    };
    let is_given = |wanted: &&str| {
        let source = find(wanted).and_then(|arg| matches.value_source(arg.get_id().as_str()));
        source == Some(ValueSource::CommandLine)
    };
    for Need { commands, flags, any_of, purpose } in NEEDS {
        if (commands.is_empty() || commands.contains(&name))
            && !any_of.iter().any(is_given)
            && let Some(flag) = flags.iter().copied().find(is_given)
        {
            let cures = Vec::from_iter(any_of.iter().copied().filter(|cure| find(cure).is_some()));
            bail!(
                "{flag} {purpose}, so it would do nothing here; give {}, or drop {flag}",
                cures.join(" or ")
            );
        }
    }
    Ok(())
}
