//! `eval`: a few inputs, in full.

use anyhow::Result;

use crate::cli::Status;
use crate::cli::flags::{CoreFlag, FunctionFlag, RomFlag, TypedFlag};
use crate::cli::operand::{as_decimal, unmask_minus};
use crate::cli::output::OutputFlags;
use crate::cli::row::{FullRow, Row};
use crate::cli::text::{HEADING, printable};
use crate::differential::exact::exact;
use crate::rom::{Answer, Calculator, Routine};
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
    function: FunctionFlag,
    #[command(flatten)]
    typed: TypedFlag,
    #[command(flatten)]
    rom: RomFlag,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    output: OutputFlags,
}

impl Eval {
    pub fn run(self) -> Result<Status> {
        let function = self.function.function;
        let image = self.rom.image_for(function)?;
        let inputs = self.typed.reader(&image).numbers(&self.inputs)?;
        let output = self.output.open()?;

        let side = self.core.rom_side(&image, Routine::function(function), inputs.len() as u64);
        let mut calculator = Calculator::new(&image);
        let rows: Vec<_> = (inputs.iter().zip(side.runner().run_or_fail(&inputs)?))
            .map(|(&x, rom)| Row::new(x, Some(rom), native::call(function, x), exact(function, x)))
            .map(|row| FullRow::new(row, &side.routine, &mut calculator))
            .collect();

        output.records(&rows, || {
            let cards = self.inputs.iter().zip(&rows).map(|(text, row)| {
                let shown = printable(&unmask_minus(text));
                let note = typing_note(text, row.row.x_bytes, &mut calculator).unwrap_or_default();
                format!("{HEADING}{function} {shown}{HEADING:#}\n{}{note}", row.card())
            });
            cards.collect::<Vec<_>>().join("\n")
        })?;
        Ok(Status::from_agreement(!rows.iter().any(|row| row.row.differs())))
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
    Some(format!("\n  Typed on a Spectrum, {text} {outcome}.\n"))
}
