//! A trace as people read it: in stages, with the first wrong operation named at the end.

use std::fmt::Write;

use crate::Function;
use crate::cli::text::{BAD, GOOD, HEADING, QUIET, WIDTH, wrapped};
use crate::explain::{Checkpoint, Stage, Trace};
use crate::rom::trace::{Step, routine_address};
use crate::rom::{Answer, Image};
use crate::words::{DIGITS, decimal, grouped};

/// The room for a literal's name and its indent.
const NAME_WIDTH: usize = 20;
/// Fewer than elsewhere, so that more of the stack fits.
const STACK_DIGITS: usize = 10;

pub(super) fn staged(trace: &Trace, function: Function, image: &Image) -> String {
    let header = columns("at", "literal", "T-states");
    let mut text = format!("{QUIET}{header}the stack it leaves, with the top last{QUIET:#}\n");
    let mut shown = 0;
    for checkpoint in trace.checkpoints() {
        let (caption, symbol) = caption(checkpoint);
        let _ = writeln!(text, "\n{HEADING}{caption}{HEADING:#}");
        for index in shown..=checkpoint.after {
            let step = &trace.steps()[index];
            text += &line(step, &format!("${:04X}", step.address), &trace.name(step));
            if trace.first_wrong() == Some(index) {
                let _ = writeln!(text, "{BAD}         ↑ the first wrong operation{BAD:#}");
            }
        }
        shown = checkpoint.after + 1;

        let Checkpoint { rom, native, .. } = checkpoint;
        let value = format!("{symbol} = {}", value(*rom, DIGITS));
        let _ = match checkpoint.agrees() {
            true => writeln!(text, "  {value:<38} {rom:12}  {GOOD}native agrees{GOOD:#}"),
            false => {
                writeln!(text, "  {value:<31} {rom:12}  {BAD}DIFFERS from native {native}{BAD:#}")
            }
        };
    }
    let verb = if matches!(trace.answer(), Answer::Fault(_)) { "failed after" } else { "took" };
    let _ = write!(text, "\n{function} {verb} {} T-states.", grouped(trace.tstates()));
    text + &verdict(trace, image)
}

fn verdict(trace: &Trace, image: &Image) -> String {
    let first = trace.checkpoints().iter().find(|checkpoint| !checkpoint.agrees());
    let result = trace.checkpoints().last().filter(|result| !result.agrees());
    let mut text = match first {
        None if trace.first_wrong().is_none() => {
            return " The model agrees at every stage.\n".into();
        }
        Some(first) if first.stage.is_some() => {
            let (stage, address) = (first.name(), trace.steps()[first.step].address);
            format!(" The first stage that differs is {stage}, at ${address:04X}.\n")
        }
        _ => "\n".into(),
    };
    let blame = blame(trace, image)
        .unwrap_or_else(|| format!("{BAD}The result differs{BAD:#}, though no literal does."));
    let harm = if result.is_none() { " It does not change the result." } else { "" };
    text.extend([&wrapped(&(blame + harm)), "\n"]);
    text
}

/// A paragraph on the first wrong operation, if there is one.
pub(super) fn blame(trace: &Trace, image: &Image) -> Option<String> {
    let index = trace.first_wrong()?;
    let (step, check) = (&trace.steps()[index], trace.check(index)?);
    // The outermost literal is ours, and only its routine is in the ROM.
    let place = match (step.depth, routine_address(image, step.literal)) {
        (0, Some(routine)) => format!(" itself, whose routine is at ${routine:04X}"),
        (0, None) => " itself".into(),
        _ => format!(" at ${:04X}", step.address),
    };
    let operands = step.before[step.before.len() - check.operands..].iter().map(Answer::to_string);
    let operands = Vec::from_iter(operands).join(" and ");
    let given = if operands.is_empty() { "It".into() } else { format!("From {operands} it") };
    let [rom, native] =
        [check.rom, check.native].map(|top| top.map_or("nothing".into(), |top| top.to_string()));
    let what = match step.literal.to_string() {
        name if name.starts_with("st-mem") => format!("It stores {rom} as {native}."),
        _ if rom == native => "It leaves the wrong values under the top of the stack.".into(),
        _ => format!("{given} gives {rom}, where the model has {native}."),
    };
    let inside = match step.last > index {
        true => {
            " Each literal inside it is right, so the cause is their order or its machine code."
        }
        false => "",
    };
    Some(format!(
        "{BAD}The first wrong operation is {}{place}.{BAD:#} {what}{inside}",
        trace.name(step)
    ))
}

/// What a stage does, and the symbol for its value.
fn caption(checkpoint: &Checkpoint) -> (String, &'static str) {
    let (caption, symbol) = match checkpoint.stage {
        Some((Stage::Reduce, _)) => ("Reduce the argument", "w"),
        Some((Stage::Complement, _)) => ("Take the complement, whose sine is the cosine", "w"),
        Some((Stage::Argument, Function::Exp)) => ("Form z = 2w − 1", "z"),
        Some((Stage::Argument, Function::Ln)) => ("Form z = 2.5w − 0.5", "z"),
        Some((Stage::Argument, _)) => ("Form z = 2w² − 1", "z"),
        Some((Stage::Round, _)) => {
            let caption = "b = 2z·b₁ − b₂ + the next constant";
            return (format!("Round {} of the recurrence: {caption}", checkpoint.round), "b");
        }
        Some((Stage::Sum, _)) => ("Sum the series: S = b − b₂", "S"),
        Some((Stage::Product, _)) => ("The last multiply: w·S", "w·S"),
        None => ("On to the result", "result"),
    };
    (caption.into(), symbol)
}

pub(super) fn columns(address: &str, name: &str, tstates: &str) -> String {
    format!("  {address:5}  {name:NAME_WIDTH$} {tstates:>9}  ")
}

/// A literal, with as much of the top of its stack as fits.
pub(super) fn line(step: &Step, place: &str, name: &str) -> String {
    let indent = (2 * step.depth).min(NAME_WIDTH - name.len());
    let start = columns(place, &format!("{:indent$}{name}", ""), &grouped(step.tstates));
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

pub(super) fn value(answer: Answer, digits: usize) -> String {
    match answer {
        Answer::Number(number) => decimal(number.to_f64(), digits),
        Answer::Report(report) => format!("report {report}"),
        Answer::Fault(_) => answer.to_string(),
    }
}
