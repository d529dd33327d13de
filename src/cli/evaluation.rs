//! One input in full, as `eval` and `series` show it.

use anyhow::Result;
use serde::Serialize;

use super::output::Output;
use super::row::Row;
use super::text::{BAD, GOOD, HEADING, QUIET, field, printable};
use super::{Status, note_fallbacks};
use crate::differential::inputs::reader::Reading;
use crate::differential::runner::{CoreName, RomSide};
use crate::rom::{Answer, Calculator, Fault};
use crate::words::{decimal, grouped, ulps};
use crate::{Number, Outcome};

/// A 48K Spectrum's clock.
const TSTATES_PER_MILLISECOND: f64 = 3500.0;

/// A row of `eval`, which adds what only a machine running alone can tell.
#[derive(Serialize)]
pub struct Evaluation {
    #[serde(flatten)]
    row: Row,
    printed: Option<String>,
    tstates: u64,
}

/// Writes `rows`. As text each is a block of lines, headed by `name` and its input as it was written.
pub fn publish(
    rows: &[Evaluation],
    name: &str,
    written: &[String],
    mut note: impl FnMut(&str, Number) -> Option<String>,
    output: Output,
) -> Result<Status> {
    output.records(rows, || {
        let blocks = written.iter().zip(rows).map(|(text, full)| {
            let (x, note) = (printable(text), note(text, full.row.x_bytes));
            format!("{HEADING}{name} {x}{HEADING:#}\n{}{}", full.text(), note.unwrap_or_default())
        });
        blocks.collect::<Vec<_>>().join("\n")
    })?;
    Ok(Status::from_agreement(!rows.iter().any(|full| full.row.differs())))
}

impl Evaluation {
    /// Runs the ROM on `inputs`, beside the `model` and the `exact` function.
    pub fn all(
        side: &RomSide,
        inputs: &[Reading],
        model: impl Fn(Number) -> Outcome,
        exact: impl Fn(Number) -> Option<f64>,
    ) -> Result<Vec<Self>> {
        // Only iz80 keeps time, so the lockstep core can do no more than agree with it.
        if side.core == CoreName::Lockstep {
            let (mut runner, inputs) =
                (side.runner(), Vec::from_iter(inputs.iter().map(|x| x.rom)));
            for (&x, answer) in inputs.iter().zip(runner.run(&inputs)) {
                runner.confirm(x, answer);
            }
            note_fallbacks(runner.take_audit().fallbacks_if_agreed()?);
        }
        let mut calculator = Calculator::new(&side.image);
        let rows = inputs.iter().map(|&input| {
            let (rom, tstates) = (calculator.call(&side.routine, input.rom), calculator.tstates());
            let printed = rom.number().and_then(|result| calculator.print(result).ok());
            let row = Row::new(input, Some(rom), input.native.and_then(&model), exact(input.rom));
            Self { row, printed, tstates }
        });
        Ok(rows.collect())
    }

    /// The row as a block of labelled lines.
    fn text(&self) -> String {
        let Self { row, printed, tstates } = self;
        let verdict = match row.differs() {
            false => format!("{GOOD}agrees with the ROM{GOOD:#}"),
            true => format!("{BAD}DIFFERS from the ROM{BAD:#}"),
        };
        let mut text = field("x", described(Answer::Number(row.x_bytes)));
        text.extend(row.rom_bytes.map(|rom| field("ROM", described(rom))));
        text += &field("native", format!("{}  {verdict}", described(row.native_bytes)));
        text += &field(
            "exact",
            match row.exact {
                Some(exact) => format!("{:12}  {}", "", decimal(exact, 15)),
                None => format!("{QUIET}undefined, or past 1e308{QUIET:#}"),
            },
        );
        text.extend(row.error_ulp.map(|error| field("error", format!("{} ulp", ulps(error)))));
        text.extend(printed.as_ref().map(|printed| field("PRINT", printed)));
        if matches!(row.rom_bytes, Some(Answer::Fault(Fault::Hang | Fault::Halt))) {
            return text;
        }
        let milliseconds = *tstates as f64 / TSTATES_PER_MILLISECOND;
        text + &field(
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
