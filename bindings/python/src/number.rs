//! The class `Number`.

use pyo3::IntoPyObjectExt;
use pyo3::basic::CompareOp;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyString, PyType};
use spectrum_sin::{Number, Operator, Outcome, ParseError, native};

use crate::errors::{bad, raising};

/// A number as a Spectrum stores it, in five bytes.
///
/// Number(0.5) is the nearest such number to a float, an int or a Decimal. A string may also be an
/// angle ("pi/4", "30deg") or bytes ("0x7F757743A3"). For what a Spectrum makes of a typed
/// decimal, which is often not the nearest number, use typed("0.5").
///
/// The operators + - * / ** < <= > >= are the Spectrum's, and may raise Report. == and hash() go by
/// value, as for Python's own numbers.
#[pyclass(frozen, name = "Number", module = "spectrum_sin")]
pub struct PyNumber(pub Number);

/// The number that `value` stands for, if it is a Number, a float or an int.
#[inline]
pub fn scalar(value: &Bound<PyAny>) -> PyResult<Option<Number>> {
    if let Ok(number) = value.cast_exact::<PyNumber>() {
        Ok(Some(number.get().0))
    } else if let Ok(float) = value.cast::<PyFloat>() {
        nearest(float.value()).map(Some)
    } else if value.is_instance_of::<PyInt>() {
        whole(value).map(Some)
    } else {
        Ok(None)
    }
}

/// The same, where nothing else will do. It also takes a Decimal, and NumPy's scalars.
pub fn operand(value: &Bound<PyAny>) -> PyResult<Number> {
    let module = value.get_type().module()?;
    let number = match scalar(value)? {
        None if module == "numpy"
            && value.getattr("ndim").is_ok_and(|n| n.eq(0).unwrap_or(false)) =>
        {
            scalar(&value.call_method0("item")?)?
        }
        None if module == "decimal" => Some(parsed(value.str()?.to_str()?)?),
        number => number,
    };
    let advice =
        if value.is_instance_of::<PyString>() { "; use typed(text) or Number(text)" } else { "" };
    let name = value.get_type().name()?;
    number.ok_or_else(|| PyTypeError::new_err(format!("a number is needed, not {name}{advice}")))
}

fn nearest(value: f64) -> PyResult<Number> {
    Number::from_f64(value).ok_or_else(|| match value.is_nan() {
        true => PyValueError::new_err("the Spectrum has no NaN"),
        false => PyOverflowError::new_err(ParseError::TooBig.to_string()),
    })
}

/// An int may have more bits than a float, so a long one goes by its digits, and is rounded once.
fn whole(value: &Bound<PyAny>) -> PyResult<Number> {
    match value.extract::<i32>() {
        Ok(short) => nearest(short.into()),
        Err(_) => {
            nearest(value.extract()?).and_then(|_| parsed(&value.extract::<i128>()?.to_string()))
        }
    }
}

fn parsed(text: &str) -> PyResult<Number> {
    text.parse().map_err(|cause| bad("number", text, cause))
}

/// An operator's result, or NotImplemented if `other` is no number.
fn with(other: &Bound<PyAny>, work: impl FnOnce(Number) -> Outcome) -> PyResult<Py<PyAny>> {
    match scalar(other)? {
        Some(number) => raising(work(number))?.into_py_any(other.py()),
        None => Ok(other.py().NotImplemented()),
    }
}

#[pymethods]
impl PyNumber {
    #[new]
    fn new(value: &Bound<PyAny>) -> PyResult<Self> {
        match value.cast::<PyString>() {
            Ok(text) => parsed(text.to_str()?),
            Err(_) => operand(value),
        }
        .map(Self)
    }

    /// The number that has these five bytes, with the exponent first.
    #[staticmethod]
    fn from_bytes(data: Vec<u8>) -> PyResult<Self> {
        let count = data.len();
        let bytes = data.try_into();
        let bytes = bytes
            .map_err(|_| PyValueError::new_err(format!("a number has 5 bytes, not {count}")))?;
        let number = Number::from_bytes(bytes).map_err(ParseError::from);
        number.map(Self).map_err(|cause| PyValueError::new_err(cause.to_string()))
    }

    /// The five bytes, written as 0x7F757743A3.
    fn hex(&self) -> String {
        self.0.to_string()
    }

    fn __bytes__<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.0.to_bytes())
    }

    fn __float__(&self) -> f64 {
        self.0.to_f64()
    }

    fn __int__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.float(py).call_method0("__int__")
    }

    fn __bool__(&self) -> bool {
        self.0 != Number::ZERO
    }

    fn __str__(&self) -> String {
        native::print(self.0).to_string()
    }

    fn __repr__(&self) -> String {
        format!("Number('{}')", self.0)
    }

    fn __format__(&self, py: Python, spec: &str) -> PyResult<String> {
        match spec {
            "" => Ok(self.__str__()),
            _ => self.float(py).call_method1("__format__", (spec,))?.extract(),
        }
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.float(py).hash()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.hex(),))
    }

    fn __richcmp__(&self, other: &Bound<PyAny>, comparison: CompareOp) -> PyResult<Py<PyAny>> {
        let py = other.py();
        let operator = match comparison {
            CompareOp::Lt => Operator::Lt,
            CompareOp::Le => Operator::Le,
            CompareOp::Gt => Operator::Gt,
            CompareOp::Ge => Operator::Ge,
            // The Spectrum's equality depends on the order of its operands, which Python's must not.
            CompareOp::Eq | CompareOp::Ne => {
                return Ok(self.float(py).rich_compare(other, comparison)?.unbind());
            }
        };
        match scalar(other)? {
            Some(other) => {
                raising(native::operate(operator, self.0, other))?.__bool__().into_py_any(py)
            }
            None => Ok(py.NotImplemented()),
        }
    }

    fn __neg__(&self) -> Self {
        Self(native::neg(self.0))
    }

    fn __pos__(&self) -> Self {
        Self(self.0)
    }

    fn __abs__(&self) -> Self {
        Self(native::abs(self.0))
    }

    fn __add__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::add(self.0, other))
    }

    fn __radd__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::add(other, self.0))
    }

    fn __sub__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::sub(self.0, other))
    }

    fn __rsub__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::sub(other, self.0))
    }

    fn __mul__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::mul(self.0, other))
    }

    fn __rmul__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::mul(other, self.0))
    }

    fn __truediv__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::div(self.0, other))
    }

    fn __rtruediv__(&self, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        with(other, |other| native::div(other, self.0))
    }

    fn __pow__(&self, other: &Bound<PyAny>, modulus: Option<&Bound<PyAny>>) -> PyResult<Py<PyAny>> {
        match modulus {
            None => with(other, |other| native::pow(self.0, other)),
            Some(_) => Ok(other.py().NotImplemented()),
        }
    }

    fn __rpow__(
        &self,
        other: &Bound<PyAny>,
        modulus: Option<&Bound<PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        match modulus {
            None => with(other, |other| native::pow(other, self.0)),
            Some(_) => Ok(other.py().NotImplemented()),
        }
    }

    /// This keeps NumPy from doing a Number's arithmetic in its own way.
    #[classattr]
    fn __array_ufunc__() -> Option<bool> {
        None
    }
}

impl PyNumber {
    fn float<'py>(&self, py: Python<'py>) -> Bound<'py, PyFloat> {
        PyFloat::new(py, self.0.to_f64())
    }
}
