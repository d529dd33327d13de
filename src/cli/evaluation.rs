//! One input in full, as `eval` and `series` show it.

use anyhow::Result;
use serde::Serialize;

use super::output::{Format, Output};
use super::row::Row;
use super::text::{BAD, GOOD, HEADING, QUIET, field, printable};
use super::{Status, note_fallbacks};
use crate::differential::inputs::reader::Reading;
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::spelling::Cell;
use crate::differential::subject::{Input, Reply, Subject};
use crate::rom::{Answer, Calculator, Fault, State};
use crate::words::{decimal, grouped, ulps};

/// A 48K Spectrum's clock.
pub const TSTATES_PER_MILLISECOND: f64 = 3500.0;

/// A row of `eval`, which adds what only a machine running alone can tell.
#[derive(Serialize)]
pub struct Evaluation {
    #[serde(flatten)]
    row: Row,
    printed: Option<String>,
    #[serde(skip)]
    print_fault: Option<Fault>,
    tstates: u64,
    /// The reply of an image that takes the model's place. The row's `agree` is then about that.
    #[serde(skip_serializing_if = "Option::is_none")]
    against_bytes: Option<Reply>,
}

/// Writes `rows`. As text each is a block of lines, headed by `name` and its input as it was
/// `written`, and followed by any `note` on the row of that index.
pub fn publish(
    rows: &[Evaluation],
    name: &str,
    written: &[String],
    mut note: impl FnMut(usize) -> Option<String>,
    output: Output,
) -> Result<Status> {
    if let Some(fault) = rows.iter().find_map(|row| row.print_fault)
        && output.format != Format::Text
    {
        super::note(format_args!("printed is empty where the image's PRINT fails: {fault}"));
    }
    output.records(rows, || {
        let blocks = written.iter().zip(rows).enumerate().map(|(index, (input, row))| {
            let (heading, note) =
                (printable(&format!("{name} {input}")), note(index).unwrap_or_default());
            format!("{HEADING}{heading}{HEADING:#}\n{}{note}", row.text())
        });
        blocks.collect::<Vec<_>>().join("\n")
    })?;
    Ok(Status::from_agreement(!rows.iter().any(|evaluation| evaluation.row.differs())))
}

impl Evaluation {
    /// Runs the ROM on `inputs` from `state`, beside the `model` and the `exact` function.
    pub fn all(
        side: &RomSide,
        state: &State,
        inputs: &[Reading<Input>],
        model: impl Fn(&Input) -> Reply,
        exact: impl Fn(&Input) -> Option<f64>,
    ) -> Result<Vec<Self>> {
        // Only iz80 keeps time, so the lockstep core can do no more than agree with it.
        if side.core == CoreName::Lockstep {
            let (mut runner, inputs) =
                (side.runner(), Vec::from_iter(inputs.iter().map(|x| x.rom.clone())));
            runner.set_state(state);
            for (input, mut reply) in inputs.iter().zip(runner.run(&inputs)) {
                runner.confirm(input, &mut reply);
            }
            note_fallbacks(runner.take_audit().fallbacks_if_agreed()?);
        }
        let mut calculator = Calculator::new(&side.image);
        calculator.set_state(state);
        let rows = inputs.iter().map(|input| {
            let (rom, tstates) =
                (side.entry.on_iz80(&mut calculator, &input.rom), calculator.tstates());
            let printed = match &rom {
                Reply::Printed(text) => Some(Ok(text.to_string())),
                Reply::Answer(answer) => answer.number().map(|result| calculator.print(result)),
            };
            let print_fault = printed.clone().and_then(Result::err);
            let row = Row::new(input, Some(rom), &model, exact(&input.rom));
            Self {
                row,
                printed: printed.and_then(Result::ok),
                print_fault,
                tstates,
                against_bytes: None,
            }
        });
        Ok(rows.collect())
    }

    /// The same, judged against the `reply` of another image in place of the model's.
    pub fn against(mut self, reply: Reply) -> Self {
        self.row.agree = self.row.rom_bytes.as_ref().map(|rom| *rom == reply);
        Self { against_bytes: Some(reply), ..self }
    }

    /// The ROM's reply, if it is not the model's.
    pub fn wrong_reply(&self) -> Option<&Reply> {
        self.row.rom_bytes.as_ref().filter(|_| self.row.differs() && self.against_bytes.is_none())
    }

    /// The same, less its error if `subject` gives a truth value.
    pub fn suited_to(self, subject: &Subject) -> Self {
        Self { row: self.row.suited_to(subject), ..self }
    }

    /// The row as a block of labelled lines.
    fn text(&self) -> String {
        let Self { row, printed, print_fault, tstates, against_bytes } = self;
        let operand = |label, x: Option<_>| {
            x.map(|x| field(label, described(&Reply::Answer(Answer::Number(x)))))
        };
        let x_label = if matches!(row.x, Cell::Text(_)) { "nearest" } else { "x" };
        let mut text = String::from_iter(
            [operand(x_label, row.x_bytes), operand("y", row.y_bytes)].into_iter().flatten(),
        );
        let other =
            against_bytes.as_ref().map_or(("native", &row.native_bytes), |old| ("against", old));
        text.extend(row.rom_bytes.as_ref().map(|rom| both_sides(rom, other, !row.differs())));
        text += &field(
            "exact",
            match row.exact {
                Some(exact) => format!("{:12}  {}", "", decimal(exact, 15)),
                None => format!("{QUIET}undefined, or past 1e308{QUIET:#}"),
            },
        );
        text.extend(row.error_ulp.map(|error| field("error", format!("{} ulp", ulps(error)))));
        let printed = printed.as_ref().filter(|_| matches!(row.native_bytes, Reply::Answer(_)));
        text.extend(printed.map(|printed| field("PRINT", printed)));
        text.extend(print_fault.map(|fault| field("PRINT", format!("{BAD}fails{BAD:#}: {fault}"))));
        if matches!(row.rom_bytes, Some(Reply::Answer(Answer::Fault(Fault::Hang | Fault::Halt)))) {
            return text;
        }
        let milliseconds = *tstates as f64 / TSTATES_PER_MILLISECOND;
        text + &field(
            "time",
            format!("{milliseconds:.1} ms on a Spectrum ({} T-states)", grouped(*tstates)),
        )
    }
}

/// A line for the ROM's reply, and one for the reply of the `other` side, which has a `label`.
pub fn both_sides(rom: &Reply, (label, other): (&str, &Reply), agree: bool) -> String {
    let verdict = match agree {
        true => format!("{GOOD}agrees with the ROM{GOOD:#}"),
        false => format!("{BAD}DIFFERS from the ROM{BAD:#}"),
    };
    field("ROM", described(rom)) + &field(label, format!("{}  {verdict}", described(other)))
}

/// A reply's bytes, and then what they mean.
pub fn described(reply: &Reply) -> String {
    let Reply::Answer(answer) = *reply else { return reply.to_string() };
    let meaning = match answer {
        Answer::Number(number) => decimal(number.to_f64(), 15),
        Answer::Report(report) => format!("report {report}"),
        Answer::Fault(fault) => fault.to_string(),
    };
    format!("{answer:12}  {meaning}")
}
