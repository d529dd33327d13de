//! A row of a list. It is kept as text, so that worker threads do the parsing.

use anyhow::{Result, ensure};

use super::fields::FIELDS;
use super::lines::Place;
use crate::Number;
use crate::words::{bad_number, quoted};

/// The fewest digits to which a spreadsheet rounds a decimal when it saves it.
const FEWEST_DIGITS: usize = 6;

pub struct Row {
    pub place: Place,
    x: String,
    x_decimal: Option<String>,
    pub result: Option<String>,
    pub function: Option<String>,
    pub(super) text_length: usize,
}

impl Row {
    /// From the text of each field, in the order of their table.
    pub(super) fn new(place: Place, texts: [Option<String>; FIELDS.len()]) -> Self {
        let text_length = texts.iter().flatten().map(String::len).sum();
        let [x, result, x_decimal, function] = texts;
        Self { place, x: x.unwrap_or_default(), x_decimal, result, function, text_length }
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
