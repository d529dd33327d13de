//! `compare`'s picture: each method's error along a range.

use anyhow::Result;
use plotters::prelude::*;

use super::axis::{Abscissa, Axis};
use super::ranking::Role;
use super::{Area, FAINT_INK, Figure, PALETTE, WIDTH, chart, lettering};
use crate::Function;
use crate::approx::Metric;
use crate::approx::measure::Column;

/// About one for every two pixels.
const COLUMNS: u32 = 360;
/// How far the log scale reaches below the best method's peak.
const DECADES_BELOW: f64 = 2.0;
/// A range wider than this ratio gets a logarithmic x.
const WIDE: f64 = 300.0;
const LEGEND_WIDTH: u32 = 190;
const LEGEND_PITCH: i32 = 36;
/// The height of the strip that marks where a method gives no result.
const STRIP: i32 = 9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Log,
    Linear,
}

impl Scale {
    pub const ALL: [Self; 2] = [Self::Log, Self::Linear];

    pub fn name(self) -> &'static str {
        if self == Self::Log { "log" } else { "linear" }
    }
}

pub struct Curves {
    function: Function,
    x: Axis,
    metric: Metric,
    scale: Scale,
    image: String,
    curves: Vec<Curve>,
}

struct Curve {
    method: String,
    arithmetic: &'static str,
    role: Role,
    /// The lowest and the highest error in each column, where there is a result.
    columns: Vec<Option<[f64; 2]>>,
    /// The columns in which some angle gave none.
    gaps: Vec<u32>,
    peak: f64,
    colour: RGBColor,
}

impl Curves {
    /// `image` is the one that the method `rom` runs.
    pub fn new(
        function: Function,
        x: (Abscissa, [f64; 2]),
        metric: Metric,
        scale: Scale,
        image: String,
    ) -> Self {
        let (abscissa, ends @ [low, high]) = x;
        let is_wide = low > 0.0 && high / low > WIDE && high > 100.0;
        let x = if is_wide { abscissa.log_axis(ends) } else { abscissa.axis(ends) };
        Self { function, x, metric, scale, image, curves: Vec::new() }
    }

    /// Where the columns begin and end.
    pub fn edges(&self) -> Vec<f64> {
        (0..=COLUMNS).map(|edge| self.x.value_at(f64::from(edge) / f64::from(COLUMNS))).collect()
    }

    pub fn add(&mut self, method: &str, arithmetic: &'static str, role: Role, columns: &[Column]) {
        let gaps =
            (0..).zip(columns).filter(|(_, column)| column.has_refusal).map(|(i, _)| i).collect();
        let columns = Vec::from_iter(columns.iter().map(|column| column.bounds));
        let peak = columns.iter().flatten().map(size).fold(0.0, f64::max);
        let colour = PALETTE[self.curves.len() % PALETTE.len()];
        self.curves.push(Curve {
            method: method.into(),
            arithmetic,
            role,
            columns,
            gaps,
            peak,
            colour,
        });
    }

    fn y_axis(&self) -> Axis {
        let peaks = || self.curves.iter().map(|curve| curve.peak).filter(|&peak| peak > 0.0);
        let highest = peaks().reduce(f64::max).unwrap_or(1.0);
        if self.scale == Scale::Linear {
            return Axis::linear(
                &format!("{} error", self.metric),
                [-1.05 * highest, 1.05 * highest],
            );
        }
        // A method whose error grows along the range is judged by its quieter end.
        let quiet_peaks =
            self.curves.iter().flat_map(|curve| curve.columns.chunks(COLUMNS as usize / 4));
        let quiet_peaks =
            quiet_peaks.map(|quarter| quarter.iter().flatten().map(size).fold(0.0, f64::max));
        let least_peak = peaks().fold(highest, f64::min);
        let lowest = quiet_peaks.filter(|&peak| peak > 0.0).fold(least_peak, f64::min);
        let floor = if self.x.is_log() { lowest } else { least_peak };
        // A formula's error passes through zero, but the line of one that rounds is never cut off.
        let rounding = self.curves.iter().filter(|curve| curve.role != Role::Formula);
        let sizes = rounding.flat_map(|curve| curve.columns.iter().flatten().map(size));
        let foot = sizes.filter(|&size| size > 0.0).fold(f64::MAX, f64::min).log10().floor();
        let ends =
            [foot.min((floor.log10() - DECADES_BELOW).ceil()), (1.05 * highest).log10().ceil()]
                .map(libm::exp10);
        Axis::log(&format!("size of the {} error", self.metric), ends)
    }

    /// In the order of the peaks, so that it reads like the chart.
    fn draw_legend(&self, area: &Area) -> Result<()> {
        let mut curves: Vec<_> = self.curves.iter().collect();
        curves.sort_by(|a, b| b.peak.total_cmp(&a.peak));
        for (curve, y) in curves.into_iter().zip((8..).step_by(LEGEND_PITCH as usize)) {
            let (line, style) = ([(0, y), (29, y)], curve.colour.stroke_width(curve.width()));
            area.draw(&PathElement::new(line, style))?;
            area.draw_text(&curve.method, &lettering(16), (38, y - 6))?;
            area.draw_text(
                &format!("{} arithmetic", curve.arithmetic),
                &lettering(13).color(&FAINT_INK),
                (38, y + 9),
            )?;
        }
        Ok(())
    }
}

impl Figure for Curves {
    fn titles(&self) -> Vec<String> {
        let subtitle = match self.scale {
            Scale::Log => {
                "Where rounding makes an error noisy, the line follows the largest nearby."
            }
            Scale::Linear => "Where rounding makes an error noisy, a band shows its spread.",
        };
        let mut lines = vec![
            format!("{}: each method's {} error", self.function, self.metric),
            subtitle.into(),
        ];
        if self.curves.iter().any(|curve| curve.role == Role::Rom) {
            lines
                .push(format!("rom is the ZX Spectrum as it runs, with the image {}.", self.image));
        }
        if self.curves.iter().any(|curve| !curve.gaps.is_empty()) {
            lines.push("A strip above the chart marks where a method stops with a message and gives no result.".into());
        }
        lines
    }

    fn draw(&self, area: &Area) -> Result<()> {
        let (left, legend) = area.split_horizontally(WIDTH - LEGEND_WIDTH);
        let y = self.y_axis();
        // A curve leaves a log scale at the bottom, and does not run along it.
        let floor = y.value_at(0.0) / 1.5;
        let gapped = Vec::from_iter(self.curves.iter().filter(|curve| !curve.gaps.is_empty()));
        let (top, left) = (y.value_at(1.0), left.margin(STRIP * gapped.len() as i32, 0, 0, 0));
        let mut chart = chart(&left, self.x.clone(), y)?;
        let edges = self.edges();
        for (curve, row) in gapped.into_iter().zip(0..) {
            for gap in curve.gaps.chunk_by(|a, b| a + 1 == *b) {
                let ends = [gap[0], gap[gap.len() - 1] + 1].map(|edge| (edges[edge as usize], top));
                let width = chart.backend_coord(&ends[1]).0 - chart.backend_coord(&ends[0]).0;
                let corners = [(0, -STRIP * (row + 1)), (width, -STRIP * row - 3)];
                chart.draw_series([
                    EmptyElement::at(ends[0]) + Rectangle::new(corners, curve.colour.filled())
                ])?;
            }
        }
        let mut curves = Vec::from_iter(&self.curves);
        curves.sort_by_key(|curve| curve.role == Role::Rom);
        for curve in curves {
            let middles = (0..COLUMNS)
                .map(|column| self.x.value_at((f64::from(column) + 0.5) / f64::from(COLUMNS)));
            let columns: Vec<_> = middles.zip(curve.columns.iter().copied()).collect();
            for stretch in
                columns.split(|(_, bounds)| bounds.is_none_or(|bounds| size(&bounds) < floor))
            {
                let along = |y: fn(&[f64; 2]) -> f64| {
                    Vec::from_iter(stretch.iter().filter_map(|&(x, bounds)| Some((x, y(&bounds?)))))
                };
                let lines = match self.scale {
                    Scale::Log => vec![along(size)],
                    Scale::Linear if curve.is_noisy() => {
                        let (low, high) = (along(|bounds| bounds[0]), along(|bounds| bounds[1]));
                        let outline = Vec::from_iter(low.iter().chain(high.iter().rev()).copied());
                        chart.draw_series([Polygon::new(outline, curve.colour.mix(0.18))])?;
                        vec![low, high]
                    }
                    Scale::Linear => vec![along(|[low, high]| low.midpoint(*high))],
                };
                let style =
                    curve.colour.stroke_width(if lines.len() > 1 { 1 } else { curve.width() });
                chart.draw_series(lines.into_iter().map(|line| PathElement::new(line, style)))?;
            }
        }
        self.draw_legend(&legend)
    }
}

impl Curve {
    fn width(&self) -> u32 {
        if self.role == Role::Rom { 3 } else { 2 }
    }

    /// Whether most columns have such a spread that no one line can stand for them.
    fn is_noisy(&self) -> bool {
        let spread = |[low, high]: &[f64; 2]| high - low > 0.2 * size(&[*low, *high]);
        2 * self.columns.iter().flatten().filter(|bounds| spread(bounds)).count()
            > self.columns.len()
    }
}

fn size([low, high]: &[f64; 2]) -> f64 {
    low.abs().max(high.abs())
}
