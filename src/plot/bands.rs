//! `diff`'s picture: the two images' errors together, in a small chart for each function.

use anyhow::Result;
use plotters::prelude::*;

use super::axis::Axis;
use super::{Area, BLUE, Figure, LINE, VERMILION, chart, key, lettering};
use crate::differential::inputs::window::Window;
use crate::differential::runs::diff::{Band, Both, COLUMNS, Changes};
use crate::differential::subject::Subject;
use crate::words::grouped;

const COLOURS: Both<RGBColor> = [BLUE, VERMILION];
const LEGEND_HEIGHT: u32 = 2 * LINE + 10;

pub struct Bands<'a> {
    pub names: Both<String>,
    pub panels: Vec<Panel<'a>>,
}

pub struct Panel<'a> {
    pub subject: &'a Subject,
    pub window: Window,
    pub changes: &'a Changes,
}

impl Bands<'_> {
    /// Rows and columns.
    fn grid(&self) -> (usize, usize) {
        let columns = self.panels.len().clamp(1, 2);
        (self.panels.len().div_ceil(columns), columns)
    }
}

impl Figure for Bands<'_> {
    fn titles(&self) -> Vec<String> {
        vec![
            "Two ZX Spectrum ROMs: their errors against the true value".into(),
            "Each band runs from the lowest error to the highest, among the inputs checked.".into(),
        ]
    }

    fn height(&self) -> u32 {
        super::HEIGHT.max(LEGEND_HEIGHT + 250 * self.grid().0 as u32)
    }

    fn draw(&self, area: &Area) -> Result<()> {
        let (legend, below) = area.split_vertically(LEGEND_HEIGHT);
        for (side, age) in ["old", "new"].into_iter().enumerate() {
            let meaning = format!("{age}: {}", self.names[side]);
            key(&legend, (0, side as i32 * LINE as i32), COLOURS[side].into(), &meaning)?;
        }
        let areas = below.split_evenly(self.grid());
        self.panels.iter().zip(&areas).try_for_each(|(panel, area)| panel.draw(area))
    }
}

impl Panel<'_> {
    fn draw(&self, area: &Area) -> Result<()> {
        let Changes { differ, better, worse, ref bands, .. } = *self.changes;
        let [differ, better, worse] = [differ, better, worse].map(grouped);
        let name = self.subject.name().to_uppercase();
        let (heading, below) = area.split_vertically(30);
        heading.draw_text(
            &format!("{name}: {differ} differ, {better} better, {worse} worse"),
            &lettering(16),
            (6, 6),
        )?;

        let (Window { ends, is_by_size, .. }, x_name) = (self.window, "size of x");
        let x = match is_by_size {
            true => Axis::log(x_name, ends)
                .at([0.0625, 0.25, 1.0, 4.0, 16.0].into_iter().filter(|&x| x <= ends[1])),
            false => Axis::linear("x", ends).sparse(4),
        };
        let size = bands.iter().filter_map(Band::worst).fold(0.5, f64::max).min(1e300);
        let y = Axis::linear("error in ulp", [-1.08 * size, 1.08 * size]).sparse(5);
        let mut chart = chart(&below, x.clone(), y)?;
        // The old is drawn wider, so that it shows where the two are the same.
        for ((Band(columns), colour), width) in bands.iter().zip(COLOURS).zip([4, 2]) {
            let edge = |side: usize| {
                let middle = |column: usize| x.value_at((column as f64 + 0.5) / COLUMNS as f64);
                let points = columns.iter().enumerate();
                Vec::from_iter(
                    points.filter_map(|(column, &bounds)| Some((middle(column), bounds?[side]))),
                )
            };
            let outline = Vec::from_iter(edge(0).into_iter().chain(edge(1).into_iter().rev()));
            chart.draw_series([Polygon::new(outline, colour.mix(0.14))])?;
            chart.draw_series(
                [0, 1].map(|side| PathElement::new(edge(side), colour.stroke_width(width))),
            )?;
        }
        Ok(())
    }
}
