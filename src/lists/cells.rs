//! A line cut into cells. The `csv` crate cuts; this takes away the padding and comments first.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{Cursor, SeekFrom};
use std::ops::Range;

use csv::{Position, Reader, ReaderBuilder, StringRecord, Terminator};

use super::kind::is_comment;
use super::notation::{is_number, unspaced};
use crate::words::quoted;

/// How many of a line's `#` are tried as the start of a comment.
const MAX_HASHES: usize = 16;

#[derive(Clone, Default)]
pub struct Cells {
    text: String,
    /// Where each cell is in that, once it is trimmed.
    bounds: Vec<Range<usize>>,
}

impl<'a> FromIterator<&'a str> for Cells {
    fn from_iter<Each: IntoIterator<Item = &'a str>>(each: Each) -> Self {
        let mut cells = Self::default();
        each.into_iter().for_each(|cell| cells.push(cell));
        cells
    }
}

impl PartialEq for Cells {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other.iter())
    }
}

impl Cells {
    /// The cells of a `line` that has nothing but `mark` between them, if it has no quote, comment,
    /// padding or character outside ASCII. Long lists are nearly all such lines.
    fn of_plain(line: &str, mark: u8) -> Option<Self> {
        let is_plain = |byte| (byte == mark) | (b'$'..=b'~').contains(&byte);
        if !line.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            return None;
        }
        let (mut bounds, mut start) = (Vec::with_capacity(4), 0);
        for at in memchr::memchr_iter(mark, line.as_bytes()) {
            bounds.push(start..at);
            start = at + 1;
        }
        bounds.push(start..line.len());
        Some(Self { text: line.into(), bounds })
    }

    pub fn push(&mut self, cell: &str) {
        let start = self.text.len();
        self.text.push_str(cell.trim());
        self.bounds.push(start..self.text.len());
    }

    /// Trimmed, and empty if there is no such cell.
    pub fn get(&self, index: usize) -> &str {
        self.bounds.get(index).map_or("", |bounds| &self.text[bounds.clone()])
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    /// A cell, unless it is empty. The text format fills an empty one with a dash.
    pub fn filled(&self, index: usize) -> Option<&str> {
        Some(self.get(index)).filter(|&cell| !matches!(cell, "" | "-"))
    }

    /// Where `name`, which is in lower case, stands in any case.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.iter().position(|cell| cell.to_lowercase() == name)
    }

    /// For a message.
    pub fn listed(&self) -> String {
        quoted(&Vec::from_iter(self.iter()).join(", "))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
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

    /// `line` as `csv` needs it, with a delimiter of one byte and no padding before a quote.
    fn tidy(self, line: &str) -> (u8, Cow<'_, str>) {
        match self {
            // No text has this byte.
            Self::None => (0xFF, line.trim_start().into()),
            Self::Spaces => {
                // Beside plain spaces, another kind may group a number's thousands.
                let words = line.split([' ', '\t']).flat_map(|word| {
                    let is_whole = word != line.trim() && unspaced(word).is_some();
                    word.split(move |c: char| c.is_whitespace() && c != '\n' && !is_whole)
                });
                (b' ', Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ").into())
            }
            Self::Mark(mark) if !mark.is_ascii() => {
                (b'\t', Self::Mark('\t').tidy(&line.replace(mark, "\t")).1.into_owned().into())
            }
            Self::Mark(mark) if line.contains('"') => {
                let parts = line.split(mark).map(|part| match part.trim_start() {
                    trimmed if trimmed.starts_with('"') => trimmed,
                    _ => part,
                });
                (mark as u8, Vec::from_iter(parts).join(&mark.to_string()).into())
            }
            Self::Mark(mark) => (mark as u8, line.into()),
        }
    }
}

/// A reader for each delimiter, since they are slow to make.
#[derive(Default)]
pub struct Cutter(BTreeMap<u8, Reader<Cursor<Vec<u8>>>>);

impl Cutter {
    /// The cells up to the last that is not empty, less any comment after a number. `None` if a
    /// quote is still open, as when a cell has a line break in it.
    pub fn cut(&mut self, separator: Separator, line: &str) -> Option<Cells> {
        let plain = match separator {
            Separator::Mark(mark) if mark.is_ascii() => Cells::of_plain(line, mark as u8),
            _ => None,
        };
        let mut cells = plain.or_else(|| self.uncommented(separator, line))?;
        while cells.bounds.pop_if(|last| Range::is_empty(last)).is_some() {}
        Some(cells)
    }

    fn uncommented(&mut self, separator: Separator, line: &str) -> Option<Cells> {
        let hashes = line.match_indices('#').map(|(at, _)| line.split_at(at));
        let spaced = hashes.filter(|(before, _)| before.ends_with(char::is_whitespace));
        let uncommented = spaced.take(MAX_HASHES).find_map(|(before, comment)| {
            self.read(separator, before).filter(|cells| match separator {
                Separator::Spaces => cells.len() > 0 && is_comment(comment),
                _ => cells.iter().last().is_some_and(is_number),
            })
        });
        uncommented.or_else(|| self.read(separator, line))
    }

    fn read(&mut self, separator: Separator, line: &str) -> Option<Cells> {
        let (delimiter, line) = separator.tidy(line);
        let reader = self.0.entry(delimiter).or_insert_with(|| {
            let mut builder = ReaderBuilder::new();
            builder.delimiter(delimiter).terminator(Terminator::Any(0));
            builder.has_headers(false).flexible(true).from_reader(Cursor::default())
        });
        // No line has a NUL. One ends the record, unless an open quote takes it in.
        let bytes = reader.get_mut().get_mut();
        line.as_bytes().clone_into(bytes);
        bytes.push(0);
        reader.seek_raw(SeekFrom::Start(0), Position::new()).ok()?;
        let mut record = StringRecord::with_capacity(line.len() + 1, 16);
        reader.read_record(&mut record).ok()?;

        // A cell of many lines that is not in the text as it stands went on past its closing
        // quote. That quote opened a cell on a later row, and the first was never closed.
        let is_overrun = |cell: &str| {
            cell.contains('\n') && !line.contains(&cell.trim_end().replace('"', "\"\""))
        };
        let is_open = record.as_slice().ends_with('\0')
            || line.contains('\n') && record.iter().any(is_overrun);
        (!is_open).then(|| record.iter().collect())
    }
}
