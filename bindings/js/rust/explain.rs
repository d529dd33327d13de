//! Explanations, traces and sweeps, as JSON.

use serde::Serialize;
use spectrum_sin::Number;
use spectrum_sin::explain;
use spectrum_sin::native::Expression;
use spectrum_sin::rom::Answer;
use wasm_bindgen::prelude::*;

use crate::failure::Span;
use crate::machine::Machine;
use crate::{Failure, Result, function, json, unpacked};

/// A number, a report or a fault.
#[derive(Serialize)]
pub struct Value {
    bytes: String,
    value: Option<f64>,
    message: Option<String>,
}

impl Value {
    pub fn of(answer: impl Into<Answer>) -> Self {
        let answer = answer.into();
        let message = match answer {
            Answer::Number(_) => None,
            Answer::Report(report) => Some(report.to_string()),
            Answer::Fault(fault) => Some(fault.to_string()),
        };
        Self { bytes: answer.to_string(), value: answer.number().map(Number::to_f64), message }
    }

    pub fn number(x: Number) -> Self {
        Self::of(Answer::Number(x))
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Explanation {
    expression: String,
    rom: Value,
    native: Value,
    printed: Option<String>,
    native_printed: Option<String>,
    agree: bool,
    exact: Option<f64>,
    error_ulp: Option<f64>,
    tstates: u64,
    origin: Option<Origin>,
}

#[derive(Serialize)]
struct Origin {
    #[serde(flatten)]
    span: Span,
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Trace {
    x: Value,
    steps: Vec<Step>,
    stages: Vec<Stage>,
    first_wrong: Option<usize>,
    agree: bool,
    tstates: u64,
}

#[derive(Serialize)]
struct Step {
    name: String,
    address: u16,
    depth: usize,
    last: usize,
    tstates: u64,
    before: Vec<Value>,
    stack: Option<Vec<Value>>,
    native: Option<Value>,
    agree: Option<bool>,
}

#[derive(Serialize)]
struct Stage {
    name: String,
    series: Option<&'static str>,
    after: usize,
    rom: Value,
    native: Value,
    agree: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Point {
    x: Value,
    native: Value,
    exact: Option<f64>,
    error_ulp: Option<f64>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Sweep {
    points: Vec<Point>,
    every_value: bool,
}

#[wasm_bindgen]
impl Machine {
    pub fn explain(&self, text: &str, x: Option<f64>) -> Result<String> {
        let items = match x {
            Some(_) => Expression::parse(text).map(|expression| vec![(0, expression)]),
            None => Expression::parse_pasted(text),
        };
        let items = items.map_err(|cause| Failure::expression(text, &cause))?;
        let x = unpacked(x.unwrap_or(0.0))?;
        let explained = items.iter().map(|(offset, expression)| {
            let found = explain::Explanation::new(&mut self.calculator.borrow_mut(), expression, x);
            Explanation {
                expression: expression.text().into(),
                rom: Value::of(found.rom),
                native: Value::of(found.native),
                agree: found.agrees(),
                printed: found.printed.and_then(|printed| printed.ok()),
                native_printed: found.native_printed.map(|printed| printed.to_string()),
                exact: found.exact,
                error_ulp: found.error_ulp,
                tstates: found.tstates,
                origin: found.origin.map(|origin| Origin {
                    span: Span::new(text, offset + origin.at.start..offset + origin.at.end),
                    text: origin.to_string(),
                }),
            }
        });
        Ok(json(Vec::from_iter(explained)))
    }

    pub fn trace(&self, name: &str, x: f64) -> Result<String> {
        let x = unpacked(x)?;
        let trace = explain::Trace::new(&self.image, function(name)?, x).map_err(Failure::range)?;
        let values = |stack: &Vec<Answer>| stack.iter().copied().map(Value::of).collect();
        let steps = trace.steps().iter().enumerate().map(|(index, step)| Step {
            name: trace.name(step),
            address: step.address,
            depth: step.depth,
            last: step.last,
            tstates: step.tstates,
            before: values(&step.before),
            stack: step.stack.as_ref().map(values),
            native: trace.check(index).and_then(|check| check.native).map(Value::of),
            agree: trace.check(index).map(|check| check.agrees),
        });
        let stages = trace.checkpoints().iter().map(|checkpoint| Stage {
            name: checkpoint.name(),
            series: checkpoint.stage.map(|(_, series)| series.name()),
            after: checkpoint.after,
            rom: Value::of(checkpoint.rom),
            native: Value::of(checkpoint.native),
            agree: checkpoint.agrees(),
        });
        Ok(json(Trace {
            x: Value::number(x),
            steps: steps.collect(),
            stages: stages.collect(),
            first_wrong: trace.first_wrong(),
            agree: trace.agrees(),
            tstates: trace.tstates(),
        }))
    }
}

#[wasm_bindgen]
pub fn sweep(name: &str, from: f64, to: f64, points: u32) -> Result<String> {
    let found = explain::sweep(function(name)?, unpacked(from)?, unpacked(to)?, points);
    if found.points.is_empty() {
        return Err(Failure::range("the range is empty, because its start is above its end"));
    }
    let points = found.points.into_iter().map(|point| Point {
        x: Value::number(point.x),
        native: Value::of(point.native),
        exact: point.exact,
        error_ulp: point.error_ulp,
    });
    Ok(json(Sweep { points: points.collect(), every_value: found.is_every_value }))
}
