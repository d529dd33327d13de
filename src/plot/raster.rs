//! Pixels for a PNG. `zeno` says how much of each pixel a shape covers, and so much of the shape's
//! colour is mixed in.

use anyhow::Result;
use plotters_backend::BackendColor;
use zeno::{Command, Mask, Style, Transform};

/// There are this many pixels to each of a figure's units.
const SCALE: u32 = 2;

pub struct Raster {
    /// In units.
    size: (u32, u32),
    /// Red, green and blue, row by row from the top.
    pixels: Vec<[u8; 3]>,
}

impl Raster {
    pub fn new(size @ (width, height): (u32, u32)) -> Self {
        Self { size, pixels: vec![[0; 3]; (SCALE * width) as usize * (SCALE * height) as usize] }
    }

    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// Fills or strokes a path that is given in units. What falls outside the picture is lost.
    pub fn paint(&mut self, path: &[Command], style: Style, colour: BackendColor) {
        if colour.alpha == 0.0 {
            return;
        }
        let scale = Transform::scale(SCALE as f32, SCALE as f32);
        let (mask, place) = Mask::new(path).style(style).transform(Some(scale)).render();
        let (ink, opacity) = (colour.rgb.into(), (255.0 * colour.alpha).round() as u32);

        let mask_rows = mask.chunks(place.width.max(1) as usize).skip(steps(-place.top));
        let rows = self.pixels.chunks_mut((SCALE * self.size.0) as usize).skip(steps(place.top));
        for (row, mask_row) in rows.zip(mask_rows) {
            let covers = mask_row.iter().skip(steps(-place.left));
            for (pixel, &cover) in row.iter_mut().skip(steps(place.left)).zip(covers) {
                match (u32::from(cover) * opacity + 127) / 255 {
                    0 => {}
                    255 => *pixel = ink,
                    share => *pixel = mix(*pixel, ink, share),
                }
            }
        }
    }

    pub fn to_png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, SCALE * self.size.0, SCALE * self.size.1);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// How far on an offset is: nowhere, if it is negative.
fn steps(offset: i32) -> usize {
    offset.max(0) as usize
}

/// `share` parts in 255 of `ink`, and the rest of `paper`.
fn mix(paper: [u8; 3], ink: [u8; 3], share: u32) -> [u8; 3] {
    std::array::from_fn(|i| {
        ((u32::from(paper[i]) * (255 - share) + u32::from(ink[i]) * share + 127) / 255) as u8
    })
}

#[cfg(test)]
mod tests {
    use zeno::{Fill, PathBuilder};

    use super::*;

    /// The red in each pixel, after a square is painted on a black picture of 2 units by 1.
    fn reds(corner: [f32; 2], side: f32, alpha: f64) -> Vec<u8> {
        let (mut raster, mut square) = (Raster::new((2, 1)), Vec::new());
        square.add_rect(corner, side, side);
        raster.paint(&square, Fill::NonZero.into(), BackendColor { alpha, rgb: (200, 0, 0) });
        raster.pixels.iter().map(|pixel| pixel[0]).collect()
    }

    #[test]
    fn a_pixel_takes_colour_by_cover_and_opacity() {
        assert_eq!(reds([0.25, 0.0], 1.0, 1.0), [100, 200, 100, 0, 100, 200, 100, 0]);
        assert_eq!(reds([0.25, 0.0], 1.0, 0.5), [50, 100, 50, 0, 50, 100, 50, 0]);
    }

    #[test]
    fn a_shape_is_cut_off_at_every_edge() {
        assert_eq!(reds([-2.5, -2.5], 3.0, 1.0), [200, 0, 0, 0, 0, 0, 0, 0]);
        assert_eq!(reds([1.5, 0.5], 3.0, 1.0), [0, 0, 0, 0, 0, 0, 0, 200]);
        assert_eq!(reds([9.0, -9.0], 3.0, 1.0), [0; 8]);
        assert_eq!(reds([1.0, 0.0], 0.0, 1.0), [0; 8]);
    }
}
