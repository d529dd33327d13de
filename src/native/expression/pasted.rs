//! A line as people paste it from a program.

use std::ops::Range;

use super::{Expression, Mistake, SyntaxError};

impl Expression {
    /// The expressions in a line that may start with a line number and PRINT, and may have several
    /// items with commas or semicolons between them. None may use x.
    ///
    /// Each comes with the offset in `text` at which it starts.
    pub fn parse_pasted(text: &str) -> Result<Vec<(usize, Self)>, SyntaxError> {
        let unnumbered =
            text.trim_start().trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
        let is_print = unnumbered.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("print"));
        let list = if is_print { &unnumbered[5..] } else { text };
        if let Some(at) = text.trim_end().find('\n').filter(|_| is_print) {
            return Err(SyntaxError::new(text, at..at + 1, Mistake::Lines));
        }

        let (mut brackets, mut expressions) = (0_usize, Vec::new());
        let is_separator = |c: char| {
            brackets = (brackets + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            brackets == 0 && matches!(c, ',' | ';' | '\'')
        };
        let items = Vec::from_iter(list.split(is_separator));
        let (is_alone, is_blank) =
            (items.len() == 1, items.iter().all(|item| item.trim().is_empty()));
        let (mut start, mut has_random) = (text.len() - list.len(), false);
        for item in items {
            // One that stands alone is kept exactly as it was given.
            let own = if is_alone && !is_print { item } else { item.trim() };
            let offset = start + item.find(own).unwrap_or(0);
            start += item.len() + 1;
            if own.is_empty() && !is_blank {
                continue;
            }
            let bad = |at: Range<usize>, mistake| {
                SyntaxError::new(text, offset + at.start..offset + at.end, mistake)
            };
            let expression =
                Self::parse_constant(own).map_err(|error| bad(error.at(), error.mistake))?;
            if let Some(at) = own.to_ascii_lowercase().find("rnd")
                && std::mem::replace(&mut has_random, true)
            {
                return Err(bad(at..at + 3, Mistake::SecondRnd));
            }
            expressions.push((offset, expression));
        }
        Ok(expressions)
    }
}
