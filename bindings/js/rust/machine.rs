//! A ROM on a Z80.

use std::cell::RefCell;

use spectrum_sin::Number;
use spectrum_sin::native::Expression;
use spectrum_sin::rom::{Answer, Calculator, Image, Routine};
use wasm_bindgen::prelude::*;

use crate::{Failure, Result, decimal, function, operator, packed, unpacked};

/// Its methods share it, so that a running program's listener can still use it.
#[wasm_bindgen]
pub struct Machine {
    pub(crate) image: Image,
    pub(crate) calculator: RefCell<Calculator>,
}

fn answered(answer: Answer) -> Result<f64> {
    match answer {
        Answer::Number(number) => Ok(packed(number)),
        Answer::Report(report) => Err(report.into()),
        Answer::Fault(fault) => Err(fault.into()),
    }
}

#[wasm_bindgen]
impl Machine {
    #[wasm_bindgen(constructor)]
    pub fn new(rom: Option<Vec<u8>>, page: Option<usize>) -> Result<Self> {
        let image = match (rom.as_deref(), page) {
            (None, None) => Ok(Image::published()),
            (rom, _) => Image::from_set(rom.unwrap_or(Image::published().bytes()), page),
        };
        let image = image.map_err(|cause| Failure::range(format!("bad ROM image: {cause}")))?;
        Ok(Self { calculator: Calculator::new(&image).into(), image })
    }

    pub fn call(&self, name: &str, x: f64) -> Result<f64> {
        let routine = Routine::function(function(name)?);
        answered(self.calculator.borrow_mut().call(&routine, unpacked(x)?))
    }

    pub fn operate(&self, name: &str, a: f64, b: f64) -> Result<f64> {
        answered(self.calculator.borrow_mut().operate(operator(name)?, unpacked(a)?, unpacked(b)?))
    }

    pub fn typed(&self, text: &str) -> Result<f64> {
        answered(self.calculator.borrow_mut().typed(decimal(text)?))
    }

    pub fn printed(&self, x: f64) -> Result<String> {
        Ok(self.calculator.borrow_mut().print(unpacked(x)?)?)
    }

    pub fn evaluate(&self, text: &str) -> Result<f64> {
        let expression =
            Expression::parse_constant(text).map_err(|cause| Failure::expression(text, &cause))?;
        answered(self.calculator.borrow_mut().evaluate(&expression, Number::ZERO))
    }

    pub fn tstates(&self) -> f64 {
        self.calculator.borrow().tstates() as f64
    }

    pub fn image(&self) -> Vec<u8> {
        self.image.bytes().into()
    }

    pub fn name(&self) -> Option<String> {
        self.image.name().map(String::from)
    }

    pub fn sha256(&self) -> String {
        self.image.sha256()
    }
}
