//! One input in full, as `eval` and `series` show it.

use anyhow::Result;
use serde::Serialize;

use super::Status;
use super::output::Output;
use super::row::Row;
use super::text::{BAD, GOOD, HEADING, QUIET, field, printable};
use crate::differential::inputs::reader::unmask_minus;
use crate::differential::runner::RomSide;
use crate::rom::{Answer, Calculator, Fault};
use crate::words::{decimal, grouped, ulps};
use crate::{Number, Outcome};

/// A 48K Spectrum's clock.
const TSTATES_PER_MILLISECOND: f64 = 3500.0;

/// A row of `eval`, which adds what only a machine running alone can tell.
#[derive(Serialize)]
pub struct FullRow {
    #[serde(flatten)]
    row: Row,
    printed: Option<String>,
    tstates: u64,
}

/// Writes `rows`. As text each is a card, headed by `name` and its input as it was written.
pub fn publish(
    rows: &[FullRow],
    name: &str,
    written: &[String],
    mut note: impl FnMut(&str, Number) -> Option<String>,
    output: Output,
) -> Result<Status> {
    output.records(rows, || {
        let cards = written.iter().zip(rows).map(|(text, full)| {
            let (x, note) = (printable(&unmask_minus(text)), note(text, full.row.x_bytes));
            format!("{HEADING}{name} {x}{HEADING:#}\n{}{}", full.card(), note.unwrap_or_default())
        });
        cards.collect::<Vec<_>>().join("\n")
    })?;
    Ok(Status::from_agreement(!rows.iter().any(|full| full.row.differs())))
}

impl FullRow {
    /// Runs the ROM on `inputs`. `expected` gives the model's outcome and the true value.
    pub fn all(
        side: &RomSide,
        inputs: &[Number],
        expected: impl Fn(Number) -> (Outcome, Option<f64>),
    ) -> Result<Vec<Self>> {
        let mut calculator = Calculator::new(&side.image);
        let rows = inputs.iter().zip(side.runner().run_or_fail(inputs)?).map(|(&x, rom)| {
            calculator.call(&side.routine, x);
            let (tstates, (native, exact)) = (calculator.tstates(), expected(x));
            let printed = rom.number().and_then(|result| calculator.print(result).ok());
            Self { row: Row::new(x, Some(rom), native, exact), printed, tstates }
        });
        Ok(rows.collect())
    }

    /// The row as a block of labelled lines.
    fn card(&self) -> String {
        let Self { row, printed, tstates } = self;
        let verdict = match row.differs() {
            false => format!("{GOOD}agrees with the ROM{GOOD:#}"),
            true => format!("{BAD}DIFFERS from the ROM{BAD:#}"),
        };
        let mut card = field("x", described(Answer::Number(row.x_bytes)));
        card.extend(row.rom_bytes.map(|rom| field("ROM", described(rom))));
        card += &field("native", format!("{}  {verdict}", described(row.native_bytes)));
        card += &field(
            "exact",
            match row.exact {
                Some(exact) => format!("{:12}  {}", "", decimal(exact, 15)),
                None => format!("{QUIET}undefined, or past 1e308{QUIET:#}"),
            },
        );
        card.extend(row.error_ulp.map(|error| field("error", format!("{} ulp", ulps(error)))));
        card.extend(printed.as_ref().map(|printed| field("PRINT", printed)));
        if matches!(row.rom_bytes, Some(Answer::Fault(Fault::Hang | Fault::Halt))) {
            return card;
        }
        let milliseconds = *tstates as f64 / TSTATES_PER_MILLISECOND;
        card + &field(
            "time",
            format!("{milliseconds:.1} ms on a Spectrum ({} T-states)", grouped(*tstates)),
        )
    }
}

fn described(answer: Answer) -> String {
    let meaning = match answer {
        Answer::Number(number) => decimal(number.to_f64(), 15),
        Answer::Report(report) => format!("report {report}"),
        Answer::Fault(fault) => fault.to_string(),
    };
    format!("{answer:12}  {meaning}")
}
