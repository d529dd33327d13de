//! What a run found, with the keys that scripts read.

use serde::Serialize;

use super::console::Printout;
use crate::Number;
use crate::cli::flags::{Machine, SubjectFlags};
use crate::cli::text::shell_word;
use crate::differential::operation;
use crate::differential::program::{CloseCall, Culprit, Ending, Finished, Mismatch};
use crate::differential::subject::Subject;
use crate::rom::Answer;
use crate::rom::literal::Literal;
use crate::rom::spectrum::Place;
use crate::words::shortest;

#[derive(Serialize)]
pub struct Record {
    output: String,
    pub report: Option<char>,
    pub line: u16,
    pub statement: u8,
    pub complete: bool,
    pub operations: u64,
    pub mismatches: u64,
    pub examples: Vec<Example>,
    pub close_calls: u64,
    pub tstates: u64,
    pub close_call_examples: Vec<Close>,
    /// The report's words, or else why there is no report.
    pub message: &'static str,
    /// Which operation raised the report and why, if one did.
    pub reason: Option<String>,
    /// Whether `output` is only the start of what was printed.
    output_truncated: bool,
    rom_sha256: String,
}

#[derive(Serialize)]
pub struct Example {
    pub line: u16,
    pub statement: u8,
    pub at_entry: bool,
    pub operation: String,
    pub inside: Option<String>,
    pub operands: Vec<Number>,
    /// Only for a typed number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digits: Option<String>,
    /// Both are `None` for a jump that has gone the wrong way.
    pub rom_bytes: Option<Answer>,
    pub native_bytes: Option<Answer>,
    pub reproduce: Option<String>,
}

#[derive(Serialize)]
pub struct Close {
    pub line: u16,
    pub statement: u8,
    kind: &'static str,
    values: [f64; 2],
    values_bytes: [Number; 2],
    pub text: String,
}

impl Record {
    pub fn new(
        outcome: &Finished,
        printout: Printout,
        machine: &Machine,
        is_interrupted: bool,
    ) -> Self {
        let Finished { ending, place, ref checks, tstates, .. } = *outcome;
        let report = if let Ending::Report(report) = ending { Some(report) } else { None };
        let message = match ending {
            Ending::Report(report) => report.message(),
            Ending::Reset => "The program has reset the machine",
            _ if is_interrupted => "Interrupted",
            Ending::Stopped { wants_key: true } => {
                "Stopped while it waits for a key, which never comes"
            }
            _ if printout.is_late => "Stopped by the time limit",
            Ending::Stopped { .. } => "Stopped because its output was closed",
            Ending::NoInput => "Stopped at an INPUT, with no answer left to give it",
            Ending::NoTape => "Stopped at a LOAD, with no tape left to play",
            Ending::Refused => "Stopped because the ROM has misread a line and then refused it",
            Ending::Crashed => "Stopped because the machine has crashed",
        };
        let raised =
            checks.raised.as_ref().filter(|_| report.is_some_and(|it| "6A".contains(it.code())));
        Self {
            output: printout.text,
            report: report.map(|report| report.code()),
            line: place.line,
            statement: place.statement,
            complete: matches!(ending, Ending::Report(_) | Ending::Reset),
            operations: checks.operations,
            mismatches: checks.mismatches,
            examples: checks.examples.iter().map(|it| Example::new(it, machine)).collect(),
            close_calls: checks.close_calls,
            tstates,
            close_call_examples: checks.close_call_examples.iter().map(Close::new).collect(),
            message,
            reason: raised.and_then(|(literal, operands)| reason(*literal, operands)),
            output_truncated: printout.is_cut,
            rom_sha256: machine.image.sha256(),
        }
    }
}

fn reason(literal: Literal, operands: &[Number]) -> Option<String> {
    let shown = Vec::from_iter(operands.iter().map(|&x| shortest(x))).join(" and ");
    Some(format!(
        "It comes from {literal} of {shown}, because {}.",
        operation::reason(literal, operands)?
    ))
}

impl Example {
    fn new(mismatch: &Mismatch, machine: &Machine) -> Self {
        let &Mismatch { place, is_at_entry, ref operation, inside, rom, native } = mismatch;
        let (name, operands, command) = match operation {
            Culprit::Literal(literal, operands) => {
                (literal.to_string(), operands.clone(), command(*literal, operands))
            }
            Culprit::Jump(literal, operands) => (literal.to_string(), operands.clone(), None),
            Culprit::Typed(digits) => {
                ("typed".into(), Vec::new(), Some(format!("print {}", shell_word(digits))))
            }
        };
        Self {
            line: place.line,
            statement: place.statement,
            at_entry: is_at_entry,
            operation: name,
            inside: inside.map(|literal| literal.to_string()),
            operands,
            digits: if let Culprit::Typed(digits) = operation {
                Some(digits.clone())
            } else {
                None
            },
            rom_bytes: rom,
            native_bytes: native,
            reproduce: command.map(|command| format!("spectrum-sin {command}{}", machine.flag())),
        }
    }
}

/// A command that runs `literal` alone. A jump or a memory means nothing away from the code around it.
fn command(literal: Literal, operands: &[Number]) -> Option<String> {
    let subject =
        literal.function().map(Subject::Function).or(literal.operator().map(Subject::Operator));
    let inputs = String::from_iter(operands.iter().map(|x| format!(" {x}")));
    match subject {
        Some(subject) => Some(format!("eval{inputs}{}", SubjectFlags::flag(&subject))),
        None if literal.is_jump() || literal.memory().is_some() => None,
        None => Some(format!("trace --code {:02X}{inputs}", literal.0)),
    }
}

impl Close {
    fn new((Place { line, statement }, call): &(Place, CloseCall)) -> Self {
        let (kind, values_bytes) = (call.kind(), call.values());
        Self {
            line: *line,
            statement: *statement,
            kind,
            values: values_bytes.map(Number::to_f64),
            values_bytes,
            text: call.to_string(),
        }
    }
}
