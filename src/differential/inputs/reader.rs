//! Numbers as users give them.

use std::ffi::OsString;

use anyhow::Result;
use dashu_ratio::Relaxed;

use crate::number::parse::{Written, is_value};
use crate::rom::{Answer, Calculator, Image};
use crate::words::bad_number;
use crate::{Number, ParseError};

/// The Unicode minus, which numbers may use and flags cannot.
const MINUS: &str = "−";

/// Stops a negative number such as `-pi/4` from being taken for a flag.
///
/// clap can allow leading hyphens in a list of values only by taking every later flag as one.
pub fn mask_minus(argument: OsString) -> OsString {
    match argument.to_str() {
        Some(text) if text.starts_with('-') && is_value(text) => {
            text.replacen('-', MINUS, 1).into()
        }
        _ => argument,
    }
}

pub fn unmask_minus(text: &str) -> String {
    text.replace(MINUS, "-")
}

/// `text` as the ROM's parser needs it, if it is a decimal.
pub fn as_decimal(text: &str) -> Option<String> {
    matches!(text.parse(), Ok(Written::Decimal(_))).then(|| unmask_minus(text.trim()))
}

/// Turns text into five bytes: the nearest, or what a ROM's parser makes of it.
pub struct Reader {
    typist: Option<Calculator>,
}

impl Reader {
    pub fn new(typed_on: Option<&Image>) -> Self {
        Self { typist: typed_on.map(Calculator::new) }
    }

    pub fn number(&mut self, text: &str) -> Result<Number> {
        self.written(text)?.nearest().map_err(|cause| bad_number(text, cause))
    }

    pub fn numbers(&mut self, texts: &[String]) -> Result<Vec<Number>> {
        texts.iter().map(|text| self.number(text)).collect()
    }

    /// The five bytes, and the value as it was written.
    pub fn exact(&mut self, text: &str) -> Result<(Number, Relaxed)> {
        Ok((self.number(text)?, Self::new(None).written(text)?.value()))
    }

    pub fn written(&mut self, text: &str) -> Result<Written> {
        if let Some(typist) = &mut self.typist
            && let Some(decimal) = as_decimal(text)
        {
            let cause = match typist.typed(&decimal) {
                Answer::Number(number) => return Ok(Written::Bytes(number)),
                Answer::Report(report) => format!("the ROM's parser stops with report {report}"),
                Answer::Fault(fault) => format!("the image's parser fails: {fault}"),
            };
            return Err(bad_number(text, cause + "; write it another way, or drop --typed"));
        }
        text.parse().map_err(|cause| match cause {
            ParseError::Syntax if is_value(&text.replace(',', ".")) => {
                bad_number(text, "write it with a decimal point")
            }
            cause => bad_number(text, cause),
        })
    }
}
