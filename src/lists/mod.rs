//! Lists of numbers, as people save them: plain, delimited or JSON.
//!
//! Bytes become [`lines`]. A [`table`] or [`json`] says what [`kind`] of thing each holds, and
//! [`columns`] takes the wanted [`fields`] from those that are rows. Whatever is of no known kind,
//! or could be read two ways, stops the run with its place and the cure.

mod batch;
mod cells;
mod claims;
mod columns;
mod fields;
mod json;
mod kind;
mod layout;
mod lines;
mod notation;
mod rivals;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod totals;

use std::collections::VecDeque;
use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use crate::words::{counted, quoted};
pub use batch::Batch;
use columns::Columns;
pub use fields::{Column, Wanted};
use fields::{FUNCTION, Pick, RESULT};
use kind::{Kind, Record};
use lines::{HEAD, Lines, MAX_LINE};
pub use notation::Mark;
pub use row::{Claim, Operand, Row, bad_number};
use totals::Totals;

/// The most text held in a batch.
const BATCH_BYTES: usize = 2 << 20;
/// How many totals are named one by one. The rest are counted.
const NAMED_TOTALS: u64 = 10;

/// All the text of a saved report, in any encoding that a list may have, up to `limit` bytes.
pub fn read_text(name: &str, source: impl Read + 'static, limit: usize) -> Result<String> {
    let mut lines = Lines::new(name, source, "give a report saved with --format json")?;
    let mut text = String::new();
    while lines.append_to(&mut text)? {
        ensure!(text.len() <= limit, "{name} is over the limit of {} MB", limit >> 20);
    }
    Ok(text)
}

pub struct List {
    name: String,
    records: Records,
    /// Those that were read to choose the columns.
    ahead: VecDeque<Result<Record>>,
    columns: Columns,
    /// About how many rows it has, if it is short.
    pub rows_in_sight: u64,
}

impl List {
    /// Reads the head of `source`, which messages call `name`.
    pub fn new(
        name: &str,
        source: impl Read + 'static,
        wanted: Wanted,
        mark: Option<Mark>,
    ) -> Result<Self> {
        let no_rows =
            || format!("{name} has no rows, so there is nothing to do; give a number on each line");
        let is_y_unexplained = wanted.y.is_some() && !wanted.has_y;
        let mut lines = Lines::new(name, source, "save it as CSV in UTF-8")?;
        let (head, mut picks, mut notes) = (lines.preview()?, wanted.picks(), Vec::new());
        let (kinds, setting): (Box<dyn Iterator<Item = _>>, _) = if json::starts(head, &mut notes) {
            (Box::new(json::Items::new(lines, Totals::in_json(&picks))), notation::Setting::Json)
        } else {
            let layout = layout::Layout::find(head, &mut picks, mark, &mut notes)?;
            let layout = layout.with_context(no_rows)?;
            let setting = layout.setting();
            (Box::new(table::Table::new(lines, layout, Totals::in_table(&picks))), setting)
        };

        let mut records = Records { kinds, notes, totals: 0 };
        let mut ahead = records.head();
        let sample = Vec::from_iter(ahead.iter().flatten());
        let Some(first) = sample.first() else {
            ahead.pop_front().transpose()?;
            bail!(no_rows());
        };
        ensure!(
            !is_y_unexplained || picks.find(FUNCTION, &first.header.names).is_some(),
            "only an operator has a y; name one, as in --fn add, or drop --y-column"
        );
        if let Some(y) = picks.stray_y(first) {
            let (place, y) = (&first.header.place, quoted(y));
            let cause = format!(
                "{place}: the list has a column {y}, which only an operator takes, and nothing \
                says which operator. Give one, as in --fn add"
            );
            ensure!(
                picks.each[RESULT] != Pick::Usual,
                "{cause}, or add a function column. If {y} is no operand, pick the results with \
                --result-column"
            );
            records.notes.push(format!("{cause}; as it is, {y} is not used"));
        }
        let columns = Columns::choose(picks, &sample, mark, setting);
        let columns = columns.with_context(|| first.header.place.to_string())?;
        Ok(Self { name: name.into(), rows_in_sight: ahead.len() as u64, records, ahead, columns })
    }

    /// Readings that are likely and not certain, which the user is to be told of.
    ///
    /// More are added as rows are read, so look again after the last batch.
    pub fn take_presumptions(&mut self) -> Vec<String> {
        let of_cells =
            self.columns.take_presumptions().map(|note| format!("{}: {note}", self.name));
        self.records.notes.drain(..).chain(of_cells).collect()
    }

    /// What the column of results is called, for the summary of a run.
    pub fn result_column(&self) -> String {
        self.columns.result_name.clone()
    }

    /// The rows, in batches. Those before a bad one come before its error.
    ///
    /// Each batch has twice as many rows as the last, from `least` up to `most`. So a short list is
    /// still shared between threads, and a long one gets the larger batches that run faster.
    pub fn batches(&mut self, least: usize, most: usize) -> impl Iterator<Item = Result<Batch>> {
        let (mut failure, mut size) = (None, least);
        std::iter::from_fn(move || {
            let mut batch = Batch::new(self.name.as_str().into(), size);
            while failure.is_none()
                && batch.len() < size
                && batch.weight() < BATCH_BYTES
                && let Some(record) = self.ahead.pop_front().or_else(|| self.records.next())
            {
                let add = |at: Record| {
                    self.columns.add(&at, &mut batch).with_context(|| at.place.to_string())
                };
                failure = record.and_then(add).err();
            }
            size = most.min(2 * size);
            if batch.len() == 0 { failure.take().map(Err) } else { Some(Ok(batch)) }
        })
    }
}

/// The rows among all that a list holds, and what the user is to be told of the rest.
struct Records {
    kinds: Box<dyn Iterator<Item = Result<Kind>>>,
    notes: Vec<String>,
    totals: u64,
}

impl Records {
    fn next(&mut self) -> Option<Result<Record>> {
        loop {
            match self.kinds.next() {
                Some(Ok(Kind::Row(record))) => return Some(Ok(record)),
                Some(Err(error)) => return Some(Err(error)),
                Some(Ok(Kind::Blank | Kind::Comment | Kind::Title | Kind::Header)) => {}
                Some(Ok(Kind::Total(Record { place, text, .. }))) => {
                    self.totals += 1;
                    self.notes.extend((self.totals <= NAMED_TOTALS).then(|| {
                        let text = quoted(&text);
                        format!(
                            "{place}: skipping {text} as a total; if it is a row, change its label"
                        )
                    }));
                }
                None => {
                    let more = std::mem::take(&mut self.totals).saturating_sub(NAMED_TOTALS);
                    let note = || format!("skipped {} as well", counted(more, "later total"));
                    self.notes.extend((more > 0).then(note));
                    return None;
                }
            }
        }
    }

    /// The first of them, as far as the first error.
    fn head(&mut self) -> VecDeque<Result<Record>> {
        let (mut head, mut held) = (VecDeque::new(), 0);
        while head.len() < HEAD
            && held < MAX_LINE
            && let Some(record) = self.next()
        {
            held += record.as_ref().map_or(MAX_LINE, |record| record.text.len());
            head.push_back(record);
        }
        head
    }
}
