//! `--plot`. A PNG is decoded, and must show each thing that the SVG of the same command names.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::ops::Range;

use roxmltree::{Document, Node};

use crate::{Folder, MENDED_DIVISION, SIN_COEFFICIENT};

type Colour = [u8; 3];
/// In the SVG's units, each of which is two pixels.
type Point = [f32; 2];

const WHITE: Colour = [0xFF; 3];
const GRID: Colour = [0xE4; 3];
const GRID_IN_GAP: Colour = [0xE5, 0xC8, 0x89];
const BLUE: Colour = [0x00, 0x72, 0xB2];
const VERMILION: Colour = [0xD5, 0x5E, 0x00];

/// One command's picture, in both formats.
struct Picture {
    svg: String,
    /// Of the PNG.
    rows: Vec<Vec<Colour>>,
}

impl Picture {
    fn of(folder: &Folder, command: &str, code: i32) -> Self {
        folder.run(&format!("{command} --plot a.svg")).exits(code);
        folder.run(&format!("{command} --plot a.PNG")).exits(code);
        let file = Cursor::new(std::fs::read(folder.path("a.PNG")).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        assert_eq!(frame.color_type, png::ColorType::Rgb);
        let rows = bytes.chunks(frame.line_size).map(|row| row.as_chunks().0.to_vec()).collect();
        Self { svg: folder.read("a.svg"), rows }
    }

    fn at(&self, [x, y]: Point) -> Colour {
        self.rows[(2.0 * y) as usize][(2.0 * x) as usize]
    }

    fn count(&self, colour: Colour) -> usize {
        self.rows.iter().flatten().filter(|&&pixel| pixel == colour).count()
    }

    /// Checks the PNG's size, its lettering and its shapes against the SVG.
    fn formats_agree(&self) {
        let svg = Document::parse(&self.svg).unwrap();
        let size = numbers(svg.root_element(), ["width", "height"]).map(|n| 2 * n as usize);
        assert_eq!([self.rows[0].len(), self.rows.len()], size);
        assert!(self.count(WHITE) > size[0] * size[1] / 4, "the page is not white");

        let mut shapes = BTreeMap::<_, Vec<_>>::new();
        // The first is the page.
        for node in svg.root_element().children().filter(Node::is_element).skip(1) {
            if node.has_tag_name("text") {
                self.shows_text(node);
            } else if node.attribute("opacity") == Some("1") {
                shapes.entry((node.tag_name().name(), colour(node))).or_default().extend(on(node));
            }
        }
        for ((tag, colour), points) in shapes {
            let shown = points.iter().filter(|&&point| self.has_beside(point, colour)).count();
            // Much of the grid can lie under the data, and a little of the data under other data.
            let per_cent = if colour == GRID { 50 } else { 80 };
            assert!(
                100 * shown >= per_cent * points.len(),
                "{shown} of {} {tag} {colour:?}",
                points.len()
            );
        }
    }

    /// Whether one of the four pixels round a point has a colour.
    fn has_beside(&self, [x, y]: Point, colour: Colour) -> bool {
        let corners = [[-0.25, -0.25], [-0.25, 0.25], [0.25, -0.25], [0.25, 0.25]];
        let pixels = corners.map(|[dx, dy]| self.at([x + dx, y + dy]));
        pixels.iter().any(|&pixel| is_near(pixel, colour) || (colour, pixel) == (GRID, GRID_IN_GAP))
    }

    /// Checks for strokes of the text's colour from one end of its place to the other, and no more.
    fn shows_text(&self, node: Node) {
        let text = node.text().unwrap().trim();
        let [x, y, em] = numbers(node, ["x", "y", "font-size"]);
        let width = em * width_in_ems(text);
        let start = match node.attribute("text-anchor").unwrap() {
            "start" => 0.0,
            "middle" => -width / 2.0,
            _ => -width,
        };
        let baseline = match node.attribute("dy").unwrap() {
            "0.76em" => 0.76 * em,
            "0.5ex" => 0.25 * em,
            _ => -0.25 * em,
        };
        let (is_turned, colour) = (node.has_attribute("transform"), colour(node));
        let place = |along, down| match is_turned {
            true => [x + baseline + down, y - start - along],
            false => [x + start + along, y + baseline + down],
        };
        let (mut inked, mut blended, mut all) = (Vec::new(), 0, 0);
        for along in pixels(-3.0..width + 3.0) {
            for down in pixels(-0.75 * em..0.0) {
                all += 1;
                match self.at(place(along, down)) {
                    pixel if is_near(pixel, colour) => inked.push(along),
                    pixel => blended += usize::from(pixel != WHITE),
                }
            }
        }
        assert!((all / 50..all / 2).contains(&inked.len()), "{text}: {} of {all}", inked.len());
        assert!(blended > inked.len() / 4, "{text} is not anti-aliased");
        // A letter has room at its sides, and kerning shortens a line.
        let slack = 0.4 * em + 0.02 * width;
        let [first, last] = [inked[0], inked[inked.len() - 1]];
        assert!((-1.0..slack).contains(&first), "{text} begins at {first}");
        assert!((-1.0..slack).contains(&(width - last)), "{text} ends at {last} of {width}");
    }
}

fn pixels(units: Range<f32>) -> impl Iterator<Item = f32> {
    ((2.0 * units.start) as i32..(2.0 * units.end) as i32).map(|pixel| pixel as f32 / 2.0 + 0.25)
}

/// Near enough for the middle of a thin stroke, and too near to take the grid for the page.
fn is_near(pixel: Colour, colour: Colour) -> bool {
    pixel.iter().zip(colour).all(|(a, b)| a.abs_diff(b) < 24)
}

fn width_in_ems(text: &str) -> f32 {
    let font = ttf_parser::Face::parse(dejavu::sans::regular(), 0).unwrap();
    let advance = |c| f32::from(font.glyph_hor_advance(font.glyph_index(c).unwrap()).unwrap());
    text.chars().map(advance).sum::<f32>() / f32::from(font.units_per_em())
}

fn numbers<const N: usize>(node: Node, names: [&str; N]) -> [f32; N] {
    names.map(|name| node.attribute(name).unwrap().parse().unwrap())
}

fn colour(node: Node) -> Colour {
    let hex = ["fill", "stroke"].iter().find_map(|&name| node.attribute(name)?.strip_prefix('#'));
    let [_, colour @ ..] = u32::from_str_radix(hex.unwrap(), 16).unwrap().to_be_bytes();
    colour
}

/// Some points that a shape covers.
fn on(node: Node) -> Vec<Point> {
    let along = |a: Point, b: Point| {
        let shares = [0.1, 0.5, 0.9].into_iter().filter(move |_| a != b);
        shares.map(move |share| [0, 1].map(|i| a[i] + share * (b[i] - a[i])))
    };
    match node.tag_name().name() {
        "circle" => vec![numbers(node, ["cx", "cy"])],
        "line" => along(numbers(node, ["x1", "y1"]), numbers(node, ["x2", "y2"])).collect(),
        "rect" => match numbers(node, ["x", "y", "width", "height"]) {
            [_, _, 0.0, _] => Vec::new(),
            [x, y, width, height] => along([x, y], [x + width, y + height]).collect(),
        },
        _ => {
            let points = node.attribute("points").unwrap().split([',', ' ']);
            let points = Vec::from_iter(points.filter_map(|number| number.parse().ok()));
            points.as_chunks().0.windows(2).flat_map(|ends| along(ends[0], ends[1])).collect()
        }
    }
}

#[test]
fn each_command_draws_its_picture_in_both_formats() {
    for (command, words) in [
        ("compare --method sinclair,taylor-9", ["taylor-9", "3π/8", "size of the absolute error"]),
        (
            "compare --method cordic-9 --scale linear --error relative --samples 100",
            ["cordic-9", "π/2", "relative error"],
        ),
        ("sweep --from -pi --to pi --points 100", ["100 inputs", "-π/2", "error in ulp"]),
        ("survey --from 1 --to 1.00001", ["from 1 to 1.00001", "0.25 to 0.5", "per cent"]),
    ] {
        let picture = Picture::of(&Folder::new(), command, 0);
        assert!(words.iter().all(|word| picture.svg.contains(word)), "{command}");
        picture.formats_agree();
        assert!(picture.count(BLUE) > 1000, "{command}");
        // In a sweep, only a mismatch has the second colour.
        let has_two = command.contains(',') || command.starts_with("survey");
        assert_eq!(picture.count(VERMILION) > 0, has_two, "{command}");
    }
}

#[test]
fn all_the_methods_are_ranked_and_only_the_rom_stands_out() {
    let picture = Picture::of(&Folder::new(), "compare --samples 100", 0);
    picture.formats_agree();
    let places = ["minimax-13", "\nrom\n", "commodore", "clevite-205"].map(|name| {
        let svg = Document::parse(&picture.svg).unwrap();
        let label = svg
            .descendants()
            .find(|node| node.has_tag_name("text") && node.text().unwrap().contains(name));
        numbers(label.unwrap(), ["y"])[0]
    });
    assert!(places.is_sorted(), "{places:?}");
    // Its bar, and its key.
    assert_eq!(picture.svg.matches("fill=\"#D55E00\"").count(), 2);
}

#[test]
fn the_line_of_a_method_that_rounds_is_whole() {
    let command = "compare --method rom,balgol-220,clevite-205 --from 1 --to 1e9 --samples 100";
    let picture = Picture::of(&Folder::new(), command, 0);
    let svg = Document::parse(&picture.svg).unwrap();
    let lines =
        svg.descendants().filter(|node| node.has_tag_name("polyline") && colour(*node) == BLUE);
    let lengths = lines.map(|line| line.attribute("points").unwrap().split_whitespace().count());
    assert_eq!(lengths.max(), Some(360));
    assert!(picture.svg.contains("gives no result"));
}

#[test]
fn a_picture_names_its_image_and_marks_its_reports() {
    for command in ["sweep --points 200", "survey"] {
        let picture =
            Picture::of(&Folder::new(), &format!("{command} --from -411800 --to -411760"), 0);
        picture.formats_agree();
        assert!(
            ["ZX Spectrum 48K", "d55daa43", "stops with a report"]
                .iter()
                .all(|words| picture.svg.contains(words))
        );
        assert!(picture.count([0xF5, 0xD9, 0x99]) > 200_000, "{command}");
    }
}

#[test]
fn the_error_may_be_absolute_and_the_axis_follows_the_range_into_degrees() {
    for (command, words) in [
        ("sweep --from 0 --to 180deg --points 50", ["120°", "4e-10"]),
        ("survey --from 30deg --to 30.001deg", ["30.0005", "worst absolute"]),
    ] {
        let svg = Picture::of(&Folder::new(), &format!("{command} --error absolute"), 0).svg;
        assert!(
            ["x, in degrees", "absolute error"]
                .iter()
                .chain(&words)
                .all(|words| svg.contains(words)),
            "{command}"
        );
        Folder::new().run(&format!("{command} --error absolute")).refused(&["--plot"]);
    }
}

#[test]
fn a_diff_has_a_chart_of_both_images_for_each_function_that_changes() {
    let folder = Folder::new();
    folder.rom_with("x.rom", &[MENDED_DIVISION]);
    let picture = Picture::of(&folder, "diff x.rom --samples 1000", 1);
    assert!(
        picture.svg.contains("TAN: ")
            && picture.svg.contains("DIV: ")
            && !picture.svg.contains("SIN: ")
    );
    assert!(picture.count(BLUE) > 1000 && picture.count(VERMILION) > 1000);
}

#[test]
fn mismatches_are_crosses_of_their_own_colour() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]);
    let picture = Picture::of(&folder, "sweep --from 1 --to 2 --points 30 --rom x.rom", 1);
    picture.formats_agree();
    assert!(picture.count(VERMILION) > 30 * 50 && picture.count(BLUE) == 0);
}

#[test]
fn a_band_of_noise_is_a_tint_of_its_method() {
    let picture =
        Picture::of(&Folder::new(), "compare --method rom --scale linear --samples 2e4", 0);
    picture.formats_agree();
    // 18% of the blue, on white.
    assert!(picture.count([0xD1, 0xE6, 0xF1]) > 50_000);
}

#[test]
fn a_long_sweep_gives_a_small_picture_with_its_mismatches() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]);
    folder
        .run("sweep --from 1 --to 2 --points 2e5 --rom x.rom --plot a.svg --output rows.csv")
        .exits(1);
    let svg = folder.read("a.svg");
    assert!(svg.contains("200,000 mismatches") && svg.len() < 600_000, "{}", svg.len());
}

#[test]
fn there_is_a_picture_even_with_little_or_nothing_to_draw() {
    for command in [
        "sweep --from 0 --to 0 --points 1",
        "sweep --from -2 --to -1 --points 9 --fn ln",
        "sweep --from -1e38 --to 1e38 --points 99 --fn exp",
        "survey --from -1 --to -1 --fn sqr",
        "compare --method balgol-220 --from 1e8 --to 1e9 --samples 100",
        "compare --method taylor-31 --from 0 --to 1e-38",
    ] {
        let picture = Picture::of(&Folder::new(), command, 0);
        assert!(picture.svg.ends_with("</svg>\n") && !picture.svg.contains("NaN"), "{command}");
        picture.formats_agree();
    }
}

#[test]
fn a_bad_name_is_refused_before_the_work() {
    let sweep = "sweep --from 0 --to 1 --points 1e15";
    Folder::new().run(&format!("{sweep} --plot a.gif")).refused(&["a.gif", ".svg or .png"]);
    Folder::new()
        .run(&format!("{sweep} --plot none/a.svg"))
        .refused(&["none/a.svg", "check the path"]);
}
