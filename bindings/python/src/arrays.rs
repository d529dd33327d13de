//! The model on NumPy's arrays, with the GIL released. `_arrays.py` sees to shapes and masks.

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use spectrum_sin::native::batch::{self, FloatError};
use spectrum_sin::{Number, Operator, native};

use crate::functions::Operation;

/// Fills `results` with the named function of `operands`, and NaN for a report. Returns the count
/// of reports.
#[pyfunction]
pub fn apply_to_arrays(
    py: Python,
    name: &str,
    operands: Vec<PyReadonlyArray1<f64>>,
    mut results: PyReadwriteArray1<f64>,
) -> PyResult<usize> {
    let (operation, results) = (Operation::named(name)?, results.as_slice_mut()?);
    let operands = operands.iter().map(|array| array.as_slice()).collect::<Result<Vec<_>, _>>()?;
    let is_aligned = operands.iter().all(|operand| operand.len() == results.len());
    let reports = match (operation, &operands[..]) {
        (Operation::Function(function), [x]) if is_aligned => {
            py.detach(|| batch::call_on_floats(function, x, results))
        }
        (Operation::Operator(operator), [a, b]) if is_aligned => {
            py.detach(|| operate(operator, a, b, results))
        }
        _ => return Err(PyValueError::new_err("the arrays do not suit the function")),
    };
    reports.map_err(|error| PyValueError::new_err(error.to_string()))
}

/// The operators have no vector kernels, so this takes one pair at a time.
fn operate(
    operator: Operator,
    a: &[f64],
    b: &[f64],
    results: &mut [f64],
) -> Result<usize, FloatError> {
    let mut reports = 0;
    for (index, result) in results.iter_mut().enumerate() {
        let [a, b] =
            [a, b].map(|values| Number::from_f64(values[index]).ok_or(FloatError { index }));
        let outcome = native::operate(operator, a?, b?);
        reports += usize::from(outcome.is_err());
        *result = outcome.map_or(f64::NAN, Number::to_f64);
    }
    Ok(reports)
}
