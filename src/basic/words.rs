//! Telling keywords from names in a run of letters, as in `FORi=aTOb` or `total`.

use std::collections::HashMap;

use super::keywords::{self, BIN, LINE, Role, THEN};

/// The most characters of a name that are looked at.
const LONGEST_NAME: usize = 64;
/// How many ways of splitting one run of letters are tried.
const PATIENCE: u32 = 200;

/// What is known of a program's variables.
#[derive(Default)]
pub struct Names {
    /// The names that have more than one letter. Each is kept as it was first spelt, under that name
    /// in lower case.
    long: HashMap<String, String>,
    /// The letters of the strings that VAL is applied to, which must therefore hold expressions.
    pub formulas: Vec<u8>,
}

impl Names {
    pub fn add(&mut self, name: &str) {
        // The ROM ignores spaces in a name, so it may be written with them or without.
        for spelling in [name.to_string(), name.replace(' ', "")] {
            self.long.entry(spelling.to_ascii_lowercase()).or_insert(spelling);
        }
    }
}

/// What some text starts with, and the text after that.
#[derive(Clone, Copy)]
pub enum Word<'a> {
    Keyword(u8, &'a str),
    /// A name or a number.
    Plain(&'a str),
}

/// A whole run of letters and digits, which could not be split. It is a keyword only if it is nothing else.
pub fn unsplit(text: &str, may_be_keyword: bool) -> Option<Word<'_>> {
    if text.starts_with(|c| is_digit(c) || c == '.') {
        return Some(Word::Plain(after_number(text)));
    }
    let is_whole = |&(_, after): &(u8, &str)| after.len() <= after_word(text).len();
    let keyword =
        Role::Operand.starting(text).into_iter().find(is_whole).filter(|_| may_be_keyword);
    let plain = Some(after_word(text)).filter(|after| after.len() < text.len()).map(Word::Plain);
    keyword.map(|(keyword, after)| Word::Keyword(keyword, after)).or(plain)
}

/// Looks ahead through a run of letters and digits, for a way to split it that the grammar allows.
pub struct Splitter<'n> {
    names: &'n Names,
    patience: u32,
}

impl<'n> Splitter<'n> {
    pub fn new(names: &'n Names) -> Self {
        Self { names, patience: PATIENCE }
    }

    /// The word that `text` starts with, where a value is due. A known name comes before a keyword,
    /// and a keyword before a name of one letter.
    pub fn operand<'a>(&mut self, text: &'a str) -> Option<Word<'a>> {
        self.patience = self.patience.checked_sub(1)?;
        text.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(())?;
        let keywords = Role::Operand.starting(text);
        let letters = text
            .bytes()
            .take(LONGEST_NAME)
            .take_while(|&it| it.is_ascii_alphanumeric() || it == b' ');
        for length in (2..=letters.count()).rev() {
            let (name, after) = text.split_at(length);
            let Some(spelling) = self.names.long.get(&name.to_ascii_lowercase()) else { continue };
            let keyword = keywords.iter().find(|(_, other)| *other == after);
            let is_name = match keyword {
                _ if after.starts_with(['$', '(']) && !keywords.is_empty() => false,
                // A program may have its own `pi` or `len`. Where either would do, it is the keyword
                // only in capitals.
                Some(&(keyword, _))
                    if keywords::is_value(keyword) || after.trim_start().starts_with('-') =>
                {
                    name == spelling || name != name.to_ascii_uppercase()
                }
                Some(_) => !starts_value(after),
                None => true,
            };
            if is_name && self.can_follow_value(after) {
                return Some(Word::Plain(after));
            }
        }
        let fits = |&(keyword, after): &(u8, &str)| match keywords::is_value(keyword) {
            true => self.can_follow_value(after),
            false if keyword == BIN => self.can_follow_value(after.trim_start_matches(is_digit)),
            false => self.can_be_value(after),
        };
        let keyword =
            keywords.into_iter().find(fits).map(|(keyword, after)| Word::Keyword(keyword, after));
        keyword.or_else(|| self.can_follow_value(&text[1..]).then(|| Word::Plain(&text[1..])))
    }

    /// Whether the rest of a run can come directly after a value.
    fn can_follow_value(&mut self, rest: &str) -> bool {
        after_word(rest) == rest
            || Role::Operator.starting(rest).into_iter().any(|(keyword, after)| match keyword {
                THEN => after_word(after) == after || !Role::Statement.starting(after).is_empty(),
                _ => self.can_be_value(after),
            })
    }

    /// Whether the rest of a run can come where a value is due.
    fn can_be_value(&mut self, rest: &str) -> bool {
        match rest.starts_with(is_digit) {
            true => self.can_follow_value(after_number(rest)),
            false => after_word(rest) == rest || self.operand(rest).is_some(),
        }
    }
}

pub fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// Whether `text` goes on with a value, and not with an operator or the end of an item.
pub fn starts_value(text: &str) -> bool {
    let text = text.trim_start();
    let is_operator = |(keyword, after): (u8, &str)| {
        keyword > BIN && keyword != LINE && after_word(after) == after
    };
    text.starts_with(|c: char| c.is_ascii_alphanumeric() || ".\"(".contains(c))
        && !Role::Operator.starting(text).into_iter().any(is_operator)
}

/// The part of `text` that comes before its tail `after`.
pub fn before<'a>(text: &'a str, after: &str) -> &'a str {
    &text[..text.len() - after.len()]
}

pub fn after_word(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_alphanumeric())
}

fn after_number(text: &str) -> &str {
    let rest = text.trim_start_matches(|c| is_digit(c) || c == '.');
    let power =
        rest.strip_prefix(['e', 'E']).map(|power| power.strip_prefix(['+', '-']).unwrap_or(power));
    power
        .filter(|power| power.starts_with(is_digit))
        .map_or(rest, |power| power.trim_start_matches(is_digit))
}
