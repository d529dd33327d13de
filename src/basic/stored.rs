//! A program as it is stored, and the numbers in it.
//!
//! Each line is its number, its length, its tokens and an ENTER. After the digits of each number come
//! a marker and five *hidden* bytes, which are all that a run uses.

use super::keywords::{BIN, DEF_FN, REM, THEN};
use super::{ENTER, characters};

const MARKER: u8 = 0x0E;

/// A number that is written in a program.
pub struct Numeral<'a> {
    pub line: u16,
    /// Which statement of that line it is in, from 1.
    pub statement: u32,
    /// As they are stored, so they may start with BIN, and have spaces or colours among them.
    pub digits: &'a [u8],
    /// `None` if the marker is missing.
    pub hidden: Option<[u8; 5]>,
}

impl Numeral<'_> {
    /// Its digits as they are listed.
    pub fn text(&self) -> String {
        let mut scanner = Scanner { rest: self.digits };
        characters::text(&Vec::from_iter(std::iter::from_fn(|| scanner.take(|_| true))))
    }
}

/// Each line of a stored `program`, as its number and its bytes. If one runs past the end, the last
/// item is that line's offset.
pub fn lines(program: &[u8]) -> impl Iterator<Item = Result<(u16, &[u8]), usize>> {
    let mut rest = program;
    std::iter::from_fn(move || {
        let whole = Some(std::mem::take(&mut rest)).filter(|whole| !whole.is_empty())?;
        let line = whole.split_first_chunk().and_then(|(&[a, b, c, d], after)| {
            let body;
            (body, rest) = after.split_at_checked(u16::from_le_bytes([c, d]).into())?;
            Some((u16::from_be_bytes([a, b]), body))
        });
        Some(line.ok_or(program.len() - whole.len()))
    })
}

/// Every number in a stored `program`, in order. The error is as in [`lines`].
pub fn numerals(program: &[u8]) -> Result<Vec<Numeral<'_>>, usize> {
    let mut numerals = Vec::new();
    for line in lines(program) {
        let (number, body) = line?;
        Scanner { rest: body }.line(number, &mut numerals);
    }
    Ok(numerals)
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    rest: &'a [u8],
}

impl<'a> Scanner<'a> {
    fn line(mut self, line: u16, numerals: &mut Vec<Numeral<'a>>) {
        let mut statement = 1;
        loop {
            self.skip_spaces();
            let start = self.rest;
            match self.take(|_| true) {
                None | Some(ENTER | REM) => return,
                Some(b':' | THEN) => statement += 1,
                Some(b'"') => self.skip_past(b'"'),
                // Each parameter has a marker and five bytes, which are room for its value.
                Some(DEF_FN) => {
                    while self.hidden().is_some() || self.take(|byte| byte != b'=').is_some() {}
                }
                Some(MARKER) => self.skip(5),
                Some(letter) if letter.is_ascii_alphabetic() => {
                    self.take_all(|byte| byte.is_ascii_alphanumeric())
                }
                Some(BIN | b'.' | b'0'..=b'9') => {
                    self.take_all(|byte| byte.is_ascii_digit() || byte == b'.');
                    if self.take(|byte| byte.eq_ignore_ascii_case(&b'e')).is_some() {
                        self.take(|byte| b"+-".contains(&byte));
                        self.take_all(|byte| byte.is_ascii_digit());
                    }
                    let digits = &start[..start.len() - self.rest.len()];
                    numerals.push(Numeral { line, statement, digits, hidden: self.hidden() });
                }
                Some(_) => {}
            }
        }
    }

    /// Takes the next byte that the ROM would heed, if it is `wanted`.
    fn take(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let mut ahead = *self;
        ahead.skip_spaces();
        let (&byte, rest) = ahead.rest.split_first().filter(|&(&byte, _)| wanted(byte))?;
        self.rest = rest;
        Some(byte)
    }

    fn take_all(&mut self, wanted: impl Fn(u8) -> bool) {
        while self.take(&wanted).is_some() {}
    }

    /// Takes a marker and its five bytes, if they are next.
    fn hidden(&mut self) -> Option<[u8; 5]> {
        self.take(|byte| byte == MARKER)?;
        let hidden = self.rest.first_chunk().copied();
        self.skip(5);
        hidden
    }

    /// Skips spaces, and control codes with their operands, as the ROM does.
    fn skip_spaces(&mut self) {
        while let [code @ ..=b' ', ..] = *self.rest
            && code != ENTER
            && code != MARKER
        {
            self.skip(1 + characters::operands(code));
        }
    }

    fn skip_past(&mut self, end: u8) {
        self.skip(
            self.rest.iter().position(|&byte| byte == end).map_or(self.rest.len(), |at| at + 1),
        );
    }

    fn skip(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }
}
