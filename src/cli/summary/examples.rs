//! Mismatches by kind, with as many examples of each as fit a screen.

use std::fmt::Write;

use crate::cli::text::{HEADING, QUIET, printable, table};
use crate::differential::cause::Cause;
use crate::differential::runs::findings::{Example, Findings, Side};
use crate::words::{counted, ulps};

/// The most examples shown of one kind.
const A_FEW: usize = 4;
/// The most characters of a cell that holds a user's text.
const LONGEST_CELL: usize = 20;

/// In about `room` lines, though each kind has at least one example.
pub fn by_kind(findings: &Findings, room: usize) -> String {
    let mut kinds =
        Vec::from_iter(findings.kinds.iter().map(|(&cause, &count)| (Some(cause), count)));
    if kinds.is_empty() {
        kinds.push((None, findings.mismatches));
    }
    let each = (room / kinds.len()).saturating_sub(1).clamp(1, A_FEW);
    let groups = kinds.into_iter().map(|(cause, count)| {
        let heading = format!(
            "{}: {}",
            counted(count, "case"),
            cause.map_or("of all kinds", Cause::description)
        );
        (
            heading,
            findings.examples.iter().filter(|example| example.kind == cause).take(each).collect(),
        )
    });
    listed(&Vec::from_iter(groups))
}

pub fn core_examples(findings: &Findings) -> String {
    listed(&[("Between the cores".into(), findings.core_examples.iter().take(A_FEW).collect())])
}

/// One table, with a heading above each group of its rows and a command for the first.
fn listed(groups: &[(String, Vec<&Example>)]) -> String {
    let examples = || groups.iter().flat_map(|(_, examples)| examples);
    let Some(first) = examples().next() else { return String::new() };
    let header = cells(first).into_iter().map(|(name, _)| name);
    let table =
        table(header, examples().map(|example| cells(example).into_iter().map(|(_, cell)| cell)));
    let mut lines = table.lines();
    let mut text = format!("\n  {}\n", lines.next().unwrap_or_default());
    for (heading, examples) in groups {
        let _ = writeln!(text, "  {HEADING}{heading}{HEADING:#}");
        text.extend(lines.by_ref().take(examples.len()).map(|line| format!("  {line}\n")));
    }
    text + &format!("  {QUIET}To see the first: {}{QUIET:#}\n", printable(&first.reproduce))
}

fn cells(Example { input, rom_bytes, side, .. }: &Example) -> Vec<(&'static str, String)> {
    let mut cells = Vec::from_iter(["x", "y"].into_iter().zip(input.parts()));
    cells.push((
        if matches!(side, Side::Lockstep { .. }) { "iz80" } else { "ROM" },
        rom_bytes.to_string(),
    ));
    match side {
        Side::Model { native_bytes, .. } => cells.push(("native", native_bytes.to_string())),
        Side::Vector { native_bytes } => cells.push(("native", format!("{native_bytes} vector"))),
        Side::Lockstep { lockstep_bytes } => cells.push(("lockstep", lockstep_bytes.to_string())),
        Side::Results { line, result, difference_ulp, program: Some(program), statement } => {
            cells[0].0 = "digits";
            let place = format!("{line}:{}", statement.unwrap_or(1));
            cells.splice(0..0, [("program", program.clone()), ("line", place)]);
            let distance = difference_ulp.map(ulps).unwrap_or_default();
            cells.extend([("hidden", result.clone()), ("ulp", distance)]);
        }
        Side::Results { line, result, difference_ulp, .. } => {
            cells.insert(0, ("line", line.to_string()));
            cells.extend([
                ("result", result.clone()),
                ("ulp", difference_ulp.map(ulps).unwrap_or_default()),
            ]);
        }
    }
    for (_, cell) in &mut cells {
        *cell = printable(cell);
        if cell.chars().count() > LONGEST_CELL {
            *cell = cell.chars().take(LONGEST_CELL - 1).chain(['…']).collect();
        }
    }
    cells
}
