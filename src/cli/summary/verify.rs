//! What `verify` found.

use std::fmt::Write;

use super::Summary;
use super::histogram::bars;
use crate::cli::text::{BAD, GOOD, QUIET, field, printable, wrapped};
use crate::differential::runner::CoreName;
use crate::differential::runs::results::Spread;
use crate::differential::runs::verify::{Example, Findings, Other};
use crate::differential::saved::{Kind, Run};
use crate::words::{counted, decimal, grouped, shortest, ulps};

impl Summary for Findings {
    fn title(run: &Run) -> &'static str {
        match run.kind {
            Kind::VerifyResults => "the ROM against a list of results",
            _ => "the ROM against the native model",
        }
    }

    fn body(&self, run: &Run) -> String {
        let checked = counted(self.checked, "input");
        let mut text = field(
            "core",
            match run.core {
                CoreName::Iz80 => run.core.to_string(),
                CoreName::Lockstep => format!(
                    "{}, with {} to iz80 and {} rechecked on it",
                    run.core,
                    counted(self.fallbacks, "fallback"),
                    counted(self.rechecked, "answer")
                ),
            },
        );
        text += &field(
            "checked",
            match (run.seed, &self.spread) {
                (Some(seed), _) => format!(
                    "{checked}: {} and {} random, from seed {seed}",
                    counted(self.edge_cases, "edge case"),
                    grouped(self.checked.saturating_sub(self.edge_cases)),
                ),
                (_, Some(spread)) => format!("{checked} from {}", printable(&spread.file)),
                _ if self.checked == run.total => format!("{checked}: every value in the range"),
                _ => format!("{checked}, one after another"),
            },
        );
        text += &field(
            "result",
            match self.mismatches {
                0 => format!("{GOOD}no mismatches{GOOD:#}"),
                count => format!("{BAD}{}{BAD:#}", counted(count, "mismatch")),
            },
        );
        text.extend(self.spread.as_ref().map(|spread| self.spread_lines(spread)));
        if self.core_disagreements > 0 {
            let count = counted(self.core_disagreements, "input");
            text += &field("cores", format!("{BAD}the two Z80 cores DISAGREE on {count}{BAD:#}"));
            text += &field("", "that is a bug in spectrum-sin, which --core iz80 avoids");
        }
        text.extend(self.spread.as_ref().map(|spread| bars("difference", &spread.differences)));
        text += &listed("Mismatches", &self.examples, self.mismatches);
        text + &listed(
            "Disagreements between the cores",
            &self.core_examples,
            self.core_disagreements,
        )
    }
}

impl Findings {
    fn spread_lines(&self, spread: &Spread) -> String {
        let mut text = field(
            "tolerance",
            spread.tolerance_ulp.map_or("none".into(), |ulps| format!("{ulps} ulp")),
        );
        text += &field("identical", grouped(spread.identical));
        text.extend(
            spread
                .max_difference_ulp
                .map(|ulps| field("furthest", format!("{} ulp", decimal(ulps, 4)))),
        );
        if !spread.mismatch_lines.is_empty() {
            let runs =
                spread.mismatch_lines.chunk_by(|line, next| line.checked_add(1) == Some(*next));
            let mut runs: Vec<_> = runs
                .map(|run| match run {
                    [first, .., last] => format!("{first}-{last}"),
                    _ => run[0].to_string(),
                })
                .collect();
            let unlisted = self.mismatches.saturating_sub(spread.mismatch_lines.len() as u64);
            runs.extend((unlisted > 0).then(|| format!("and {} more", grouped(unlisted))));
            text +=
                &field("lines", wrapped(&runs.join(", ")).replace('\n', &format!("\n{:13}", "")));
        }
        text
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
        let place = match example.other {
            Other::Results { line, .. } => format!("line {line}, "),
            _ => String::new(),
        };
        let line = format!("{place}x = {}: {}", shortest(example.x_bytes), difference(example));
        let _ = writeln!(text, "  {}", printable(&line));
        let _ = writeln!(text, "    {QUIET}{}{QUIET:#}", printable(&example.reproduce));
    }
    text
}

fn difference(Example { rom_bytes, other, .. }: &Example) -> String {
    match other {
        Other::Model { native_bytes } => format!("ROM {rom_bytes}, native {native_bytes}"),
        Other::Vector { native_bytes } => format!("ROM {rom_bytes}, vector kernel {native_bytes}"),
        Other::Results { result, difference_ulp, .. } => {
            let size = difference_ulp.map(|size| match size {
                0.0 => " (the same value, in the other form)".into(),
                _ => format!(" ({} ulp)", ulps(size)),
            });
            format!("ROM {rom_bytes}, result {result}{}", size.unwrap_or_default())
        }
        Other::Lockstep { lockstep_bytes } => {
            format!("iz80 {rom_bytes}, lockstep {lockstep_bytes}")
        }
    }
}
