//! Lists of numbers in files.

pub mod lines;

use std::collections::VecDeque;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::operand::Reader;
use crate::Number;
use lines::Lines;

/// How many rows are read on opening.
const LOOKAHEAD: usize = 100;

/// Some rows of a list, with their line numbers.
pub struct Batch {
    file: String,
    rows: Vec<(u64, String)>,
}

impl Batch {
    pub fn inputs(&self, reader: &mut Reader) -> Result<Vec<Number>> {
        let place = |line| format!("{}, line {line}", self.file);
        self.rows.iter().map(|(line, x)| reader.number(x).with_context(|| place(line))).collect()
    }
}

/// A file with a number on each line.
pub struct List {
    lines: Lines,
    ahead: VecDeque<(u64, String)>,
}

impl List {
    pub fn open(path: &Path) -> Result<Self> {
        let mut list = Self { lines: Lines::open(path)?, ahead: VecDeque::new() };
        list.read_ahead(LOOKAHEAD)?;
        ensure!(!list.ahead.is_empty(), "{} has no numbers; put one on each line", list.lines.name);
        Ok(list)
    }

    /// How many rows the list is known to have.
    pub fn rows_in_sight(&self) -> u64 {
        self.ahead.len() as u64
    }

    pub fn batches(&mut self, size: usize) -> impl Iterator<Item = Result<Batch>> {
        std::iter::from_fn(move || {
            if let Err(error) = self.read_ahead(size) {
                return Some(Err(error));
            }
            let rows: Vec<_> = self.ahead.drain(..size.min(self.ahead.len())).collect();
            (!rows.is_empty()).then(|| Ok(Batch { file: self.lines.name.clone(), rows }))
        })
    }

    fn read_ahead(&mut self, count: usize) -> Result<()> {
        while self.ahead.len() < count {
            match self.lines.next()? {
                Some(x) if x.trim().is_empty() => {}
                Some(x) => self.ahead.push_back((self.lines.number, x)),
                None => break,
            }
        }
        Ok(())
    }
}
