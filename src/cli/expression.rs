//! Expressions as the user gave them, and pointing at a place in one.

use std::ops::Range;

use anyhow::Result;

use super::text::printable;
use crate::native::expression::{Expression, SyntaxError};
use crate::words::quoted;

/// How many characters are shown on each side of the start of the place.
const REACH: usize = 36;

#[derive(Debug, thiserror::Error)]
#[error("bad expression {}, at column {}: {error}", quoted(.text), text[..error.at.start].chars().count() + 1)]
pub struct BadExpression {
    text: String,
    error: SyntaxError,
}

impl BadExpression {
    pub fn pointer(&self) -> String {
        pointer(&self.text, &self.error.at)
    }
}

/// An expression with no variable.
pub fn parse_constant(text: &str) -> Result<Expression> {
    parse(text, |expression| {
        let cause = "x has no value here; give it one with eval --expr".into();
        expression.variable().map(|at| SyntaxError { cause, at })
    })
}

/// An expression in x.
pub fn parse_function(text: &str) -> Result<Expression> {
    parse(text, |expression| {
        let cause = "it has no x for the inputs to stand for; put one in, or use print".into();
        expression.variable().is_none().then_some(SyntaxError { cause, at: 0..text.len() })
    })
}

fn parse(text: &str, flaw: impl Fn(&Expression) -> Option<SyntaxError>) -> Result<Expression> {
    let parsed = Expression::parse(text)
        .and_then(|expression| flaw(&expression).map_or(Ok(expression), Err));
    Ok(parsed.map_err(|error| BadExpression { text: text.into(), error })?)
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
