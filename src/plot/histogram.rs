//! How many errors there are of each size.

use anyhow::Result;
use plotters::prelude::*;

use super::axis::Axis;
use super::{Area, BLUE, chart, lettering};
use crate::differential::histogram::{Bin, Histogram};
use crate::words::grouped;

const ROW_HEIGHT: u32 = 24;

pub fn height(histogram: &Histogram) -> u32 {
    64 + ROW_HEIGHT * bins(histogram).len().max(8) as u32
}

/// A bar for each bin, downwards from the smallest errors, with its count beside it.
pub fn draw(histogram: &Histogram, area: &Area) -> Result<()> {
    let (bins, total) = (bins(histogram), histogram.total());
    let share = |bin: &Bin| 100.0 * bin.count as f64 / total as f64;
    let rows = || bins.iter().enumerate().map(|(row, bin)| (-(row as f64), bin));
    let x = Axis::linear(
        "share of the values, in per cent",
        [0.0, 1.2 * bins.iter().map(share).fold(1.0, f64::max)],
    );
    let ticks = rows().map(|(y, &bin)| (y, bin.label())).collect();
    let y =
        Axis::labelled("size of the error, in ulp", [0.4 - bins.len().max(1) as f64, 0.6], ticks);

    let mut chart = chart(area, x, y.without_grid())?;
    chart.draw_series(rows().map(|(y, bin)| {
        Rectangle::new([(0.0, y - 0.38), (share(bin), y + 0.38)], BLUE.filled())
    }))?;
    chart.draw_series(rows().map(|(y, bin)| {
        EmptyElement::at((share(bin), y)) + Text::new(grouped(bin.count), (6, -5), lettering(15))
    }))?;
    Ok(())
}

/// From the first bin that has anything in it to the last.
fn bins(histogram: &Histogram) -> Vec<Bin> {
    histogram.bins().skip_while(|bin| bin.count == 0).collect()
}
