//! Why a proof does not go through.

use std::sync::Arc;

use super::logic::Terms;
use super::logic::graph::Wire;
use super::machine::Setting;
use super::mask::Mask;
use crate::Number;
use crate::native::arithmetic::Primitive;

/// Something that must be shown to be impossible.
pub struct Fault {
    /// The fault occurs where all of these are 1.
    pub wires: Vec<Wire>,
    /// What to tell the user if it may occur.
    pub reason: String,
}

impl Fault {
    /// The fault that `condition` is 1 in some lane of `mask`.
    pub fn new(mask: &Mask, condition: Wire, reason: impl Into<String>) -> Self {
        Self { wires: vec![mask.wire(), condition], reason: reason.into() }
    }
}

/// Operands and a machine on which something may be wrong. No input need really lead to them.
#[derive(Clone, PartialEq, Eq)]
pub struct Clue {
    /// The primitive whose operands they are, or `None` if they are the whole function's.
    pub primitive: Option<Primitive>,
    pub operands: [Number; 2],
    pub setting: Setting,
}

impl Clue {
    /// The same clue, as a caller sees it whose top of the stack lies `shift` bytes lower.
    pub fn shifted(&self, shift: i16) -> Self {
        Self { setting: self.setting.shifted(shift), ..*self }
    }
}

#[derive(Clone)]
pub struct Obstacle {
    /// Where the proof stopped, and why.
    pub reason: Arc<str>,
    pub clues: Vec<Clue>,
    /// Whether the proof might go through if more were known about the registers and RAM.
    pub is_about_state: bool,
}

impl Obstacle {
    pub fn new(reason: impl Into<Arc<str>>) -> Self {
        Self { reason: reason.into(), clues: Vec::new(), is_about_state: false }
    }

    /// The obstacle for a proof that was stopped from outside.
    pub fn unfinished(terms: &Terms) -> Self {
        match (terms.is_interrupted)() {
            true => Self::new("the run was interrupted"),
            false => Self::new("the time limit was reached"),
        }
    }

    /// The same obstacle, with the reason that an `other` way has failed too, if that is news.
    pub fn and(self, other: &Self) -> Self {
        match self.reason.ends_with(other.reason.rsplit(", ").next().unwrap_or_default()) {
            true => self,
            false => {
                Self { reason: format!("{}; and {}", self.reason, other.reason).into(), ..self }
            }
        }
    }

    /// The same obstacle, with the `place` where it arose put before its reason.
    pub fn within(self, place: impl std::fmt::Display) -> Self {
        Self { reason: format!("{place}, {}", self.reason).into(), ..self }
    }
}
