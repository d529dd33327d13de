//! What a run found, with the keys that scripts read.

use serde::Serialize;

use super::console::Printout;
use crate::Number;
use crate::cli::flags::{Machine, SubjectFlags};
use crate::cli::text::shell_word;
use crate::differential::subject::Subject;
use crate::explain::program::{CloseCall, Culprit, Ending, Finished, Mismatch};
use crate::rom::Answer;
use crate::rom::literal::Literal;
use crate::rom::spectrum::Place;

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
    #[serde(skip)]
    pub text: String,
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
        let message = match ending {
            _ if outcome.is_complete() => outcome.message(),
            _ if is_interrupted => "Interrupted",
            Ending::Stopped { wants_key: true } => outcome.message(),
            _ if printout.is_late => Finished::TIME_LIMIT,
            Ending::Stopped { .. } => "Stopped because its output was closed",
            _ => outcome.message(),
        };
        Self {
            output: printout.text,
            report: outcome.report().map(|report| report.code()),
            line: place.line,
            statement: place.statement,
            complete: outcome.is_complete(),
            operations: checks.operations,
            mismatches: checks.mismatches,
            examples: checks.examples.iter().map(|it| Example::new(it, machine)).collect(),
            close_calls: checks.close_calls,
            tstates,
            close_call_examples: checks.close_call_examples.iter().map(Close::new).collect(),
            message,
            reason: outcome.reason(),
            output_truncated: printout.is_cut,
            rom_sha256: machine.image.sha256(),
        }
    }
}

impl Example {
    fn new(mismatch: &Mismatch, machine: &Machine) -> Self {
        let &Mismatch { place, is_at_entry, ref operation, inside, rom, native } = mismatch;
        let command = match operation {
            Culprit::Literal(literal, operands) => command(*literal, operands),
            Culprit::Jump(..) => None,
            Culprit::Typed(digits) => Some(format!("print {}", shell_word(digits))),
        };
        Self {
            line: place.line,
            statement: place.statement,
            at_entry: is_at_entry,
            text: mismatch.to_string(),
            operation: operation.name(),
            inside: inside.map(|literal| literal.to_string()),
            operands: operation.operands().into(),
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
