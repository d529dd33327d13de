//! `print`: a BASIC expression, on the ROM and in the model.

use std::ops::Range;

use anyhow::Result;
use serde::Serialize;

use crate::Number;
use crate::cli::evaluation::both_sides;
use crate::cli::expression::{parse_pasted, pointer};
use crate::cli::files::Files;
use crate::cli::flags::{CoreFlag, RomFlag};
use crate::cli::output::OutputFlags;
use crate::cli::text::{BAD, GOOD, HEADING, field, indented, printable};
use crate::cli::{Status, note_fallbacks};
use crate::differential::entry::Entry;
use crate::differential::exact::error_ulp;
use crate::differential::operation;
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::subject::Reply;
use crate::differential::true_value::{self, Departure};
use crate::native;
use crate::native::expression::{Action, Constant, Expression};
use crate::rom::{Answer, Calculator, Routine};
use crate::words::{decimal, ulps};

const EXAMPLES: &str = "\
An expression has + - * / ^, the six comparisons, AND, OR, NOT, the ten functions, ABS, SGN,
PI, RND, BIN and brackets, in up to 1,000 characters and 100 levels of brackets.

Examples:
  spectrum-sin print '1/2-.5'
  spectrum-sin print 'SIN (162*PI/180)' '-2^2' 'INT -65536'
  spectrum-sin print '10 PRINT 2**10, 1/3'
  spectrum-sin print 0.1 --format json";

/// Show what PRINT makes of a numeric BASIC expression, and why
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Print {
    /// Expressions as they would be typed, or PRINT statements; each item starts from a fresh machine
    #[arg(required = true, value_name = "EXPR")]
    expressions: Vec<String>,
    #[command(flatten)]
    rom: RomFlag,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Serialize)]
struct Row {
    expression: String,
    rom: Option<f64>,
    rom_bytes: Answer,
    native: Option<f64>,
    native_bytes: Answer,
    /// In the bytes and in what is printed.
    agree: bool,
    printed: Option<Reply>,
    native_printed: Option<Reply>,
    exact: Option<f64>,
    error_ulp: Option<f64>,
    /// Which operation raised the report and why, if both sides give the same one.
    reason: Option<String>,
    #[serde(skip)]
    raised_at: Option<Range<usize>>,
}

impl Print {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let lines = self.expressions.iter().map(|text| parse_pasted(text));
        let expressions = lines.collect::<Result<Vec<_>>>()?.concat();
        let (image, output) = (self.rom.image(files)?, self.output.open(files)?);
        let core = self.core.core.unwrap_or(CoreName::Iz80);
        let mut runner = RomSide { image: image.clone(), entry: Entry::Printer, core }.runner();
        let mut calculator = Calculator::new(&image);

        let mut rows = Vec::new();
        for expression in &expressions {
            runner.entry = Entry::Calculator(Routine::expression(expression.text()));
            rows.extend(
                runner
                    .answers(&[Number::ZERO])
                    .pop()
                    .map(|rom| Row::new(expression, rom, &mut calculator)),
            );
        }
        note_fallbacks(runner.take_audit().fallbacks_if_agreed()?);
        output.records(&rows, || {
            let blocks =
                rows.iter().zip(&expressions).map(|(row, expression)| row.text(expression));
            Vec::from_iter(blocks).join("\n")
        })?;
        Ok(Status::from_agreement(rows.iter().all(|row| row.agree)))
    }
}

impl Row {
    fn new(expression: &Expression, rom: Answer, calculator: &mut Calculator) -> Self {
        let native = Answer::from(expression.evaluate(Number::ZERO));
        let printed = rom.number().map(|x| Reply::from(calculator.print(x)));
        let native_printed = native.number().map(|x| Reply::from(native::print(x)));
        let [rom_value, native_value] =
            [rom, native].map(|answer| answer.number().map(Number::to_f64));
        let exact = true_value::precisely(expression, Number::ZERO);
        let (raised_at, reason) = raised(expression).filter(|_| rom == native).unzip();
        Self {
            reason,
            raised_at,
            expression: expression.text().into(),
            rom: rom_value,
            rom_bytes: rom,
            native: native_value,
            native_bytes: native,
            agree: rom == native && printed == native_printed,
            printed,
            native_printed,
            exact,
            error_ulp: rom_value
                .zip(exact.filter(|_| !expression.is_logical()))
                .and_then(|(result, exact)| error_ulp(result, exact)),
        }
    }

    /// What the screen would show comes first.
    fn text(&self, expression: &Expression) -> String {
        let screen = match (&self.printed, self.rom_bytes) {
            (Some(Reply::Answer(Answer::Fault(fault))), _) => format!("PRINT fails: {fault}"),
            (Some(printed), _) => printed.to_string(),
            (None, Answer::Report(report)) => report.to_string(),
            (None, answer) => answer.to_string(),
        };
        let mut text = format!("{HEADING}{screen}{HEADING:#}\n");
        text += &field("PRINT", printable(self.expression.trim()));
        text += &both_sides(
            &Reply::Answer(self.rom_bytes),
            ("native", &Reply::Answer(self.native_bytes)),
            self.rom_bytes == self.native_bytes,
        );
        if let Some(native) = self
            .native_printed
            .as_ref()
            .filter(|_| self.rom_bytes == self.native_bytes && !self.agree)
        {
            text += &field("", format!("{BAD}but it DIFFERS in print{BAD:#}, showing {native}"));
        }
        text.extend(
            self.exact.map(|exact| field("exact", format!("{:12}  {}", "", decimal(exact, 15)))),
        );
        if let Some((reason, at)) = self.reason.as_ref().zip(self.raised_at.as_ref()) {
            text += &format!("\n{}{}", indented(reason), pointer(expression.text(), at));
        }
        // The model can speak for the ROM only where they agree.
        if self.rom_bytes == self.native_bytes && self.rom.is_some() && self.exact.is_some() {
            text += &match true_value::departure(expression, Number::ZERO) {
                Some(departure) => {
                    let error =
                        self.error_ulp.map(|error| field("error", format!("{} ulp", ulps(error))));
                    error.unwrap_or_default() + &departed(expression, &departure)
                }
                None => field("error", format!("{GOOD}none{GOOD:#}")),
            };
        }
        text
    }
}

/// The place in `expression` that gives a report, if any does, and a sentence that says why.
fn raised(expression: &Expression) -> Option<(Range<usize>, String)> {
    let report = expression.evaluate(Number::ZERO).err()?;
    // The ROM reads every number before it works anything out.
    let unreadable = expression.fold(|step, _| match step.action {
        Action::Constant(Constant::Decimal, Err(_)) => {
            Err((step.at.clone(), "the ROM's parser overflows as it reads that"))
        }
        Action::Constant(_, Err(_)) => Err((step.at.clone(), "BIN takes at most 16 bits")),
        _ => Ok(()),
    });
    let failed = || {
        expression.fold(|step, operands| {
            step.action.apply(operands, Number::ZERO).map_err(|_| {
                let literal = match step.action {
                    Action::Unary(function) => function.into(),
                    Action::Binary(operator) => operator.into(),
                    _ => return None,
                };
                Some((step.at.clone(), operation::reason(literal, operands)?))
            })
        })
    };
    let (at, why) = unreadable.err().or_else(|| failed().err()?)?;
    let word = printable(&expression.text()[at.clone()].to_uppercase());
    Some((at, format!("Report {} comes from `{word}`, because {why}.", report.code())))
}

fn departed(expression: &Expression, Departure { step, value, true_value }: &Departure) -> String {
    let word = printable(&expression.text()[step.at.clone()].to_uppercase());
    let (found, true_value) = (decimal(value.to_f64(), 15), decimal(*true_value, 15));
    let what = match step.action {
        Action::Constant(Constant::Decimal, _) => format!("reads it as {found} ({value})"),
        Action::Constant(..) => format!("holds it as {found} ({value}), not {true_value}"),
        _ => format!("gets {found} ({value}) there, not {true_value}"),
    };
    let sentence = format!("The error starts at `{word}`: the ROM {what}.");
    format!("\n{}{}", indented(&sentence), pointer(expression.text(), &step.at))
}
