//! `survey`'s picture: the worst error and the share correctly rounded along the range, and below
//! them a histogram unless the range is of many binades.

use anyhow::Result;
use plotters::prelude::*;

use super::axis::{Abscissa, Axis};
use super::{Area, BLUE, Chart, Figure, GAP, LINE, Unit, VERMILION, chart, histogram, key};
use crate::Number;
use crate::differential::runs::survey::Errors;
use crate::differential::saved::{Measured, Summary};
use crate::differential::stretch::{Stretch, is_by_binade};
use crate::words::{counted, decimal, image_name, shortest};

/// Of the chart of errors, and of the chart of shares.
const HEIGHTS: [u32; 2] = [290, 242];

pub struct Survey<'a> {
    pub summary: &'a Summary<Errors>,
    pub abscissa: Abscissa,
    pub unit: Unit,
}

impl Figure for Survey<'_> {
    fn titles(&self) -> Vec<String> {
        let Summary { run, findings, .. } = self.summary;
        let [from, to] = [run.from, run.to].map(|end| self.label(end.unwrap_or_default()));
        let mut found = counted(findings.count, "value");
        if let (Some(share), Some(worst)) =
            (findings.correctly_rounded_share, findings.worst.max_error_ulp)
        {
            found += &format!(
                "; {:.2}% correctly rounded; the worst is {} ulp",
                100.0 * share,
                decimal(worst, 6)
            );
        }
        let whose =
            if run.measured == Some(Measured::Rom) { "The ROM" } else { "The native model" };
        let image = image_name(run.rom_name.as_deref(), &run.rom_sha256);
        vec![
            format!("{} on the ZX Spectrum, from {from} to {to}", run.subject),
            format!("{whose}, on every value; the image is {image}"),
            found,
        ]
    }

    fn height(&self) -> u32 {
        let [legend, along, histogram] = self.heights();
        legend + along + histogram
    }

    fn draw(&self, area: &Area) -> Result<()> {
        let (findings, [legend, along, histogram]) = (&self.summary.findings, self.heights());
        let (top, rest) = area.split_vertically(legend);
        if legend > 0 {
            let count = counted(findings.reports + findings.faults, "input");
            let why = if findings.faults > 0 {
                "the image fails or stops with a report"
            } else {
                "the Spectrum stops with a report"
            };
            key(&top, (0, 0), GAP, &format!("{count} where {why}, and there is no number"))?;
        }
        let (charts, bottom) = rest.split_vertically(along);
        if along > 0 {
            self.draw_along(&charts)?;
        }
        if histogram > 0 { histogram::draw(&findings.histogram, &bottom) } else { Ok(()) }
    }
}

impl Survey<'_> {
    /// Of the legend, the charts along the range and the histogram, or 0 for those that it lacks.
    fn heights(&self) -> [u32; 3] {
        let findings = &self.summary.findings;
        let has_charts = !findings.stretches.is_empty();
        [
            if findings.reports + findings.faults > 0 { LINE + 4 } else { 0 },
            if has_charts { HEIGHTS.iter().sum::<u32>() + 10 } else { 0 },
            if has_charts && self.is_by_binade() {
                0
            } else {
                histogram::height(&findings.histogram)
            },
        ]
    }

    fn is_by_binade(&self) -> bool {
        self.summary.run.span().is_some_and(is_by_binade)
    }

    fn label(&self, x: Number) -> String {
        match self.abscissa {
            Abscissa::Degrees => format!("{}°", decimal(x.to_f64().to_degrees(), 9)),
            _ => shortest(x),
        }
    }

    fn draw_along(&self, area: &Area) -> Result<()> {
        let stretches = &self.summary.findings.stretches;
        let worst = |stretch: &Stretch| match self.unit {
            Unit::Ulp => stretch.max_error_ulp,
            Unit::Absolute => stretch.max_abs_error,
        };
        let sizes = || stretches.iter().filter_map(worst).filter(|&size| size > 0.0);
        let [least, most] =
            [f64::min, f64::max].map(|pick| sizes().reduce(pick).unwrap_or(1.0).min(1e300));
        let name = format!("worst {}", self.unit.label());
        let errors = match most > 30.0 * least {
            true => Axis::log(&name, [least / 3.0, 3.0 * most]),
            false => Axis::linear(&name, [0.0, 1.1 * most]),
        };
        let shares = Axis::linear("correctly rounded, %", [0.0, 100.0]).sparse(6);
        let [errors, shares] = Axis::aligned([errors.sparse(8), shares]);

        let (upper, lower) = area.split_vertically(HEIGHTS[0]);
        let (x, edges) = self.x_axis();
        let unnamed = x.clone().unnamed();
        self.steps(chart(&upper, unnamed, errors)?, &edges, VERMILION, worst)?;
        self.steps(chart(&lower.margin(12, 0, 0, 0), x, shares)?, &edges, BLUE, |stretch| {
            let results = stretch.count.saturating_sub(stretch.no_result);
            stretch
                .max_error_ulp
                .map(|_| 100.0 * stretch.correctly_rounded as f64 / results.max(1) as f64)
        })
    }

    /// The axis, and where each stretch begins and ends on it. Binades are all given one width.
    fn x_axis(&self) -> (Axis, Vec<[f64; 2]>) {
        let stretches = &self.summary.findings.stretches;
        let values =
            Vec::from_iter(stretches.iter().map(|part| [part.from, part.to].map(Number::to_f64)));
        if !self.is_by_binade() {
            return (self.abscissa.axis([values[0][0], values[values.len() - 1][1]]), values);
        }
        let step = (stretches.len() / 7).next_power_of_two() as i32;
        let tick = |(place, &[from, to]): (usize, &[f64; 2])| {
            let (edge, place) = if from < 0.0 { (to, place + 1) } else { (from, place) };
            let (fraction, power) = libm::frexp(edge.abs());
            let label = match (self.abscissa, edge < 0.0) {
                (Abscissa::Degrees, _) => format!("{}°", decimal(edge.to_degrees(), 2)),
                (_, is_negative) => {
                    format!("{}2^{}", if is_negative { "-" } else { "" }, power - 1)
                }
            };
            let is_marked =
                fraction == 0.5 && (power - 1) % step == 0 && (power > -127 || edge > 0.0);
            is_marked.then_some((place as f64, label))
        };
        let ticks = values.iter().enumerate().filter_map(tick).collect();
        let name = format!("{}, a binade at a time", self.abscissa.axis([0.0, 1.0]).name);
        let edges = (0..values.len()).map(|place| [place as f64, place as f64 + 1.0]);
        (Axis::labelled(&name, [0.0, values.len() as f64], ticks), edges.collect())
    }

    /// A level for each stretch that has a `value`, joined to its neighbours'.
    fn steps(
        &self,
        mut chart: Chart,
        edges: &[[f64; 2]],
        colour: RGBColor,
        value: impl Fn(&Stretch) -> Option<f64>,
    ) -> Result<()> {
        let (parts, y) =
            (Vec::from_iter(self.summary.findings.stretches.iter().zip(edges)), chart.y_range());
        chart.draw_series(parts.split(|(stretch, _)| stretch.no_result == 0).filter_map(
            |gap| {
                let corners = [(gap.first()?.1[0], y.start), (gap.last()?.1[1], y.end)];
                Some(Rectangle::new(corners, GAP.filled()))
            },
        ))?;
        for run in parts.split(|(stretch, _)| value(stretch).is_none()) {
            let levels = run
                .iter()
                .filter_map(|&(stretch, ends)| value(stretch).map(|y| ends.map(|x| (x, y))));
            chart.draw_series([PathElement::new(
                Vec::from_iter(levels.flatten()),
                colour.stroke_width(2),
            )])?;
        }
        Ok(())
    }
}
