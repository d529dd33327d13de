//! A program as people save it: lines of text, each with its number.

use std::ops::RangeInclusive;

use super::encoding::decoded;
use super::keywords::{Role, THEN, token};
use super::tokeniser::{self, Foreign, Names, Tokens};

const NUMBERS: RangeInclusive<u16> = 1..=9999;
const RND: u8 = token("RND");
const FOR: u8 = token("FOR");
const NEXT: u8 = token("NEXT");
/// More bytes than a Spectrum has for a program.
const ROOM: usize = 48 * 1024;

pub struct Listing {
    /// In the order of the file.
    pub lines: Vec<Line>,
    /// Whether the file has no line numbers, so that its lines have been numbered 1, 2 and so on.
    pub is_unnumbered: bool,
}

pub struct Line {
    pub number: u16,
    pub source: Source,
    /// What follows the number, with places in the source's text.
    pub tokens: Tokens,
}

/// A line of the file, joined with any that continue it.
#[derive(Clone, Debug)]
pub struct Source {
    /// Which line of the file it starts on, from 1.
    pub row: usize,
    pub text: String,
}

/// Something wrong at a place in a line of text.
#[derive(Debug, thiserror::Error)]
#[error("line {} of the file, column {}: {cause}", line.row, line.text[..*at].chars().count() + 1)]
pub struct Flaw {
    pub line: Source,
    /// The offset in the line's text.
    pub at: usize,
    pub cause: String,
}

#[derive(Debug, thiserror::Error)]
pub enum ListingError {
    #[error("it has no lines of BASIC")]
    Empty,
    #[error("it is neither text nor a TAP, TZX or +3DOS file")]
    Binary,
    #[error(transparent)]
    Flaw(#[from] Flaw),
}

impl Listing {
    pub fn read(bytes: &[u8]) -> Result<Self, ListingError> {
        let mut sources = sources(&decoded(bytes).ok_or(ListingError::Binary)?);
        let is_numbered =
            |source: &Source| source.text.trim_start().starts_with(|c: char| c.is_ascii_digit());
        // A listing that was copied from a session may end with the command that ran it.
        sources.pop_if(|last| last.text.trim().eq_ignore_ascii_case("run"));
        let is_unnumbered = !sources.iter().any(is_numbered);

        // A name may be used above the line that assigns to it, so the first pass only finds names.
        let (mut names, mut lines) = (Names::default(), Vec::new());
        for _ in 0..2 {
            lines.clear();
            let mut size = 0;
            for (count, source) in (1..).zip(&sources) {
                let line = Line::read(source, is_unnumbered.then_some(count), &mut names)?;
                size += 5 + line.tokens.bytes.len();
                if size > ROOM {
                    return Err(source
                        .flaw(0, "by here the program is larger than a Spectrum's 48K")
                        .into());
                }
                lines.push(line);
            }
        }
        if lines.is_empty() { Err(ListingError::Empty) } else { Ok(Self { lines, is_unnumbered }) }
    }
}

impl Line {
    /// `given` is its number, if the listing has none of its own.
    fn read(source: &Source, given: Option<u16>, names: &mut Names) -> Result<Self, Flaw> {
        let text = source.text.trim_start();
        let body = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let (start, digits) = (source.text.len() - text.len(), &text[..text.len() - body.len()]);
        let number = given.or(digits.parse().ok()).filter(|number| NUMBERS.contains(number));
        let number = number.ok_or_else(|| match digits {
            "" => source
                .flaw(start, "it has no line number; to carry on the line above, end that with \\"),
            _ => source.flaw(start, "a line number must be from 1 to 9999"),
        })?;
        // LIST shows the current line with a cursor after its number.
        let body = body.strip_prefix('>').unwrap_or(body).trim_start();
        let offset = source.text.len() - body.len();
        let mut tokens = tokeniser::statements(body, names)
            .map_err(|Foreign(at)| source.flaw(offset + at, "a Spectrum has no such character"))?;
        tokens.places.iter_mut().for_each(|place| *place += offset);
        Ok(Self { number, source: source.clone(), tokens })
    }

    /// The bytes that are typed to enter it, without the ENTER.
    pub fn typed(&self) -> Vec<u8> {
        [self.number.to_string().as_bytes(), &self.tokens.bytes].concat()
    }

    /// What is wrong, if the ROM has stopped at this `offset` in the typed bytes for a common slip.
    pub fn slip(&self, offset: usize) -> Option<&'static str> {
        let bytes = &self.tokens.bytes;
        let (before, after) =
            bytes.split_at(offset.saturating_sub(self.number.to_string().len()).min(bytes.len()));
        let statement = before.rsplit(|&byte| matches!(byte, b':' | THEN)).next()?.trim_ascii();
        let word = [statement, after].concat().to_ascii_lowercase();
        let is_next = |word: &[u8]| after.to_ascii_lowercase().trim_ascii().starts_with(word);
        Some(match statement {
            [_] if word.starts_with(b"end") => "a Spectrum has STOP in place of END",
            [b'0'..=b'9'] => "THEN needs GO TO before a line number",
            [letter] if letter.is_ascii_alphabetic() => {
                "a statement must start with a keyword, such as LET"
            }
            [.., RND] if is_next(b"(") => "RND takes no argument",
            _ if is_next(b"else") || is_next(b"mod") => "a Spectrum has no ELSE and no MOD",
            [FOR | NEXT, ..]
                if statement.len() < 3 || is_next(b"=") && !statement.contains(&b'=') =>
            {
                "a loop's variable must be named, with a single letter"
            }
            [.., a, b] if a.is_ascii_alphabetic() && b.is_ascii_alphabetic() && is_next(b"$") => {
                "a string's name must be a single letter"
            }
            _ => return None,
        })
    }

    /// A flaw at this `offset` in the [typed](Self::typed) bytes.
    pub fn flaw(&self, offset: usize, cause: impl Into<String>) -> Flaw {
        let index = offset.saturating_sub(self.number.to_string().len());
        self.source
            .flaw(self.tokens.places.get(index).copied().unwrap_or(self.source.text.len()), cause)
    }
}

impl Source {
    fn flaw(&self, at: usize, cause: impl Into<String>) -> Flaw {
        Flaw { line: self.clone(), at, cause: cause.into() }
    }
}

/// The lines of `text` that hold BASIC. Blank lines, `#` comments and Markdown's fences are left out.
fn sources(text: &str) -> Vec<Source> {
    let (mut sources, mut goes_on) = (Vec::<Source>::new(), false);
    for (row, line) in (1..).zip(text.lines()) {
        let is_skipped = line.trim().is_empty()
            || ["#", "```"].iter().any(|mark| line.trim_start().starts_with(mark));
        let ends_open = (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
        let part = line[..line.len() - usize::from(ends_open)].replace(['\t', '\u{A0}'], " ");
        match sources.last_mut() {
            Some(last) if goes_on && !is_whole_line(line) => last.text += &part,
            _ if is_skipped => continue,
            _ => sources.push(Source { row, text: part }),
        }
        goes_on = ends_open;
    }
    sources
}

/// Whether `text` has a number and then a statement. A backslash above it is only a picture's edge.
fn is_whole_line(text: &str) -> bool {
    let body = text.trim_start().strip_prefix(|c: char| c.is_ascii_digit());
    let body =
        body.map(|body| body.trim_start_matches(|c: char| c.is_ascii_digit() || " >".contains(c)));
    body.is_some_and(|body| !Role::Statement.starting(body).is_empty())
}
