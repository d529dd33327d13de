//! Lists in JSON: objects one after another, or an array of objects, numbers or strings.
//!
//! `serde_json` reads an item at a time from a window on the text, so an array may be any length.

use std::fmt;
use std::rc::Rc;

use anyhow::{Result, anyhow, bail, ensure};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::cells::Cells;
use super::kind::{Header, Kind, Look, Record};
use super::lines::{Line, Lines, MAX_LINE, Place};
use super::totals::Totals;
use crate::number::bytes;
use crate::words::quoted;

/// Whether a list that starts with these lines is JSON. `[Angles]` is a title, and
/// `[0x82,0,0,0,0]` is five bytes.
pub fn starts(head: &[Line], notes: &mut Vec<String>) -> bool {
    let mut lines = head.iter().filter(|line| !is_idle(&line.text));
    let Some(first) = lines.next() else { return false };
    let text = first.text.trim();
    if matches!(bytes::read(&text.to_lowercase()), Some(Ok(_))) {
        if lines.next().is_some() || parse(text).is_err() {
            return false;
        }
        notes.push(format!(
            "{}: taking {} as a JSON array; if it is bytes, drop the brackets",
            first.place,
            quoted(text)
        ));
    }
    let is_item = |item: &str| {
        let word = item.trim_start().split(|c: char| !c.is_alphabetic()).next();
        matches!(word, Some("" | "null" | "NaN" | "Infinity"))
    };
    text.starts_with('{') || text.strip_prefix('[').is_some_and(is_item)
}

fn is_idle(line: &str) -> bool {
    Look::of(line) != Look::Text || line.trim_start().starts_with("//")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    NotInArray,
    BeforeItem,
    AfterItem,
}

pub struct Items {
    lines: Lines,
    totals: Totals,
    /// The window, of which `used` bytes have been read, up to `place`.
    text: String,
    used: usize,
    place: Place,
    state: State,
    /// The last item's keys.
    header: Rc<Header>,
}

impl Iterator for Items {
    type Item = Result<Kind>;

    fn next(&mut self) -> Option<Result<Kind>> {
        self.next_record().map(|record| record.map(|record| self.totals.sort(record))).transpose()
    }
}

impl Items {
    pub fn new(lines: Lines, totals: Totals) -> Self {
        let place = lines.place();
        let header = Rc::new(Header { place: place.clone(), names: Cells::default() });
        Self {
            lines,
            totals,
            text: String::new(),
            used: 0,
            place,
            state: State::NotInArray,
            header,
        }
    }

    fn next_record(&mut self) -> Result<Option<Record>> {
        use State::*;
        while self.used < self.text.len() || self.widen()? {
            let rest = &self.text[self.used..];
            let line = || rest.lines().next().unwrap_or(rest);
            let length;
            (length, self.state) = match (self.state, rest.chars().next().unwrap_or(' ')) {
                (state, c) if c.is_whitespace() => (c.len_utf8(), state),
                (NotInArray, '[') | (AfterItem, ',') => (1, BeforeItem),
                (BeforeItem | AfterItem, ']') => (1, NotInArray),
                (NotInArray, '{') | (BeforeItem, _) => return self.item().map(Some),
                (NotInArray, _) if is_idle(line()) => (line().len(), NotInArray),
                (NotInArray, _) => return Err(self.not_an_item("")),
                (AfterItem, _) => bail!("{}: put a comma before {}", self.place, quoted(line())),
            };
            self.pass(length);
        }
        let last = Place { line: self.place.line.saturating_sub(1), ..self.place.clone() };
        ensure!(self.state == NotInArray, "{last}: the JSON array is never closed; end it with ]");
        Ok(None)
    }

    fn item(&mut self) -> Result<Record> {
        let (length, [names, cells]) = loop {
            let rest = &self.text[self.used..];
            let (parsed, length) = (parse(rest), rest.len());
            // The item may go on beyond the window.
            let is_short = match &parsed {
                Ok((end, _)) => *end == length,
                Err(error) => error.is_eof() || !rest.ends_with('\n'),
            };
            if !(is_short && length <= MAX_LINE && self.widen()?) {
                break parsed.map_err(|error| self.explain(&error))?;
            }
        };
        let (place, text) = (self.place.clone(), self.text[self.used..][..length].to_owned());
        ensure!(length <= MAX_LINE, self.too_long());
        if names != self.header.names {
            self.header = Rc::new(Header { place: place.clone(), names });
        }
        if self.state == State::BeforeItem {
            self.state = State::AfterItem;
        }
        self.pass(length);
        Ok(Record { place, text, cells, header: Rc::clone(&self.header) })
    }

    fn pass(&mut self, length: usize) {
        self.place.line += self.text[self.used..][..length].matches('\n').count() as u64;
        self.used += length;
    }

    /// Doubles what is left in the window, so that a long item is tried only a few times.
    fn widen(&mut self) -> Result<bool> {
        self.text.drain(..std::mem::take(&mut self.used));
        let before = self.text.len();
        while self.text.len() <= 2 * before && self.lines.append_to(&mut self.text)? {}
        Ok(self.text.len() > before)
    }

    fn explain(&self, error: &serde_json::Error) -> anyhow::Error {
        let (rest, lines_on) = (&self.text[self.used..], error.line().saturating_sub(1));
        let place = Place { line: self.place.line + lines_on as u64, ..self.place.clone() };
        let line = rest.lines().nth(lines_on).unwrap_or("");
        let near = line.bytes().skip(error.column().saturating_sub(2)).take(4);
        let near = String::from_iter(near.map(char::from)).to_lowercase();
        if error.is_eof() && rest.len() > MAX_LINE {
            self.too_long()
        } else if near.contains("nan") || near.contains("inf") {
            anyhow!(
                "{place}: neither JSON nor the Spectrum has NaN or Infinity; \
                write a finite number, or for a result its report, \"error:6\" or \"error:A\""
            )
        } else {
            let cause = error.to_string();
            let cause = cause.split(" at line").next().unwrap_or("");
            self.not_an_item(&format!(" ({cause} on line {})", place.line))
        }
    }

    fn not_an_item(&self, cause: &str) -> anyhow::Error {
        let start = quoted(self.text[self.used..].lines().next().unwrap_or(""));
        let (what, cure) = match self.state {
            State::NotInArray => ("object", "put a whole one on each line"),
            _ => ("object, number or string", "mend it"),
        };
        anyhow!("{}: {start} is not a JSON {what}{cause}; {cure}", self.place)
    }

    fn too_long(&self) -> anyhow::Error {
        anyhow!("{}: a row is longer than the limit of {MAX_LINE} bytes; shorten it", self.place)
    }
}

/// The length, keys and values of the item that starts `text`. Any but an object is an x.
fn parse(text: &str) -> serde_json::Result<(usize, [Cells; 2])> {
    let mut json = serde_json::Deserializer::from_str(text);
    let item = <&RawValue as serde::Deserialize>::deserialize(&mut json)?;
    let mut entries = Entries::default();
    match text.starts_with('{') {
        true => item.deserialize_map(&mut entries)?,
        false => entries.push("x", item),
    }
    Ok((item.get().len(), entries.0))
}

/// An object's keys and values, in order and with any repeats.
#[derive(Default)]
struct Entries([Cells; 2]);

impl Entries {
    fn push(&mut self, key: &str, value: &RawValue) {
        // A number keeps its digits, so that it is rounded once.
        let is_text = value.get().starts_with(['"', 'n']);
        let text = is_text.then(|| serde_json::from_str::<Option<String>>(value.get()).ok());
        let text = text.flatten().map(Option::unwrap_or_default);
        self.0[0].push(key);
        self.0[1].push(text.as_deref().unwrap_or(value.get()));
    }
}

impl<'a> Visitor<'a> for &mut Entries {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<(), M::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.push(&key, value);
        }
        Ok(())
    }
}
