//! `compare`'s picture: each method's error along a range.

use anyhow::Result;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::axis::Axis;
use super::{Area, FAINT_INK, Figure, PALETTE, WIDTH, chart, lettering};
use crate::Function;
use crate::approx::Metric;

/// About one for every two pixels.
const COLUMNS: u32 = 360;
/// How far the log scale reaches below the best method's peak.
const DECADES_BELOW: f64 = 2.0;
/// A range wider than this ratio gets a logarithmic x.
const WIDE: f64 = 300.0;
const LEGEND_WIDTH: u32 = 190;
const LEGEND_PITCH: i32 = 36;
const DASH: (u32, u32) = (7, 4);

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
    curves: Vec<Curve>,
}

struct Curve {
    method: String,
    arithmetic: &'static str,
    /// The lowest and the highest error in each column, where there is a result.
    columns: Vec<Option<[f64; 2]>>,
    peak: f64,
    colour: RGBColor,
    /// Once the colours have run out.
    is_dashed: bool,
}

impl Curves {
    pub fn new(function: Function, ends: [f64; 2], metric: Metric, scale: Scale) -> Self {
        let axis = if ends[0] > 0.0 && ends[1] / ends[0] > WIDE && ends[1] > 100.0 {
            Axis::log
        } else {
            Axis::angle
        };
        Self { function, x: axis("x, in radians", ends), metric, scale, curves: Vec::new() }
    }

    /// Where the columns begin and end.
    pub fn edges(&self) -> Vec<f64> {
        (0..=COLUMNS).map(|edge| self.x.value_at(f64::from(edge) / f64::from(COLUMNS))).collect()
    }

    pub fn add(&mut self, method: &str, arithmetic: &'static str, columns: Vec<Option<[f64; 2]>>) {
        let peak = columns.iter().flatten().map(size).fold(0.0, f64::max);
        let (colour, round) =
            (PALETTE[self.curves.len() % PALETTE.len()], self.curves.len() / PALETTE.len());
        self.curves.push(Curve {
            method: method.into(),
            arithmetic,
            columns,
            peak,
            colour,
            is_dashed: round % 2 == 1,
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
        let ends = [(floor.log10() - DECADES_BELOW).ceil(), (1.05 * highest).log10().ceil()]
            .map(libm::exp10);
        Axis::log(&format!("size of the {} error", self.metric), ends)
    }

    /// In the order of the peaks, so that it reads like the chart.
    fn draw_legend(&self, area: &Area) -> Result<()> {
        let mut curves: Vec<_> = self.curves.iter().collect();
        curves.sort_by(|a, b| b.peak.total_cmp(&a.peak));
        for (curve, y) in curves.into_iter().zip((8..).step_by(LEGEND_PITCH as usize)) {
            let (line, style) = ([(0, y), (29, y)], curve.colour.stroke_width(2));
            match curve.is_dashed {
                true => area.draw(&DashedPathElement::new(line, DASH.0, DASH.1, style))?,
                false => area.draw(&PathElement::new(line, style))?,
            }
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
    fn titles(&self) -> [String; 2] {
        let subtitle = match self.scale {
            Scale::Log => {
                "Where rounding makes an error noisy, the line follows the largest nearby."
            }
            Scale::Linear => "Where rounding makes an error noisy, a band shows its spread.",
        };
        [format!("{}: each method's {} error", self.function, self.metric), subtitle.into()]
    }

    fn height(&self) -> u32 {
        super::HEIGHT.max(100 + self.curves.len() as u32 * LEGEND_PITCH as u32)
    }

    fn draw(&self, area: &Area) -> Result<()> {
        let (left, legend) = area.split_horizontally(WIDTH - LEGEND_WIDTH);
        let y = self.y_axis();
        // A curve leaves a log scale at the bottom, and does not run along it.
        let floor = y.value_at(0.0) / 1.5;
        let mut chart = chart(&left, self.x.clone(), y)?;
        for curve in &self.curves {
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
                let style = curve.colour.stroke_width(if lines.len() > 1 { 1 } else { 2 });
                for line in lines {
                    match curve.is_dashed {
                        true => chart
                            .draw_series([DashedPathElement::new(line, DASH.0, DASH.1, style)])?,
                        false => chart.draw_series([PathElement::new(line, style)])?,
                    };
                }
            }
        }
        self.draw_legend(&legend)
    }
}

impl Curve {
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
