//! How a column writes its numbers: its decimal mark, its thousands, and bytes with no `0x`.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};

use crate::ParseError;
use crate::lists::bad_number;
use crate::number::bytes;
use crate::number::parse::{MAX_LENGTH, is_value};
use crate::words::quoted;

const SETTLE: &str = "say which with --decimal comma or --decimal point";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub const ALL: [Self; 2] = [Self::Point, Self::Comma];

    pub fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    fn character(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// Whether this mark is in `cell`, and only between its thousands.
    fn groups(self, cell: &str) -> bool {
        let (whole, rest) = cell.split_once(self.other().character()).unwrap_or((cell, ""));
        is_grouped(whole, |c| c == self.character()) && !rest.contains(self.character())
    }

    /// `cell`, of which this is the decimal mark, as the parser needs it.
    fn plain(self, cell: &str) -> Cow<'_, str> {
        if self == Self::Point && memchr::memchr(b',', cell.as_bytes()).is_none() {
            return cell.into();
        }
        let cell = cell.replace(self.other().character(), "");
        if self == Self::Comma { cell.replace(',', ".").into() } else { cell.into() }
    }
}

/// Whether `whole` is a whole number in two or more groups, of three digits after the first.
fn is_grouped(whole: &str, is_gap: impl Fn(char) -> bool + Copy) -> bool {
    let has = |group: &str, least| {
        (least..=3).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    let groups = whole.trim_start_matches(['+', '-', '−', '–']).split_once(is_gap);
    groups.is_some_and(|(first, others)| {
        has(first, 1) && !first.starts_with('0') && others.split(is_gap).all(|group| has(group, 3))
    })
}

/// `1 234,5` as `1234,5`, whatever the kind of space.
pub fn unspaced(cell: &str) -> Option<String> {
    let is_gap = |c: char| c.is_whitespace() && !c.is_control();
    let (whole, rest) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
    let is_spaced = is_grouped(whole, is_gap) && rest.bytes().all(|byte| byte.is_ascii_digit());
    is_spaced.then(|| cell.replace(is_gap, ""))
}

/// Whether `cell` is a number under some reading of its commas, points and spaces.
pub fn is_number(cell: &str) -> bool {
    is_value(cell)
        || is_value(&cell.replacen(',', ".", 1))
        || Mark::ALL.iter().any(|mark| mark.groups(cell))
        || unspaced(cell).is_some()
}

fn as_bytes(cell: &str) -> Option<[u8; 5]> {
    bytes::read(&cell.to_lowercase())?.ok()
}

/// Whether `cell` is a whole number that has too few digits to be five bytes.
fn is_short_whole(cell: &str) -> bool {
    cell.len() < 10 && cell.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
}

fn is_bare_bytes(cell: &str) -> bool {
    cell.len() == 10 && cell.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Whether `text` is what a spreadsheet makes of bytes that it takes for a decimal: a large whole
/// number, or a small integer's bytes, which end in 00, without their leading zeros.
fn is_damaged(text: &str) -> bool {
    text.parse().is_ok_and(|n: f64| n >= 1e6 && n % 1.0 == 0.0 || n > 0.0 && n % 100.0 == 0.0)
}

/// What a cell's commas and points could mean.
enum Shape {
    /// It has none, or it is no number and is left for the parser to name.
    Plain,
    /// `0,5`: this mark is decimal.
    Decimal(Mark),
    /// `1,234`: this mark may be decimal, or may group thousands.
    Either(Mark),
    /// `1.234,5`: this mark is decimal, since the other groups thousands.
    Grouped(Mark),
}

impl Shape {
    fn of(cell: &str) -> Self {
        let mut marks = memchr::memchr2_iter(b'.', b',', cell.as_bytes());
        let Some(first) = marks.next() else { return Self::Plain };
        let mark = if cell.as_bytes()[first] == b'.' { Mark::Point } else { Mark::Comma };
        let second = marks.next();
        // A lone mark can group thousands only if just three digits follow it.
        let groups = (second.is_some() || cell.len() == first + 4) && mark.groups(cell);
        match (second, groups) {
            (None, true) => Self::Either(mark),
            (Some(_), true) => Self::Grouped(mark.other()),
            (None, false) if mark == Mark::Point || is_number(cell) => Self::Decimal(mark),
            _ => Self::Plain,
        }
    }
}

/// What is around a column, as far as it bears on its commas.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Cells,
    /// They separate cells where the comma is decimal.
    Semicolons,
    /// There is one cell and no header, so a comma might be meant to separate cells.
    Alone,
    /// Its numbers have decimal points, whatever its strings have.
    Json,
}

/// What a column has shown of how it is written.
#[derive(Clone)]
pub struct Notation {
    /// By the user, which makes the other mark one that groups thousands.
    chosen: Option<Mark>,
    setting: Setting,
    /// Whether its name says that it holds bytes, or all of its first cells do.
    is_bytes: bool,
    /// The first thing presumed about a cell, and whether the user has been told.
    presumption: Option<(String, bool)>,
    /// By [`Mark`]: whether it has stood where it can only be decimal.
    seen: [bool; 2],
    /// A cell such as `1.234`, whose mark has been taken as decimal.
    guessed: Option<(Mark, String)>,
}

impl Notation {
    pub fn new(chosen: Option<Mark>, setting: Setting) -> Self {
        Self {
            chosen,
            setting,
            is_bytes: false,
            presumption: None,
            seen: [false; 2],
            guessed: None,
        }
    }

    /// Learns from the column's name, and from `cells` that are still to be read.
    pub fn preview(&mut self, name: &str, cells: &[&str]) {
        let is_plainly_bytes = |cell: &&str| {
            let is_spaced = cell.contains(' ') && !cell.contains(',');
            as_bytes(cell).is_some() && !is_spaced && !Self::could_be_grouped(cell)
        };
        let may_be_bytes = |cell: &&str| {
            is_bare_bytes(cell)
                || !cell.starts_with("0x") && as_bytes(cell).is_some()
                || cell.contains(':')
        };
        self.is_bytes = name.to_lowercase().ends_with("_bytes")
            || self.is_bytes
            || cells.iter().any(is_plainly_bytes) && cells.iter().all(may_be_bytes);
        for cell in cells.iter().filter(|_| self.setting != Setting::Json) {
            if let Shape::Decimal(mark) = Shape::of(cell) {
                self.seen[mark as usize] |= is_number(cell);
            }
        }
        if self.setting == Setting::Alone
            && self.chosen.is_none()
            && self.seen[Mark::Comma as usize]
        {
            self.presume(|| {
                "taking commas as decimal marks; if they separate cells, give --column 1".into()
            });
        }
    }

    /// As with `127,255,255,255,255`.
    fn could_be_grouped(cell: &str) -> bool {
        Mark::Comma.groups(cell) || unspaced(cell).is_some()
    }

    fn presume(&mut self, presumption: impl FnOnce() -> String) {
        self.presumption.get_or_insert_with(|| (presumption(), false));
    }

    pub fn take_presumption(&mut self) -> Option<String> {
        let (presumption, is_told) = self.presumption.as_mut()?;
        (!std::mem::replace(is_told, true)).then(|| presumption.clone())
    }

    /// `cell` as bytes, if it is written in one of the ways that are not only for bytes.
    fn bytes(&mut self, cell: &str, is_text: bool) -> Option<String> {
        if is_bare_bytes(cell) && self.is_bytes {
            return Some(format!("0x{cell}"));
        } else if cell.contains('.') || is_short_whole(cell) {
            return None;
        }
        if let Some(doubt) = bytes::doubt(cell).filter(|_| !is_text) {
            self.presume(|| doubt);
        }
        as_bytes(cell)?;
        let is_alone = self.setting == Setting::Alone && self.chosen.is_none();
        if Self::could_be_grouped(cell) && !self.is_bytes && !is_alone {
            self.presume(|| {
                format!(
                    "taking {} as one decimal; if it is bytes, end the column's name with _bytes",
                    quoted(cell)
                )
            });
            return None;
        } else if is_alone
            && cell.split([',', ' ']).all(|item| item.bytes().all(|b| b.is_ascii_digit()))
            && cell.contains(',')
        {
            self.presume(|| {
                format!("taking {} as five bytes; if not, give --column or --decimal", quoted(cell))
            });
        }
        Some(cell.into())
    }

    /// `cell` as the parser needs it. If it `is_text`, nobody wonders whether it is bytes.
    pub fn read<'a>(&mut self, cell: &'a str, is_text: bool) -> Result<Cow<'a, str>> {
        if bytes::read_usual(cell).is_some() {
            return Ok(cell.into());
        }
        ensure!(cell.len() <= MAX_LENGTH, bad_number(cell, ParseError::TooLong));
        if let Some(bytes) = self.bytes(cell, is_text) {
            return Ok(bytes.into());
        }
        let is_solid = cell.bytes().fold(true, |all, byte| all & byte.is_ascii_graphic());
        let unspaced = if is_solid { None } else { unspaced(cell) };
        let text = match (self.decimal_mark(cell)?, unspaced) {
            (Some(mark), Some(unspaced)) => mark.plain(&unspaced).into_owned().into(),
            (Some(mark), None) => mark.plain(cell),
            (None, unspaced) => unspaced.map_or(cell.into(), Cow::from),
        };
        ensure!(
            !(self.is_bytes && is_damaged(&text)),
            "{} looks like bytes that a spreadsheet has damaged by taking them for a number; \
            write all ten digits with 0x in front, or rename the column if it holds decimals",
            quoted(cell)
        );
        Ok(text)
    }

    fn decimal_mark(&mut self, cell: &str) -> Result<Option<Mark>> {
        if self.setting == Setting::Json && cell.parse::<f64>().is_ok() {
            return Ok(None);
        }
        let (is_alone, text) = (self.setting == Setting::Alone, || quoted(cell));
        match (Shape::of(cell), self.chosen) {
            (Shape::Plain, _) => Ok(None),
            (Shape::Decimal(mark) | Shape::Grouped(mark), Some(chosen)) if mark != chosen => bail!(
                "{} has a '{}' that does not group thousands; mend it, or change --decimal",
                text(),
                mark.character()
            ),
            (_, Some(chosen)) => Ok(Some(chosen)),
            (Shape::Either(mark), None) => {
                let is_usual = (mark == Mark::Comma) == (self.setting == Setting::Semicolons);
                ensure!(
                    (is_usual || self.seen[mark as usize]) && !self.seen[mark.other() as usize],
                    "{} could be {} or {}; {SETTLE}",
                    text(),
                    mark.plain(cell),
                    mark.other().plain(cell)
                );
                self.guessed.get_or_insert_with(|| (mark, cell.into()));
                Ok(Some(mark))
            }
            (Shape::Grouped(_), None) if is_alone && cell.contains(',') => bail!(
                "{} could be one number or several cells; \
                give --decimal comma or --decimal point, or else --column 1",
                text()
            ),
            (Shape::Decimal(Mark::Comma), None) if is_alone && self.seen[Mark::Point as usize] => {
                bail!(
                    "{} has a comma, but other rows have decimal points; \
                use one mark, or --column 1 if it is two cells",
                    text()
                )
            }
            (Shape::Decimal(mark) | Shape::Grouped(mark), None) => {
                if let Some((_, earlier)) = self.guessed.as_ref().filter(|guess| guess.0 != mark) {
                    let (text, earlier) = (text(), quoted(earlier));
                    bail!(
                        "{text} puts in doubt whether the mark in {earlier} was decimal; {SETTLE}"
                    );
                }
                self.seen[mark as usize] = true;
                Ok(Some(mark))
            }
        }
    }
}
