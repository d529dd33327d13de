//! A row of a list. It is kept as text, so that worker threads do the parsing.

use anyhow::{Context, Result, anyhow, ensure};

use super::cells::Cell;
use super::columns::Columns;
use super::lines::{Line, Place};
use super::marks::Marks;
use crate::cli::operand::{Reader, bad_number};
use crate::cli::text::quoted;
use crate::differential::claims::{Claim, Claimed};
use crate::number::parse::MAX_LENGTH;
use crate::{Function, Number, ParseError};

/// The fewest digits to which a spreadsheet rounds a decimal when it saves it.
const FEWEST_DIGITS: usize = 6;

pub struct Row {
    place: Place,
    x: String,
    x_decimal: Option<String>,
    result: Option<String>,
    function: Option<String>,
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

    pub fn x(&self, reader: &mut Reader) -> Result<Number> {
        self.read_x(reader).with_context(|| self.place.to_string())
    }

    /// Its x, and what it says that `function` gives there.
    pub fn claim(&self, function: Function, reader: &mut Reader) -> Result<Claimed> {
        let mut claim = || {
            if let Some(name) = &self.function {
                ensure!(
                    Function::from_name(name) == Some(function),
                    "the row is for {}, and this run checks {}; \
                    give --fn, with a file for each function",
                    quoted(name),
                    function.name()
                );
            }
            let (x, text) = (self.read_x(reader)?, self.result.clone().unwrap_or_default());
            let claim = text
                .parse::<Claim>()
                .map_err(|cause| anyhow!("bad result {}: {cause}", quoted(&text)))?;
            Ok(Claimed { line: self.place.line, x, claim, text })
        };
        claim().with_context(|| self.place.to_string())
    }

    /// The bytes are exact, so they win. But a decimal that says otherwise is not passed over.
    fn read_x(&self, reader: &mut Reader) -> Result<Number> {
        let x = reader.number(&self.x)?;
        if let Some(text) = &self.x_decimal {
            let decimal = text.parse().or_else(|_| reader.number(text).map(Number::to_f64))?;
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
