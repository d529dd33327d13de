//! The compiled half of the JavaScript package. Only the TypeScript in `src/` calls it.
//!
//! A number crosses over as its five bytes in one `f64`, so that there is nothing to free. Anything
//! larger crosses as JSON, in the shapes of `src/types.ts`. So does a thrown [`Failure`].

mod explain;
mod failure;
mod machine;
mod program;

use failure::Failure;
use spectrum_sin::rom::Image;
use spectrum_sin::{Function, Number, Operator, ParseError, native};
use wasm_bindgen::prelude::*;

type Result<T> = std::result::Result<T, Failure>;

fn packed(x: Number) -> f64 {
    x.to_bytes().into_iter().fold(0.0, |bits, byte| 256.0 * bits + f64::from(byte))
}

fn unpacked(bits: f64) -> Result<Number> {
    let [_, _, _, bytes @ ..] = (bits as u64).to_be_bytes();
    Number::from_bytes(bytes).map_err(|cause| Failure::range(ParseError::from(cause)))
}

fn function(name: &str) -> Result<Function> {
    Function::from_name(name)
        .ok_or_else(|| Failure::range(format!("no function is called {name:?}")))
}

fn operator(name: &str) -> Result<Operator> {
    Operator::from_name(name)
        .ok_or_else(|| Failure::range(format!("no operator is called {name:?}")))
}

fn decimal(text: &str) -> Result<&str> {
    let cause = "write one decimal as it would be typed, such as 0.5 or -1E3";
    native::is_decimal(text).then_some(text).ok_or_else(|| Failure::number(text, cause))
}

fn json(value: impl serde::Serialize) -> String {
    serde_json::to_string(&value).expect("every key is a string")
}

#[wasm_bindgen]
pub fn notice() -> String {
    Image::CREDIT.into()
}

#[wasm_bindgen]
pub fn nearest(value: f64) -> Result<f64> {
    let cause = if value.is_finite() { ParseError::TooBig } else { ParseError::NotFinite };
    Number::from_f64(value).map(packed).ok_or_else(|| Failure::range(cause))
}

#[wasm_bindgen]
pub fn parse(text: &str) -> Result<f64> {
    text.parse().map(packed).map_err(|cause| Failure::number(text, cause))
}

#[wasm_bindgen]
pub fn value(x: f64) -> Result<f64> {
    Ok(unpacked(x)?.to_f64())
}

#[wasm_bindgen]
pub fn typed(text: &str) -> Result<f64> {
    Ok(packed(native::typed(decimal(text)?)?))
}

#[wasm_bindgen]
pub fn printed(x: f64) -> Result<String> {
    Ok(native::print(unpacked(x)?).to_string())
}

#[wasm_bindgen]
pub fn evaluate(text: &str) -> Result<f64> {
    Ok(packed(native::evaluate(text).map_err(|cause| Failure::expression(text, &cause))??))
}

#[wasm_bindgen]
pub fn call(name: &str, x: f64) -> Result<f64> {
    Ok(packed(native::call(function(name)?, unpacked(x)?)?))
}

#[wasm_bindgen]
pub fn operate(name: &str, a: f64, b: f64) -> Result<f64> {
    Ok(packed(native::operate(operator(name)?, unpacked(a)?, unpacked(b)?)?))
}
