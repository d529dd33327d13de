//! Why some text is no expression.

use core::ops::Range;

use arrayvec::ArrayString;

use super::{MAX_LENGTH, MAX_NESTING};

/// Why some text is no expression, and where. It is displayed as `at column 3: ` and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at column {column}: {mistake}")]
pub struct SyntaxError {
    at: Range<usize>,
    column: usize,
    pub(crate) mistake: Mistake,
}

impl SyntaxError {
    pub(crate) fn new(text: &str, at: Range<usize>, mistake: Mistake) -> Self {
        Self { column: text[..at.start].chars().count() + 1, at, mistake }
    }

    /// The bytes of the text that are at fault. There are none if something is missing at its end.
    pub fn at(&self) -> Range<usize> {
        self.at.clone()
    }

    /// The character at which those start, counting from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// As much of a word as a message needs.
pub type Excerpt = ArrayString<40>;

pub fn excerpt(word: &str) -> Excerpt {
    let mut excerpt = Excerpt::new();
    let _ = word.chars().try_for_each(|letter| excerpt.try_push(letter));
    excerpt
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Mistake {
    #[error("it is longer than the limit of {MAX_LENGTH} characters")]
    TooLong,
    #[error("brackets are nested deeper than the limit of {MAX_NESTING}")]
    TooDeep,
    #[error("this number needs more digits")]
    Digits,
    #[error("it ends where a number is needed")]
    EarlyEnd,
    #[error("a number is needed before this")]
    NoOperand,
    #[error("an operator such as * is needed before this")]
    NoOperator,
    #[error("this bracket is never closed")]
    Unclosed,
    #[error("this bracket was never opened")]
    Unopened,
    #[error("BASIC has a decimal point, and its functions take one argument")]
    Comma,
    #[error("BASIC has no such sign")]
    Sign,
    #[error("x has no value here")]
    NoValue,
    #[error("strings are not covered; give a numeric expression, or run this as a program")]
    String,
    #[error("{0} belongs to a statement; give the expression alone, or run this as a program")]
    Statement(Excerpt),
    #[error(
        "{0} is not one of the numeric keywords, and the only variable is x; for others, run this as a program"
    )]
    Name(Excerpt),
    #[error("this has several lines; run it as a program")]
    Lines,
    #[error(
        "each item starts from a fresh machine, so RND would repeat itself; run this as a program"
    )]
    SecondRnd,
}

impl Mistake {
    /// Whether its message ends with the advice to run the text as a program.
    pub fn needs_program(self) -> bool {
        matches!(
            self,
            Self::String | Self::Statement(_) | Self::Name(_) | Self::Lines | Self::SecondRnd
        )
    }
}
