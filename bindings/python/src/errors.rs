//! The library's errors, as Python's.

use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, PyResult, import_exception};
use spectrum_sin::rom::{self, Answer};
use spectrum_sin::{Outcome, native};

use crate::number::PyNumber;

import_exception!(spectrum_sin._errors, Report);
import_exception!(spectrum_sin._errors, Fault);

/// The number, or else the report as an exception.
#[inline]
pub fn raising(outcome: Outcome) -> PyResult<PyNumber> {
    outcome.map(PyNumber).map_err(|report| Report::new_err((report.code(), report.message())))
}

/// The same for an answer of a ROM.
pub fn answered(answer: Answer) -> PyResult<PyNumber> {
    match answer {
        Answer::Number(number) => raising(Ok(number)),
        Answer::Report(report) => raising(Err(report)),
        Answer::Fault(cause) => Err(fault(cause)),
    }
}

pub fn fault(cause: rom::Fault) -> PyErr {
    Fault::new_err(format!("the image gives no answer: {cause}"))
}

/// A `ValueError` which says that `text` is a bad `kind` of thing, and why.
pub fn bad(kind: &str, text: &str, cause: impl std::fmt::Display) -> PyErr {
    let start = String::from_iter(text.chars().take(60));
    let rest = if start.len() < text.len() { "…" } else { "" };
    PyValueError::new_err(format!("bad {kind} {start:?}{rest}: {cause}"))
}

/// `text`, if it is a decimal.
pub fn decimal(text: &str) -> PyResult<&str> {
    let cause = "write one number as it would be typed, such as 0.5 or -1E3";
    native::is_decimal(text).then_some(text).ok_or_else(|| bad("decimal", text, cause))
}
