//! A row of a list. It is kept as text, so that worker threads do the parsing.

use anyhow::{Context, Result, anyhow, ensure};

use super::lines::Place;
use crate::Number;
use crate::words::quoted;

/// The fewest digits to which a spreadsheet rounds a decimal when it saves it.
const FEWEST_DIGITS: usize = 6;

/// The cells of one row that a command needs. They borrow their text from a [`Batch`](super::Batch).
pub struct Row<'a> {
    pub place: Place<&'a str>,
    pub x: Operand<'a>,
    pub y: Operand<'a>,
    /// From the chosen column. It is empty if the list is of inputs alone.
    pub result: Claim<'a>,
    /// From any other columns that claim to hold the result.
    pub other_results: Vec<Claim<'a>>,
    pub function: Option<&'a str>,
}

/// A cell that claims to be the result of its row.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    /// The name of its column in lower case, unless that is the chosen column.
    pub column: Option<&'a str>,
    pub as_written: &'a str,
    /// This is an error only if the cell is wanted as a number, and not as printed text.
    pub(super) plain: Result<&'a str, &'a str>,
}

impl<'a> Claim<'a> {
    /// The cell as the parser of numbers needs it.
    pub fn plain(&self) -> Result<&'a str> {
        self.plain.map_err(|cause| anyhow!("{cause}"))
    }
}

/// An x or a y, which a row may give both as bytes and as a decimal.
pub struct Operand<'a> {
    name: &'static str,
    text: Option<&'a str>,
    beside: Option<&'a str>,
}

impl<'a> Operand<'a> {
    pub(super) fn new(name: &'static str, [text, beside]: [Option<&'a str>; 2]) -> Self {
        Self { name, text: text.or(beside), beside: text.and(beside) }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_none()
    }

    /// The bytes are exact, so they win.
    pub fn text(&self) -> Result<&str> {
        self.text
            .with_context(|| format!("the row has no {}; fill it in, or remove the row", self.name))
    }

    /// For when it is the digits that matter.
    pub fn decimal(&self) -> Result<&str> {
        self.beside.map_or_else(|| self.text(), Ok)
    }

    /// Refuses the `number` that was read if a decimal beside it says otherwise.
    pub fn check(&self, number: Number) -> Result<()> {
        let (Some(text), name, value) = (self.beside, self.name, number.to_f64()) else {
            return Ok(());
        };
        let decimal = text.parse().or_else(|_| text.parse().map(Number::to_f64));
        let decimal = decimal.map_err(|cause| bad_number(text, cause))?;
        let digits =
            text.split(['e', 'E']).next().unwrap_or(text).trim_start_matches(['-', '+', '0', '.']);
        let digits = digits.matches(char::is_numeric).count().clamp(FEWEST_DIGITS, 9);
        let flag = if name == "x" { "--column" } else { "--y-column" };
        ensure!(
            (decimal - value).abs() <= value.abs() * 10_f64.powi(1 - digits as i32),
            "{name} is {} but {name}_bytes is {number}, which is {value}; \
            pick one with {flag} {name} or {flag} {name}_bytes",
            quoted(text)
        );
        Ok(())
    }
}

/// The error for some `text` that is no number.
pub fn bad_number(text: &str, cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow::anyhow!("bad number {}: {cause}", quoted(text))
}
