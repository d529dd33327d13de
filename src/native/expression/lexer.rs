//! Text to tokens, in any letter case and with any spaces between them.

use std::ops::Range;

use super::{Action, Constant, SyntaxError};
use crate::native::forms::restack;
use crate::native::tables::PI;
use crate::native::{mul, typed};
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

const RUN: &str = "put the program in a file for spectrum-sin run";
const STRINGS: &str = "strings are not covered; give a numeric expression, or put the program in a file for spectrum-sin run";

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
        if let Some(power) = self.rest.strip_prefix(['e', 'E']) {
            let power = power.trim_start_matches(' ');
            let power =
                power.strip_prefix(['+', '-', '−', '–']).unwrap_or(power).trim_start_matches(' ');
            self.rest = power.trim_start_matches(is_digit);
        }
        let at = start..self.place();
        let digits = self.text[at.clone()].replace(['−', '–'], "-");
        // The ROM could overflow before it came to the flaw, but this is no number all the same.
        match digits.replace(' ', "").parse::<f64>() {
            Ok(_) => Ok(typed(&digits)),
            Err(_) => Err(SyntaxError { cause: "this number needs more digits".into(), at }),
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
        let cause = match word {
            _ if left.is_empty() => return Ok(()),
            _ if word.contains('$') => STRINGS.into(),
            _ if STATEMENTS.split(' ').any(|known| known.eq_ignore_ascii_case(word)) => {
                format!("{word} belongs to a statement; give the expression alone, or {RUN}")
            }
            _ => format!(
                "{word} is not one of the numeric keywords, and the only variable is x; for others, {RUN}"
            ),
        };
        Err(SyntaxError { cause, at: self.place()..self.place() + word.len() })
    }

    fn stray(&self) -> SyntaxError {
        let character = self.rest.chars().next().unwrap_or_default();
        let cause = match character {
            '"' => STRINGS,
            ':' | ';' => {
                "this belongs to a statement; give one expression alone, or put the program in a file for spectrum-sin run"
            }
            ',' => "BASIC has a decimal point, and its functions take one argument",
            _ => "BASIC has no such sign",
        };
        SyntaxError { cause: cause.into(), at: self.place()..self.place() + character.len_utf8() }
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
