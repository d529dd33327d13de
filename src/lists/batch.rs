//! Many rows, with all their text in one string, so that a row needs no allocation of its own.

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;

use super::lines::Place;
use super::row::{Claim, Operand, Row};

pub struct Batch {
    file: Arc<str>,
    text: String,
    rows: Vec<Entry>,
    /// The claims of every row, in order.
    others: Vec<KeptClaim>,
}

/// A part of the batch's text. A batch is far shorter than 4 GB, and never starts with a part.
#[derive(Clone, Copy)]
pub struct Kept {
    start: NonZeroU32,
    end: u32,
}

/// A [`Row`], as a batch holds it.
pub struct Entry {
    pub line: u64,
    /// Each is the cell of bytes, and then the decimal beside it.
    pub x: [Option<Kept>; 2],
    pub y: [Option<Kept>; 2],
    pub result: KeptClaim,
    pub others: Range<usize>,
    pub function: Option<Kept>,
}

pub struct KeptClaim {
    column: Option<Kept>,
    as_written: Kept,
    plain: Result<Kept, Kept>,
}

impl Batch {
    pub(super) fn new(file: Arc<str>, rows: usize) -> Self {
        Self { file, text: " ".into(), rows: Vec::with_capacity(rows), others: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// How many bytes it holds besides those that any row has.
    pub(super) fn weight(&self) -> usize {
        self.text.len() + size_of_val(&self.others[..])
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        let text = |Kept { start, end }| &self.text[start.get() as usize..end as usize];
        let claim = move |kept: &KeptClaim| Claim {
            column: kept.column.map(text),
            as_written: text(kept.as_written),
            plain: kept.plain.map(text).map_err(text),
        };
        self.rows.iter().map(move |entry| Row {
            place: Place { file: &self.file, line: entry.line },
            x: Operand::new("x", entry.x.map(|cell| cell.map(text))),
            y: Operand::new("y", entry.y.map(|cell| cell.map(text))),
            result: claim(&entry.result),
            other_results: self.others[entry.others.clone()].iter().map(claim).collect(),
            function: entry.function.map(text),
        })
    }

    pub(super) fn keep(&mut self, text: &str) -> Kept {
        let start = NonZeroU32::new(self.text.len() as u32).unwrap_or(NonZeroU32::MIN);
        self.text.push_str(text);
        Kept { start, end: self.text.len() as u32 }
    }

    /// Keeps a `cell` of results, with its `plain` form for the parser of numbers.
    pub(super) fn claim(
        &mut self,
        column: Option<&str>,
        cell: &str,
        plain: Result<impl AsRef<str>>,
    ) -> KeptClaim {
        let (column, as_written) = (column.map(|name| self.keep(name)), self.keep(cell));
        let plain = match plain {
            Ok(plain) if plain.as_ref() == cell => Ok(as_written),
            Ok(plain) => Ok(self.keep(plain.as_ref())),
            Err(cause) => Err(self.keep(&format!("{cause:#}"))),
        };
        KeptClaim { column, as_written, plain }
    }

    /// Keeps the further claims of a row, and says where they are.
    pub(super) fn keep_others(&mut self, claims: Vec<KeptClaim>) -> Range<usize> {
        let start = self.others.len();
        self.others.extend(claims);
        start..self.others.len()
    }

    pub(super) fn push(&mut self, entry: Entry) {
        self.rows.push(entry);
    }
}
