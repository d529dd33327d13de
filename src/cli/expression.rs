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

/// The expressions in a line that may have been pasted from a program. It may start with a line
/// number and PRINT, and have several items with commas or semicolons between them.
pub fn parse_pasted(text: &str) -> Result<Vec<Expression>> {
    let unnumbered =
        text.trim_start().trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
    let is_print = unnumbered.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("print"));
    let bad = |cause: &str, at| BadExpression {
        text: text.into(),
        error: SyntaxError { cause: cause.into(), at },
    };
    let list = if is_print { &unnumbered[5..] } else { text };
    if let Some(at) = text.trim_end().find('\n').filter(|_| is_print) {
        return Err(bad(
            "this has several lines; put the program in a file for spectrum-sin run",
            at..at + 1,
        )
        .into());
    }

    let (mut brackets, mut expressions) = (0_usize, Vec::new());
    let is_separator = |c: char| {
        brackets = (brackets + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        brackets == 0 && matches!(c, ',' | ';' | '\'')
    };
    let items = Vec::from_iter(list.split(is_separator));
    let (is_alone, mut start, mut has_random) = (items.len() == 1, text.len() - list.len(), false);
    for item in &items {
        // One that stands alone is kept exactly as it was given.
        let own = if is_alone && !is_print { item } else { item.trim() };
        let offset = start + item.find(own).unwrap_or(0);
        start += item.len() + 1;
        if own.is_empty() && items.iter().any(|other| !other.trim().is_empty()) {
            continue;
        }
        let shifted = |at: Range<usize>| offset + at.start..offset + at.end;
        let expression =
            Expression::parse(own).map_err(|error| bad(&error.cause, shifted(error.at)))?;
        if let Some(at) = expression.variable() {
            return Err(
                bad("x has no value here; give it one with eval --expr", shifted(at)).into()
            );
        } else if let Some(at) = own.to_ascii_lowercase().find("rnd")
            && std::mem::replace(&mut has_random, true)
        {
            let cause = "each item starts from a fresh machine, so RND would repeat itself; put the program in a file for spectrum-sin run";
            return Err(bad(cause, shifted(at..at + 3)).into());
        }
        expressions.push(expression);
    }
    Ok(expressions)
}

/// An expression in x.
pub fn parse_function(text: &str) -> Result<Expression> {
    let bad = |error| BadExpression { text: text.into(), error };
    let expression = Expression::parse(text).map_err(bad)?;
    if expression.variable().is_none() {
        let cause = "it has no x for the inputs to stand for; put one in, or use print".into();
        return Err(bad(SyntaxError { cause, at: 0..text.len() }).into());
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
