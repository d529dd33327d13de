//! The ROM against someone else's results.

use std::str::FromStr;

use anyhow::{Context, anyhow, ensure};
use dashu_ratio::Relaxed;

use super::findings::{Closeness, Findings, Side};
use crate::differential::exact::error_ulp;
use crate::differential::inputs::reader::Reader;
use crate::differential::runner::Runner;
use crate::differential::spelling::answer;
use crate::lists::Row;
use crate::number::parse::Written;
use crate::rom::Answer;
use crate::words::quoted;
use crate::{Function, Number, ParseError};

/// A result from a file.
#[derive(Clone, Copy, Debug)]
enum Given {
    /// Five bytes, well formed or not, or a report or a fault.
    Answer(Answer),
    /// A decimal, and the nearest five-byte value unless it is too big.
    Decimal(f64, Option<Number>),
}

#[derive(Debug, thiserror::Error)]
enum ResultError {
    #[error("write a decimal (0.5), five bytes (0x7F757743A3) or a report (error:6)")]
    Syntax,
    #[error("the Spectrum has no NaN or infinity; write its report, error:6 or error:A")]
    NotFinite,
    #[error(transparent)]
    Number(ParseError),
}

impl FromStr for Given {
    type Err = ResultError;

    fn from_str(text: &str) -> Result<Self, ResultError> {
        match (answer(text), text.parse::<Written>()) {
            (Some(answer), _) => Ok(Self::Answer(answer)),
            (_, Ok(written)) => Ok(Self::decimal(&written.value())),
            (_, Err(ParseError::Syntax)) => Err(ResultError::Syntax),
            (_, Err(ParseError::NotFinite)) => Err(ResultError::NotFinite),
            (_, Err(cause)) => Err(ResultError::Number(cause)),
        }
    }
}

impl Given {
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
struct Entry {
    line: u64,
    x: Number,
    given: Given,
    text: String,
}

impl Entry {
    /// A row's x, and what it says that `function` gives there.
    fn read(row: &Row, function: Function, reader: &mut Reader) -> anyhow::Result<Self> {
        if let Some(name) = &row.function {
            ensure!(
                Function::from_name(name) == Some(function),
                "the row is for {}, and this run checks {}; \
                give --fn, with a file for each function",
                quoted(name),
                function.name()
            );
        }
        let (x, text) =
            (row.x(|text| reader.number(text))?, row.result.clone().unwrap_or_default());
        let given =
            text.parse().map_err(|cause| anyhow!("bad result {}: {cause}", quoted(&text)))?;
        Ok(Self { line: row.place.line, x, given, text })
    }
}

/// Runs the ROM on each of `rows`, and accepts results within `tolerance` ulp of its own.
pub fn check(
    function: Function,
    rows: &[Row],
    tolerance: Option<f64>,
    reader: &mut Reader,
    runner: &mut Runner,
) -> anyhow::Result<Findings> {
    let read =
        |row: &Row| Entry::read(row, function, reader).with_context(|| row.place.to_string());
    let rows: Vec<_> = rows.iter().map(read).collect::<Result<_, _>>()?;
    let inputs: Vec<_> = rows.iter().map(|row| row.x).collect();
    let mut findings = Findings { checked: rows.len() as u64, ..Findings::default() };
    let mut closeness = Closeness::default();
    for (Entry { line, x, given, text }, rom) in rows.into_iter().zip(runner.run(&inputs)) {
        let differs = |rom| {
            let difference_ulp = given.difference(rom);
            let is_tolerated =
                difference_ulp.zip(tolerance).is_some_and(|(size, most)| size.abs() <= most);
            let side = || Side::Results { line, result: text.clone(), difference_ulp };
            (!given.is_exactly(rom) && !is_tolerated).then(side)
        };
        let rom = findings.judge(x, rom, runner, differs);
        closeness.mismatch_lines.extend(differs(rom).map(|_| line));
        if given.is_exactly(rom) {
            closeness.identical += 1;
        } else if let Some(difference) = given.difference(rom) {
            closeness.add_difference(difference.abs());
        }
    }
    Ok(Findings { closeness: Some(closeness), ..findings.audited(runner.take_audit()) })
}
