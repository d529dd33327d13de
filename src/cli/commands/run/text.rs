//! What is shown after a program's own output.

use super::record::Record;
use crate::cli::evaluation::TSTATES_PER_MILLISECOND;
use crate::cli::text::{BAD, GOOD, HEADING, QUIET, field, indented, printable};
use crate::words::{counted, decimal, grouped};

/// How many mismatches and how many close calls are shown.
const A_FEW: usize = 6;

/// The report as a Spectrum shows it, or else why there is none.
pub fn ending(Record { report, message, line, statement, .. }: &Record) -> String {
    format!(
        "{}{message}, {line}:{statement}",
        report.map_or(String::new(), |code| format!("{code} "))
    )
}

pub fn report(record: &Record) -> String {
    let style = if record.complete { HEADING } else { BAD };
    let mut text = format!("\n{style}{}{style:#}\n", ending(record));
    text.extend(record.reason.as_deref().map(indented));
    let verdict = match record.mismatches {
        0 => format!("{GOOD}none differs from the model{GOOD:#}"),
        count => format!("{BAD}{}{BAD:#} with the model", counted(count, "mismatch")),
    };
    text += &field("checked", format!("{}: {verdict}", counted(record.operations, "operation")));
    let seconds = decimal(record.tstates as f64 / (1000.0 * TSTATES_PER_MILLISECOND), 3);
    text +=
        &field("time", format!("{seconds} s on a Spectrum ({} T-states)", grouped(record.tstates)));

    let mismatches =
        record.examples.iter().map(|it| (it.line, it.statement, it.text.replace('\n', "\n    ")));
    text += &listed("Mismatches", record.mismatches, mismatches);
    let command = record.examples.first().and_then(|first| first.reproduce.as_deref());
    text.extend(
        command.map(|it| format!("  {QUIET}To see the first: {}{QUIET:#}\n", printable(it))),
    );

    let calls =
        record.close_call_examples.iter().map(|it| (it.line, it.statement, it.text.clone()));
    text + &listed(
        "Close calls, which turned on rounding (a unit is a number's last place)",
        record.close_calls,
        calls,
    )
}

/// The first few of `count` findings, each with its line and its statement.
fn listed(heading: &str, count: u64, findings: impl Iterator<Item = (u16, u8, String)>) -> String {
    if count == 0 {
        return String::new();
    }
    let lines = findings
        .take(A_FEW)
        .map(|(line, statement, what)| format!("  line {line}:{statement}  {what}\n"));
    let more = count
        .checked_sub(A_FEW as u64)
        .filter(|&more| more > 0)
        .map(|more| format!("  and {} more\n", grouped(more)));
    format!("\n{HEADING}{heading}{HEADING:#}\n{}", String::from_iter(lines.chain(more)))
}
