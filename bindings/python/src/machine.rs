//! A ROM on a Z80. `_calculator.py` gives it a method for each function.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use spectrum_sin::Number;
use spectrum_sin::native::Expression;
use spectrum_sin::rom::{Calculator, Image, Routine};

use crate::errors::{answered, bad, decimal, fault};
use crate::functions::Operation;
use crate::number::{PyNumber, operand};

#[pyclass(frozen, module = "spectrum_sin._core")]
pub struct Machine {
    pub image: Image,
    calculator: Mutex<Calculator>,
}

impl Machine {
    /// Does `work` with the GIL released.
    fn using<T: Send>(&self, py: Python, work: impl FnOnce(&mut Calculator) -> T + Send) -> T {
        // Every call starts afresh, so an earlier one cannot have left anything half done.
        py.detach(|| work(&mut self.calculator.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

#[pymethods]
impl Machine {
    #[new]
    fn new(rom: Option<&[u8]>, page: Option<usize>) -> PyResult<Self> {
        let image = match (rom, page) {
            (None, None) => Ok(Image::published()),
            _ => Image::from_set(rom.unwrap_or(Image::published().bytes()), page),
        };
        let image =
            image.map_err(|cause| PyValueError::new_err(format!("bad ROM image: {cause}")))?;
        Ok(Self { calculator: Calculator::new(&image).into(), image })
    }

    fn call(&self, py: Python, name: &str, operands: Vec<Bound<PyAny>>) -> PyResult<PyNumber> {
        let operands = operands.iter().map(operand).collect::<PyResult<Vec<_>>>()?;
        answered(match (Operation::named(name)?, &operands[..]) {
            (Operation::Function(function), &[x]) => {
                self.using(py, |rom| rom.call(&Routine::function(function), x))
            }
            (Operation::Operator(operator), &[a, b]) => {
                self.using(py, |rom| rom.operate(operator, a, b))
            }
            (_, given) => {
                return Err(PyTypeError::new_err(format!(
                    "{name} does not take {} operands",
                    given.len()
                )));
            }
        })
    }

    fn typed(&self, py: Python, text: &str) -> PyResult<PyNumber> {
        let text = decimal(text)?;
        answered(self.using(py, |rom| rom.typed(text)))
    }

    fn printed(&self, x: &Bound<PyAny>) -> PyResult<String> {
        let number = operand(x)?;
        self.using(x.py(), |rom| rom.print(number)).map_err(fault)
    }

    fn evaluate(&self, py: Python, text: &str) -> PyResult<PyNumber> {
        let expression =
            Expression::parse_constant(text).map_err(|cause| bad("expression", text, cause))?;
        answered(self.using(py, |rom| rom.evaluate(&expression, Number::ZERO)))
    }

    fn tstates(&self, py: Python) -> u64 {
        self.using(py, |rom| rom.tstates())
    }

    fn image(&self) -> &[u8] {
        self.image.bytes()
    }

    fn name(&self) -> Option<&'static str> {
        self.image.name()
    }
}
