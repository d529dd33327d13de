//! The library's errors, as `src/errors.ts` needs them in order to throw JavaScript's.

use std::fmt::Display;
use std::ops::Range;

use serde::Serialize;
use spectrum_sin::Report;
use spectrum_sin::explain::ProgramError;
use spectrum_sin::native::SyntaxError;
use spectrum_sin::rom::Fault;
use wasm_bindgen::JsValue;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Failure {
    Report { code: char, message: &'static str },
    Fault { message: String },
    Range { message: String },
    Syntax { message: String, place: Option<Place> },
}

#[derive(Serialize)]
pub struct Place {
    line: usize,
    text: String,
    #[serde(flatten)]
    span: Span,
}

/// A part of some text, counted as a JavaScript string is.
#[derive(Serialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(text: &str, bytes: Range<usize>) -> Self {
        let [start, end] = [bytes.start, bytes.end].map(|at| text[..at].encode_utf16().count());
        Self { start, end }
    }
}

impl Failure {
    pub fn range(cause: impl Display) -> Self {
        Self::Range { message: cause.to_string() }
    }

    pub fn number(text: &str, cause: impl Display) -> Self {
        Self::Syntax { message: format!("bad number '{text:.60}': {cause}"), place: None }
    }

    pub fn expression(text: &str, cause: &SyntaxError) -> Self {
        let place = Place { line: 1, text: text.into(), span: Span::new(text, cause.at()) };
        Self::Syntax { message: format!("bad expression, {cause}"), place: Some(place) }
    }
}

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        Self::Report { code: report.code(), message: report.message() }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Fault { message: format!("the image gives no answer: {fault}") }
    }
}

impl From<ProgramError> for Failure {
    fn from(error: ProgramError) -> Self {
        let place = error.place().map(|(line, text, at)| Place {
            line,
            text: text.into(),
            span: Span::new(text, at..at),
        });
        Self::Syntax { message: format!("cannot run the program: {error}"), place }
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        crate::json(failure).into()
    }
}
