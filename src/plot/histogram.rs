//! `survey`'s picture: how many errors there are of each size.

use anyhow::Result;
use plotters::prelude::*;

use super::axis::Axis;
use super::{Area, BLUE, Figure, chart, lettering};
use crate::differential::histogram::Bin;
use crate::differential::runs::survey::Errors;
use crate::differential::saved::{Measured, Summary};
use crate::words::{counted, decimal, grouped, shortest};

const ROW_HEIGHT: u32 = 24;

impl Figure for Summary<Errors> {
    fn titles(&self) -> [String; 2] {
        let [from, to] = [self.run.from, self.run.to].map(|end| shortest(end.unwrap_or_default()));
        let mut subtitle = counted(self.findings.count, "value");
        if let (Some(share), Some(worst)) =
            (self.findings.correctly_rounded_share, self.findings.worst.max_error_ulp)
        {
            subtitle += &format!(
                "; {:.2}% correctly rounded; the worst is {} ulp",
                100.0 * share,
                decimal(worst, 6)
            );
        }
        let whose = if self.run.measured == Some(Measured::Rom) { "ROM" } else { "model" };
        [format!("{}: the {whose}'s error from {from} to {to}", self.run.subject), subtitle]
    }

    fn height(&self) -> u32 {
        140 + ROW_HEIGHT * bins(self).len().max(8) as u32
    }

    /// A bar for each bin, downwards from the smallest errors, with its count beside it.
    fn draw(&self, area: &Area) -> Result<()> {
        let (bins, total) = (bins(self), self.findings.histogram.total());
        let share = |bin: &Bin| 100.0 * bin.count as f64 / total as f64;
        let rows = || bins.iter().enumerate().map(|(row, bin)| (-(row as f64), bin));
        let x = Axis::linear(
            "share of the values, in per cent",
            [0.0, 1.2 * bins.iter().map(share).fold(1.0, f64::max)],
        );
        let ticks = rows().map(|(y, &bin)| (y, bin.label())).collect();
        let y = Axis::labelled(
            "size of the error, in ulp",
            [0.4 - bins.len().max(1) as f64, 0.6],
            ticks,
        );

        let mut chart = chart(area, x, y.without_grid())?;
        chart.draw_series(rows().map(|(y, bin)| {
            Rectangle::new([(0.0, y - 0.38), (share(bin), y + 0.38)], BLUE.filled())
        }))?;
        chart.draw_series(rows().map(|(y, bin)| {
            EmptyElement::at((share(bin), y))
                + Text::new(grouped(bin.count), (6, -5), lettering(15))
        }))?;
        Ok(())
    }
}

/// From the first bin that has anything in it to the last.
fn bins(summary: &Summary<Errors>) -> Vec<Bin> {
    summary.findings.histogram.bins().skip_while(|bin| bin.count == 0).collect()
}
