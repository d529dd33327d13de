//! Each method's worst over a range.

use std::cell::Cell;

use anyhow::{Result, ensure};
use serde::Serialize;

use super::{Compare, MICROSOFT, quarter_turns};
use crate::approx::Metric;
use crate::approx::measure::{Worst, radians};
use crate::approx::methods::{Arithmetic, Method};
use crate::approx::real::Real;
use crate::cli::flags::{Machine, Plot};
use crate::cli::output::Output;
use crate::cli::text::{HEADING, QUIET, table, wrapped};
use crate::cli::{note_fallbacks, progress};
use crate::differential::inputs::reader::Reader;
use crate::differential::pipeline::in_order;
use crate::differential::subject::Subject;
use crate::plot::Abscissa;
use crate::plot::curves::Curves;
use crate::plot::ranking::{Bar, Ranking, Role};
use crate::words::{decimal, grouped};

/// More lines than there are colours would be a tangle, so more methods are drawn as a ranking.
const MOST_CURVES: usize = 7;

#[derive(Serialize)]
struct RangeRow {
    method: String,
    max_abs_error: Option<f64>,
    max_rel_error: Option<f64>,
    max_abs_error_at: Option<f64>,
    max_rel_error_at: Option<f64>,
    arithmetic: &'static str,
    /// Whether the errors are the largest among samples, and so lower bounds.
    sampled: bool,
    /// Why some angles gave no number, and the one of those sampled that is nearest to zero.
    no_result: Option<String>,
    no_result_at: Option<f64>,
    origin: &'static str,
    year: u16,
    #[serde(skip)]
    role: Role,
}

impl Compare {
    pub(super) fn over_range(
        &self,
        machine: &Machine,
        reader: &mut Reader,
        plot: Option<Plot>,
        mut output: Output,
    ) -> Result<()> {
        let range = self.read_range(reader)?;
        let [from, to] = range.each_ref().map(radians);
        let function = self.function.function;
        let x =
            (Abscissa::of(&Subject::Function(function), self.range.is_in_degrees()), [from, to]);
        let mut curves = Curves::new(function, x, self.error, self.scale, machine.name());
        let is_ranked = self.methods.len() > MOST_CURVES;
        let edges = (plot.is_some() && !is_ranked).then(|| curves.edges());

        let samples = self.samples();
        let bar = progress::percentage(samples.saturating_mul(self.methods.len() as u64));
        let measure = |method: Method| {
            let mut sine = method.build(self.arithmetic(), &machine.image)?;
            let left = Cell::new(samples);
            let advance =
                |count: u64| bar.inc(left.replace(left.get().saturating_sub(count)).min(count));
            let worst = sine.worst(self.wave(), &range, samples, &advance);
            let curve = edges.as_ref().map(|edges| sine.curve(self.wave(), self.error, edges));
            advance(samples);
            Ok((self.range_row(method, worst, machine), curve, sine.fallbacks()?))
        };
        let (mut rows, mut all_fallbacks) = (Vec::new(), 0);
        let methods = self.methods.iter().copied().map(Ok);
        in_order(
            self.threads.count(),
            methods,
            || measure,
            |(row, curve, fallbacks)| {
                curve.inspect(|curve| curves.add(&row.method, row.arithmetic, row.role, curve));
                rows.push(row);
                all_fallbacks += fallbacks;
                Ok(())
            },
        )?;
        drop(bar);
        note_fallbacks(all_fallbacks);

        output.attach(plot.map(|plot| match is_ranked {
            true => plot.draw(&self.ranking(&rows, machine)),
            false => plot.draw(&curves),
        }))?;
        output.records(&rows, || {
            // A narrow range needs more digits to say where in it a peak is.
            let digits = (4 + (from.abs().max(to.abs()) / (to - from)).log10() as usize).min(15);
            let (from, to) = (decimal(from, digits.max(9)), decimal(to, digits.max(9)));
            format!(
                "{HEADING}{} from {from} to {to}: the largest errors{HEADING:#}\n{}",
                self.function.function,
                self.range_text(&rows, digits)
            )
        })
    }

    fn ranking(&self, rows: &[RangeRow], machine: &Machine) -> Ranking {
        let bar = |row: &RangeRow| Bar {
            method: row.method.clone(),
            role: row.role,
            error: if self.error == Metric::Absolute {
                row.max_abs_error
            } else {
                row.max_rel_error
            },
            has_gaps: row.no_result.is_some(),
        };
        let [from, to] =
            [&self.range.from, &self.range.to].map(|end| end.as_deref().unwrap_or("0"));
        Ranking {
            function: self.function.function,
            metric: self.error,
            scale: self.scale,
            range: format!("from {from} to {to}").replace("pi", "π"),
            image: machine.name(),
            bars: rows.iter().map(bar).collect(),
        }
    }

    /// The ends in quarter turns, exactly as written.
    fn read_range(&self, reader: &mut Reader) -> Result<[Real; 2]> {
        self.range.read(reader)?;
        let [from, to] =
            [&self.range.from, &self.range.to].map(|end| end.as_deref().unwrap_or("0"));
        let ends = [quarter_turns(&reader.written(from)?), quarter_turns(&reader.written(to)?)];
        ensure!(
            radians(&ends[0]) < radians(&ends[1]),
            "the range is empty; widen it, or use --at {}",
            from
        );
        Ok(ends)
    }

    fn range_row(
        &self,
        method: Method,
        Worst { absolute, relative, refused }: Worst,
        machine: &Machine,
    ) -> RangeRow {
        let arithmetic = method.arithmetic(self.arithmetic());
        let is_another_rom = method.runs_the_image() && !machine.image.is_published();
        RangeRow {
            method: method.to_string(),
            max_abs_error: absolute.map(|peak| peak.error),
            max_rel_error: relative.map(|peak| peak.error),
            max_abs_error_at: absolute.map(|peak| peak.at),
            max_rel_error_at: relative.map(|peak| peak.at),
            arithmetic: arithmetic.name(),
            sampled: arithmetic != Arithmetic::Exact,
            no_result: refused.map(|(_, cause)| cause.to_string()),
            no_result_at: refused.map(|(at, _)| at),
            origin: if is_another_rom { "the image in --rom" } else { method.family.origin },
            year: method.family.year,
            role: match arithmetic {
                _ if method.runs_the_image() => Role::Rom,
                Arithmetic::Exact => Role::Formula,
                _ => Role::Rounding,
            },
        }
    }

    fn range_text(&self, rows: &[RangeRow], digits: usize) -> String {
        let cells = rows.iter().map(|row| {
            let mark = if row.sampled { "+" } else { "" };
            let size =
                |error: Option<f64>| error.map_or("-".into(), |error| format!("{error:.3e}{mark}"));
            let place = |at: Option<f64>| {
                at.map_or("-".into(), |at| {
                    decimal(at, if at.abs() < 1e-3 { digits - 2 } else { digits })
                })
            };
            [
                row.method.clone(),
                size(row.max_abs_error),
                place(row.max_abs_error_at),
                size(row.max_rel_error),
                place(row.max_rel_error_at),
                row.arithmetic.into(),
                row.year.to_string(),
            ]
        });
        let mut text =
            table(["method", "absolute", "at", "relative", "at", "arithmetic", "year"], cells);
        for row in rows {
            if let (Some(cause), Some(at)) = (&row.no_result, row.no_result_at) {
                text += &format!(
                    "\n{}\n",
                    wrapped(&format!(
                        "{} gives no result at {}, among others: {cause}.",
                        row.method,
                        decimal(at, 8)
                    ))
                );
            }
        }
        if rows.iter().any(|row| row.method.starts_with("ms-basic")) {
            text += &format!("\n{QUIET}{MICROSOFT}{QUIET:#}\n");
        }
        if rows.iter().any(|row| row.sampled) {
            let samples = grouped(self.samples());
            let note = format!(
                "+ The largest found, with --samples {samples}; the true peak may be higher."
            );
            text += &format!("\n{QUIET}{}{QUIET:#}\n", wrapped(&note));
        }
        text
    }
}
