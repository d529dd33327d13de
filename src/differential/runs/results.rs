//! The ROM against someone's results.

use anyhow::{Context, Result, bail};

use super::findings::{Closeness, Findings, Side};
use super::given::Given;
use crate::differential::cause::Cause;
use crate::differential::entry::Entry;
use crate::differential::inputs::reader::Reader;
use crate::differential::runner::Runner;
use crate::differential::subject::{Input, Reply, Subject};
use crate::lists::Row;
use crate::words::quoted;

/// What a list of results may hold, and how it is judged.
pub struct Terms {
    /// The subjects that rows may name.
    pub subjects: Vec<Subject>,
    /// That of a row which names none.
    pub default: Option<Subject>,
    /// In ulp.
    pub tolerance: Option<f64>,
    /// Whether every result is as PRINT shows it.
    pub printed: bool,
}

/// A row, read.
struct Listed {
    line: u64,
    given: Given,
    text: String,
}

impl Terms {
    /// What is found in `rows`, for each of the subjects.
    pub fn check(
        &self,
        rows: &[Row],
        reader: &mut Reader,
        runner: &mut Runner,
    ) -> Result<Vec<Findings>> {
        let mut sorted = Vec::from_iter(self.subjects.iter().map(|_| (Vec::new(), Vec::new())));
        for row in rows {
            let (index, input, listed) =
                self.read(row, reader).with_context(|| row.place.to_string())?;
            sorted[index].0.push(input);
            sorted[index].1.push(listed);
        }
        let each = self.subjects.iter().zip(sorted);
        Ok(each
            .map(|(subject, (inputs, rows))| self.judge(subject, &inputs, &rows, runner))
            .collect())
    }

    fn read(&self, row: &Row, reader: &mut Reader) -> Result<(usize, Input, Listed)> {
        let name = row.function.as_deref().or(self.default.as_ref().map(Subject::name));
        let name =
            name.context("the row names no function; add a function column, or give one --fn")?;
        let index = match (
            self.subjects.iter().position(|s| s.name().eq_ignore_ascii_case(name)),
            &self.subjects[..],
        ) {
            (Some(index), _) => index,
            (None, [only]) => bail!(
                "the row is for {}, and this run checks {}; drop --fn to check each row's own",
                quoted(name),
                only.name()
            ),
            (None, _) => bail!(
                "{} is no function; use the names that --fn takes, or give --expr",
                quoted(name)
            ),
        };
        let subject = &self.subjects[index];
        let input = reader.listed(subject, row)?.rom;
        let is_text = self.printed || *subject == Subject::Print;
        let text = if is_text { &row.result_as_written } else { row.result()? };
        let given = if is_text { Given::printed(text) } else { Given::number(text)? };
        Ok((index, input, Listed { line: row.place.line, given, text: text.into() }))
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
        let entry = Entry::from(subject);
        runner.entry = if self.printed { Entry::Printed(entry.into()) } else { entry };
        let replies = runner.run(inputs);
        for ((input, Listed { line, given, text }), mut rom) in inputs.iter().zip(rows).zip(replies)
        {
            let differs = |rom: &Reply| {
                let difference_ulp = given.difference(rom);
                let is_tolerated = difference_ulp
                    .zip(self.tolerance)
                    .is_some_and(|(size, most)| size.abs() <= most);
                (!given.is_exactly(rom) && !is_tolerated).then(|| {
                    let side = Side::Results { line: *line, result: text.clone(), difference_ulp };
                    (Cause::of(subject, input, rom, &given.reply()), side)
                })
            };
            if findings.judge(input, &mut rom, |rom| runner.confirm(input, rom), differs) {
                closeness.mismatch_lines.push(*line);
            }
            if given.is_exactly(&rom) {
                closeness.identical += 1;
            } else if let Some(difference) = given.difference(&rom) {
                closeness.add_difference(difference.abs());
            }
        }
        Findings { closeness: Some(closeness), ..findings.audited(runner.take_audit()) }
    }
}
