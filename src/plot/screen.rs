//! A Spectrum's screen, with its border.

use anyhow::Result;
use plotters::prelude::*;

use super::{Area, Figure};
use crate::rom::spectrum::Screen;

/// How many pixels of the picture there are to one of the Spectrum's, and how wide the border is.
const SCALE: i32 = 3;
const BORDER: i32 = 48;

pub struct Screenshot<'a> {
    pub titles: Vec<String>,
    pub screen: &'a Screen,
}

impl Figure for Screenshot<'_> {
    fn titles(&self) -> Vec<String> {
        self.titles.clone()
    }

    fn height(&self) -> u32 {
        (SCALE * Screen::HEIGHT as i32 + 2 * BORDER + 14) as u32
    }

    fn draw(&self, area: &Area) -> Result<()> {
        let [width, height] = [Screen::WIDTH, Screen::HEIGHT].map(|length| SCALE * length as i32);
        let left = (area.dim_in_pixel().0 as i32 - width) / 2;
        let fill = |corners, [red, green, blue]: [u8; 3]| {
            area.draw(&Rectangle::new(corners, RGBColor(red, green, blue).filled()))
        };
        fill(
            [(left - BORDER, 0), (left + width + BORDER, height + 2 * BORDER)],
            self.screen.border,
        )?;
        for y in 0..Screen::HEIGHT {
            let row = Vec::from_iter((0..Screen::WIDTH).map(|x| self.screen.pixel(x, y)));
            let (mut x, top) = (left, BORDER + SCALE * y as i32);
            for run in row.chunk_by(|a, b| a == b) {
                let end = x + SCALE * run.len() as i32;
                if run[0] != self.screen.border {
                    fill([(x, top), (end, top + SCALE)], run[0])?;
                }
                x = end;
            }
        }
        Ok(())
    }
}
