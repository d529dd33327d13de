//! The [edge cases](edges) of any subject.

use crate::Function;
use crate::differential::subject::{Input, Subject};
use crate::explain::edges;
use crate::explain::profile::{PRINT, Profile, profile};
use crate::explain::span::Span;

/// Up to `limit` edge cases of `subject` that lie `within` a span, each once.
pub fn edge_cases(subject: &Subject, within: Option<Span>, limit: u64) -> Vec<Input> {
    let is_within = |x| within.is_none_or(|span| span.contains(x));
    let numbers = |profiles: &[Profile]| {
        edges::numbers(profiles, is_within, limit).into_iter().map(Input::Number).collect()
    };
    match subject {
        Subject::Function(function) => numbers(&[profile(*function)]),
        Subject::Print => numbers(&[PRINT]),
        Subject::Expression(expression) => {
            let used = Function::ALL.iter().filter(|&&function| expression.uses(function));
            numbers(&Vec::from_iter(used.map(|&function| profile(function)).chain([PRINT])))
        }
        Subject::Operator(operator) => {
            edges::pairs(*operator, is_within, limit).into_iter().map(Input::Pair).collect()
        }
        Subject::Typed => {
            let is_wanted = |text: &str| within.is_none() || text.parse().is_ok_and(is_within);
            let texts = edges::decimals(is_wanted, limit);
            texts.into_iter().map(|text| Input::Text(text.into())).collect()
        }
    }
}
