//! What `verify` found.

use std::fmt::Write;
use std::time::Duration;

use super::Told;
use super::histogram::bars;
use crate::cli::junit::{Case, Suite};
use crate::cli::text::{BAD, GOOD, QUIET, field, printable};
use crate::differential::runner::CoreName;
use crate::differential::runs::findings::{Closeness, Example, Findings, Side};
use crate::differential::saved::{Kind, Run, Summary};
use crate::words::{counted, decimal, grouped, shortest, ulps};

impl Told for Findings {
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
            match (run.seed.0, &self.closeness) {
                (Some(seed), _) => format!(
                    "{checked}: {}, and the rest from seed {seed}",
                    counted(self.edge_cases, "edge case"),
                ),
                (_, Some(closeness)) => format!("{checked} from {}", printable(&closeness.file)),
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
        text.extend(self.closeness.as_ref().map(|closeness| self.closeness_lines(closeness)));
        if self.core_disagreements > 0 {
            let count = counted(self.core_disagreements, "input");
            text += &field("cores", format!("{BAD}the two Z80 cores DISAGREE on {count}{BAD:#}"));
            text += &field("", "that is a bug in spectrum-sin, which --core iz80 avoids");
        }
        text.extend(
            self.closeness.as_ref().map(|closeness| bars("difference", &closeness.differences)),
        );
        text += &listed("Mismatches", &self.examples, self.mismatches);
        text + &listed(
            "Disagreements between the cores",
            &self.core_examples,
            self.core_disagreements,
        )
    }
}

impl Findings {
    fn closeness_lines(&self, closeness: &Closeness) -> String {
        let mut text = field(
            "tolerance",
            closeness.tolerance_ulp.map_or("none".into(), |ulps| format!("{ulps} ulp")),
        );
        text.extend(closeness.result_column.as_ref().map(|name| field("column", printable(name))));
        text += &field("identical", grouped(closeness.identical));
        text.extend(
            closeness
                .max_difference_ulp
                .map(|ulps| field("furthest", format!("{} ulp", decimal(ulps, 4)))),
        );
        if !closeness.mismatch_lines.is_empty() {
            let runs =
                closeness.mismatch_lines.chunk_by(|line, next| line.checked_add(1) == Some(*next));
            let mut runs: Vec<_> = runs
                .map(|run| match run {
                    [first, .., last] => format!("{first}-{last}"),
                    _ => run[0].to_string(),
                })
                .collect();
            let unlisted = self.mismatches.saturating_sub(closeness.mismatch_lines.len() as u64);
            runs.extend((unlisted > 0).then(|| format!("and {} more", grouped(unlisted))));
            text += &field("lines", runs.join(", "));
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
        let place = match example.side {
            Side::Results { line, .. } => format!("line {line}, "),
            _ => String::new(),
        };
        let line = format!("{place}x = {}: {}", shortest(example.x_bytes), difference(example));
        let _ = writeln!(text, "  {}", printable(&line));
        let _ = writeln!(text, "    {QUIET}{}{QUIET:#}", printable(&example.reproduce));
    }
    text
}

fn difference(Example { rom_bytes, side, .. }: &Example) -> String {
    match side {
        Side::Model { native_bytes } => format!("ROM {rom_bytes}, native {native_bytes}"),
        Side::Vector { native_bytes } => format!("ROM {rom_bytes}, vector kernel {native_bytes}"),
        Side::Results { result, difference_ulp, .. } => {
            let size = difference_ulp.map(|size| match size {
                0.0 => " (the same value, in the other form)".into(),
                _ => format!(" ({} ulp)", ulps(size)),
            });
            format!("ROM {rom_bytes}, result {result}{}", size.unwrap_or_default())
        }
        Side::Lockstep { lockstep_bytes } => {
            format!("iz80 {rom_bytes}, lockstep {lockstep_bytes}")
        }
    }
}

/// A test case for the comparison, and one for each check that went with it.
pub fn suite(summary: &Summary<Findings>) -> Suite {
    let Summary { run, shard, findings, .. } = summary;
    let case = |name: &str, failure| Case { name: format!("{}: {name}", run.function), failure };
    let failures = |count, noun, of| {
        (count > 0).then(|| format!("{} in {}", counted(count, noun), counted(of, "input")))
    };
    let mut cases = vec![case(
        Findings::title(run),
        failures(findings.mismatches, "mismatch", findings.checked),
    )];
    if run.core == CoreName::Lockstep || findings.core_disagreements > 0 {
        let failure = failures(findings.core_disagreements, "disagreement", findings.rechecked);
        cases.push(case("the lockstep core against iz80", failure));
    }
    if let Some(misreading) = run.misreadings.first() {
        cases.push(case("the typed range", Some(printable(&misreading.to_string()))));
    }
    Suite {
        name: format!("verify {}, shard {shard}", run.function),
        class: format!("spectrum-sin.{}", run.function.name()),
        time: Duration::ZERO,
        properties: vec![
            ("checked", findings.checked.to_string()),
            ("rom_sha256", printable(&run.rom_sha256)),
        ],
        cases,
        text: anstream::adapter::strip_str(&super::text(summary)).to_string(),
    }
}
