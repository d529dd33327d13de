//! The ROM against someone's results.

use anyhow::{Context, Result, bail};

use super::findings::{Closeness, Findings, Side};
use super::given::{Given, is_rounding};
use crate::differential::cause::Cause;
use crate::differential::entry::Entry;
use crate::differential::inputs::reader::Reader;
use crate::differential::runner::Runner;
use crate::differential::subject::{Input, Reply, Subject};
use crate::lists::{Batch, Claim, Row};
use crate::words::quoted;

/// What a list of results may hold, and how it is judged.
pub struct Terms {
    /// The subjects that rows may name.
    pub subjects: Vec<Subject>,
    /// The subject of a row which names none.
    pub default: Option<Subject>,
    /// How many ulp a result may be from the ROM's.
    pub tolerance: Option<f64>,
    /// Whether the chosen column holds results as PRINT shows them.
    pub printed: bool,
}

/// What some rows held for one subject.
pub struct Checked {
    pub inputs: Vec<Input>,
    pub findings: Findings,
}

/// A row whose results have been read.
struct Listed<'a> {
    line: u64,
    chosen: Cell<'a>,
    others: Box<[Cell<'a>]>,
}

/// One result of a row.
struct Cell<'a> {
    claim: Claim<'a>,
    /// Whether it is to be compared with the ROM's PRINT of its result, and not with the result.
    is_printed: bool,
    /// Whether it is a truth value, which is right or wrong and is never merely close.
    is_logical: bool,
    given: Given,
    /// What `given` was read from.
    text: &'a str,
}

impl Terms {
    /// What is found in `rows`, for each of the subjects.
    pub fn check(
        &self,
        batch: &Batch,
        reader: &mut Reader,
        runner: &mut Runner,
    ) -> Result<Vec<Checked>> {
        let mut sorted = Vec::from_iter(self.subjects.iter().map(|_| (Vec::new(), Vec::new())));
        // The name in the last row, and its subject, which is nearly always the next row's too.
        let mut last = None;
        for row in batch.rows() {
            let index = match last {
                Some((name, index)) if name == row.function => index,
                _ => self.subject_of(&row).with_context(|| row.place.to_string())?,
            };
            last = Some((row.function, index));
            let (input, listed) = self
                .read(&row, &self.subjects[index], reader)
                .with_context(|| row.place.to_string())?;
            let (inputs, rows) = &mut sorted[index];
            // Most lists have only the default subject.
            if inputs.is_empty() && self.default.as_ref() == Some(&self.subjects[index]) {
                inputs.reserve(batch.len());
                rows.reserve(batch.len());
            }
            inputs.push(input);
            rows.push(listed);
        }
        let each = self.subjects.iter().zip(sorted).map(|(subject, (inputs, rows))| Checked {
            findings: self.judge(subject, &inputs, &rows, runner),
            inputs,
        });
        Ok(each.collect())
    }

    fn read<'a>(
        &self,
        row: &Row<'a>,
        subject: &Subject,
        reader: &mut Reader,
    ) -> Result<(Input, Listed<'a>)> {
        let input = reader.listed(subject, row)?.rom;
        let chosen = Cell::read(row.result, subject, self.printed)?;
        let others = row.other_results.iter().map(|&claim| {
            let column = claim.column.unwrap_or_default();
            Cell::read(claim, subject, column == "printed").with_context(|| {
                format!(
                    "{} is checked too, unless --result-column picks one column",
                    quoted(column)
                )
            })
        });
        let others =
            if others.len() == 0 { Box::default() } else { others.collect::<Result<_>>()? };
        Ok((input, Listed { line: row.place.line, chosen, others }))
    }

    /// Which of the subjects `row` is for.
    fn subject_of(&self, row: &Row) -> Result<usize> {
        let name = row.function.or(self.default.as_ref().map(Subject::name));
        let name =
            name.context("the row names no function; add a function column, or give one --fn")?;
        match self.subjects.iter().position(|s| s.name().eq_ignore_ascii_case(name)) {
            Some(index) => Ok(index),
            None if Subject::from_name(name).is_some() => bail!(
                "the row is for {}, and this run checks only {}; drop --fn to check each row as \
                its own function",
                quoted(name),
                Vec::from_iter(self.subjects.iter().map(Subject::name)).join(", ")
            ),
            None => bail!(
                "{} is no function; use the names that --fn takes, or give --expr",
                quoted(name)
            ),
        }
    }

    fn judge(
        &self,
        subject: &Subject,
        inputs: &[Input],
        rows: &[Listed],
        runner: &mut Runner,
    ) -> Findings {
        if inputs.is_empty() {
            return Findings::default();
        }
        let mut findings = Findings { checked: rows.len() as u64, ..Findings::default() };
        let mut closeness = Closeness::default();
        // The ROM's results and its PRINT of them, each worked out only if some cell needs it.
        let entries = [Entry::from(subject), Entry::Printed(Entry::from(subject).into())];
        let replies = [false, true].map(|is_printed| {
            let is_needed = rows.iter().flat_map(Listed::cells).any(|c| c.is_printed == is_printed);
            runner.entry = entries[usize::from(is_printed)].clone();
            if is_needed { runner.run(inputs) } else { Vec::new() }
        });
        for (index, (input, row)) in inputs.iter().zip(rows).enumerate() {
            let reply = |cell: &Cell| &replies[usize::from(cell.is_printed)][index];
            if row.others.is_empty() && row.chosen.given.is_exactly(reply(&row.chosen)) {
                closeness.identical += 1;
                continue;
            }
            let wrong = row.cells().find(|cell| !self.accepts(row, cell, reply(cell)));
            let cell = wrong.unwrap_or(&row.chosen);
            let mut rom = reply(cell).clone();
            let confirm = |rom: &mut Reply| {
                runner.entry = entries[usize::from(cell.is_printed)].clone();
                runner.confirm(input, rom);
            };
            let differs = |rom: &Reply| {
                (!self.accepts(row, cell, rom))
                    .then(|| cell.mismatch(row.line, subject, input, rom))
            };
            if wrong.is_some() && findings.judge(input, &mut rom, confirm, differs) {
                closeness.mismatch_lines.push(row.line);
            }
            if cell.given.is_exactly(&rom) {
                closeness.identical += 1;
            } else if let Some(difference) = cell.difference(&rom) {
                closeness.add_difference(difference.abs());
            }
        }
        let mut audit = runner.take_audit();
        // An input may have fallen back in both runs, and a report counts inputs.
        audit.fallbacks = audit.fallbacks.min(findings.checked);
        Findings { closeness: Some(closeness), ..findings.audited(audit) }
    }

    /// Whether a `cell` of `row` is right, given the ROM's reply in the same form.
    fn accepts(&self, row: &Listed, cell: &Cell, rom: &Reply) -> bool {
        let is_tolerated = |most: f64| cell.difference(rom).is_some_and(|d| d.abs() <= most);
        if cell.given.is_exactly(rom) || self.tolerance.is_some_and(is_tolerated) {
            return true;
        }
        // Beside a chosen column of numbers, a further decimal is there for people to read, so it
        // may have been rounded to fewer digits.
        let is_for_reading = cell.claim.column.is_some()
            && matches!(row.chosen.given, Given::Decimal(..) | Given::Reply(Reply::Answer(_)));
        let decimal = cell.claim.plain().ok().filter(|_| is_for_reading);
        let Some((decimal, chosen)) = decimal.zip(row.chosen.given.value()) else { return false };
        match cell.is_printed {
            false => is_rounding(decimal, chosen),
            // A spreadsheet that saves a row of `eval` rewrites its printed `.01` as `0.01`.
            true if row.is_from_eval() && rom.value().is_some_and(|v| decimal.parse() == Ok(v)) => {
                true
            }
            // A result that is only tolerated may well print otherwise than the ROM's.
            true => self.tolerance.is_some() && is_rounding(decimal, chosen),
        }
    }
}

impl<'a> Listed<'a> {
    fn cells(&self) -> impl Iterator<Item = &Cell<'a>> {
        std::iter::once(&self.chosen).chain(&self.others)
    }

    fn is_from_eval(&self) -> bool {
        self.others.iter().any(|cell| cell.claim.column == Some("rom"))
    }
}

impl<'a> Cell<'a> {
    fn read(claim: Claim<'a>, subject: &Subject, is_printed: bool) -> Result<Self> {
        let is_text = is_printed || *subject == Subject::Print;
        let text = if is_text { claim.as_written } else { claim.plain()? };
        let given = if is_text { Given::printed(text) } else { Given::number(text)? };
        Ok(Self { claim, is_printed, is_logical: subject.is_logical(), given, text })
    }

    /// How many ulp the cell is above the ROM's reply. A wrong truth value has no such distance.
    fn difference(&self, rom: &Reply) -> Option<f64> {
        self.given.difference(rom).filter(|&ulp| !self.is_logical || ulp == 0.0)
    }

    fn mismatch(&self, line: u64, subject: &Subject, input: &Input, rom: &Reply) -> (Cause, Side) {
        let cause = Cause::of(subject, input, rom, &self.given.reply());
        let result = match &self.claim.column {
            Some(column) => format!("{column}={}", self.text),
            None => self.text.into(),
        };
        let difference_ulp = self.difference(rom);
        (cause, Side::Results { line, result, difference_ulp, program: None, statement: None })
    }
}
