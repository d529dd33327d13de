//! Each literal of a running program against the model, on that literal's own operands.

use super::close_calls::{CloseCall, Detector};
use super::{Culprit, Mismatch};
use crate::basic::stored::Numeral;
use crate::explain::operation::{self, Results};
use crate::native::expression::Expression;
use crate::native::tables::ONE;
use crate::rom::address::{ERR_NR, STKEND};
use crate::rom::literal::Literal;
use crate::rom::spectrum::Place;
use crate::rom::watcher::{Fetched, Listener, memory, stacked};
use crate::rom::{Answer, Fault};
use crate::z80::memory::{fetch, word};
use crate::z80::{Reg16, Z80};
use crate::{Number, Report};

/// How many mismatches and how many close calls are kept in full.
const KEPT: usize = 20;
/// What ERR_NR holds when there is no report, and for report 4, which any literal may give.
const NO_REPORT: u8 = 0xFF;
const OUT_OF_MEMORY: u8 = 3;

/// What the checks of a program's operations have found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checks {
    /// How many literals have been checked, counting those inside others.
    pub operations: u64,
    /// How many of them were wrong, not counting any that only passed on a wrong result.
    pub mismatches: u64,
    /// The first twenty of those.
    pub examples: Vec<Mismatch>,
    /// How many of the program's decisions turned on rounding.
    pub close_calls: u64,
    /// The first twenty of those.
    pub close_call_examples: Vec<(Place, CloseCall)>,
    /// The outermost operation that has last been stopped by a report, with its operands.
    pub(super) raised: Option<(Literal, Vec<Number>)>,
}

#[derive(Default)]
pub struct Checker {
    pub checks: Checks,
    /// The number of the line that is being typed, if one is.
    pub typing: Option<u16>,
    open: Vec<Open>,
    detector: Detector,
}

/// A literal that has not ended.
struct Open {
    fetched: Fetched,
    /// The two values on top of the stack as it began, and where the stack ended.
    top: [Option<Number>; 2],
    stack_end: u16,
    /// How many mismatches there had been by then.
    mismatches: u64,
}

impl Listener for Checker {
    fn begin(&mut self, z80: &Z80, fetched: Fetched) {
        let top = [1, 0].map(|depth| Number::from_bytes(stacked(z80, depth)).ok());
        let (stack_end, mismatches) = (word(&z80.memory, STKEND), self.checks.mismatches);
        self.open.push(Open { fetched, top, stack_end, mismatches });
    }

    fn end(&mut self, z80: &Z80, has_returned: bool) {
        let Some(open) = self.open.pop() else { return };
        let (Fetched { literal, b, .. }, [error]) = (open.fetched, fetch(&z80.memory, ERR_NR));
        let given = &open.top[2 - literal.operands()..];
        let both = open.top.map(Option::unwrap_or_default);
        let operands = &both[2 - given.len()..];
        // An operand that is no number is a string, which the model knows nothing of.
        if given.contains(&None) || !has_returned && error == OUT_OF_MEMORY {
            return;
        }
        let expected = match literal.memory() {
            Some(number) => {
                Number::from_bytes(memory(z80, number)).ok().map(|it| Ok([Some(it), None]))
            }
            None => operation::model(literal, operands, b),
        };
        let Some(expected) = expected else { return };
        self.checks.operations += 1;

        let stop = match error {
            _ if has_returned => None,
            NO_REPORT => Some(Answer::Fault(Fault::Stack)),
            _ => Some(Answer::restarted(error)),
        };
        if stop.is_some() {
            self.checks.raised = Some((literal, operands.into()));
        }
        let mut place = Place::of(z80);
        place.line = self.typing.unwrap_or(place.line);
        let wrong = match difference(z80, &open, expected, stop) {
            Some((rom, native)) => {
                Some((Culprit::Literal(literal, operands.into()), Some(rom), native))
            }
            None if is_astray(z80, open.fetched, operands) => {
                Some((Culprit::Jump(literal, operands.into()), None, None))
            }
            None => None,
        };
        if let Some((operation, rom, native)) = wrong {
            if self.checks.mismatches == open.mismatches {
                let (is_at_entry, inside) =
                    (self.typing.is_some(), self.open.first().map(|it| it.fetched.literal));
                self.checks.add(Mismatch { place, is_at_entry, operation, inside, rom, native });
            }
        } else if let (Ok([result, _]), true) = (expected, self.is_basics_own())
            && let Some(call) = self.detector.see(z80, open.fetched, operands, result)
        {
            self.checks.close_calls += 1;
            keep(&mut self.checks.close_call_examples, (place, call));
        }
    }
}

impl Checks {
    fn add(&mut self, mismatch: Mismatch) {
        self.mismatches += 1;
        keep(&mut self.examples, mismatch);
    }

    /// Checks the hidden bytes that the ROM has given a typed number against the model's. A wrong
    /// literal inside the parser has been counted already, so then this is not counted again.
    pub(super) fn check_typed(&mut self, numeral: &Numeral) {
        let (text, Some(hidden)) = (numeral.text(), numeral.hidden) else { return };
        let Ok(expression) = Expression::parse(&text) else { return };
        let (rom, native) = (Answer::of(hidden), Answer::from(expression.evaluate(Number::ZERO)));
        self.operations += 1;
        let is_told = self.examples.len() == KEPT
            || self.examples.iter().any(|it| it.place.line == numeral.line);
        if rom != native && !is_told {
            let place = Place { line: numeral.line, statement: numeral.statement as u8 };
            self.add(Mismatch {
                place,
                is_at_entry: true,
                operation: Culprit::Typed(text),
                inside: None,
                rom: Some(rom),
                native: Some(native),
            });
        }
    }
}

impl Checker {
    /// Whether a literal that has just ended was called by the running program, or by VAL for it.
    fn is_basics_own(&self) -> bool {
        self.typing.is_none()
            && self
                .open
                .iter()
                .all(|outer| outer.fetched.is_indirect && outer.fetched.literal == Literal::VAL)
    }
}

fn keep<T>(kept: &mut Vec<T>, new: T) {
    kept.extend((kept.len() < KEPT).then_some(new));
}

/// The ROM's answer and the model's, if they differ. `stop` is how the literal has ended, unless it
/// has returned.
fn difference(
    z80: &Z80,
    open: &Open,
    expected: Result<Results, Report>,
    stop: Option<Answer>,
) -> Option<(Answer, Option<Answer>)> {
    let found = |depth| Answer::of(stacked(z80, depth));
    let results = match expected {
        Ok(results) => results,
        Err(report) => {
            let (rom, native) = (stop.unwrap_or(found(0)), Answer::Report(report));
            return (rom != native).then_some((rom, Some(native)));
        }
    };
    let from_top = || results.into_iter().flatten().rev().map(Answer::Number);
    let growth = from_top().count() as i16 - open.fetched.literal.operands() as i16;
    let is_in_place = word(&z80.memory, STKEND) == open.stack_end.wrapping_add_signed(5 * growth);
    match stop.or((!is_in_place).then_some(Answer::Fault(Fault::Stack))) {
        Some(stop) => Some((stop, from_top().next())),
        None => (0..)
            .map(found)
            .zip(from_top())
            .find(|(rom, native)| rom != native)
            .map(|(rom, native)| (rom, Some(native))),
    }
}

/// Whether `jump` or `jump-true` has come back to fetch the wrong literal. The second looks at only
/// one byte of its condition, so it is checked only on 0 and 1.
fn is_astray(z80: &Z80, Fetched { literal, address, .. }: Fetched, operands: &[Number]) -> bool {
    let [distance] = fetch(&z80.memory, address.wrapping_add(1));
    let step = match (literal, operands) {
        (Literal::JUMP_TRUE, [Number::ZERO]) => 2,
        (Literal::JUMP_TRUE, [ONE]) | (Literal::JUMP, _) => 1 + i16::from(distance as i8),
        _ => return false,
    };
    z80.pair(Reg16::HL) != address.wrapping_add_signed(step)
}
