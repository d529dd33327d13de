//! The verdicts, for a screen and for JUnit.

use std::time::Duration;

use super::row::Row;
use crate::cli::flags::Machine;
use crate::cli::junit::{Case, Suite};
use crate::cli::summary::image_field;
use crate::cli::text::{BAD, GOOD, HEADING, QUIET, field, indented, printable};

const TITLE: &str = "The ROM against the native model, on every well-formed input";
const OUTSIDE: &str = "A proof holds whatever earlier work has left in the machine. The parser \
    and PRINT are outside the proof; verify --fn all tests them.";

pub fn screen(rows: &[Row], machine: &Machine) -> String {
    let mut text = format!("{HEADING}{TITLE}{HEADING:#}\n");
    text += &image_field(machine.image.name(), &machine.image.sha256());
    for row in rows {
        let (verdict, details) = (row.verdict, details(row));
        let inputs = if row.claim.arity() == 1 { "all 1.1e12 inputs" } else { "all 1.2e24 pairs" };
        text += &match details.split_first() {
            None => field(row.function, format!("{GOOD}{verdict}{GOOD:#} for {inputs}")),
            Some((first, _)) => field(row.function, format!("{BAD}{verdict}{BAD:#}: {first}")),
        };
        // A command is left whole, to be copied.
        text.extend(details.iter().skip(1).map(|detail| format!("{:13}{detail}\n", "")));
    }
    text + &format!("\n{QUIET}{}{QUIET:#}\n", indented(OUTSIDE).trim_end())
}

/// What there is to say besides the verdict, if it is not proved.
fn details(row: &Row) -> Vec<String> {
    let found = row.counterexample.iter().chain(&row.inside).flat_map(|found| {
        let machine = if found.state.is_some() { ", on a used machine" } else { "" };
        [
            format!("ROM {}, native {}{machine}", found.rom_bytes, found.native_bytes),
            printable(&found.reproduce),
        ]
    });
    row.reason.iter().cloned().chain(found).collect()
}

/// An undecided claim fails, since it has not been checked.
pub fn suite(rows: &[Row], text: &str, time: Duration) -> Suite {
    let case = |row: &Row| Case {
        name: format!("{}: the ROM equals the model on every input", row.function.to_uppercase()),
        failure: (!row.is_proved())
            .then(|| format!("{}: {}", row.verdict, details(row).join("; "))),
    };
    Suite {
        name: "prove".into(),
        class: "spectrum-sin.prove".into(),
        time,
        properties: rows.iter().take(1).map(|row| ("rom_sha256", row.rom_sha256.clone())).collect(),
        cases: rows.iter().map(case).collect(),
        text: anstream::adapter::strip_str(text).to_string(),
    }
}
