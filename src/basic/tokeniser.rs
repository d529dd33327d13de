//! Text to the bytes that typing it would give, with one byte for each keyword.
//!
//! On a Spectrum a keyword is a key, so a variable may be called `total` or `pin`. In a file the two
//! look alike, and spaces may be missing too. So the tokeniser follows enough of the grammar to know
//! which [`Role`] is due, and it knows the [`Names`] that the program assigns to. Whether the result
//! makes sense is for the ROM to say.

use super::keywords::{self, BIN, LINE, REM, Role, THEN, token};
pub use super::words::Names;
use super::words::{Splitter, Word, after_word, before, is_digit, starts_value, unsplit};
use super::{characters, escapes};

/// The bytes of some text.
#[derive(Default)]
pub struct Tokens {
    pub bytes: Vec<u8>,
    /// Where in the text each of them came from.
    pub places: Vec<usize>,
}

/// A character that the Spectrum does not have, and where it is in the text.
#[derive(Debug)]
pub struct Foreign(pub usize);

/// What the grammar has next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    Keyword(Role),
    /// A variable that LET, READ or INPUT assigns to.
    Target,
}

const STATEMENT: Due = Due::Keyword(Role::Statement);
const OPERAND: Due = Due::Keyword(Role::Operand);
const OPERATOR: Due = Due::Keyword(Role::Operator);
const VAL: u8 = token("VAL");
const LET: u8 = token("LET");
const TAKE_LISTS: [u8; 2] = [token("READ"), token("INPUT")];

/// Tokenises one or more statements, and adds the variables that they assign to `names`.
pub fn statements(text: &str, names: &mut Names) -> Result<Tokens, Foreign> {
    Tokeniser::new(text, names, STATEMENT).finish()
}

pub fn expression(text: &str, names: &mut Names) -> Result<Tokens, Foreign> {
    Tokeniser::new(text, names, OPERAND).finish()
}

/// The bytes of a numeric expression whose only variable is x, without its spaces. With no names to
/// look out for, every keyword is taken wherever it stands.
pub fn numeric(text: &str) -> Vec<u8> {
    let text = String::from_iter(text.split_whitespace()).to_ascii_lowercase().replace("**", "^");
    let (mut rest, mut bytes) = (text.chars(), Vec::new());
    loop {
        let keywords = [Role::Operand, Role::Operator].map(|role| role.starting(rest.as_str()));
        if let Some(&(keyword, after)) = keywords.iter().flatten().next() {
            bytes.push(keyword);
            rest = after.chars();
        } else if let Some(character) = rest.next() {
            bytes.push(characters::code(character).unwrap_or(b'?'));
        } else {
            return bytes;
        }
    }
}

/// The bytes of text that has no keywords, such as the inside of a string. It may have escapes.
pub fn plain(text: &str) -> Result<Vec<u8>, Foreign> {
    let mut names = Names::default();
    let mut tokeniser = Tokeniser::new(text, &mut names, OPERAND);
    while !tokeniser.rest.is_empty() {
        tokeniser.character()?;
    }
    Ok(tokeniser.tokens.bytes)
}

struct Tokeniser<'a> {
    text: &'a str,
    rest: &'a str,
    names: &'a mut Names,
    tokens: Tokens,
    due: Due,
    /// The keyword of the present statement, and how many brackets are open in it.
    statement: u8,
    brackets: usize,
    /// Whether it is inside a string that is meant for VAL, which can only be an expression.
    is_in_val: bool,
}

impl<'a> Tokeniser<'a> {
    fn new(text: &'a str, names: &'a mut Names, due: Due) -> Self {
        let (tokens, statement, brackets, is_in_val) = Default::default();
        Self { text, rest: text, names, tokens, due, statement, brackets, is_in_val }
    }

    fn finish(mut self) -> Result<Tokens, Foreign> {
        while !self.rest.is_empty() {
            self.step()?;
        }
        self.drop_spaces();
        Ok(self.tokens)
    }

    fn step(&mut self) -> Result<(), Foreign> {
        let rest = self.rest;
        let word = match self.due {
            Due::Keyword(Role::Operand) => Splitter::new(self.names).operand(rest),
            Due::Keyword(role) => {
                role.starting(rest).first().map(|&(token, after)| Word::Keyword(token, after))
            }
            Due::Target => self.target(),
        };
        match word.or_else(|| unsplit(rest, self.due != STATEMENT)) {
            Some(Word::Keyword(keyword, after)) => self.keyword(keyword, after),
            Some(Word::Plain(after)) => {
                while self.rest.len() > after.len() {
                    self.character()?;
                }
                self.due = OPERATOR;
                Ok(())
            }
            None => self.sign(),
        }
    }

    /// The variable that is due. In INPUT, a keyword such as LINE or AT may come in its place.
    fn target(&mut self) -> Option<Word<'a>> {
        let rest = self.rest;
        rest.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(())?;
        let after = match self.statement {
            LET => rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == ' '),
            _ => after_word(rest),
        };
        let name = before(rest, after).trim_end();
        let is_item = |&(keyword, after): &(u8, &str)| {
            let is_line = keyword == LINE && after.get(1..2) == Some("$");
            let is_placing = keywords::is_colour(keyword)
                || matches!(keywords::spelling(keyword), Some("AT" | "TAB"));
            is_line
                || (after_word(after) == after || is_placing && after.starts_with(is_digit))
                    && starts_value(after)
        };
        let item = Role::Operand
            .starting(rest)
            .into_iter()
            .find(is_item)
            .filter(|_| self.statement != LET);
        if let Some((keyword, after)) = item {
            return Some(Word::Keyword(keyword, after));
        } else if name.len() > 1 {
            self.names.add(name);
        }
        Some(Word::Plain(&rest[name.len()..]))
    }

    fn keyword(&mut self, keyword: u8, after: &'a str) -> Result<(), Foreign> {
        // A Spectrum shows spaces round a keyword, but does not store them.
        self.drop_spaces();
        if let Some((digits, after)) = hexadecimal(after).filter(|_| keyword == BIN) {
            self.due = OPERATOR;
            self.put(digits.as_bytes(), after);
            return Ok(());
        }
        let after = if keyword == REM {
            after.strip_prefix(' ').unwrap_or(after)
        } else {
            after.trim_start_matches(' ')
        };
        self.put(&[keyword], after);
        if self.due == STATEMENT {
            (self.statement, self.brackets) = (keyword, 0);
        }
        self.due = match keyword {
            THEN => STATEMENT,
            _ if keyword == LET || TAKE_LISTS.contains(&keyword) => Due::Target,
            _ if keywords::is_value(keyword) || keyword == BIN => OPERATOR,
            _ => OPERAND,
        };
        while keyword == REM && !self.rest.is_empty() {
            // A remark is never run, so it may be in any alphabet.
            if self.character().is_err() {
                let mut characters = self.rest.chars();
                characters.next();
                self.put(b"?", characters.as_str());
            }
        }
        Ok(())
    }

    /// Takes back any spaces that have just been added.
    fn drop_spaces(&mut self) {
        while self.tokens.places.pop_if(|at| self.text[*at..].starts_with(' ')).is_some() {
            self.tokens.bytes.pop();
        }
    }

    /// Takes anything but a word or a number.
    fn sign(&mut self) -> Result<(), Foreign> {
        if let Some(after) = self.rest.strip_prefix("**") {
            self.due = OPERAND;
            self.put(b"^", after);
            return Ok(());
        }
        let takes_list = TAKE_LISTS.contains(&self.statement) && self.brackets == 0;
        let mut latest = self.tokens.bytes.iter().rev().filter(|&&byte| byte != b' ');
        let latest = [(); 3].map(|()| latest.next().map_or(0, u8::to_ascii_lowercase));
        let follows_val = match latest {
            [b'=', b'$', letter] => self.names.formulas.contains(&letter),
            [last, ..] => last == VAL,
        };
        self.due = match self.character()? {
            b'"' if std::mem::take(&mut self.is_in_val) => OPERATOR,
            // Two quotes together would be a quote inside the string.
            b'"' if follows_val
                && self.rest.split_once('"').is_some_and(|(_, after)| !after.starts_with('"')) =>
            {
                self.is_in_val = true;
                OPERAND
            }
            b'"' => {
                while !self.rest.is_empty() && self.character()? != b'"' {}
                OPERATOR
            }
            b':' => STATEMENT,
            b',' | b';' | b'\'' if takes_list => Due::Target,
            b'(' => {
                self.brackets += 1;
                OPERAND
            }
            b')' => {
                self.brackets = self.brackets.saturating_sub(1);
                OPERATOR
            }
            b'$' => {
                let is_new = latest[1] == VAL && !self.names.formulas.contains(&latest[0]);
                self.names.formulas.extend(is_new.then_some(latest[0]));
                OPERATOR
            }
            ..=b' ' => self.due,
            _ => OPERAND,
        };
        Ok(())
    }

    /// Takes one character or escape, and gives its first byte.
    fn character(&mut self) -> Result<u8, Foreign> {
        let (mut characters, at) = (self.rest.chars(), self.text.len() - self.rest.len());
        let (bytes, after) = match escapes::read(self.rest) {
            Some(escape) => escape,
            None => (
                vec![characters.next().and_then(characters::code).ok_or(Foreign(at))?],
                characters.as_str(),
            ),
        };
        self.put(&bytes, after);
        Ok(bytes[0])
    }

    /// Adds `bytes`, which stand for all the text that comes before `after`.
    fn put(&mut self, bytes: &[u8], after: &'a str) {
        self.tokens.places.extend(bytes.iter().map(|_| self.text.len() - self.rest.len()));
        self.tokens.bytes.extend(bytes);
        self.rest = after;
    }
}

/// zmakebas lets a number such as `0x1F` follow BIN. This is its value in decimal, and the rest.
fn hexadecimal(text: &str) -> Option<(String, &str)> {
    let digits = text.trim_start().strip_prefix("0x")?;
    let after = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    Some((u32::from_str_radix(before(digits, after), 16).ok()?.to_string(), after))
}
