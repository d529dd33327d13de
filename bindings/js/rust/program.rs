//! Running a BASIC program, and checking the hidden numbers on a tape.

use serde::Serialize;
use spectrum_sin::explain::{Finished, ProgramFile, Screen, Script};
use wasm_bindgen::prelude::*;

use crate::explain::Value;
use crate::machine::Machine;
use crate::{Result, json};

#[wasm_bindgen]
extern "C" {
    /// What keeps the time for a run, and is given its state. None of its methods may throw.
    pub type Listener;
    #[wasm_bindgen(method, js_name = goesOn)]
    fn goes_on(this: &Listener) -> bool;
    #[wasm_bindgen(method, js_name = wantsProgress)]
    fn wants_progress(this: &Listener) -> bool;
    #[wasm_bindgen(method)]
    fn take(this: &Listener, run: String, pixels: Vec<u8>, is_over: bool);
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run<'a> {
    output: &'a str,
    output_truncated: bool,
    report: Option<char>,
    message: &'static str,
    reason: Option<String>,
    line: u16,
    statement: u8,
    complete: bool,
    operations: u64,
    mismatches: u64,
    examples: Vec<Finding>,
    close_calls: u64,
    close_call_examples: Vec<Finding>,
    tstates: u64,
    border: [u8; 3],
    notes: &'a [String],
}

#[derive(Serialize)]
struct Finding {
    line: u16,
    statement: u8,
    kind: String,
    values: Vec<Value>,
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct HiddenNumber {
    program: String,
    line: u16,
    statement: u32,
    digits: String,
    hidden: Option<Value>,
    rom: Value,
    agree: bool,
    difference_ulp: Option<f64>,
    disguised: bool,
}

#[wasm_bindgen]
impl Machine {
    pub fn run(
        &self,
        file: &[u8],
        program: Option<String>,
        answers: Vec<String>,
        listener: &Listener,
    ) -> Result<()> {
        let file = ProgramFile::read(file)?;
        let notes = file.notes();
        let tell = |finished: &Finished, output: &str, is_cut, is_over| {
            let run = Run::new(finished, output, is_cut, &notes);
            listener.take(json(run), pixels(&finished.screen), is_over);
        };
        let mut script = Script::new(answers, |progress, output| {
            if listener.wants_progress() {
                tell(&progress.snapshot(), output, false, false);
            }
            listener.goes_on()
        });
        let finished = file.run(program.as_deref(), &self.image, &mut script)?;
        tell(&finished, &script.output, script.is_cut, true);
        Ok(())
    }

    pub fn hidden_numbers(&self, file: &[u8]) -> Result<String> {
        let file = ProgramFile::tape(file)?;
        let numbers = file.hidden_numbers(&self.image)?.map(|number| HiddenNumber {
            agree: number.is_right(),
            difference_ulp: number.difference_ulp(),
            disguised: number.hidden.is_some() && !number.is_right() && !number.is_near(),
            program: number.program,
            line: number.line,
            statement: number.statement,
            digits: number.digits,
            hidden: number.hidden.map(Value::of),
            rom: Value::of(number.rom),
        });
        Ok(json(Vec::from_iter(numbers)))
    }
}

#[wasm_bindgen]
pub fn program_names(file: &[u8]) -> Result<Vec<String>> {
    Ok(ProgramFile::read(file)?.names()?)
}

impl<'a> Run<'a> {
    fn new(
        finished: &Finished,
        output: &'a str,
        output_truncated: bool,
        notes: &'a [String],
    ) -> Self {
        let checks = &finished.checks;
        let examples = checks.examples.iter().map(|mismatch| Finding {
            line: mismatch.place.line,
            statement: mismatch.place.statement,
            kind: mismatch.operation.name(),
            values: mismatch.operation.operands().iter().copied().map(Value::number).collect(),
            text: mismatch.to_string(),
        });
        let calls = checks.close_call_examples.iter().map(|(place, call)| Finding {
            line: place.line,
            statement: place.statement,
            kind: call.kind().into(),
            values: call.values().map(Value::number).into(),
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
            border: finished.screen.border,
            notes,
        }
    }
}

/// Red, green, blue and alpha for each pixel, row by row, as a canvas takes them.
fn pixels(screen: &Screen) -> Vec<u8> {
    let places = (0..Screen::HEIGHT).flat_map(|y| (0..Screen::WIDTH).map(move |x| (x, y)));
    places.flat_map(|(x, y)| screen.pixel(x, y).into_iter().chain([0xFF])).collect()
}
