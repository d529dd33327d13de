//! One input and what each side made of it, as a row of a table.

use serde::Serialize;

use crate::differential::inputs::reader::Reading;
use crate::differential::runner::Runner;
use crate::differential::spelling::Cell;
use crate::differential::subject::{Input, Reply, Subject};
use crate::explain::exact::error_ulp;
use crate::plot::Unit;
use crate::plot::scatter::Blank;
use crate::rom::Answer;
use crate::words::{DIGITS, decimal, ulps};
use crate::{Number, Outcome, native};

/// A row of `sweep`. The ROM's columns are empty if it was not run.
#[derive(Serialize)]
pub struct Row {
    pub x: Cell,
    pub x_bytes: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_bytes: Option<Number>,
    rom: Option<Cell>,
    pub rom_bytes: Option<Reply>,
    native: Option<Cell>,
    pub native_bytes: Reply,
    pub agree: Option<bool>,
    pub exact: Option<f64>,
    /// Of the ROM's result, or of the model's if the ROM was not run.
    pub error_ulp: Option<f64>,
}

impl Row {
    pub fn new(
        input: &Reading<Input>,
        rom: Option<Reply>,
        model: impl FnOnce(&Input) -> Reply,
        exact: Option<f64>,
    ) -> Self {
        let native =
            input.native.as_ref().map_or_else(|&report| Reply::from(Outcome::Err(report)), model);
        let result = rom.as_ref().unwrap_or(&native).value();
        Self {
            x: (&input.rom).into(),
            x_bytes: input.rom.x_bytes(),
            y: input.rom.y_bytes().map(Number::to_f64),
            y_bytes: input.rom.y_bytes(),
            rom: rom.as_ref().and_then(Cell::of),
            native: Cell::of(&native),
            agree: rom.as_ref().map(|rom| *rom == native && input.agrees()),
            rom_bytes: rom,
            native_bytes: native,
            exact,
            error_ulp: result.zip(exact).and_then(|(result, exact)| error_ulp(result, exact)),
        }
    }

    /// The rows of `subject` on `inputs`, with the ROM's columns if there is a `runner`.
    pub fn all(
        subject: &Subject,
        inputs: &[Reading<Input>],
        runner: Option<&mut Runner>,
    ) -> Vec<Self> {
        let on_rom =
            |runner: &mut Runner| runner.run(&Vec::from_iter(inputs.iter().map(|x| x.rom.clone())));
        let mut rom = runner.map(on_rom).unwrap_or_default().into_iter();
        let mut batch = match *subject {
            Subject::Function(function) => native::batch::call(
                function,
                &Vec::from_iter(inputs.iter().filter_map(|x| x.rom.x_bytes())),
            ),
            _ => Vec::new(),
        }
        .into_iter();
        let row = |input: &Reading<Input>| {
            let ready = batch.next().filter(|_| input.agrees());
            let model = |input: &Input| ready.map_or_else(|| subject.model(input), Reply::from);
            Self::new(input, rom.next(), model, subject.exact(&input.rom)).suited_to(subject)
        };
        inputs.iter().map(row).collect()
    }

    /// The same row, less its error if `subject` gives a truth value.
    pub fn suited_to(self, subject: &Subject) -> Self {
        Self { error_ulp: self.error_ulp.filter(|_| !subject.is_logical()), ..self }
    }

    pub fn differs(&self) -> bool {
        self.agree == Some(false)
    }

    /// Of the ROM's result, or of the model's if the ROM was not run.
    pub fn error(&self, unit: Unit) -> Result<f64, Blank> {
        let reply = self.rom_bytes.as_ref().unwrap_or(&self.native_bytes);
        match (reply.answer(), unit) {
            (Some(Answer::Report(_)), _) => Err(Blank::Report),
            (Some(Answer::Fault(_)), _) => Err(Blank::Fault),
            (_, Unit::Ulp) => self.error_ulp.ok_or(Blank::Unmeasured),
            _ => reply
                .value()
                .zip(self.exact)
                .map(|(result, exact)| result - exact)
                .ok_or(Blank::Unmeasured),
        }
    }

    /// Rows as lines of fixed width, since a stream cannot wait to measure its columns.
    ///
    /// One result fits on a line. Where the model has another, it follows as a comment.
    pub fn lines(rows: &[Self], header: bool) -> String {
        let mut text = String::new();
        let mut line = |cells: &mut dyn Iterator<Item = (String, Width)>| {
            let line = String::from_iter(cells.map(|(cell, width)| match width {
                Width::Left(width) => format!("  {cell:width$}"),
                Width::Right(width) => format!(" {cell:>width$}"),
            }));
            text.extend([line[1..].trim_end(), "\n"]);
        };
        if let Some(first) = rows.first().filter(|_| header) {
            line(&mut first.cells().into_iter().map(|(name, _, width)| (name.into(), width)));
        }
        for row in rows {
            line(&mut row.cells().into_iter().map(|(_, cell, width)| (cell, width)));
            if row.differs() {
                line(
                    &mut [(format!("# the model gives {}", row.native_bytes), Width::Right(63))]
                        .into_iter(),
                );
            }
        }
        text
    }

    /// The name, the text and the width of each column that there is room for.
    fn cells(&self) -> Vec<(&'static str, String, Width)> {
        let or_dash = |cell: Option<String>| cell.unwrap_or_else(|| "-".into());
        let bytes =
            |name, number: Option<Number>| (name, or_dash(number.map(|x| x.to_string())), BYTES);
        let mut cells = match (&self.x, self.y_bytes) {
            (Cell::Text(text), _) => vec![("x", text.replace(' ', ""), Width::Right(31))],
            (Cell::Number(x), None) => {
                vec![("x", decimal(*x, DIGITS), DECIMAL), bytes("x_bytes", self.x_bytes)]
            }
            (_, Some(_)) => vec![bytes("x_bytes", self.x_bytes), bytes("y_bytes", self.y_bytes)],
        };
        let (name, reply) = self
            .rom_bytes
            .as_ref()
            .map_or(("native_bytes", &self.native_bytes), |rom| ("rom_bytes", rom));
        match reply {
            Reply::Printed(text) => cells.push((name, text.to_string(), Width::Left(30))),
            Reply::Answer(answer) => cells.extend([
                ("value", or_dash(reply.value().map(|value| decimal(value, DIGITS))), DECIMAL),
                (name, answer.to_string(), BYTES),
            ]),
        }
        cells.push(("error_ulp", or_dash(self.error_ulp.map(ulps)), Width::Right(9)));
        cells.extend(
            self.agree
                .map(|agree| ("agree", if agree { "yes" } else { "NO" }.into(), Width::Left(0))),
        );
        cells
    }
}

#[derive(Clone, Copy)]
enum Width {
    Left(usize),
    Right(usize),
}

const DECIMAL: Width = Width::Right(17);
const BYTES: Width = Width::Left(12);
