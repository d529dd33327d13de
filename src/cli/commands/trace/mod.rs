//! `trace`: the calculator at work.

mod code;
mod text;

use anyhow::{Result, anyhow, bail};
use serde::Serialize;

use crate::Number;
use crate::cli::files::Files;
use crate::cli::flags::{FunctionFlag, MachineFlags};
use crate::cli::output::OutputFlags;
use crate::cli::text::{HEADING, printable};
use crate::cli::{Status, note_doubts};
use crate::differential::subject::Subject;
use crate::explain::{self, Checkpoint, Step, Untraceable};
use crate::rom::Answer;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin trace 0.5
  spectrum-sin trace 2 --fn ln
  spectrum-sin trace 0x8100000000 --rom my.rom --format json
  spectrum-sin trace --code '01 32 02' 3 7";

/// Show the calculator's stack after each literal, read from the running ROM
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Trace {
    /// A decimal (0.5), an angle (pi/4, 30deg) or five bytes (0x7F7FFFFFFF). With --code, the
    /// values on the stack, from the bottom up
    #[arg(value_name = "X", required_unless_present = "code")]
    inputs: Vec<String>,
    /// Run this byte code, as it is written after RST 28h, in place of a function
    #[arg(long, value_name = "BYTES", conflicts_with = "function")]
    code: Option<String>,
    /// Register B as the code starts, which dec-jr-nz counts down [default: the code's first
    /// comparison, which needs its own literal there, or else 0]
    #[arg(long, value_name = "N")]
    breg: Option<u8>,
    #[command(flatten)]
    function: FunctionFlag,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    output: OutputFlags,
}

/// A literal, and the stage that it ends if there is one.
#[derive(Serialize)]
struct Record {
    depth: usize,
    address: String,
    literal: String,
    name: String,
    tstates: u64,
    stack: Option<Vec<Option<f64>>>,
    stack_bytes: Option<Vec<Answer>>,
    stage: Option<String>,
    rom_bytes: Option<Answer>,
    native_bytes: Option<Answer>,
    agree: Option<bool>,
    stack_before_bytes: Vec<Answer>,
    /// For a constant of a series: the k of its cₖ.
    term: Option<usize>,
    literal_native_bytes: Option<Answer>,
    literal_agrees: Option<bool>,
    first_wrong: bool,
}

impl Trace {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        if let Some(code) = &self.code {
            return self.run_code(code, files);
        }
        let [input] = &self.inputs[..] else {
            bail!("a function takes one X; several are for --code")
        };
        let function = self.function.function;
        let machine = self.machine.open(files, &[Subject::Function(function)])?;
        let mut reader = machine.reader();
        let x = reader.number(input)?;
        note_doubts([input]);
        let output = self.output.open(files)?;

        let trace = explain::Trace::new(&machine.image, function, x).map_err(untraceable)?;
        output.records(&Record::all(&trace), || {
            let (shown, text) = (printable(input), text::staged(&trace, function, &machine.image));
            format!("{HEADING}{function} {shown}{HEADING:#}  ({x})\n{text}")
        })?;
        Ok(Status::from_agreement(trace.agrees()).with_misreadings(&reader))
    }
}

impl Record {
    fn all(trace: &explain::Trace) -> Vec<Self> {
        let values = |stack: &Vec<Answer>| {
            stack.iter().map(|value| value.number().map(Number::to_f64)).collect()
        };
        let record = |(index, step): (usize, &Step)| {
            let checkpoint = trace.checkpoints().iter().find(|checkpoint| checkpoint.step == index);
            Self {
                depth: step.depth,
                address: format!("0x{:04X}", step.address),
                literal: format!("0x{:02X}", step.literal.0),
                name: step.literal.to_string(),
                tstates: step.tstates,
                stack: step.stack.as_ref().map(values),
                stack_bytes: step.stack.clone(),
                stage: checkpoint.map(Checkpoint::name),
                rom_bytes: checkpoint.map(|checkpoint| checkpoint.rom),
                native_bytes: checkpoint.map(|checkpoint| checkpoint.native),
                agree: checkpoint.map(Checkpoint::agrees),
                stack_before_bytes: step.before.clone(),
                term: trace.term(step),
                literal_native_bytes: trace.check(index).and_then(|check| check.native),
                literal_agrees: trace.check(index).map(|check| check.agrees),
                first_wrong: trace.first_wrong() == Some(index),
            }
        };
        trace.steps().iter().enumerate().map(record).collect()
    }
}

fn untraceable(error: Untraceable) -> anyhow::Error {
    anyhow!("{error}; use eval")
}
