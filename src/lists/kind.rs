//! What a line is: first by its look alone, and then by its place in the list.

use std::rc::Rc;

use super::cells::Cells;
use super::lines::Place;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// Nothing, or only separators.
    Blank,
    Comment,
    /// A comment, unless it proves to be a row with a label such as `#12`.
    Tagged,
    Text,
}

impl Look {
    pub fn of(line: &str) -> Self {
        if line.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) {
            return Self::Text;
        }
        let line = line.trim_start();
        if is_comment(line.trim_start_matches('"')) {
            if line.starts_with("# ") { Self::Comment } else { Self::Tagged }
        } else if line.strip_prefix("```").is_some_and(|tag| tag.chars().all(char::is_alphabetic)) {
            // The fence round a list that was copied from Markdown.
            Self::Comment
        } else if line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"')) {
            Self::Blank
        } else {
            Self::Text
        }
    }
}

/// Whether `text` starts with `#`, other than as a spreadsheet's error does.
pub fn is_comment(text: &str) -> bool {
    let Some(after) = text.strip_prefix('#') else { return false };
    let word = after.split([',', ';', '\t', '|', '"', ' ']).next().unwrap_or(after);
    let is_shouted = word.len() > 2 && !word.contains(char::is_lowercase);
    let is_marked = word.contains('/') || word.ends_with(['!', '?']);
    !(is_shouted && is_marked || word == "NV" || after == "Error")
}

pub enum Kind {
    Blank,
    Comment,
    /// Anything above the header.
    Title,
    /// The header, or the same again where files were joined.
    Header,
    Total(Record),
    Row(Record),
}

/// A row with all of its cells.
pub struct Record {
    pub place: Place,
    pub text: String,
    pub cells: Cells,
    pub header: Rc<Header>,
}

/// The names of a record's cells, or its keys. A table with no header has none.
pub struct Header {
    pub place: Place,
    pub names: Cells,
}

impl Header {
    /// What to call a column.
    pub fn title(&self, index: usize) -> String {
        match self.names.get(index) {
            "" => format!("column {}", index.saturating_add(1)),
            name => name.into(),
        }
    }
}
