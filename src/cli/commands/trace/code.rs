//! `trace --code`: the user's own byte code.

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::text::{blame, columns, line, value};
use super::{Record, Trace, untraceable};
use crate::cli::files::Files;
use crate::cli::text::{HEADING, QUIET, field, wrapped};
use crate::cli::{Status, note, note_doubts};
use crate::explain;
use crate::number::bytes::read_any;
use crate::rom::code::Code;
use crate::rom::literal::Literal;
use crate::rom::routine::RST_28;
use crate::rom::trace::{DEEPEST_STACK, Recording, Step};
use crate::rom::{Answer, Calculator, Image, Routine};
use crate::words::{DIGITS, counted, grouped, quoted};
use crate::{Number, ParseError};

/// The most values that the code may have on the stack. Its functions need room above them.
const DEEPEST: usize = DEEPEST_STACK as usize - 16;

impl Trace {
    pub(super) fn run_code(&self, text: &str, files: &mut Files) -> Result<Status> {
        let bad_code = || format!("bad --code {}", quoted(text));
        let code = Code::new(&bytes(text).with_context(bad_code)?).with_context(bad_code)?;
        if code.unreached > 0 {
            note(format_args!(
                "no way through the code leads to {} of it",
                counted(code.unreached as u64, "byte")
            ));
        }
        let machine = self.machine.open(files, &[])?;
        let mut reader = machine.reader();
        let operands: Vec<Number> =
            self.inputs.iter().map(|x| reader.number(x)).collect::<Result<_>>()?;
        ensure!(operands.len() <= DEEPEST, "give at most {DEEPEST} values");
        note_doubts(&self.inputs);
        let output = self.output.open(files)?;

        let routine = Routine::code(&code.bytes, self.register_b(&code));
        let mut trace = Recording::of(&mut Calculator::new(&machine.image), &routine, &operands);
        ensure!(!trace.steps.is_empty(), untraceable(explain::Untraceable));
        // What follows an end-calc is run as machine code, and is no part of the trace.
        let end = trace
            .steps
            .iter()
            .position(|step| step.depth == 0 && step.literal == Literal::END_CALC);
        trace.steps.truncate(end.map_or(usize::MAX, |end| end + 1));
        let start = routine.entry() + 1;
        trace
            .steps
            .iter()
            .filter(|step| step.depth == 0)
            .try_for_each(|step| check_stack(step, start))?;
        if let (None, Answer::Fault(fault)) = (end, trace.answer) {
            bail!("the code does not come to its end: {fault}");
        }

        let trace = explain::Trace::of(trace).map_err(untraceable)?;
        output.records(&Record::all(&trace), || code_text(&trace, start, &machine.image))?;
        Ok(Status::from_agreement(trace.agrees()).with_misreadings(&reader))
    }

    /// The six comparisons share one routine, which looks in B to learn which it is.
    fn register_b(&self, code: &Code) -> u8 {
        let is_comparison =
            |literal: &Literal| literal.operator().is_some_and(|it| it.is_comparison());
        let comparisons =
            Vec::from_iter(code.literals.iter().map(|&(_, literal)| literal).filter(is_comparison));
        let b = self.breg.or(comparisons.first().map(|literal| literal.0)).unwrap_or(0);
        if let Some(misled) = comparisons.iter().find(|literal| literal.0 != b) {
            note(format_args!(
                "a comparison goes by register B, which is {b}, so {misled} may not do what its name says, and is not checked"
            ));
        } else if let (None, Some(first)) = (self.breg, comparisons.first()) {
            note(format_args!("B is set to {b} for {first}; a real caller must do that too"));
        }
        b
    }
}

/// The bytes in `text`, which may be several lines of an assembler's source, with comments.
fn bytes(text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for line in
        text.to_lowercase().lines().map(|line| line.split(';').next().unwrap_or_default().trim())
    {
        match line.strip_prefix("rst").map(str::trim) {
            Some("28h" | "$28" | "#28" | "&28" | "0x28" | "0028h" | "$0028" | "40") => {
                bytes.push(RST_28)
            }
            _ if line == "ret" && bytes.last() == Some(&Literal::END_CALC.0) => {}
            _ => bytes.extend(read_any(line).map_err(|error| match error {
                ParseError::Radix => anyhow!(error),
                _ => anyhow!(
                    "{} is not bytes; write them as in '01 32 02' or 'DEFB $01,$32,$02'",
                    quoted(line)
                ),
            })?),
        }
    }
    ensure!(!bytes.is_empty(), "it has no bytes");
    Ok(bytes)
}

/// Refuses a literal that would take bytes from under the stack, or that finds it too deep to show.
fn check_stack(Step { literal, address, before, .. }: &Step, start: u16) -> Result<()> {
    let (offset, needed, found) = (address.wrapping_sub(start), literal.operands(), before.len());
    ensure!(
        found >= needed,
        "at offset {offset} of the code, {literal} needs {} on the stack, and there {}",
        counted(needed as u64, "value"),
        if found == 0 { "are none" } else { "is only one" }
    );
    ensure!(
        found <= DEEPEST,
        "at offset {offset} of the code, the stack has more than {DEEPEST} values"
    );
    Ok(())
}

/// The code's own literals, which start at the address `start`, and then the final stack.
fn code_text(trace: &explain::Trace, start: u16, image: &Image) -> String {
    let header = columns("byte", "literal", "T-states");
    let mut text = format!("{QUIET}{header}the stack it leaves, with the top last{QUIET:#}\n");
    let own = Vec::from_iter(trace.steps().iter().filter(|step| step.depth == 0));
    for step in &own {
        text +=
            &line(step, &step.address.wrapping_sub(start).to_string(), &step.literal.to_string());
    }
    let time = grouped(own.iter().map(|step| step.tstates).sum());
    match own.last().and_then(|last| last.stack.as_ref()) {
        None => {
            text +=
                &format!("\n{HEADING}It stops with {}{HEADING:#}\n", value(trace.answer(), DIGITS))
        }
        Some(stack) => {
            let values = counted(stack.len() as u64, "value");
            text += &format!("\n{HEADING}It leaves {values}, after {time} T-states{HEADING:#}\n");
            for (place, &answer) in (1..).zip(stack) {
                let label = if place == stack.len() { "top" } else { "" };
                text += &field(label, format!("{answer}  {}", value(answer, DIGITS)));
            }
        }
    }
    text.extend(blame(trace, image).map(|blame| format!("\n{}\n", wrapped(&blame))));
    text
}
