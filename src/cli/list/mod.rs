//! Lists of numbers in files.

mod lines;

use std::collections::VecDeque;
use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::operand::Reader;
use super::staged::advise;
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
    name: String,
    lines: Lines,
    ahead: VecDeque<(u64, String)>,
}

impl List {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let lines = match path == "-" {
            true => Lines::new(io::stdin()),
            false => File::open(path).map_err(advise).and_then(Lines::new),
        };
        let lines = lines.with_context(|| format!("cannot read {name}"))?;
        let mut list = Self { lines, name, ahead: VecDeque::new() };
        list.read_ahead(LOOKAHEAD)?;
        ensure!(!list.ahead.is_empty(), "{} has no numbers; put one on each line", list.name);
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
            (!rows.is_empty()).then(|| Ok(Batch { file: self.name.clone(), rows }))
        })
    }

    fn read_ahead(&mut self, count: usize) -> Result<()> {
        while self.ahead.len() < count {
            let line = self.lines.next();
            match line.with_context(|| format!("{}, line {}", self.name, self.lines.number))? {
                Some(x) if x.trim().is_empty() => {}
                Some(x) => self.ahead.push_back((self.lines.number, x)),
                None => break,
            }
        }
        Ok(())
    }
}
