//! A line of text as a path: DejaVu Sans's outlines, kerned, and placed as the SVG places them.

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{BackendCoord, BackendTextStyle};
use ttf_parser::{Face, FaceParsingError, GlyphId, OutlineBuilder};
use zeno::{Command, PathBuilder, Point, Transform};

/// Plotters' size of a font is the height of a line, which its SVG takes to be this many ems.
const LINE_HEIGHT: f32 = 1.24;

pub struct Font(Face<'static>);

impl Font {
    pub fn built_in() -> Result<Self, FaceParsingError> {
        Face::parse(dejavu::sans::regular(), 0).map(Self)
    }

    /// The shape of `text`, with its anchor at a point and turned about that point.
    pub fn outline(
        &self,
        text: &str,
        style: &impl BackendTextStyle,
        (x, y): BackendCoord,
    ) -> Vec<Command> {
        let (line, em) = (self.set(text), f32::from(self.0.units_per_em()));
        let start = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => -line.width / 2.0,
            HPos::Right => -line.width,
        };
        let baseline = match style.anchor().v_pos {
            VPos::Top => 0.76 * em,
            VPos::Center => 0.25 * em,
            VPos::Bottom => -0.25 * em,
        };
        let scale = style.size() as f32 / LINE_HEIGHT / em;
        let [along, down] =
            [(1, 0), (0, 1)].map(|(x, y)| Point::from(style.transform().transform(x, y)) * scale);
        let origin = Point::from((x, y)) + along * start + down * baseline;
        // A font's y runs upwards.
        let place = Transform::new(along.x, along.y, -down.x, -down.y, origin.x, origin.y);
        line.path.iter().map(|command| command.transform(&place)).collect()
    }

    /// A character that the font lacks is drawn as glyph 0, an empty box.
    fn set(&self, text: &str) -> Line {
        let (mut line, mut previous) = (Line::default(), None);
        for glyph in text.chars().map(|c| self.0.glyph_index(c).unwrap_or(GlyphId(0))) {
            line.width += f32::from(previous.and_then(|p| self.kerning(p, glyph)).unwrap_or(0));
            self.0.outline_glyph(glyph, &mut line);
            line.width += f32::from(self.0.glyph_hor_advance(glyph).unwrap_or(0));
            previous = Some(glyph);
        }
        line
    }

    fn kerning(&self, left: GlyphId, right: GlyphId) -> Option<i16> {
        let tables = self.0.tables().kern?.subtables;
        tables.into_iter().find_map(|table| table.glyphs_kerning(left, right))
    }
}

/// Glyphs side by side, in the font's own units. The next begins at `width`.
#[derive(Default)]
struct Line {
    path: Vec<Command>,
    width: f32,
}

impl OutlineBuilder for Line {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to([self.width + x, y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to([self.width + x, y]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to([self.width + x1, y1], [self.width + x, y]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to([self.width + x1, y1], [self.width + x2, y2], [self.width + x, y]);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

#[cfg(test)]
mod tests {
    use plotters::style::{FontTransform, TextStyle};

    use super::*;

    #[test]
    fn letters_stand_upright_or_read_upwards() {
        let font = Font::built_in().expect("the font is valid");
        let covers = |turn, points: [[f32; 2]; 3]| {
            let style = TextStyle::from(("", 124)).transform(turn);
            let outline = font.outline("L", &style, (0, 0));
            points.map(|point| zeno::HitTest::new(&outline).test(point))
        };
        // The top of the stem, the end of the foot, and the empty corner.
        let upright = [[15.0, 10.0], [50.0, 72.0], [50.0, 10.0]];
        assert_eq!(covers(FontTransform::None, upright), [true, true, false]);
        let turned = upright.map(|[x, y]| [y, -x]);
        assert_eq!(covers(FontTransform::Rotate270, turned), [true, true, false]);
    }

    #[test]
    fn the_font_has_the_signs_of_mathematics_and_kerns_its_letters() {
        let font = Font::built_in().expect("the font is valid");
        assert!("π²×−≤√".chars().all(|sign| font.0.glyph_index(sign).is_some()));
        assert!(font.set("TA").width < font.set("T").width + font.set("A").width);
    }
}
