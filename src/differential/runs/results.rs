//! The ROM against someone else's results.

use std::str::FromStr;

use dashu_ratio::Relaxed;
use serde::{Deserialize, Serialize};

use crate::differential::exact::error_ulp;
use crate::differential::histogram::Histogram;
use crate::differential::inputs::reader::Reader;
use crate::differential::runner::Runner;
use crate::differential::runs::verify::{Findings, Other, Witness};
use crate::differential::saved::add_up;
use crate::lists::Row;
use crate::number::parse::Written;
use crate::rom::{Answer, Fault};
use crate::words::quoted;
use crate::{Function, Number, ParseError, Report};

/// How many mismatches have their line recorded.
pub const MAX_LINES: usize = 10_000;

/// A result from a file.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    /// Five bytes, well formed or not, or a report or a fault.
    Answer(Answer),
    /// A decimal, and the nearest five-byte value unless it is too big.
    Decimal(f64, Option<Number>),
}

#[derive(Debug, thiserror::Error)]
pub enum ClaimError {
    #[error("write a decimal (0.5), five bytes (0x7F757743A3) or a report (error:6)")]
    Syntax,
    #[error("the Spectrum has no NaN or infinity; write its report, error:6 or error:A")]
    NotFinite,
    #[error(transparent)]
    Number(ParseError),
}

impl FromStr for Claim {
    type Err = ClaimError;

    fn from_str(text: &str) -> Result<Self, ClaimError> {
        let lower = text.to_lowercase();
        if let Some(code) = lower.strip_prefix("error:") {
            let report = code.trim().parse().ok().and_then(Report::from_code);
            return report
                .map(|report| Self::Answer(Answer::Report(report)))
                .ok_or(ClaimError::Syntax);
        }
        match text.parse() {
            Ok(Written::Bytes(number)) => Ok(Self::Answer(Answer::Number(number))),
            Ok(written) => Ok(Self::decimal(&written.value())),
            // Making such bytes is a port's mistake, and not the file's.
            Err(ParseError::Bytes(_)) => {
                let digits = lower.trim_start_matches("0x").replace(char::is_whitespace, "");
                let [_, _, _, bytes @ ..] =
                    u64::from_str_radix(&digits, 16).unwrap_or(0).to_be_bytes();
                Ok(Self::Answer(Answer::Fault(Fault::Malformed(bytes))))
            }
            Err(ParseError::Syntax) => {
                let faults =
                    [Fault::Hang, Fault::Halt, Fault::Stack, Fault::StrayReport].map(Answer::Fault);
                faults
                    .into_iter()
                    .find(|fault| fault.to_string() == lower)
                    .map(Self::Answer)
                    .ok_or(ClaimError::Syntax)
            }
            Err(ParseError::NotFinite) => Err(ClaimError::NotFinite),
            Err(cause) => Err(ClaimError::Number(cause)),
        }
    }
}

impl Claim {
    fn decimal(value: &Relaxed) -> Self {
        Self::Decimal(value.to_f64().value(), Number::from_ratio(value))
    }

    /// Bytes must be the ROM's bytes. A decimal has no form, so it need only read as their value.
    fn is_exactly(self, rom: Answer) -> bool {
        match (self, rom) {
            (Self::Answer(answer), _) => answer == rom,
            (Self::Decimal(_, Some(nearest)), Answer::Number(rom)) => {
                nearest.to_f64() == rom.to_f64()
            }
            _ => false,
        }
    }

    /// How far it is above `rom`, in the ROM's last place, or in its own if the ROM gives zero.
    fn difference(self, rom: Answer) -> Option<f64> {
        let value = match self {
            Self::Answer(answer) => answer.number()?.to_f64(),
            Self::Decimal(value, _) => value,
        };
        let rom = rom.number()?.to_f64();
        let difference = match rom {
            0.0 => error_ulp(rom, value).map(|below| -below),
            _ => error_ulp(value, rom),
        };
        Some(difference.unwrap_or(f64::MAX.copysign(value)))
    }
}

/// A row of someone's results.
pub struct Claimed {
    pub line: u64,
    pub x: Number,
    pub claim: Claim,
    pub text: String,
}

impl Claimed {
    /// A row's x, and what it says that `function` gives there.
    pub fn read(row: &Row, function: Function, reader: &mut Reader) -> anyhow::Result<Self> {
        if let Some(name) = &row.function {
            anyhow::ensure!(
                Function::from_name(name) == Some(function),
                "the row is for {}, and this run checks {}; \
                give --fn, with a file for each function",
                quoted(name),
                function.name()
            );
        }
        let (x, text) =
            (row.x(|text| reader.number(text))?, row.result.clone().unwrap_or_default());
        let claim = text
            .parse()
            .map_err(|cause| anyhow::anyhow!("bad result {}: {cause}", quoted(&text)))?;
        Ok(Self { line: row.place.line, x, claim, text })
    }
}

/// How someone's results differ from the ROM's, within the tolerance or not.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Spread {
    pub file: String,
    pub tolerance_ulp: Option<f64>,
    /// How many are exactly the ROM's.
    pub identical: u64,
    /// Of the others: the largest difference, and all of them by size. A number against a report
    /// has no size.
    pub max_difference_ulp: Option<f64>,
    pub differences: Histogram,
    /// The first [`MAX_LINES`].
    pub mismatch_lines: Vec<u64>,
}

impl Spread {
    /// Runs the ROM on each of `rows`, on the terms in this empty spread.
    pub fn check(mut self, rows: &[Claimed], runner: &mut Runner, witness: &Witness) -> Findings {
        let inputs: Vec<_> = rows.iter().map(|row| row.x).collect();
        let mut findings = Findings { checked: rows.len() as u64, ..Findings::default() };
        for (row @ Claimed { line, claim, .. }, rom) in rows.iter().zip(runner.run(&inputs)) {
            let differs = |rom| {
                let difference_ulp = claim.difference(rom);
                let is_tolerated = difference_ulp
                    .zip(self.tolerance_ulp)
                    .is_some_and(|(size, most)| size.abs() <= most);
                let other =
                    || Other::Results { line: *line, result: row.text.clone(), difference_ulp };
                (!claim.is_exactly(rom) && !is_tolerated).then(other)
            };
            let rom = findings.judge(row.x, rom, runner, witness, differs);
            if differs(rom).is_some() {
                self.mismatch_lines.push(*line);
            }
            if claim.is_exactly(rom) {
                self.identical += 1;
            } else if let Some(size) = claim.difference(rom).map(f64::abs) {
                self.differences.add(Histogram::bin_of(size).into(), 1);
                self.raise_max(size);
            }
        }
        Findings { spread: Some(self), ..findings.audited(runner.take_audit(), witness) }
    }

    pub fn absorb(&mut self, next: Self) {
        add_up([(&mut self.identical, next.identical)]);
        next.max_difference_ulp.into_iter().for_each(|size| self.raise_max(size));
        self.differences.absorb(&next.differences);
        self.mismatch_lines.extend(next.mismatch_lines);
        self.mismatch_lines.truncate(MAX_LINES);
    }

    fn raise_max(&mut self, size: f64) {
        self.max_difference_ulp = Some(self.max_difference_ulp.map_or(size, |max| max.max(size)));
    }
}
