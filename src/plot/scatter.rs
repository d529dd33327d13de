//! `sweep`'s picture: the error against x, from any number of points in bounded memory.

use std::collections::BTreeMap;

use anyhow::Result;
use plotters::prelude::*;

use super::axis::{Abscissa, Axis};
use super::{Area, BLUE, Figure, GAP, LINE, Unit, VERMILION, chart, key, lettering};
use crate::differential::subject::Subject;
use crate::words::counted;

/// The most columns kept: one or two for each pixel.
const COLUMNS: i64 = 1800;
/// The narrowest column is 2 to this power, which no two Spectrum numbers share.
const FINEST: i32 = -160;
/// Above this many ulp, a linear scale would flatten the usual errors.
const LINEAR_LIMIT: f64 = 40.0;
/// A column with more points is drawn as a line from its lowest to its highest.
const DOTS: usize = 6;

/// Points gathered into columns, which double in width as the range grows.
pub struct Scatter {
    subject: Subject,
    /// Whose results they are.
    source: String,
    abscissa: Abscissa,
    unit: Unit,
    /// A column is 2 to this power wide, and keyed by how many widths it is from zero.
    power: i32,
    columns: BTreeMap<i64, Column>,
    points: u64,
    mismatches: u64,
    /// How many points have no error to draw, by [`Blank`].
    blank: [u64; 3],
}

/// Why an input has no error to draw.
#[derive(Clone, Copy)]
pub enum Blank {
    Report,
    Fault,
    Unmeasured,
}

/// How each [`Blank`] is shaded and explained.
const BLANKS: [(RGBAColor, &str); 3] = [
    (GAP, "the Spectrum stops with a report and gives no number"),
    (RGBAColor(0xCC, 0x79, 0xA7, 0.4), "the image fails to answer"),
    (
        RGBAColor(0x5F, 0x5F, 0x5F, 0.4),
        "the true value is undefined or past 1e308, or is 0 and has no ulp",
    ),
];

type Point = (f64, f64);

#[derive(Default)]
struct Column {
    /// Every point, until there are too many, and then the lowest and the highest.
    points: Vec<Point>,
    is_full: bool,
    /// The one with the largest error.
    mismatch: Option<Point>,
    blank: [bool; 3],
}

impl Scatter {
    pub fn new(subject: &Subject, source: String, abscissa: Abscissa, unit: Unit) -> Self {
        Self {
            subject: subject.clone(),
            source,
            abscissa,
            unit,
            power: FINEST,
            columns: BTreeMap::new(),
            points: 0,
            mismatches: 0,
            blank: [0; 3],
        }
    }

    pub fn add(&mut self, x: f64, error: Result<f64, Blank>, is_mismatch: bool) {
        self.points += 1;
        self.mismatches += u64::from(is_mismatch);
        if let Err(blank) = error {
            self.blank[blank as usize] += 1;
            self.column_for(x).blank[blank as usize] = true;
        }
        let (column, error) = (self.column_for(x), error.ok());
        column.add(error.map(|error| (x, error)), is_mismatch.then_some((x, error.unwrap_or(0.0))));
    }

    fn column_for(&mut self, x: f64) -> &mut Column {
        loop {
            let place = libm::scalbn(x, -self.power).floor();
            let key = place as i64;
            let is_near = |(&other, _): (&i64, _)| other.abs_diff(key) < COLUMNS as u64;
            if place.abs() < 1e18
                && self.columns.first_key_value().is_none_or(is_near)
                && self.columns.last_key_value().is_none_or(is_near)
            {
                return self.columns.entry(key).or_default();
            }
            self.power += 1;
            for (key, narrow) in std::mem::take(&mut self.columns) {
                let wide = self.columns.entry(key >> 1).or_default();
                wide.is_full |= narrow.is_full;
                wide.blank = std::array::from_fn(|i| wide.blank[i] | narrow.blank[i]);
                wide.add(narrow.points, narrow.mismatch);
            }
        }
    }

    fn edge(&self, key: i64) -> f64 {
        libm::scalbn(key as f64, self.power)
    }

    fn axes(&self) -> (Axis, Axis) {
        let keys = [self.columns.keys().next(), self.columns.keys().next_back()];
        let [first, last] = keys.map(|key| key.copied().unwrap_or(0));
        let x = self.abscissa.axis([self.edge(first), self.edge(last + 1)]);
        let points = self.columns.values().flat_map(|column| &column.points);
        let size = points.map(|point| point.1.abs()).fold(0.0, f64::max).min(1e300);
        let y = match (self.unit, size) {
            (Unit::Ulp, LINEAR_LIMIT..) => {
                Axis::symmetric("error in ulp, compressed away from 0", 2.0 * size)
            }
            (Unit::Ulp, ..0.5) => Axis::linear(self.unit.label(), [-0.54, 0.54]),
            _ => Axis::linear(self.unit.label(), [-1.08 * size, 1.08 * size]),
        };
        (x.padded(), y)
    }

    /// The stretches of x over which each column has an input that is `blank`.
    fn gaps(&self, blank: usize) -> Vec<[f64; 2]> {
        let columns = Vec::from_iter(&self.columns);
        let stretches = columns.chunk_by(|a, b| a.1.blank[blank] == b.1.blank[blank]);
        let gaps = stretches.filter(|stretch| stretch[0].1.blank[blank]);
        gaps.map(|gap| [*gap[0].0, gap[gap.len() - 1].0 + 1].map(|key| self.edge(key))).collect()
    }
}

impl Column {
    fn add(&mut self, points: impl IntoIterator<Item = Point>, mismatch: Option<Point>) {
        self.points.extend(points);
        if self.points.len() > DOTS {
            self.points.sort_by(|a, b| a.1.total_cmp(&b.1));
            self.points.drain(1..self.points.len() - 1);
            self.is_full = true;
        }
        self.mismatch = self
            .mismatch
            .into_iter()
            .chain(mismatch)
            .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
    }
}

impl Figure for Scatter {
    fn titles(&self) -> Vec<String> {
        let mut subtitle = counted(self.points, "input");
        if self.columns.values().any(|column| column.is_full) {
            subtitle += ", with each column drawn from its lowest error to its highest";
        }
        let title =
            format!("{} on the ZX Spectrum: the error against the true value", self.subject);
        vec![title, self.source.clone(), subtitle]
    }

    fn draw(&self, area: &Area) -> Result<()> {
        let blanks = Vec::from_iter((0..BLANKS.len()).filter(|&blank| self.blank[blank] > 0));
        let keys = blanks.len() as u32 + u32::from(self.mismatches > 0);
        let (legend, below) = area.split_vertically(LINE * keys + 4 * keys.min(1));
        let (x, y) = self.axes();
        let (bottom, top) = (y.value_at(0.0), y.value_at(1.0));
        let mut chart = chart(&below, x, y)?;
        for (blank, line) in blanks.into_iter().zip(i32::from(self.mismatches > 0)..) {
            let (colour, meaning) = BLANKS[blank];
            let meaning = format!("{} where {meaning}", counted(self.blank[blank], "input"));
            key(&legend, (0, line * LINE as i32), colour, &meaning)?;
            for [from, to] in self.gaps(blank) {
                let (start, end) =
                    (chart.backend_coord(&(from, top)), chart.backend_coord(&(to, bottom)));
                // Wide enough to see, even for one input.
                let corners = [(-1, 0), (end.0 - start.0 + 1, end.1 - start.1)];
                chart.draw_series([
                    EmptyElement::at((from, top)) + Rectangle::new(corners, colour.filled())
                ])?;
            }
        }
        let radius = match self.points {
            ..400 => 3,
            400..3000 => 2,
            _ => 1,
        };
        for column in self.columns.values() {
            if let (true, Some(&(x, _))) = (column.is_full, column.points.first()) {
                let line = column.points.iter().map(|&(_, error)| (x, error));
                chart.draw_series([PathElement::new(Vec::from_iter(line), BLUE)])?;
            } else {
                chart.draw_series(
                    column
                        .points
                        .iter()
                        .filter(|&&point| Some(point) != column.mismatch)
                        .map(|&point| Circle::new(point, radius, BLUE.filled())),
                )?;
            }
        }
        if self.mismatches > 0 {
            let style = VERMILION.stroke_width(2);
            chart.draw_series(
                self.columns
                    .values()
                    .filter_map(|column| Some(Cross::new(column.mismatch?, radius + 1, style))),
            )?;
            legend.draw(&Cross::new((12, 8), 4, style))?;
            let label = format!(
                "{} between the ROM and the model; each column shows its worst",
                counted(self.mismatches, "mismatch")
            );
            legend.draw_text(&label, &lettering(16), (26, 2))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_points_in_any_order_leave_few_columns_and_the_extremes() {
        let mut scatter = Scatter::new(&Subject::Print, String::new(), Abscissa::Number, Unit::Ulp);
        for i in 0..200_000 {
            let error = match i {
                777 => 1e6,
                88_888 => -3e4,
                _ => f64::from(i % 13),
            };
            scatter.add(f64::from(i * 7919 % 200_003) - 1e5, Ok(error), i == 123);
        }
        let errors =
            || scatter.columns.values().flat_map(|column| &column.points).map(|point| point.1);
        assert!(
            scatter.columns.len() as i64 <= COLUMNS && errors().count() <= DOTS * COLUMNS as usize
        );
        assert_eq!((errors().reduce(f64::min), errors().reduce(f64::max)), (Some(-3e4), Some(1e6)));
        assert_eq!(scatter.columns.values().filter_map(|column| column.mismatch).count(), 1);
    }
}
