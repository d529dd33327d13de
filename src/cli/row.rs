//! One input and what each side made of it, as a row of a table.

use std::fmt::Write;

use anyhow::Result;
use serde::Serialize;

use crate::differential::exact::{error_ulp, exact};
use crate::differential::runner::Runner;
use crate::rom::Answer;
use crate::words::{DIGITS, decimal, ulps};
use crate::{Function, Number, Outcome, native};

/// A row of `sweep`. The ROM's columns are empty if it was not run.
#[derive(Serialize)]
pub struct Row {
    pub x: f64,
    pub x_bytes: Number,
    rom: Option<f64>,
    pub rom_bytes: Option<Answer>,
    native: Option<f64>,
    pub native_bytes: Answer,
    agree: Option<bool>,
    pub exact: Option<f64>,
    /// Of the ROM's result, or of the model's if the ROM was not run.
    pub error_ulp: Option<f64>,
}

impl Row {
    pub fn new(x: Number, rom: Option<Answer>, native: Outcome, exact: Option<f64>) -> Self {
        let native = Answer::from(native);
        let value = |answer: Answer| answer.number().map(Number::to_f64);
        let result = value(rom.unwrap_or(native));
        Self {
            x: x.to_f64(),
            x_bytes: x,
            rom: rom.and_then(value),
            rom_bytes: rom,
            native: value(native),
            native_bytes: native,
            agree: rom.map(|rom| rom == native),
            exact,
            error_ulp: result.zip(exact).and_then(|(result, exact)| error_ulp(result, exact)),
        }
    }

    /// The rows of `function` on `inputs`, with the ROM's columns if there is a `runner`.
    pub fn all(
        function: Function,
        inputs: &[Number],
        runner: Option<&mut Runner>,
    ) -> Result<Vec<Self>> {
        let rom = runner.map(|runner| runner.run_or_fail(inputs)).transpose()?;
        let mut rom = rom.unwrap_or_default().into_iter();
        let row = |(&x, native)| Self::new(x, rom.next(), native, exact(function, x));
        Ok(inputs.iter().zip(native::batch::call(function, inputs)).map(row).collect())
    }

    pub fn differs(&self) -> bool {
        self.agree == Some(false)
    }

    /// Rows as lines of fixed width, since a stream cannot wait to measure its columns.
    pub fn lines(rows: &[Self], header: bool) -> String {
        let mut text = String::new();
        let mut line = |[x, x_bytes, value, rom, native, agree, error]: [&str; 7]| {
            let _ = writeln!(
                text,
                "{x:>17}  {x_bytes:12}  {value:>17}  {rom:12}  {native:12}  {agree:5}  {error:>9}"
            );
        };
        if header {
            line(["x", "x_bytes", "value", "rom_bytes", "native_bytes", "agree", "error_ulp"]);
        }
        let or_dash = |cell: Option<String>| cell.unwrap_or_else(|| "-".into());
        for row in rows {
            let value = if row.rom_bytes.is_some() { row.rom } else { row.native };
            line([
                &decimal(row.x, DIGITS),
                &row.x_bytes.to_string(),
                &or_dash(value.map(|value| decimal(value, DIGITS))),
                &or_dash(row.rom_bytes.map(|rom| rom.to_string())),
                &row.native_bytes.to_string(),
                row.agree.map_or("-", |agree| if agree { "yes" } else { "NO" }),
                &or_dash(row.error_ulp.map(ulps)),
            ]);
        }
        text
    }
}
