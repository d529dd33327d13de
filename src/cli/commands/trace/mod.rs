//! `trace`: the calculator at work.

mod code;
mod text;

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use crate::Number;
use crate::cli::files::Files;
use crate::cli::flags::{FunctionFlag, MachineFlags};
use crate::cli::output::OutputFlags;
use crate::cli::text::{HEADING, printable};
use crate::cli::{Status, note_doubts};
use crate::differential::runs::literals::{Check, check_each, first_wrong};
use crate::differential::runs::stages::{Checkpoint, checkpoints};
use crate::differential::subject::Subject;
use crate::function::Stage;
use crate::rom::{Answer, trace};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin trace 0.5
  spectrum-sin trace 2 --fn ln
  spectrum-sin trace 0x8100000000 --rom my.rom --format json
  spectrum-sin trace --code '01 32 02' 3 7";

const UNTRACEABLE: &str =
    "this image cannot be traced: it does not fetch literals by LD A,(HL); use eval";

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

/// A trace, and what the model has to say of it.
struct Checked {
    trace: trace::Trace,
    checks: Vec<Option<Check>>,
    checkpoints: Vec<Checkpoint>,
    first_wrong: Option<usize>,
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

        let trace = trace::Trace::new(&machine.image, function, x);
        ensure!(!trace.steps.is_empty(), UNTRACEABLE);
        let checks = check_each(&trace);
        let checked = Checked {
            checkpoints: checkpoints(&trace, &checks, function, x),
            first_wrong: first_wrong(&trace, &checks),
            trace,
            checks,
        };
        let records = Vec::from_iter((0..checked.checks.len()).map(|index| checked.record(index)));
        output.records(&records, || {
            let (shown, text) = (printable(input), checked.text(function, &machine.image));
            format!("{HEADING}{function} {shown}{HEADING:#}  ({x})\n{text}")
        })?;
        let agree =
            checked.first_wrong.is_none() && checked.checkpoints.iter().all(Checkpoint::agrees);
        Ok(Status::from_agreement(agree).with_misreadings(&reader))
    }
}

impl Checked {
    fn record(&self, index: usize) -> Record {
        let (step, check) = (&self.trace.steps[index], self.checks[index].as_ref());
        let checkpoint = self.checkpoints.iter().find(|checkpoint| checkpoint.step == index);
        let values = |stack: &Vec<Answer>| {
            stack.iter().map(|value| value.number().map(Number::to_f64)).collect()
        };
        Record {
            depth: step.depth,
            address: format!("0x{:04X}", step.address),
            literal: format!("0x{:02X}", step.literal.0),
            name: step.literal.to_string(),
            tstates: step.tstates,
            stack: step.stack.as_ref().map(values),
            stack_bytes: step.stack.clone(),
            stage: checkpoint.map(stage_name),
            rom_bytes: checkpoint.map(|checkpoint| checkpoint.rom),
            native_bytes: checkpoint.map(|checkpoint| checkpoint.native),
            agree: checkpoint.map(Checkpoint::agrees),
            stack_before_bytes: step.before.clone(),
            term: self.term(index),
            literal_native_bytes: check.and_then(|check| check.native),
            literal_agrees: check.map(|check| check.agrees),
            first_wrong: self.first_wrong == Some(index),
        }
    }

    /// Tables have the highest term first.
    fn term(&self, index: usize) -> Option<usize> {
        let step = &self.trace.steps[index];
        self.trace.steps[step.parent?].literal.constants()?.checked_sub(step.constant? + 1)
    }
}

fn stage_name(checkpoint: &Checkpoint) -> String {
    match checkpoint.stage.map(|(stage, _)| stage) {
        Some(Stage::Reduce) => "reduce".into(),
        Some(Stage::Complement) => "complement".into(),
        Some(Stage::Argument) => "argument".into(),
        Some(Stage::Round) => format!("round {}", checkpoint.round),
        Some(Stage::Sum) => "sum".into(),
        Some(Stage::Product) => "product".into(),
        None => "result".into(),
    }
}
