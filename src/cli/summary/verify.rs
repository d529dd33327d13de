//! What `verify` found.

use std::fmt::Write;

use super::Summary;
use crate::cli::text::{BAD, GOOD, QUIET, counted, field, grouped, printable, shortest};
use crate::differential::report::Run;
use crate::differential::runner::CoreName;
use crate::differential::verify::{Example, Findings, Other};

impl Summary for Findings {
    fn title(_: &Run) -> &'static str {
        "the ROM against the native model"
    }

    fn body(&self, run: &Run) -> String {
        let checked = counted(self.checked, "input");
        let mut text = field(
            "core",
            match run.core {
                CoreName::Iz80 => run.core.to_string(),
                CoreName::Lockstep => format!(
                    "{}; iz80 took over {} and rechecked {}",
                    run.core,
                    counted(self.fallbacks, "input"),
                    grouped(self.rechecked)
                ),
            },
        );
        text += &field(
            "checked",
            match run.seed {
                Some(seed) => format!(
                    "{checked}: {} and {} random, from seed {seed}",
                    counted(self.edge_cases, "edge case"),
                    grouped(self.checked.saturating_sub(self.edge_cases)),
                ),
                None => format!("{checked}, one after another"),
            },
        );
        text += &field(
            "result",
            match self.mismatches {
                0 => format!("{GOOD}no mismatches{GOOD:#}"),
                count => format!("{BAD}{}{BAD:#}", counted(count, "mismatch")),
            },
        );
        if self.core_disagreements > 0 {
            let count = counted(self.core_disagreements, "input");
            text += &field("cores", format!("{BAD}the two Z80 cores DISAGREE on {count}{BAD:#}"));
            text += &field("", "that is a bug in spectrum-sin, which --core iz80 avoids");
        }
        text += &listed("Mismatches", &self.examples, self.mismatches);
        text + &listed(
            "Disagreements between the cores",
            &self.core_examples,
            self.core_disagreements,
        )
    }
}

/// The first few of `count` differences, each with its command.
fn listed(heading: &str, examples: &[Example], count: u64) -> String {
    let mut text = match examples.len() as u64 {
        0 => return String::new(),
        shown if shown < count => format!("\n{heading}, the first {shown}:\n"),
        _ => format!("\n{heading}:\n"),
    };
    for example in examples {
        let line = format!("x = {}: {}", shortest(example.x_bytes), difference(example));
        let _ = writeln!(text, "  {}", printable(&line));
        let _ = writeln!(text, "    {QUIET}{}{QUIET:#}", printable(&example.reproduce));
    }
    text
}

fn difference(Example { rom_bytes, other, .. }: &Example) -> String {
    match other {
        Other::Model { native_bytes } => format!("ROM {rom_bytes}, native {native_bytes}"),
        Other::Vector { native_bytes } => format!("ROM {rom_bytes}, vector kernel {native_bytes}"),
        Other::Lockstep { lockstep_bytes } => {
            format!("iz80 {rom_bytes}, lockstep {lockstep_bytes}")
        }
    }
}
