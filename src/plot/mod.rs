//! Pictures, as SVG or PNG.

mod axis;
mod canvas;
pub mod curves;
mod glyphs;
mod histogram;
mod raster;
pub mod scatter;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use axis::Axis;
use canvas::Canvas;
use glyphs::Font;
use raster::Raster;

/// A PNG has the first built in. An SVG's viewer takes the first that it has.
const FONT: &str = "DejaVu Sans, Verdana, sans-serif";
const WIDTH: u32 = 1000;
const HEIGHT: u32 = 600;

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
const GRID: RGBColor = RGBColor(0xE4, 0xE4, 0xE4);

pub type Area<'a> = DrawingArea<Canvas<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, Canvas<'b>, Cartesian2d<Axis, Axis>>;

/// Something that can be drawn.
pub trait Figure {
    /// A title, and a line to go under it.
    fn titles(&self) -> [String; 2];

    fn draw(&self, area: &Area) -> Result<()>;

    fn height(&self) -> u32 {
        HEIGHT
    }
}

/// The kinds of file that a picture can be.
#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Png,
}

pub fn render(figure: &impl Figure, format: Format) -> Result<Vec<u8>> {
    let size = (WIDTH, figure.height());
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
    let [title, subtitle] = figure.titles();
    whole.draw_text(&title, &lettering(24), (20, 18))?;
    whole.draw_text(&subtitle, &lettering(16).color(&FAINT_INK), (20, 48))?;
    figure.draw(&whole.margin(76, 10, 14, 14))?;
    Ok(whole.present()?)
}

fn lettering(size: u32) -> TextStyle<'static> {
    (FONT, size).into_font().color(&INK)
}

/// An empty chart, with its grid and its axes labelled.
fn chart<'a, 'b>(area: &'a Area<'b>, x: Axis, y: Axis) -> Result<Chart<'a, 'b>> {
    let (x_name, y_name, has_y_grid) = (x.name.clone(), y.name.clone(), y.has_grid);
    let mut chart = ChartBuilder::on(area)
        .margin_right(24)
        .x_label_area_size(50)
        .y_label_area_size(46 + 8 * y.longest_label())
        .build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    if !has_y_grid {
        mesh.disable_y_mesh();
    }
    mesh.light_line_style(TRANSPARENT)
        .bold_line_style(GRID)
        .axis_style(FAINT_INK)
        .label_style(lettering(16))
        .axis_desc_style(lettering(17))
        .x_desc(x_name)
        .y_desc(y_name)
        .draw()?;
    Ok(chart)
}
