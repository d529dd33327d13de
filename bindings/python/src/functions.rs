//! The model's functions, each of which takes numbers or arrays.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyTuple};
use spectrum_sin::explain::edges;
use spectrum_sin::{Function, Number, Operator, Outcome, native};

use crate::errors::{bad, decimal, raising};
use crate::number::{PyNumber, operand, scalar};

/// What can be asked for by name, and gives a number.
#[derive(Clone, Copy)]
pub enum Operation {
    Function(Function),
    Operator(Operator),
}

impl Operation {
    pub fn named(name: &str) -> PyResult<Self> {
        let found = Function::from_name(name).map(Self::Function);
        let found = found.or(Operator::from_name(name).map(Self::Operator));
        found.ok_or_else(|| PyValueError::new_err(format!("no function is called {name:?}")))
    }
}

/// The outcome of `work` on `operands`. If one is an array, they go to `_arrays.py` under this `name`.
#[inline]
fn apply<const N: usize>(
    name: &str,
    operands: [&Bound<PyAny>; N],
    work: impl FnOnce([Number; N]) -> Outcome,
) -> PyResult<Py<PyAny>> {
    static ON_ARRAYS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let (py, mut numbers) = (operands[0].py(), [Number::ZERO; N]);
    for (number, value) in numbers.iter_mut().zip(operands) {
        *number = match scalar(value)? {
            Some(scalar) => scalar,
            None if is_array(value)? => {
                let apply = ON_ARRAYS.import(py, "spectrum_sin._arrays", "apply")?;
                return Ok(apply.call1((name, operands))?.unbind());
            }
            None => operand(value)?,
        };
    }
    raising(work(numbers))?.into_py_any(py)
}

fn is_array(value: &Bound<PyAny>) -> PyResult<bool> {
    let is_sequence = value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>();
    Ok(is_sequence || value.hasattr("__array__")? && value.len().is_ok())
}

macro_rules! define {
    ($adder:ident $operands:tt $kind:ident $work:path; $($name:ident: $variant:ident, $doc:literal;)*) => {
        $(define!(@one $name $operands $kind::$variant, $work, $doc);)*

        fn $adder(module: &Bound<PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($name, module)?)?;)*
            Ok(())
        }
    };
    (@one $name:ident ($($operand:ident),*) $which:path, $work:path, $doc:literal) => {
        #[doc = $doc]
        #[pyfunction]
        #[pyo3(signature = ($($operand),*, /))]
        fn $name($($operand: &Bound<PyAny>),*) -> PyResult<Py<PyAny>> {
            apply($which.name(), [$($operand),*], |[$($operand),*]| $work($which, $($operand),*))
        }
    };
}

define! {
    add_functions (x) Function native::call;
    sin: Sin, "SIN x, for an angle in radians.";
    cos: Cos, "COS x, for an angle in radians.";
    tan: Tan, "TAN x. It gives report 6 where the cosine is zero.";
    asn: Asn, "ASN x, the arcsine. It gives report A outside -1 to 1.";
    acs: Acs, "ACS x, the arccosine. It gives report A outside -1 to 1.";
    atn: Atn, "ATN x, the arctangent.";
    ln: Ln, "LN x. It gives report A unless x is positive.";
    exp: Exp, "EXP x. It gives report 6 above about 88.03.";
    sqr: Sqr, "SQR x, the square root. It gives report A if x is negative.";
    int: Int, "INT x, which rounds down, but gives -1 for -65536.";
    abs: Abs, "ABS x.";
    sgn: Sgn, "SGN x, which is -1, 0 or 1.";
    neg: Neg, "-x.";
    not_: Not, "NOT x, which is 1 if x is zero, and otherwise 0.";
}

define! {
    add_operators (a, b) Operator native::operate;
    add: Add, "a + b.";
    sub: Sub, "a - b.";
    mul: Mul, "a * b.";
    div: Div, "a / b. It gives report 6 if b is zero.";
    pow: Pow, "a to the power b. It gives report A if a is negative.";
    and_: And, "a AND b, which is 0 if b is zero, and otherwise a.";
    or_: Or, "a OR b, which is a if b is zero, and otherwise 1.";
    eq: Eq, "a = b, as 1 or 0. The order can matter: .5=1/2 is true, and 1/2=.5 is false.";
    ne: Ne, "a <> b, as 1 or 0.";
    lt: Lt, "a < b, as 1 or 0.";
    le: Le, "a <= b, as 1 or 0.";
    gt: Gt, "a > b, as 1 or 0.";
    ge: Ge, "a >= b, as 1 or 0.";
}

/// What a Spectrum makes of a typed decimal, which is often not the nearest number.
#[pyfunction]
#[pyo3(signature = (text, /))]
fn typed(text: &str) -> PyResult<PyNumber> {
    raising(native::typed(decimal(text)?))
}

/// What PRINT shows for x.
#[pyfunction]
#[pyo3(signature = (x, /))]
fn printed(x: &Bound<PyAny>) -> PyResult<String> {
    Ok(native::print(operand(x)?).to_string())
}

/// What a numeric BASIC expression comes to, such as "1/2-.5" or "SIN (PI/6)".
#[pyfunction]
#[pyo3(signature = (expression, /))]
fn evaluate(expression: &str) -> PyResult<PyNumber> {
    raising(native::evaluate(expression).map_err(|cause| bad("expression", expression, cause))?)
}

/// Up to `limit` edge cases for the function with this name, each as a list of its arguments.
#[pyfunction]
fn edge_cases(py: Python, name: &str, limit: u64) -> PyResult<Py<PyAny>> {
    let alone = |numbers: Vec<Number>| {
        Vec::from_iter(numbers.into_iter().map(|x| [PyNumber(x)])).into_py_any(py)
    };
    match name {
        "typed" => {
            Vec::from_iter(edges::of_typed(limit).into_iter().map(|text| [text])).into_py_any(py)
        }
        "print" => alone(edges::of_print(limit)),
        _ => match Operation::named(name)? {
            Operation::Function(function) => alone(edges::of_function(function, limit)),
            Operation::Operator(operator) => {
                let pairs = edges::of_operator(operator, limit).into_iter();
                Vec::from_iter(pairs.map(|pair| pair.map(PyNumber))).into_py_any(py)
            }
        },
    }
}

pub fn add_to(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(typed, module)?)?;
    module.add_function(wrap_pyfunction!(printed, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(edge_cases, module)?)?;
    add_functions(module)?;
    add_operators(module)
}
