//! `eval`: a few inputs, in full.

use anyhow::Result;

use crate::Number;
use crate::cli::evaluation::{Evaluation, publish};
use crate::cli::files::Files;
use crate::cli::flags::{AgainstFlag, CoreFlag, MachineFlags, StateFlag, SubjectFlags};
use crate::cli::output::OutputFlags;
use crate::cli::text::{field, indented};
use crate::cli::{Status, note_doubts};
use crate::differential::inputs::reader::as_decimal;
use crate::differential::runner::RomSide;
use crate::differential::subject::{Input, Reply, Subject};
use crate::differential::used;
use crate::rom::{Answer, Calculator, State};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin eval 0.5
  spectrum-sin eval 0.5 --typed
  spectrum-sin eval -pi/4 30deg 0x81490FB1B2 --format json
  spectrum-sin eval 2 --fn sqr
  spectrum-sin eval --fn div 1 10
  spectrum-sin eval --fn typed 0.1 1E39
  spectrum-sin eval --expr 'SIN (x*PI/180)' 30";

/// The most characters of a state that are worth reading.
const LONGEST_STATE: usize = 400;

/// Show the ROM's result, the model's and the true value side by side
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Eval {
    /// Decimals (0.5), angles (pi/4, 30deg) or five bytes (0x7F7FFFFFFF); an operator takes two each
    #[arg(required = true, value_name = "X")]
    inputs: Vec<String>,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    against: AgainstFlag,
    #[command(flatten)]
    state: StateFlag,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    output: OutputFlags,
}

impl Eval {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let subject = self.subject.one()?;
        let machine = self.machine.open(files, std::slice::from_ref(&subject))?;
        let against = self.against.open(files)?;
        let mut reader = machine.reader();
        let inputs = reader.inputs(&subject, &self.inputs)?;
        note_doubts(self.inputs.iter().filter(|_| subject != Subject::Typed));
        let (state, output) = (self.state.state(&subject)?, self.output.open(files)?);

        let side = self.core.rom_side(&subject, &machine, inputs.len() as u64);
        let rows =
            Evaluation::all(&side, &state, &inputs, |x| subject.model(x), |x| subject.exact(x))?;
        let mut old = against.map(|against| Calculator::new(&against.image));
        old.iter_mut().for_each(|old| old.set_state(&state));
        let rows =
            Vec::from_iter(rows.into_iter().zip(&inputs).map(|(row, input)| match &mut old {
                Some(old) => row.suited_to(&subject).against(side.entry.on_iz80(old, &input.rom)),
                None => row.suited_to(&subject),
            }));
        let written = Vec::from_iter(self.inputs.chunks(self.inputs.len() / inputs.len()));
        let mut calculator = Calculator::new(&machine.image);
        let note = |index: usize| {
            let operands = written[index].iter().zip(inputs[index].rom.numbers());
            let typing = operands.filter_map(|(text, &x)| typing_note(text, x, &mut calculator));
            let wrong = rows[index].wrong_reply().filter(|_| self.state.is_random());
            let cause = wrong.map(|reply| state_note(&side, &state, &inputs[index].rom, reply));
            let start = (!state.is_fresh()).then(|| field("machine", "used, as --state gives it"));
            Some(start.into_iter().chain(typing).chain(cause).collect())
        };
        let name = match subject {
            Subject::Expression(_) => format!("{subject} at x ="),
            _ => subject.to_string(),
        };
        let headings = Vec::from_iter(written.iter().map(|operands| operands.join(", ")));
        Ok(publish(&rows, &name, &headings, note, output)?.with_misreadings(&reader))
    }
}

/// A line for when typing `text` on a Spectrum would not give `x`.
fn typing_note(text: &str, x: Number, calculator: &mut Calculator) -> Option<String> {
    let text = as_decimal(text)?;
    let outcome = match calculator.typed(&text) {
        Answer::Number(typed) if typed != x => format!("becomes {typed}; --typed uses those bytes"),
        Answer::Report(report) if calculator.parser_failure().is_none() => {
            format!("stops with report {report}")
        }
        _ => return None,
    };
    Some(format!("\n{}", indented(&format!("Typed on a Spectrum, {text} {outcome}."))))
}

/// A line that says what part of a random `state` makes the ROM give its wrong `reply` to `input`.
fn state_note(side: &RomSide, state: &State, input: &Input, reply: &Reply) -> String {
    let mut calculator = Calculator::new(&side.image);
    let least = used::minimised(state, |trial| {
        calculator.set_state(trial);
        side.entry.on_iz80(&mut calculator, input) == *reply
    });
    match least.to_string() {
        _ if least.is_fresh() => "\n  The ROM gives the same on a fresh machine.\n".into(),
        text if text.len() > LONGEST_STATE => "\n  That depends on much of the RAM.\n".into(),
        text => format!("\n  This much of that machine is enough to show it:\n  --state {text}\n"),
    }
}
