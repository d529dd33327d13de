//! `compare`'s picture of many methods: each one's largest error, with the ROM's picked out.

use anyhow::Result;
use plotters::prelude::*;

use super::axis::Axis;
use super::curves::Scale;
use super::{Area, BLUE, Figure, GREY, LINE, VERMILION, chart, key, lettering};
use crate::Function;
use crate::approx::Metric;

const ROW_HEIGHT: u32 = 28;

/// What a method is, which gives it its colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Rom,
    Rounding,
    Formula,
}

pub struct Ranking {
    pub function: Function,
    pub metric: Metric,
    pub scale: Scale,
    /// The range, in words.
    pub range: String,
    pub image: String,
    pub bars: Vec<Bar>,
}

pub struct Bar {
    pub method: String,
    pub role: Role,
    pub error: Option<f64>,
    /// Whether some angles gave no result.
    pub has_gaps: bool,
}

impl Role {
    fn colour(self) -> RGBColor {
        match self {
            Self::Rom => VERMILION,
            Self::Rounding => BLUE,
            Self::Formula => GREY,
        }
    }
}

impl Figure for Ranking {
    fn titles(&self) -> Vec<String> {
        let Self { function, metric, range, .. } = self;
        vec![
            format!("The ZX Spectrum's {function} among its peers"),
            format!("Each method's largest {metric} error {range}. Shorter is better."),
        ]
    }

    fn height(&self) -> u32 {
        140 + ROW_HEIGHT * self.bars.len() as u32
    }

    fn draw(&self, area: &Area) -> Result<()> {
        let (legend, below) = area.split_vertically(3 * LINE + 10);
        let roles = [
            (Role::Rom, format!("the ROM as it runs: {}", self.image)),
            (Role::Rounding, "another method as it runs, with its own rounding".into()),
            (Role::Formula, "a formula alone, in exact arithmetic".into()),
        ];
        let used = roles.iter().filter(|(role, _)| self.bars.iter().any(|bar| bar.role == *role));
        for ((role, meaning), line) in used.zip(0..) {
            key(&legend, (0, line * LINE as i32), role.colour().into(), meaning)?;
        }

        let mut bars = Vec::from_iter(&self.bars);
        bars.sort_by(|a, b| a.error.unwrap_or(f64::MAX).total_cmp(&b.error.unwrap_or(f64::MAX)));
        let errors = || bars.iter().filter_map(|bar| bar.error).filter(|&error| error > 0.0);
        let [least, most] = [f64::min, f64::max].map(|pick| errors().reduce(pick).unwrap_or(1.0));
        let name = format!("largest {} error", self.metric);
        let x = match self.scale {
            Scale::Log => {
                Axis::log(&name, [least / 4.0, 4.0 * most * (4.0 * most / least).powf(0.25)])
            }
            Scale::Linear => Axis::linear(&name, [0.0, 1.3 * most]),
        };
        let rows = || bars.iter().enumerate().map(|(row, &bar)| (-(row as f64), bar));
        let ticks = rows().map(|(y, bar)| (y, bar.method.clone())).collect();
        let y = Axis::labelled("", [0.4 - bars.len() as f64, 0.6], ticks).without_grid();
        let (start, bottom) = (x.value_at(0.0), y.value_at(0.0));

        let mut chart = chart(&below, x, y)?;
        let rom = bars.iter().filter(|bar| bar.role == Role::Rom).filter_map(|bar| bar.error);
        chart.draw_series(
            rom.map(|x| PathElement::new([(x, bottom), (x, 0.6)], VERMILION.mix(0.4))),
        )?;
        for (y, &Bar { role, error, has_gaps, .. }) in rows() {
            let end = error.unwrap_or(start).max(start);
            let label = error.map_or("no result".into(), |error| {
                format!("{error:.1e}{}", if has_gaps { ", and some no result" } else { "" })
            });
            chart.draw_series([Rectangle::new(
                [(start, y - 0.36), (end, y + 0.36)],
                role.colour().filled(),
            )])?;
            chart.draw_series([
                EmptyElement::at((end, y)) + Text::new(label, (6, -5), lettering(15))
            ])?;
        }
        Ok(())
    }
}
