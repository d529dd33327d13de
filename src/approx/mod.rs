//! Other ways to find a sine, and how good each is.

pub mod chebyshev;
pub mod measure;
pub mod methods;
mod peak;
pub mod polynomial;
pub mod real;
pub mod remez;
mod sampling;

use std::fmt;

use crate::differential::runner::Disagreement;
use crate::{Number, Outcome};
use real::Real;

/// Which of the two functions is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wave {
    Sin,
    Cos,
}

impl Wave {
    pub fn of(self, radians: f64) -> f64 {
        match self {
            Self::Sin => libm::sin(radians),
            Self::Cos => libm::cos(radians),
        }
    }
}

/// How an error is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Metric {
    Relative,
    Absolute,
}

impl Metric {
    pub const ALL: [Self; 2] = [Self::Relative, Self::Absolute];

    pub fn name(self) -> &'static str {
        if self == Self::Relative { "relative" } else { "absolute" }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A sine that is only a formula, for an angle of -1 to 1 quarter turns.
pub trait Formula {
    /// With no rounding to speak of.
    fn exact(&self, t: &Real) -> Real;

    /// In the ROM's arithmetic, with its constants rounded to five bytes.
    fn on_spectrum(&self, t: Number) -> Outcome;
}

/// A sine that rounds: a whole routine, with its own arithmetic and range reduction.
pub trait Machine {
    /// What it makes of each angle.
    fn run(&mut self, wave: Wave, angles: &[Angle]) -> Vec<Sample>;

    /// How many angles the lockstep core has handed to iz80, unless the two have disagreed.
    fn fallbacks(&mut self) -> Result<u64, Disagreement> {
        Ok(0)
    }

    /// How many times the usual number of samples it can afford.
    fn speed(&self) -> u64 {
        1
    }
}

/// An angle in both units, so that a whole number of either is exact.
#[derive(Clone, Copy)]
pub struct Angle {
    pub radians: f64,
    pub degrees: f64,
}

impl Angle {
    pub fn from_radians(radians: f64) -> Self {
        Self { radians, degrees: radians.to_degrees() }
    }
}

/// One run of a [`Machine`].
#[derive(Clone, Copy)]
pub struct Sample {
    /// The nearest angle that the machine can hold, in radians.
    pub argument: f64,
    /// The true function of that.
    pub exact: f64,
    pub result: Result<f64, Refusal>,
}

/// Why a routine gives no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("report {0}")]
    Report(crate::Report),
    #[error("the image fails: {0}")]
    Fault(crate::rom::Fault),
    #[error("RESULT ILL-DEFINED FOR {}", if *.0 == Wave::Sin { "SIN" } else { "COS" })]
    IllDefined(Wave),
}
