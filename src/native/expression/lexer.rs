//! Text to tokens, in any letter case and with any spaces between them.

use core::ops::Range;

use super::error::excerpt;
use super::{Action, Constant, Mistake, SyntaxError};
use crate::native::forms::restack;
use crate::native::mul;
use crate::native::tables::PI;
use crate::native::typed::typed_with;
use crate::{Function, Number, Operator, Outcome, Report};

#[derive(Clone, Copy)]
pub enum Token {
    Action(Action),
    Open,
    Close,
}

/// What a word or a sign stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Token(Token),
    Rnd,
    Bin,
}

/// Each comes before any that is the start of it.
fn vocabulary() -> impl Iterator<Item = (&'static str, Meaning)> {
    use Operator::*;
    let operators = [
        ("+", Add),
        ("-", Sub),
        ("−", Sub),
        ("–", Sub),
        ("**", Pow),
        ("*", Mul),
        ("/", Div),
        ("^", Pow),
        ("↑", Pow),
        ("<=", Le),
        (">=", Ge),
        ("<>", Ne),
        ("<", Lt),
        (">", Gt),
        ("=", Eq),
        ("and", And),
        ("or", Or),
    ];
    let functions = Function::ALL.iter().chain(&[Function::Abs, Function::Sgn, Function::Not]);
    let pi = Action::Constant(Constant::Pi, Ok(PI));
    (operators.into_iter().map(|(word, operator)| (word, Action::Binary(operator))))
        .chain(functions.map(|&function| (function.name(), Action::Unary(function))))
        .chain([("pi", pi), ("π", pi), ("Π", pi), ("x", Action::Variable)])
        .map(|(word, action)| (word, Token::Action(action)))
        .chain([("(", Token::Open), (")", Token::Close)])
        .map(|(word, token)| (word, Meaning::Token(token)))
        .chain([("rnd", Meaning::Rnd), ("bin", Meaning::Bin)])
}

const STATEMENTS: &str = "print let for next if then to step go goto gosub input rem dim def plot \
    draw poke randomize run stop";

/// Text that is copied from a page may have a real minus sign, or a dash.
const MINUSES: &[char] = &['-', '−', '–'];

/// Whether `text` is one decimal as BASIC reads it, with or without a sign.
///
/// [`typed`](crate::native::typed) gives a report both for nonsense and for a decimal that is too
/// big. This tells the two apart.
pub fn is_decimal(text: &str) -> bool {
    let text = text.trim_matches(' ');
    let mut lexer =
        Lexer::new(text.strip_prefix(['+', '-']).unwrap_or(text).trim_start_matches(' '));
    text.is_ascii() && lexer.decimal().is_ok() && lexer.rest.is_empty()
}

pub struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    seed: u32,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, seed: 0 }
    }

    /// The next token, and where it is.
    pub fn next(&mut self) -> Result<Option<(Token, Range<usize>)>, SyntaxError> {
        self.rest = self.rest.trim_start();
        let start = self.place();
        let constant = |kind, value| Token::Action(Action::Constant(kind, value));
        let token = if self.rest.is_empty() {
            return Ok(None);
        } else if self.rest.starts_with(|c: char| c == '.' || c.is_ascii_digit()) {
            constant(Constant::Decimal, self.decimal()?)
        } else {
            self.check_word()?;
            let (meaning, rest) = first_word(self.rest).ok_or_else(|| self.stray())?;
            self.rest = rest;
            match meaning {
                Meaning::Token(token) => token,
                Meaning::Rnd => constant(Constant::Exact, self.random()),
                Meaning::Bin => constant(Constant::Exact, self.binary()),
            }
        };
        Ok(Some((token, start..self.text[..self.place()].trim_end().len())))
    }

    fn place(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// As on a Spectrum, spaces may stand inside it anywhere but after a digit of the whole part
    /// or of the power.
    fn decimal(&mut self) -> Result<Outcome, SyntaxError> {
        let (start, is_digit) = (self.place(), |c: char| c.is_ascii_digit());
        self.rest = self.rest.trim_start_matches(is_digit);
        if let Some(fraction) = self.rest.strip_prefix('.') {
            self.rest = fraction.trim_start_matches(|c| is_digit(c) || c == ' ');
        }
        let mut has_digits = self.text[start..self.place()].contains(is_digit);
        if let Some(power) = self.rest.strip_prefix(['e', 'E']) {
            let power = power.trim_start_matches(' ');
            let unsigned = power.strip_prefix('+').or(power.strip_prefix(MINUSES));
            let digits = unsigned.unwrap_or(power).trim_start_matches(' ');
            has_digits &= digits.starts_with(is_digit);
            self.rest = digits.trim_start_matches(is_digit);
        }
        let at = start..self.place();
        // The ROM could overflow before it came to the flaw, but this is no number all the same.
        match has_digits {
            true => Ok(typed_with(&self.text[at], MINUSES)),
            false => Err(SyntaxError::new(self.text, at, Mistake::Digits)),
        }
    }

    /// BIN ($2C9B). With no digits it is 0.
    fn binary(&mut self) -> Outcome {
        let digits = self.rest;
        self.rest = digits.trim_start_matches(['0', '1', ' ']);
        let mut bits =
            digits[..digits.len() - self.rest.len()].chars().filter_map(|c| c.to_digit(2));
        let value = bits.try_fold(0_u16, |value, bit| Some(value.checked_mul(2)? | bit as u16));
        value.map(|value| Number::small(value.into())).ok_or(Report::NUMBER_TOO_BIG)
    }

    /// RND ($25F8): Lehmer's generator, modulo 65537.
    fn random(&mut self) -> Outcome {
        self.seed = (self.seed + 1) * 75 % 65537 - 1;
        mul(restack(Number::small(self.seed as i32)), Number::from_bits(0x71_00000000))
    }

    /// Refuses a run of letters that is not wholly keywords, so that `sinh` is not `SIN h`.
    fn check_word(&self) -> Result<(), SyntaxError> {
        let after = self.rest.trim_start_matches(|c: char| c.is_alphabetic() || c == '$');
        let word = &self.rest[..self.rest.len() - after.len()];
        let mut left = word;
        while let Some((_, rest)) = first_word(left) {
            left = rest;
        }
        let is_statement = STATEMENTS.split(' ').any(|known| known.eq_ignore_ascii_case(word));
        let mistake = match word {
            _ if left.is_empty() => return Ok(()),
            _ if word.contains('$') => Mistake::String,
            _ if is_statement => Mistake::Statement(excerpt(word)),
            _ => Mistake::Name(excerpt(word)),
        };
        Err(self.error(word, mistake))
    }

    fn stray(&self) -> SyntaxError {
        let sign = &self.rest[..self.rest.chars().next().map_or(0, char::len_utf8)];
        let mistake = match sign {
            "\"" => Mistake::String,
            ":" => Mistake::Statement(excerpt("a colon")),
            ";" => Mistake::Statement(excerpt("a semicolon")),
            "," => Mistake::Comma,
            _ => Mistake::Sign,
        };
        self.error(sign, mistake)
    }

    /// A `mistake` in the `next` part of the text.
    fn error(&self, next: &str, mistake: Mistake) -> SyntaxError {
        SyntaxError::new(self.text, self.place()..self.place() + next.len(), mistake)
    }
}

/// The word or sign that `text` starts with, and what follows it. `< =` is `<=`.
fn first_word(text: &str) -> Option<(Meaning, &str)> {
    vocabulary().find_map(|(word, meaning)| {
        let rest = word.chars().try_fold(text, |rest, wanted| {
            let rest = if wanted.is_alphabetic() { rest } else { rest.trim_start() };
            rest.strip_prefix(|found: char| found.eq_ignore_ascii_case(&wanted))
        });
        Some((meaning, rest?))
    })
}
