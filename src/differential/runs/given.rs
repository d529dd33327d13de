//! A result as someone has given it.

use anyhow::{Result, anyhow};

use crate::differential::spelling::answer;
use crate::differential::subject::Reply;
use crate::explain::exact::error_ulp;
use crate::number::bytes;
use crate::number::parse::{Written, usual_decimal};
use crate::rom::Answer;
use crate::words::quoted;
use crate::{Number, ParseError};

pub enum Given {
    /// Five bytes, well formed or not; an error report or a fault; or printed text.
    Reply(Reply),
    /// A decimal, and the nearest five-byte value unless it is too big.
    Decimal(f64, Option<Number>),
}

impl Given {
    pub fn number(text: &str) -> Result<Self> {
        if let Some(bytes) = bytes::read_usual(text) {
            return Ok(Self::Reply(Reply::Answer(Answer::of(bytes))));
        } else if let Some((value, nearest)) = usual_decimal(text) {
            return Ok(Self::Decimal(value, Some(nearest)));
        } else if let Some(answer) = answer(text) {
            return Ok(Self::Reply(Reply::Answer(answer)));
        }
        let cause = match text.parse::<Written>() {
            Ok(written) => {
                let value = written.value();
                return Ok(Self::Decimal(value.to_f64().value(), Number::from_ratio(&value)));
            }
            Err(ParseError::Syntax) => {
                "write a decimal (0.5), five bytes (0x7F757743A3) or a report (error:6)".into()
            }
            Err(ParseError::NotFinite) => {
                "the Spectrum has no NaN or infinity; write its report, error:6 or error:A".into()
            }
            Err(cause) => cause.to_string(),
        };
        Err(anyhow!("bad result {}: {cause}", quoted(text)))
    }

    /// Any text is what was printed, unless it says why nothing was.
    pub fn printed(text: &str) -> Self {
        let stop = answer(text).filter(|_| text.contains(':'));
        Self::Reply(stop.map_or_else(|| Reply::Printed(text.into()), Reply::Answer))
    }

    /// Bytes must be the ROM's bytes. A decimal has no form, so it need only read as their value.
    pub fn is_exactly(&self, rom: &Reply) -> bool {
        match self {
            Self::Reply(reply) => reply == rom,
            Self::Decimal(_, nearest) => {
                nearest.zip(rom.number()).is_some_and(|(a, b)| a.to_f64() == b.to_f64())
            }
        }
    }

    pub fn value(&self) -> Option<f64> {
        match self {
            Self::Reply(reply) => reply.value(),
            Self::Decimal(value, _) => Some(*value),
        }
    }

    /// How far it is above `rom`, in the ROM's last place, or in its own if the ROM gives zero.
    pub fn difference(&self, rom: &Reply) -> Option<f64> {
        let value = match self {
            Self::Reply(reply) => reply.number()?.to_f64(),
            Self::Decimal(value, _) => *value,
        };
        let difference = match rom.number()?.to_f64() {
            0.0 => error_ulp(0.0, value).map(|below| -below),
            rom => error_ulp(value, rom),
        };
        Some(difference.unwrap_or(f64::MAX.copysign(value)))
    }

    /// The nearest that a Spectrum could reply.
    pub fn reply(&self) -> Reply {
        match self {
            Self::Reply(reply) => reply.clone(),
            Self::Decimal(_, nearest) => {
                Reply::Answer(Answer::Number(nearest.unwrap_or(Number::MAX)))
            }
        }
    }
}

/// Whether the decimal `text` is `value` rounded to the digits written, or at least to two.
pub fn is_rounding(text: &str, value: f64) -> bool {
    let Ok(decimal) = text.parse::<f64>() else { return false };
    let figures = text.split(['e', 'E']).next().unwrap_or(text);
    let digits = figures.trim_start_matches(['-', '+', '0', '.']).matches(char::is_numeric).count();
    // An exact tie may have been rounded either way, so the value is nudged to both sides.
    [-f64::EPSILON, f64::EPSILON].iter().any(|nudge| {
        format!("{:.*e}", digits.clamp(2, 17) - 1, value + value * nudge).parse() == Ok(decimal)
    })
}
