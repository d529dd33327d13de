//! What a counterexample means: its decimals, which side is right, and where the two sides part.

use serde::Serialize;

use super::Asked;
use crate::Number;
use crate::cli::changes::{Changed, described};
use crate::differential::runs::diff::{Effect, effect};
use crate::differential::runs::parting::Parting;
use crate::proof::Counterexample;
use crate::rom::{Answer, Image};

#[derive(Serialize)]
pub struct Explanation {
    x: Option<f64>,
    y: Option<f64>,
    rom: Option<f64>,
    native: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    against: Option<f64>,
    pub exact: Option<f64>,
    /// The side that is nearer the true value: `rom`, `native`, `against` or `neither`.
    pub nearer: &'static str,
    pub operation: Option<FirstDifference>,
}

/// The first operation at which the two sides part.
#[derive(Serialize)]
pub struct FirstDifference {
    pub name: String,
    /// The operation that it is a part of.
    pub inside: Option<String>,
    pub address: String,
    pub operands: Vec<Answer>,
    pub rom_bytes: Option<Answer>,
    pub reference_bytes: Option<Answer>,
    /// The routine that holds the changed bytes which this operation uses, or else its own.
    routine: String,
    changed: Vec<Changed>,
    #[serde(skip)]
    pub changes_in_words: Vec<String>,
}

impl Explanation {
    pub fn of(found: &Counterexample, asked: &Asked) -> Self {
        let Counterexample { claim, input, state, rom, expected, .. } = found;
        let (image, against) = (&asked.machine.image, asked.against.as_ref().map(|old| &old.image));
        let (subject, published) = (claim.subject(), Image::published());
        let exact = subject.exact(input);
        let parting = Parting::of(image, against, &claim.routine(), input.numbers(), state);
        Self {
            x: input.x(),
            y: input.y_bytes().map(Number::to_f64),
            rom: rom.value(),
            native: expected.value().filter(|_| against.is_none()),
            against: against.and(expected.value()),
            exact,
            nearer: match effect(&subject, input, exact, &[expected.clone(), rom.clone()]) {
                Effect::Better => "rom",
                Effect::Worse => asked.reference_label(),
                Effect::Neither => "neither",
            },
            operation: parting
                .map(|it| FirstDifference::new(it, [against.unwrap_or(&published), image])),
        }
    }
}

impl FirstDifference {
    fn new(parting: Parting, images: [&Image; 2]) -> Self {
        let Parting { literal, inside, address, operands, rom, expected, patches } = parting;
        let routine = patches.iter().find_map(|patch| patch.routine.clone());
        Self {
            name: literal.to_string(),
            inside: inside.map(|literal| literal.to_string()),
            address: format!("0x{address:04X}"),
            operands,
            rom_bytes: rom,
            reference_bytes: expected,
            routine: routine.unwrap_or(literal.to_string()),
            changed: patches.iter().map(Changed::from).collect(),
            changes_in_words: patches.iter().map(|patch| described(patch, images)).collect(),
        }
    }
}
