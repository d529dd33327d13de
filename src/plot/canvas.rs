//! The one backend that figures draw on. It passes each shape to plotters' SVG writer, or paints
//! it as a viewer of that SVG would, so both formats show the same picture.

use std::io;

use plotters::backend::SVGBackend;
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use zeno::{Command, Fill, PathBuilder, Stroke, Style};

use super::glyphs::Font;
use super::raster::Raster;

pub enum Canvas<'a> {
    Svg(SVGBackend<'a>),
    Pixels(&'a mut Raster, &'a Font),
}

type Drawn = Result<(), DrawingErrorKind<io::Error>>;

impl DrawingBackend for Canvas<'_> {
    type ErrorType = io::Error;

    fn get_size(&self) -> (u32, u32) {
        match self {
            Self::Svg(svg) => svg.get_size(),
            Self::Pixels(raster, _) => raster.size(),
        }
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        match self {
            Self::Svg(svg) => svg.present(),
            Self::Pixels(..) => Ok(()),
        }
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, a: BackendCoord, b: BackendCoord, pen: &S) -> Drawn {
        match self {
            Self::Svg(svg) => svg.draw_line(a, b, pen),
            Self::Pixels(..) => self.draw_path([a, b], pen),
        }
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        pen: &S,
    ) -> Drawn {
        match self {
            Self::Svg(svg) => svg.draw_path(points, pen),
            Self::Pixels(raster, _) => paint(raster, &through(points), pen, false),
        }
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        pen: &S,
    ) -> Drawn {
        match self {
            Self::Svg(svg) => svg.fill_polygon(corners, pen),
            Self::Pixels(raster, _) => paint(raster, &through(corners), pen, true),
        }
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        a: BackendCoord,
        b: BackendCoord,
        pen: &S,
        is_filled: bool,
    ) -> Drawn {
        match self {
            Self::Svg(svg) => svg.draw_rect(a, b, pen, is_filled),
            Self::Pixels(raster, _) => {
                let mut path = through([a, (b.0, a.1), b, (a.0, b.1)]);
                paint(raster, path.close(), pen, is_filled)
            }
        }
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        pen: &S,
        is_filled: bool,
    ) -> Drawn {
        match self {
            Self::Svg(svg) => svg.draw_circle(centre, radius, pen, is_filled),
            Self::Pixels(raster, _) => {
                let mut path = Vec::new();
                path.add_circle(centre, radius as f32);
                paint(raster, &path, pen, is_filled)
            }
        }
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        match self {
            Self::Svg(svg) => svg.draw_text(text, style, at),
            Self::Pixels(raster, font) => {
                paint(raster, &font.outline(text, style, at), &style.color(), true)
            }
        }
    }
}

fn paint(raster: &mut Raster, path: &[Command], pen: &impl BackendStyle, is_filled: bool) -> Drawn {
    let style = match is_filled {
        true => Style::Fill(Fill::NonZero),
        false => Style::Stroke(Stroke::new(pen.stroke_width() as f32)),
    };
    raster.paint(path, style, pen.color());
    Ok(())
}

/// Straight lines from each point to the next. A repeated point is left out, having no direction.
fn through(points: impl IntoIterator<Item = BackendCoord>) -> Vec<Command> {
    let mut points = Vec::from_iter(points);
    points.dedup();
    let command = |(i, point): (usize, BackendCoord)| match i {
        0 => Command::MoveTo(point.into()),
        _ => Command::LineTo(point.into()),
    };
    points.into_iter().enumerate().map(command).collect()
}
