//! Pictures, as SVG or PNG.

mod axis;
pub mod bands;
mod canvas;
pub mod curves;
mod glyphs;
mod histogram;
pub mod ranking;
mod raster;
pub mod scatter;
pub mod screen;
pub mod survey;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

pub use axis::Abscissa;
use axis::Axis;
use canvas::Canvas;
use glyphs::Font;
use raster::Raster;

/// A PNG has the first built in. An SVG's viewer takes the first that it has.
const FONT: &str = "DejaVu Sans, Verdana, sans-serif";
const WIDTH: u32 = 1000;
const HEIGHT: u32 = 524;
const LINE: u32 = 22;

/// From Okabe and Ito's palette, which all common kinds of colour vision tell apart.
const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xB2);
const VERMILION: RGBColor = RGBColor(0xD5, 0x5E, 0x00);
const PALETTE: [RGBColor; 7] = [
    BLUE,
    VERMILION,
    RGBColor(0x00, 0x9E, 0x73),
    RGBColor(0xE6, 0x9F, 0x00),
    RGBColor(0xCC, 0x79, 0xA7),
    RGBColor(0x56, 0xB4, 0xE9),
    BLACK,
];
const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
const FAINT_INK: RGBColor = RGBColor(0x5F, 0x5F, 0x5F);
const GREY: RGBColor = RGBColor(0xB4, 0xB4, 0xB4);
/// Shades the inputs that give no number, and lets the grid show through.
const GAP: RGBAColor = RGBAColor(0xE6, 0x9F, 0x00, 0.4);
const GRID: RGBColor = RGBColor(0xE4, 0xE4, 0xE4);

pub type Area<'a> = DrawingArea<Canvas<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, Canvas<'b>, Cartesian2d<Axis, Axis>>;

/// Something that can be drawn.
pub trait Figure {
    /// A title, and the lines to go under it.
    fn titles(&self) -> Vec<String>;

    fn draw(&self, area: &Area) -> Result<()>;

    /// Of what is below the titles.
    fn height(&self) -> u32 {
        HEIGHT
    }
}

/// What an error is measured in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Ulp,
    Absolute,
}

impl Unit {
    pub const ALL: [Self; 2] = [Self::Ulp, Self::Absolute];

    pub fn name(self) -> &'static str {
        if self == Self::Ulp { "ulp" } else { "absolute" }
    }

    fn label(self) -> &'static str {
        if self == Self::Ulp { "error in ulp" } else { "absolute error" }
    }
}

/// The kinds of file that a picture can be.
#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Png,
}

pub fn render(figure: &impl Figure, format: Format) -> Result<Vec<u8>> {
    let size = (WIDTH, top(figure) + figure.height());
    match format {
        Format::Svg => {
            let mut svg = String::new();
            draw_page(figure, Canvas::Svg(SVGBackend::with_string(&mut svg, size)))?;
            Ok(svg.into_bytes())
        }
        Format::Png => {
            let mut raster = Raster::new(size);
            draw_page(figure, Canvas::Pixels(&mut raster, &Font::built_in()?))?;
            raster.to_png()
        }
    }
}

/// The figure under its titles, on white.
fn draw_page(figure: &dyn Figure, canvas: Canvas) -> Result<()> {
    let whole = canvas.into_drawing_area();
    whole.fill(&WHITE)?;
    for (title, line) in figure.titles().iter().zip(0..) {
        match line {
            0 => whole.draw_text(&fitted(title, 24), &lettering(24), (20, 18))?,
            _ => whole.draw_text(
                &fitted(title, 16),
                &lettering(16).color(&FAINT_INK),
                (20, 26 + line * LINE as i32),
            )?,
        }
    }
    figure.draw(&whole.margin(top(figure), 10, 14, 14))?;
    Ok(whole.present()?)
}

/// The height of the titles.
fn top(figure: &dyn Figure) -> u32 {
    32 + LINE * figure.titles().len() as u32
}

/// A line that may hold a user's text: with no control character, and short enough for the page.
fn fitted(line: &str, size: u32) -> String {
    let (room, line) = ((2 * WIDTH / size) as usize, line.replace(char::is_control, " "));
    line.char_indices().nth(room).map_or(line.clone(), |(cut, _)| format!("{}…", &line[..cut]))
}

/// A patch of colour and what it means, as one line of a legend.
fn key(area: &Area, (x, y): (i32, i32), colour: RGBAColor, meaning: &str) -> Result<()> {
    area.draw(&Rectangle::new([(x + 5, y + 1), (x + 19, y + 15)], colour.filled()))?;
    Ok(area.draw_text(&fitted(meaning, 17), &lettering(16), (x + 26, y + 2))?)
}

fn lettering(size: u32) -> TextStyle<'static> {
    (FONT, size).into_font().color(&INK)
}

/// An empty chart, with its grid and its axes labelled.
fn chart<'a, 'b>(area: &'a Area<'b>, x: Axis, y: Axis) -> Result<Chart<'a, 'b>> {
    let (x_name, y_name, has_y_grid) = (x.name.clone(), y.name.clone(), y.has_grid);
    let mut chart = ChartBuilder::on(area)
        .margin_right(24)
        .x_label_area_size(if x_name.is_empty() { 28 } else { 50 })
        .y_label_area_size(46 + 8 * y.longest_label())
        .build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    if !has_y_grid {
        mesh.disable_y_mesh();
    }
    if !x_name.is_empty() {
        mesh.x_desc(x_name);
    }
    if !y_name.is_empty() {
        mesh.y_desc(y_name);
    }
    mesh.light_line_style(TRANSPARENT)
        .bold_line_style(GRID)
        .axis_style(FAINT_INK)
        .label_style(lettering(16))
        .axis_desc_style(lettering(17))
        .draw()?;
    Ok(chart)
}
