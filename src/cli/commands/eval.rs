//! `eval`: a few inputs, in full.

use anyhow::Result;

use crate::cli::Status;
use crate::cli::evaluation::{Evaluation, publish};
use crate::cli::files::Files;
use crate::cli::flags::{CoreFlag, SubjectFlags};
use crate::cli::output::OutputFlags;
use crate::cli::text::indented;
use crate::differential::exact::exact;
use crate::differential::inputs::reader::as_decimal;
use crate::rom::{Answer, Calculator};
use crate::{Number, native};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin eval 0.5
  spectrum-sin eval 0.5 --typed
  spectrum-sin eval -pi/4 30deg 0x81490FB1B2 --format json
  spectrum-sin eval 2 --fn sqr";

/// Show the ROM's result, the model's and the true value side by side
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Eval {
    /// Decimals (0.5), angles (pi/4, 30deg) or five bytes (0x7F7FFFFFFF)
    #[arg(required = true, value_name = "X")]
    inputs: Vec<String>,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    output: OutputFlags,
}

impl Eval {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let subject = &self.subject.open(files)?;
        let function = subject.function;
        let mut reader = subject.reader();
        let inputs = reader.readings(&self.inputs)?;
        let output = self.output.open(files)?;

        let side = self.core.rom_side(subject, inputs.len() as u64);
        let rows =
            Evaluation::all(&side, &inputs, |x| native::call(function, x), |x| exact(function, x))?;
        let mut calculator = Calculator::new(&subject.image);
        let note = |text: &str, x| typing_note(text, x, &mut calculator);
        Ok(publish(&rows, &function.to_string(), &self.inputs, note, output)?
            .with_misreadings(&reader))
    }
}

/// A line for when typing `text` on a Spectrum would not give `x`.
fn typing_note(text: &str, x: Number, calculator: &mut Calculator) -> Option<String> {
    let text = as_decimal(text)?;
    let outcome = match calculator.typed(&text) {
        Answer::Number(typed) if typed != x => format!("becomes {typed}; --typed uses those bytes"),
        Answer::Report(report) => format!("stops with report {report}"),
        _ => return None,
    };
    Some(format!("\n{}", indented(&format!("Typed on a Spectrum, {text} {outcome}."))))
}
