//! What `verify` found.

use std::time::Duration;

use super::Told;
use super::examples::{by_kind, core_examples};
use super::histogram::bars;
use crate::cli::junit::{Case, Suite};
use crate::cli::text::{BAD, GOOD, HEADING, field, printable, table, wrapped};
use crate::differential::runner::CoreName;
use crate::differential::runs::findings::Findings;
use crate::differential::saved::{Kind, Run, Summary};
use crate::differential::tally::Tally;
use crate::words::{counted, decimal, grouped};

/// How many lines the kinds of mismatch may take: alone, and under a line for each function.
const ROOM: (usize, usize) = (13, 6);

impl Told for Findings {
    fn title(run: &Run) -> &'static str {
        match run.kind {
            _ if !run.programs.is_empty() => {
                "the ROM's parser against the hidden numbers on a tape"
            }
            Kind::VerifyResults => "the ROM against a list of results",
            _ => "the ROM against the native model",
        }
    }

    fn body(&self, run: &Run) -> String {
        let text = self.lines(run) + &by_kind(self, ROOM.0) + &core_examples(self);
        let tolerated = self.closeness.as_ref().filter(|_| self.mismatches == 0);
        text + &tolerated
            .map(|closeness| bars("difference", &closeness.differences))
            .unwrap_or_default()
    }

    fn overview(summaries: &[Summary<Self>]) -> String {
        let mut all = Self::default();
        summaries.iter().for_each(|summary| all.absorb(summary.findings.clone()));
        let rows = summaries.iter().map(|Summary { run, findings, lowest_failure, .. }| {
            let name = run.subject.name();
            let remark = match lowest_failure.as_deref() {
                Some(lowest) if lowest == name => format!("{BAD}the lowest that fails{BAD:#}"),
                Some(lowest) => format!("rests on {}", printable(lowest)),
                None => String::new(),
            };
            [name.into(), grouped(findings.checked), findings.verdict(), remark]
        });
        let text = all.lines(&summaries[0].run)
            + "\n"
            + &table(["function", "checked", "result", ""], rows);
        let is_lowest = |summary: &&Summary<Self>| {
            summary.lowest_failure.as_deref() == Some(summary.run.subject.name())
        };
        let lowest = Vec::from_iter(summaries.iter().filter(is_lowest));
        let Some(first) = lowest.first() else { return text };
        let names = Vec::from_iter(lowest.iter().map(|summary| summary.run.subject.name()));
        let advice = match &names[..] {
            [only] => format!("The lowest operation that fails is {only}, so start there."),
            _ => format!(
                "The lowest operations that fail are {}. First, {}:",
                names.join(", "),
                names[0]
            ),
        };
        format!(
            "{text}\n{HEADING}{}{HEADING:#}{}{}",
            wrapped(&advice),
            by_kind(&first.findings, ROOM.1),
            core_examples(&all)
        )
    }
}

impl Findings {
    fn lines(&self, run: &Run) -> String {
        let core = match run.core {
            CoreName::Iz80 => run.core.to_string(),
            CoreName::Lockstep => format!(
                "{}, with {} and {} rechecked on iz80",
                run.core,
                counted(self.fallbacks, "fallback"),
                counted(self.rechecked, "answer")
            ),
        };
        let checked = counted(self.checked, "input");
        let checked = match (run.seed.0, &self.closeness) {
            (Some(seed), _) => {
                format!(
                    "{checked}: {}, the rest from seed {seed}",
                    counted(self.edge_cases, "edge case")
                )
            }
            (_, Some(closeness)) if !run.programs.is_empty() => {
                let programs = counted(run.programs.len() as u64, "program");
                printable(&format!(
                    "{} in {programs}, from {}",
                    counted(self.checked, "number"),
                    closeness.file
                ))
            }
            (_, Some(closeness)) => {
                let column = closeness
                    .result_column
                    .as_ref()
                    .map(|name| format!(", with results in '{name}'"));
                let form = if closeness.printed { " as printed" } else { "" };
                printable(&format!(
                    "{checked} from {}{}{form}",
                    closeness.file,
                    column.unwrap_or_default()
                ))
            }
            _ if self.checked == run.total => format!("{checked}: every value in the range"),
            _ => format!("{checked}, one after another"),
        };
        let mut text = field("core", core) + &field("checked", checked);
        if self.on_used_machines > 0 {
            let count = grouped(self.on_used_machines);
            text += &field("", format!("{count} of them on a used machine as well as a fresh one"));
        }
        text += &field("result", self.verdict());
        if let Some(closeness) = &self.closeness {
            let furthest = closeness
                .max_difference_ulp
                .map(|ulp| format!("; the furthest is {} ulp out", decimal(ulp, 4)));
            text +=
                &field("identical", grouped(closeness.identical) + &furthest.unwrap_or_default());
            text.extend(
                closeness.tolerance_ulp.map(|ulp| field("tolerance", format!("{ulp} ulp"))),
            );
        }
        if self.core_disagreements > 0 {
            let count = counted(self.core_disagreements, "input");
            text += &field("cores", format!("{BAD}the two Z80 cores DISAGREE on {count}{BAD:#}"));
            text += &field("", "that is a bug in spectrum-sin, which --core iz80 avoids");
        }
        text
    }

    fn verdict(&self) -> String {
        match self.mismatches {
            0 => format!("{GOOD}no mismatches{GOOD:#}"),
            count => format!("{BAD}{}{BAD:#}", counted(count, "mismatch")),
        }
    }
}

/// A test case for the comparison, and one for each check that went with it.
pub fn suite(summary: &Summary<Findings>, time: Duration) -> Suite {
    let Summary { run, shard, findings, .. } = summary;
    let subject = printable(&run.subject.to_string());
    let case = |name: &str, failure| Case { name: format!("{subject}: {name}"), failure };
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
        name: format!("verify {subject}, shard {shard}"),
        class: format!("spectrum-sin.{}", run.subject.name()),
        time,
        properties: vec![
            ("checked", findings.checked.to_string()),
            ("rom_sha256", printable(&run.rom_sha256)),
        ],
        cases,
        text: anstream::adapter::strip_str(&super::text(std::slice::from_ref(summary))).to_string(),
    }
}
