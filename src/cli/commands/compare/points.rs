//! Each method's result at chosen angles.

use anyhow::{Context, Result};
use dashu_ratio::Relaxed;
use serde::Serialize;

use super::{Compare, quarter_turns};
use crate::approx::Angle;
use crate::approx::methods::Method;
use crate::approx::real::{from_ratio, to_f64};
use crate::cli::flags::Machine;
use crate::cli::output::Output;
use crate::cli::text::table;
use crate::differential::inputs::reader::Reader;
use crate::lists::bad_number;
use crate::number::parse::Written;
use crate::words::{DIGITS, decimal};
use crate::{Function, ParseError};

#[derive(Serialize)]
struct PointRow {
    method: String,
    x: f64,
    result: Option<f64>,
    error: ErrorCell,
    /// The nearest angle that the method can hold, against which the error is measured.
    argument: f64,
    arithmetic: &'static str,
}

#[derive(Serialize)]
#[serde(untagged)]
enum ErrorCell {
    Size(f64),
    Cause(String),
}

impl Compare {
    pub(super) fn at_points(
        &self,
        machine: &Machine,
        reader: &mut Reader,
        output: Output,
    ) -> Result<()> {
        let points: Vec<_> =
            self.at.iter().map(|text| reader.written(text)).collect::<Result<_>>()?;
        let mut rows = Vec::new();
        for &method in &self.methods {
            let mut sine = method.build(self.arithmetic(), &machine.image)?;
            for (text, written) in self.at.iter().zip(&points) {
                let angle =
                    self.angle_for(method, written).map_err(|cause| bad_number(text, cause))?;
                let value =
                    sine.at(self.wave(), &quarter_turns(written), angle).context("no result")?;
                rows.push(PointRow {
                    method: method.to_string(),
                    x: nearest_f64(written.value()),
                    result: value.outcome.ok().map(|(result, _)| result),
                    error: value.outcome.map_or_else(
                        |cause| ErrorCell::Cause(cause.to_string()),
                        |(_, error)| ErrorCell::Size(error),
                    ),
                    argument: value.argument,
                    arithmetic: method.arithmetic(self.arithmetic()).name(),
                });
            }
        }
        output.records(&rows, || {
            let cells = rows.iter().zip(self.at.iter().cycle()).map(|(row, x)| {
                let error = match &row.error {
                    ErrorCell::Size(error) => format!("{error:+.3e}"),
                    ErrorCell::Cause(cause) => cause.clone(),
                };
                let result = row.result.map_or("-".into(), |result| decimal(result, 15));
                [row.method.clone(), x.trim().into(), decimal(row.argument, DIGITS), result, error]
            });
            table(
                [
                    "method",
                    "x",
                    "held as",
                    if self.function.function == Function::Cos { "COS" } else { "SIN" },
                    "error",
                ],
                cells,
            )
        })
    }

    /// The angle to give `method`, which must be within its range.
    fn angle_for(&self, method: Method, written: &Written) -> Result<Angle, ParseError> {
        let degrees = match written {
            Written::HalfTurns(multiple) => nearest_f64(multiple * Relaxed::from(180)),
            _ => nearest_f64(written.value()).to_degrees(),
        };
        let angle = Angle { radians: nearest_f64(written.value()), degrees };
        match written.nearest() {
            Ok(x) if method.arithmetic(self.arithmetic()).has_five_bytes() => {
                Ok(Angle::from_radians(x.to_f64()))
            }
            Err(cause) if !method.reaches(angle) => Err(cause),
            _ => Ok(angle),
        }
    }
}

fn nearest_f64(ratio: Relaxed) -> f64 {
    to_f64(&from_ratio(&ratio))
}
