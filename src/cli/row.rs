//! One input and what each side made of it, as a row of a table.

use std::fmt::Write;

use serde::Serialize;

use crate::differential::exact::{error_ulp, exact};
use crate::differential::inputs::reader::Reading;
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
    pub fn new(input: Reading, rom: Option<Answer>, native: Outcome, exact: Option<f64>) -> Self {
        let (x, native) = (input.rom, Answer::from(native));
        let value = |answer: Answer| answer.number().map(Number::to_f64);
        let result = value(rom.unwrap_or(native));
        Self {
            x: x.to_f64(),
            x_bytes: x,
            rom: rom.and_then(value),
            rom_bytes: rom,
            native: value(native),
            native_bytes: native,
            agree: rom.map(|rom| rom == native && input.agrees()),
            exact,
            error_ulp: result.zip(exact).and_then(|(result, exact)| error_ulp(result, exact)),
        }
    }

    /// The rows of `function` on `inputs`, with the ROM's columns if there is a `runner`.
    pub fn all(function: Function, inputs: &[Reading], runner: Option<&mut Runner>) -> Vec<Self> {
        let numbers: Vec<_> = inputs.iter().map(|input| input.rom).collect();
        let mut rom = runner.map(|runner| runner.run(&numbers)).unwrap_or_default().into_iter();
        let row = |(&input, native): (&Reading, _)| {
            let own = || input.native.and_then(|x| native::call(function, x));
            let native = if input.agrees() { native } else { own() };
            Self::new(input, rom.next(), native, exact(function, input.rom))
        };
        inputs.iter().zip(native::batch::call(function, &numbers)).map(row).collect()
    }

    pub fn differs(&self) -> bool {
        self.agree == Some(false)
    }

    /// Rows as lines of fixed width, since a stream cannot wait to measure its columns.
    ///
    /// One result fits on a line. Where the model has another, it follows as a comment.
    pub fn lines(rows: &[Self], header: bool) -> String {
        let line = |text: &mut String, [x, x_bytes, value, bytes, error, agree]: [&str; 6]| {
            let line = format!("{x:>17}  {x_bytes:12} {value:>17}  {bytes:12} {error:>9}  {agree}");
            text.extend([line.trim_end(), "\n"]);
        };
        let mut text = String::new();
        if let Some(first) = rows.first().filter(|_| header) {
            let (bytes, agree) =
                if first.agree.is_some() { ("rom_bytes", "agree") } else { ("native_bytes", "") };
            line(&mut text, ["x", "x_bytes", "value", bytes, "error_ulp", agree]);
        }
        let or_dash = |cell: Option<String>| cell.unwrap_or_else(|| "-".into());
        for row in rows {
            let answer = row.rom_bytes.unwrap_or(row.native_bytes);
            line(
                &mut text,
                [
                    &decimal(row.x, DIGITS),
                    &row.x_bytes.to_string(),
                    &or_dash(answer.number().map(|value| decimal(value.to_f64(), DIGITS))),
                    &answer.to_string(),
                    &or_dash(row.error_ulp.map(ulps)),
                    row.agree.map_or("", |agree| if agree { "yes" } else { "NO" }),
                ],
            );
            if row.differs() {
                let _ = writeln!(text, "{:>49}  {}", "# the model gives", row.native_bytes);
            }
        }
        text
    }
}
