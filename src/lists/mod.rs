//! Lists of numbers, as people save them: plain, delimited or JSON lines.
//!
//! Every line is a row, a header, a title above the header, a comment or blank. One that is none
//! of these, or that could be read two ways, stops the run with its place and the cure.

mod cells;
mod columns;
mod json;
mod layout;
mod lines;
mod marks;
mod row;
mod table;
#[cfg(test)]
mod tests;

use std::io::Read;

use anyhow::{Context, Result, ensure};

use cells::is_idle;
pub use columns::{Column, Wanted};
use lines::Lines;
pub use marks::Mark;
pub use row::Row;
use table::Table;

/// How many lines are looked at to find the header and the decimal mark.
const HEAD: usize = 200;
/// The most text held in a batch.
const BATCH_BYTES: usize = 1 << 20;

/// All the text in `source`, in any encoding that a list may have, unless it is over `limit` bytes.
pub fn read_text(name: &str, source: impl Read + 'static, limit: usize) -> Result<String> {
    let mut lines = Lines::new(name, source).with_context(|| format!("cannot read {name}"))?;
    let mut text = String::new();
    while let Some(line) = lines.next()? {
        text.extend([&line.text, "\n"]);
        ensure!(text.len() <= limit, "{name} is over the limit of {} MB", limit >> 20);
    }
    Ok(text)
}

pub struct List {
    lines: Lines,
    wanted: Wanted,
    /// `None` for JSON lines.
    table: Option<Table>,
    /// About how many rows it has, if it is short.
    pub rows_in_sight: u64,
    has_rows: bool,
}

impl List {
    /// Reads the head of `source`, which messages call `name`.
    pub fn new(
        name: &str,
        source: impl Read + 'static,
        wanted: Wanted,
        mark: Option<Mark>,
    ) -> Result<Self> {
        let mut lines = Lines::new(name, source).with_context(|| format!("cannot read {name}"))?;
        let mut head = lines.preview(HEAD, |line| layout::may_matter(&line.text, &wanted))?;
        let table = match head.first() {
            Some(first) if !json::is_json(first)? => Some(Table::new(&mut head, &wanted, mark)?),
            _ => None,
        };
        let after_header = table.as_ref().and_then(Table::header_line).map(|header| header + 1);
        lines.skip_to(after_header.or(head.first().map(|first| first.place.line)).unwrap_or(0));
        Ok(Self { lines, wanted, table, rows_in_sight: head.len() as u64, has_rows: false })
    }

    /// Readings that are likely and not certain, which the user is to be told of.
    pub fn presumptions(&self) -> &[String] {
        self.table.as_ref().map_or(&[], |table| &table.presumptions)
    }

    /// What the column of results is called, for the summary of a run.
    pub fn result_column(&self) -> String {
        "result".into()
    }

    pub fn name(&self) -> &str {
        &self.lines.name
    }

    /// The rows, up to `size` at a time. Those before a bad one come before its error.
    pub fn batches(&mut self, size: usize) -> impl Iterator<Item = Result<Vec<Row>>> {
        let mut failure = None;
        std::iter::from_fn(move || {
            let (mut rows, mut held) = (Vec::new(), 0);
            while failure.is_none() && rows.len() < size && held < BATCH_BYTES {
                match self.next_row() {
                    Ok(Some(row)) => {
                        held += row.text_length();
                        rows.push(row);
                    }
                    Ok(None) => break,
                    Err(error) => failure = Some(error),
                }
            }
            if rows.is_empty() { failure.take().map(Err) } else { Some(Ok(rows)) }
        })
    }

    fn next_row(&mut self) -> Result<Option<Row>> {
        while let Some(mut line) = self.lines.next()? {
            let row = match &mut self.table {
                Some(table) => table.row(&mut line, &mut self.lines),
                None if is_idle(&line.text) => continue,
                None => json::row(&line, &self.wanted).map(Some),
            };
            if let Some(row) = row.with_context(|| line.place.to_string())? {
                self.has_rows = true;
                return Ok(Some(row));
            }
        }
        ensure!(
            self.has_rows,
            "{} has no rows, so there is nothing to do; give a list with a number on each line",
            self.name()
        );
        Ok(None)
    }
}
