//! Expressions as the user gave them, and pointing at a place in one.

use std::ops::Range;

use anyhow::Result;

use super::text::printable;
use crate::native::expression::{Expression, Mistake, SyntaxError};
use crate::words::quoted;

/// How many characters are shown on each side of the start of the place.
const REACH: usize = 36;

#[derive(Debug, thiserror::Error)]
#[error("bad expression {}, {cause}", quoted(.text))]
pub struct BadExpression {
    text: String,
    at: Range<usize>,
    cause: String,
}

impl BadExpression {
    /// The library's error, with the command that would help.
    fn new(text: &str, error: &SyntaxError) -> Self {
        let advice = match error.mistake {
            Mistake::NoValue => "; give it one with eval --expr",
            mistake if mistake.needs_program() => ", with spectrum-sin run",
            _ => "",
        };
        Self { text: text.into(), at: error.at(), cause: format!("{error}{advice}") }
    }

    pub fn pointer(&self) -> String {
        pointer(&self.text, &self.at)
    }
}

/// The expressions in a line that may have been pasted from a program.
pub fn parse_pasted(text: &str) -> Result<Vec<Expression>> {
    let items = Expression::parse_pasted(text).map_err(|error| BadExpression::new(text, &error))?;
    Ok(items.into_iter().map(|(_, expression)| expression).collect())
}

/// An expression in x.
pub fn parse_function(text: &str) -> Result<Expression> {
    let expression = Expression::parse(text).map_err(|error| BadExpression::new(text, &error))?;
    if expression.variable().is_none() {
        let cause =
            "at column 1: it has no x for the inputs to stand for; put one in, or use print";
        return Err(
            BadExpression { text: text.into(), at: 0..text.len(), cause: cause.into() }.into()
        );
    }
    Ok(expression)
}

/// Two indented lines: the text about a place, and marks under the place.
pub fn pointer(text: &str, at: &Range<usize>) -> String {
    let shown = |text: &str| Vec::from_iter(printable(text).chars());
    let (before, from) = (shown(&text[..at.start]), shown(&text[at.start..]));
    let skipped = before.len().saturating_sub(REACH);
    let before = [if skipped > 0 { &['…'][..] } else { &[] }, &before[skipped..]].concat();
    let after = from.iter().take(REACH).chain((from.len() > REACH).then_some(&'…'));
    let marks = "^".repeat(shown(&text[at.clone()]).len().clamp(1, REACH));
    format!(
        "    {}\n    {}{marks}\n",
        String::from_iter(before.iter().chain(after)),
        " ".repeat(before.len())
    )
}
