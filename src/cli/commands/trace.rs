//! `trace`: the calculator at work.

use std::fmt::Write;

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::cli::files::Files;
use crate::cli::flags::{FunctionFlag, MachineFlags};
use crate::cli::output::OutputFlags;
use crate::cli::text::{BAD, GOOD, HEADING, QUIET, WIDTH, printable};
use crate::cli::{Status, note_doubts};
use crate::differential::runs::stages::{Checkpoint, checkpoints};
use crate::differential::subject::Subject;
use crate::function::Stage;
use crate::rom::Answer;
use crate::rom::trace::{self, Step};
use crate::words::{DIGITS, decimal, grouped};
use crate::{Function, Number};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin trace 0.5
  spectrum-sin trace 2 --fn ln
  spectrum-sin trace 0x8100000000 --rom my.rom --format json";

/// The room for a literal's name and its indent.
const NAME_WIDTH: usize = 20;
/// Fewer than elsewhere, so that more of the stack fits.
const STACK_DIGITS: usize = 10;

/// Show the calculator's stack after each literal, read from the running ROM
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Trace {
    /// A decimal (0.5), an angle (pi/4, 30deg) or five bytes (0x7F7FFFFFFF)
    #[arg(value_name = "X")]
    input: String,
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
}

impl Trace {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let function = self.function.function;
        let machine = self.machine.open(files, &[Subject::Function(function)])?;
        let mut reader = machine.reader();
        let x = reader.number(&self.input)?;
        note_doubts([&self.input]);
        let output = self.output.open(files)?;

        let trace = trace::Trace::new(&machine.image, function, x);
        ensure!(
            !trace.steps.is_empty(),
            "this image cannot be traced: it does not fetch literals by LD A,(HL); use eval"
        );
        let checkpoints = checkpoints(&trace, function, x);
        let records: Vec<_> = (trace.steps.iter().enumerate())
            .map(|(index, step)| Record::new(step, checkpoints.iter().find(|c| c.step == index)))
            .collect();
        output.records(&records, || {
            let shown = printable(&self.input);
            format!(
                "{HEADING}{function} {shown}{HEADING:#}  ({x})\n{}",
                text(&trace, &checkpoints, function)
            )
        })?;
        Ok(Status::from_agreement(checkpoints.iter().all(Checkpoint::agrees))
            .with_misreadings(&reader))
    }
}

impl Record {
    fn new(step: &Step, checkpoint: Option<&Checkpoint>) -> Self {
        let values = |stack: &Vec<Answer>| {
            stack.iter().map(|value| value.number().map(Number::to_f64)).collect()
        };
        Self {
            depth: step.depth,
            address: format!("0x{:04X}", step.address),
            literal: format!("0x{:02X}", step.literal.0),
            name: step.literal.to_string(),
            tstates: step.tstates,
            stack: step.stack.as_ref().map(values),
            stack_bytes: step.stack.clone(),
            stage: checkpoint.map(stage_name),
            rom_bytes: checkpoint.map(|checkpoint| checkpoint.rom),
            native_bytes: checkpoint.and_then(|checkpoint| checkpoint.native),
            agree: checkpoint.map(Checkpoint::agrees),
        }
    }
}

fn stage_name(checkpoint: &Checkpoint) -> String {
    match checkpoint.stage {
        Some(Stage::Reduce) => "reduce".into(),
        Some(Stage::Complement) => "complement".into(),
        Some(Stage::Argument) => "argument".into(),
        Some(Stage::Round) => format!("round {}", checkpoint.round),
        Some(Stage::Sum) => "sum".into(),
        Some(Stage::Product) => "product".into(),
        None => "result".into(),
    }
}

/// What a stage does, and the symbol for its value. `inside` is the function whose series it is.
fn caption(checkpoint: &Checkpoint, inside: Option<Function>) -> (String, &'static str) {
    let (caption, symbol) = match (checkpoint.stage, inside) {
        (Some(Stage::Reduce), _) => ("Reduce the argument", "w"),
        (Some(Stage::Complement), _) => ("Take the complement, whose sine is the cosine", "w"),
        (Some(Stage::Argument), Some(Function::Exp)) => ("Form z = 2w − 1", "z"),
        (Some(Stage::Argument), Some(Function::Ln)) => ("Form z = 2.5w − 0.5", "z"),
        (Some(Stage::Argument), Some(_)) => ("Form z = 2w² − 1", "z"),
        (Some(Stage::Argument), None) => ("Form z for the series", "z"),
        (Some(Stage::Round), _) => {
            let caption = "b = 2z·b₁ − b₂ + the next constant";
            return (format!("Round {} of the recurrence: {caption}", checkpoint.round), "b");
        }
        (Some(Stage::Sum), _) => ("Sum the series: S = b − b₂", "S"),
        (Some(Stage::Product), _) => ("The last multiply: w·S", "w·S"),
        (None, _) => ("On to the result", "result"),
    };
    (caption.into(), symbol)
}

/// The function whose series the literal at `address` leads into, in the published ROM.
fn owner(address: u16) -> Option<Function> {
    match address {
        0x36D4 => Some(Function::Exp),
        0x3750 => Some(Function::Ln),
        0x37BD => Some(Function::Sin),
        0x3801 => Some(Function::Atn),
        _ => None,
    }
}

fn text(trace: &trace::Trace, checkpoints: &[Checkpoint], function: Function) -> String {
    let header = columns("at", "literal", "T-states");
    let mut text = format!("{QUIET}{header}the stack it leaves, with the top last{QUIET:#}\n");
    let mut shown = 0;
    for checkpoint in checkpoints {
        let (caption, symbol) = caption(checkpoint, owner(trace.steps[checkpoint.step].address));
        let _ = writeln!(text, "\n{HEADING}{caption}{HEADING:#}");
        text.extend(trace.steps[shown..=checkpoint.after].iter().map(line));
        shown = checkpoint.after + 1;

        let native = checkpoint.native.map_or("none".into(), |native| native.to_string());
        let (value, rom) =
            (format!("{symbol} = {}", value(checkpoint.rom, DIGITS)), checkpoint.rom);
        let _ = match checkpoint.agrees() {
            true => writeln!(text, "  {value:<38} {rom:12}  {GOOD}native agrees{GOOD:#}"),
            false => {
                writeln!(text, "  {value:<31} {rom:12}  {BAD}DIFFERS from native {native}{BAD:#}")
            }
        };
    }
    let verb = if matches!(trace.answer, Answer::Fault(_)) { "failed after" } else { "took" };
    let _ = write!(text, "\n{function} {verb} {} T-states. ", grouped(trace.tstates));
    text + &match checkpoints.iter().find(|checkpoint| !checkpoint.agrees()) {
        None => "The model agrees at every stage.\n".into(),
        Some(first) => {
            let (stage, address) = (stage_name(first), trace.steps[first.step].address);
            format!("{BAD}The first stage that differs is {stage}{BAD:#}, at ${address:04X}.\n")
        }
    }
}

fn columns(address: &str, name: &str, tstates: &str) -> String {
    format!("  {address:5}  {name:NAME_WIDTH$} {tstates:>9}  ")
}

/// A literal, with as much of the top of its stack as fits.
fn line(step: &Step) -> String {
    let name = step.literal.to_string();
    let indent = (2 * step.depth).min(NAME_WIDTH - name.len());
    let start = columns(
        &format!("${:04X}", step.address),
        &format!("{:indent$}{name}", ""),
        &grouped(step.tstates),
    );
    let Some(stack) = &step.stack else {
        return format!("{start}{QUIET}(never returns){QUIET:#}\n");
    };
    let values: Vec<_> = stack.iter().map(|&answer| value(answer, STACK_DIGITS)).collect();
    let from = |skip: usize| {
        format!("{start}{}{}", if skip > 0 { "… " } else { "" }, values[skip..].join("  "))
    };
    let fitting = (0..=values.len()).map(from).find(|line| line.chars().count() <= WIDTH);
    format!("{}\n", fitting.unwrap_or_default().trim_end())
}

fn value(answer: Answer, digits: usize) -> String {
    match answer {
        Answer::Number(number) => decimal(number.to_f64(), digits),
        Answer::Report(report) => format!("report {report}"),
        Answer::Fault(_) => answer.to_string(),
    }
}
