//! A row of a list. It is kept as text, so that worker threads do the parsing.

use anyhow::{Context, Result, ensure};

use super::cells::Cell;
use super::columns::Columns;
use super::lines::{Line, Place};
use super::marks::Marks;
use crate::number::parse::MAX_LENGTH;
use crate::words::{bad_number, quoted};
use crate::{Number, ParseError};

/// The fewest digits to which a spreadsheet rounds a decimal when it saves it.
const FEWEST_DIGITS: usize = 6;

pub struct Row {
    pub place: Place,
    x: String,
    x_decimal: Option<String>,
    pub result: Option<String>,
    pub function: Option<String>,
}

impl Row {
    pub(super) fn new(
        line: &Line,
        columns: &Columns,
        cells: &[Cell],

        marks: &mut [Marks; 3],
    ) -> Result<Self> {
        let mut read = columns.pick(cells).into_iter().zip(marks).map(|(cell, marks)| {
            let Some(cell) = cell else { return Ok(None) };
            ensure!(cell.len() <= MAX_LENGTH, bad_number(cell, ParseError::TooLong));
            marks.read(cell.into()).map(Some)
        });
        let mut next = || read.next().unwrap_or(Ok(None));
        let (x, mut x_decimal, result) = (next()?, next()?, next()?);

        let lacks =
            |what| format!("{} has no {what}; fill it in, or remove the row", quoted(&line.text));
        let x = x.or_else(|| x_decimal.take()).with_context(|| lacks("x"))?;
        ensure!(result.is_some() || columns.results.is_empty(), lacks("result"));
        let function = columns
            .function
            .and_then(|index| cells.get(index))
            .filter(|name| !name.is_empty())
            .map(Cell::to_string);
        Ok(Self { place: line.place.clone(), x, x_decimal, result, function })
    }

    pub(super) fn text_length(&self) -> usize {
        [&self.x_decimal, &self.result, &self.function]
            .into_iter()
            .flatten()
            .chain([&self.x])
            .map(String::len)
            .sum()
    }

    /// Its x, as `read` makes it of the text.
    ///
    /// The bytes are exact, so they win. But a decimal that says otherwise is not passed over.
    pub fn x(&self, read: impl FnOnce(&str) -> Result<Number>) -> Result<Number> {
        let x = read(&self.x)?;
        if let Some(text) = &self.x_decimal {
            let decimal = text
                .parse()
                .or_else(|_| text.parse().map(Number::to_f64))
                .map_err(|cause| bad_number(text, cause))?;
            let digits = text
                .split(['e', 'E'])
                .next()
                .unwrap_or(text)
                .trim_start_matches(['-', '+', '0', '.']);
            let digits = digits.matches(char::is_numeric).count().clamp(FEWEST_DIGITS, 9);
            ensure!(
                (decimal - x.to_f64()).abs() <= x.to_f64().abs() * 10_f64.powi(1 - digits as i32),
                "x is {} but x_bytes is {x}, which is {}; \
                pick one with --column x or --column x_bytes",
                quoted(text),
                x.to_f64()
            );
        }
        Ok(x)
    }
}
