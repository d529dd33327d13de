//! Running a BASIC program. `_program.py` makes dataclasses of the dictionaries that are built here.

use std::time::{Duration, Instant};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use spectrum_sin::explain::{Finished, ProgramError, ProgramFile, Script};
use spectrum_sin::rom::Answer;

use crate::machine::Machine;
use crate::number::PyNumber;

/// How often a run lets Python see whether Ctrl-C has been pressed.
const GLANCE: Duration = Duration::from_millis(50);

#[derive(IntoPyObject)]
pub struct Run {
    output: String,
    output_truncated: bool,
    report: Option<char>,
    message: &'static str,
    reason: Option<String>,
    line: u16,
    statement: u8,
    complete: bool,
    operations: u64,
    mismatches: u64,
    examples: Vec<Mismatch>,
    close_calls: u64,
    close_call_examples: Vec<CloseCall>,
    tstates: u64,
    notes: Vec<String>,
}

#[derive(IntoPyObject)]
struct Mismatch {
    line: u16,
    statement: u8,
    operation: String,
    operands: Vec<PyNumber>,
    rom_bytes: Option<String>,
    native_bytes: Option<String>,
    text: String,
}

#[derive(IntoPyObject)]
struct CloseCall {
    line: u16,
    statement: u8,
    kind: &'static str,
    values: (PyNumber, PyNumber),
    text: String,
}

#[pyfunction]
pub fn run(
    py: Python,
    machine: &Machine,
    file: &[u8],
    program: Option<&str>,
    answers: Vec<String>,
    seconds: f64,
) -> PyResult<Run> {
    let refused =
        |error: ProgramError| PyValueError::new_err(format!("cannot run the program: {error}"));
    let file = ProgramFile::read(file).map_err(refused)?;
    py.detach(|| {
        let (started, mut glanced, mut signals) = (Instant::now(), Instant::now(), Ok(()));
        let mut script = Script::new(answers, |_, _| {
            if glanced.elapsed() > GLANCE {
                (glanced, signals) = (Instant::now(), Python::attach(|py| py.check_signals()));
            }
            signals.is_ok() && started.elapsed().as_secs_f64() < seconds
        });
        let finished = file.run(program, &machine.image, &mut script).map_err(refused);
        let Script { output, is_cut, .. } = script;
        signals.and(finished).map(|finished| Run::new(&finished, output, is_cut, file.notes()))
    })
}

impl Run {
    fn new(
        finished: &Finished,
        output: String,
        output_truncated: bool,
        notes: Vec<String>,
    ) -> Self {
        let checks = &finished.checks;
        let examples = checks.examples.iter().map(|mismatch| Mismatch {
            line: mismatch.place.line,
            statement: mismatch.place.statement,
            operation: mismatch.operation.name(),
            operands: mismatch.operation.operands().iter().copied().map(PyNumber).collect(),
            rom_bytes: mismatch.rom.as_ref().map(Answer::to_string),
            native_bytes: mismatch.native.as_ref().map(Answer::to_string),
            text: mismatch.to_string(),
        });
        let calls = checks.close_call_examples.iter().map(|(place, call)| CloseCall {
            line: place.line,
            statement: place.statement,
            kind: call.kind(),
            values: call.values().map(PyNumber).into(),
            text: call.to_string(),
        });
        Self {
            output,
            output_truncated,
            report: finished.report().map(|report| report.code()),
            message: finished.message(),
            reason: finished.reason(),
            line: finished.place.line,
            statement: finished.place.statement,
            complete: finished.is_complete(),
            operations: checks.operations,
            mismatches: checks.mismatches,
            examples: examples.collect(),
            close_calls: checks.close_calls,
            close_call_examples: calls.collect(),
            tstates: finished.tstates,
            notes,
        }
    }
}
