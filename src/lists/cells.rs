//! A line cut into cells.

use std::borrow::Cow;

use super::marks::is_number;

pub type Cell<'a> = Cow<'a, str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// The whole line is one cell.
    None,
    Mark(char),
    /// Any run of spaces.
    Spaces,
}

impl Separator {
    /// Those that could be meant in `line`, the likeliest first. There is always one.
    pub fn all_in(line: &str) -> Vec<Self> {
        let unquoted: String = line.split('"').step_by(2).collect();
        // A comma comes last, since it may be part of a number.
        let marks = ['\t', ';', '|', ','].into_iter().filter(|&mark| unquoted.contains(mark));
        let marks: Vec<_> = marks.map(Self::Mark).collect();
        if marks.is_empty() { vec![Self::None, Self::Spaces] } else { marks }
    }

    /// Excel's `sep=;`.
    pub fn declared_by(line: &str) -> Option<Self> {
        let mut marks = line.trim_matches(['"', ' ']).strip_prefix("sep=")?.chars();
        marks.next().filter(|_| marks.all(|c| matches!(c, ',' | ';'))).map(Self::Mark)
    }

    fn is(self, character: char) -> bool {
        match self {
            Self::None => false,
            Self::Mark(mark) => character == mark,
            Self::Spaces => character.is_whitespace(),
        }
    }

    /// The cells, unquoted and trimmed, up to the last that is not empty. A comment after a
    /// number is dropped. `None` if a quote is still open, as when a cell has a line break in it.
    pub fn split(self, line: &str) -> Option<Vec<Cell<'_>>> {
        let is_padding = |c: char| c.is_whitespace() && (self == Self::Spaces || !self.is(c));
        let (mut cells, mut rest) = (Vec::new(), Some(line));
        while let Some(text) = rest.map(|text| text.trim_start_matches(is_padding)) {
            let (quoted, text) = match text.strip_prefix('"') {
                Some(inside) => unquote(inside)?,
                None if self == Self::Spaces && !cells.is_empty() && is_comment(text) => break,
                None => (String::new(), text),
            };
            let (mut plain, after) =
                text.split_once(|c| self.is(c)).map_or((text, None), |(a, b)| (a, Some(b)));
            rest = after;
            // That quote opened a cell on a later row, and the first was never closed.
            if quoted.contains('\n') && !plain.trim().is_empty() {
                return None;
            }
            if let Some((before, _)) = plain.split_once('#')
                && before.ends_with(char::is_whitespace)
                && is_number(&format!("{quoted}{before}"))
            {
                (plain, rest) = (before, None);
            }
            cells.push(match quoted.is_empty() {
                true => Cell::from(plain.trim()),
                false => Cell::from((quoted + plain).trim().to_owned()),
            });
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        Some(cells)
    }
}

/// What stands before the closing quote, a doubled quote being one, and what follows it.
fn unquote(mut text: &str) -> Option<(String, &str)> {
    let mut cell = String::new();
    loop {
        let (inside, after) = text.split_once('"')?;
        cell.push_str(inside);
        let Some(after) = after.strip_prefix('"') else { return Some((cell, after)) };
        cell.push('"');
        text = after;
    }
}

/// Whether `text` starts with `#`, other than as a spreadsheet's error does.
fn is_comment(text: &str) -> bool {
    let Some(after) = text.strip_prefix('#') else { return false };
    let word = after.split([',', ';', '\t', '|', '"', ' ']).next().unwrap_or(after);
    let is_shouted = word.len() > 2 && !word.contains(char::is_lowercase);
    let is_marked = word.contains('/') || word.ends_with(['!', '?']);
    !(is_shouted && is_marked || word == "NV" || after == "Error")
}

/// Whether a line that starts like a comment could start with a label such as `#12` instead.
pub fn may_be_label(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("\"#") || line.strip_prefix('#').is_some_and(|rest| !rest.starts_with(' '))
}

/// Whether a line holds no row: it is blank, only separators, or a comment.
pub fn is_idle(line: &str) -> bool {
    is_comment(line.trim_start().trim_start_matches('"'))
        || line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"'))
}
