//! `print`: a BASIC expression, on the ROM and in the model.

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
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::subject::{Input, Reply};
use crate::explain::{Explanation, Origin, OriginKind};
use crate::native::Expression;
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
    origin: Option<Origin>,
}

impl Print {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let lines = self.expressions.iter().map(|text| parse_pasted(text));
        let expressions = lines.collect::<Result<Vec<_>>>()?.concat();
        let (image, output) = (self.rom.image(files)?, self.output.open(files)?);
        let core = self.core.core.unwrap_or(CoreName::Iz80);
        let mut calculator = Calculator::new(&image);
        let explained = |expression| Explanation::new(&mut calculator, expression, Number::ZERO);
        let found = Vec::from_iter(expressions.iter().map(explained));
        // Only iz80 explains, so the lockstep core can do no more than agree with it.
        if core == CoreName::Lockstep {
            let mut runner = RomSide { image, entry: Entry::Printer, core }.runner();
            let input = Input::Number(Number::ZERO);
            for expression in &expressions {
                runner.entry = Entry::Calculator(Routine::expression(expression.text()));
                for mut reply in runner.run(std::slice::from_ref(&input)) {
                    runner.confirm(&input, &mut reply);
                }
            }
            note_fallbacks(runner.take_audit().fallbacks_if_agreed()?);
        }
        let rows = Vec::from_iter(expressions.iter().zip(found).map(Row::new));
        output.records(&rows, || Vec::from_iter(rows.iter().map(Row::text)).join("\n"))?;
        Ok(Status::from_agreement(rows.iter().all(|row| row.agree)))
    }
}

impl Row {
    fn new((expression, found): (&Expression, Explanation)) -> Self {
        let is_report = |origin: &&Origin| matches!(origin.kind, OriginKind::Report(..));
        Self {
            expression: expression.text().into(),
            rom: found.rom.number().map(Number::to_f64),
            rom_bytes: found.rom,
            native: found.native.ok().map(Number::to_f64),
            native_bytes: found.native.into(),
            agree: found.agrees(),
            printed: found.printed.map(Reply::from),
            native_printed: found.native_printed.map(Reply::from),
            exact: found.exact,
            error_ulp: found.error_ulp,
            reason: found.origin.as_ref().filter(is_report).map(|it| printable(&it.to_string())),
            origin: found.origin,
        }
    }

    /// What the screen would show comes first.
    fn text(&self) -> String {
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
        // The model can speak for the ROM only where they agree.
        if self.rom_bytes == self.native_bytes && self.rom.is_some() && self.exact.is_some() {
            text.extend(match self.origin {
                Some(_) => {
                    self.error_ulp.map(|error| field("error", format!("{} ulp", ulps(error))))
                }
                None => Some(field("error", format!("{GOOD}none{GOOD:#}"))),
            });
        }
        if let Some(origin) = &self.origin {
            let sentence = indented(&printable(&origin.to_string()));
            text += &format!("\n{sentence}{}", pointer(&self.expression, &origin.at));
        }
        text
    }
}
