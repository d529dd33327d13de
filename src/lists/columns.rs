//! Which cells of a row are wanted.

use std::num::NonZeroUsize;
use std::str::FromStr;

use anyhow::{Result, bail, ensure};

use super::cells::Cell;
use crate::words::quoted;

/// A column that the user has picked.
#[derive(Clone, Debug)]
pub enum Column {
    Named(String),
    /// Counting from 1.
    Numbered(NonZeroUsize),
}

impl FromStr for Column {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        ensure!(
            !matches!(text.trim(), "" | "0"),
            "give a name from the header, or a number from 1"
        );
        Ok(text
            .trim()
            .parse()
            .map_or_else(|_| Self::Named(text.trim().to_lowercase()), Self::Numbered))
    }
}

/// Where results may be, best first. These let `sweep`'s rows and `eval`'s be read back.
const RESULT_NAMES: [&str; 6] =
    ["result_bytes", "result", "rom_bytes", "native_bytes", "rom", "native"];

/// What is to be read from a list.
#[derive(Clone, Default)]
pub struct Wanted {
    pub x: Option<Column>,
    pub has_results: bool,
    pub result: Option<Column>,
}

/// Where it is, counting from 0.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub x: usize,
    /// The decimal beside `x_bytes`, when that is `x`.
    pub x_decimal: Option<usize>,
    /// The first of these that is not empty.
    pub results: Vec<usize>,
    pub function: Option<usize>,
}

impl Columns {
    /// A row's x, the decimal beside it, and its result.
    pub fn pick<'a>(&self, cells: &'a [Cell]) -> [Option<&'a str>; 3] {
        // The text format fills an empty cell with a dash.
        let cell = |index: usize| {
            cells.get(index).map(Cell::as_ref).filter(|&cell| !matches!(cell, "" | "-"))
        };
        [cell(self.x), self.x_decimal.and_then(cell), self.results.iter().copied().find_map(cell)]
    }
}

impl Column {
    fn among(&self, names: &[Cell]) -> Option<usize> {
        match self {
            Self::Named(name) => position(name, names),
            Self::Numbered(number) => Some(number.get() - 1),
        }
    }
}

fn position(name: &str, names: &[Cell]) -> Option<usize> {
    names.iter().position(|other| other.trim().to_lowercase() == name)
}

/// Some cells, for a message.
pub fn listed(cells: &[Cell]) -> String {
    quoted(&cells.join(", "))
}

impl Wanted {
    pub fn is_by_number(&self) -> bool {
        matches!(self.x, Some(Column::Numbered(_)))
    }

    pub fn x_among(&self, names: &[Cell]) -> Option<usize> {
        match &self.x {
            Some(column) => column.among(names),
            None => position("x_bytes", names).or_else(|| position("x", names)),
        }
    }

    /// The columns under these `names`, or `None` if x is not among them.
    pub fn find(&self, names: &[Cell]) -> Option<Result<Columns>> {
        let x = self.x_among(names)?;
        let x_decimal = position("x", names).filter(|&decimal| self.x.is_none() && decimal != x);
        let mut columns = Columns { x, x_decimal, ..Columns::default() };
        if self.has_results {
            columns.function = position("function", names).or_else(|| position("fn", names));
            columns.results = match &self.result {
                Some(column) => column.among(names).into_iter().collect(),
                None => RESULT_NAMES.iter().filter_map(|name| position(name, names)).collect(),
            };
        }
        Some(self.checked(columns, names))
    }

    fn checked(&self, columns: Columns, names: &[Cell]) -> Result<Columns> {
        ensure!(
            !self.has_results || !columns.results.is_empty(),
            "there is no column of results among {}; \
            call it result, or pick it with --result-column",
            listed(names)
        );
        ensure!(
            !columns.results.contains(&columns.x),
            "x and the result are the same column; check --column and --result-column"
        );
        let by_name = [(&self.x, Some(&columns.x)), (&self.result, columns.results.first())];
        for (_, index) in
            by_name.into_iter().filter(|(picked, _)| !matches!(picked, Some(Column::Numbered(_))))
        {
            let Some(name) = index.map(|&index| &names[index]) else { continue };
            ensure!(
                names.iter().filter(|other| other.eq_ignore_ascii_case(name)).count() == 1,
                "two columns are called {name}; rename one, or pick it by number with --column \
                or --result-column"
            );
        }
        Ok(columns)
    }

    /// The columns of a list with no header, whose first row has `width` cells.
    pub fn by_position(&self, width: usize) -> Result<Columns> {
        let number = |column: &Option<Column>, flag| match column {
            Some(Column::Numbered(number)) => Ok(Some(number.get() - 1)),
            Some(Column::Named(name)) => {
                bail!("no header has a column called {name}; check {flag}")
            }
            None => Ok(None),
        };
        let (x, result) = (number(&self.x, "--column")?, number(&self.result, "--result-column")?);
        let is_plain = width <= 1 + usize::from(self.has_results);
        ensure!(
            is_plain || x.is_some(),
            "it has {width} cells and there is no header; add one, pick x with --column, or give --decimal comma if that is what it has"
        );
        ensure!(
            is_plain || result.is_some() || !self.has_results,
            "it has {width} cells and there is no header; \
            add one, or pick the result with --result-column"
        );
        let x = x.unwrap_or(usize::from(result == Some(0)));
        let results =
            Vec::from_iter(self.has_results.then(|| result.unwrap_or(usize::from(x == 0))));
        ensure!(
            !results.contains(&x),
            "x and the result are the same column; check --column and --result-column"
        );
        Ok(Columns { x, results, ..Columns::default() })
    }
}
