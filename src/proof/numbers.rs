//! Five-byte numbers as wires.

use std::array::from_fn;

use super::logic::graph::{Graph, Wire};
use super::logic::{Logic, Pattern};
use super::symbol::Wires;
use crate::Number;
use crate::differential::inputs::random::Random;
use crate::explain::profile::PRINT;

/// The wire that holds a number's sign, and the lowest of those that hold its exponent.
const SIGN: usize = 31;
const EXPONENT: usize = 32;

/// A constant number.
pub fn wires(number: Number) -> Wires {
    from_fn(|place| (number.to_bits() >> place & 1 == 1).into())
}

/// The number that `wires` spell, if they are all constants.
pub fn known(wires: &Wires) -> Option<Number> {
    let bits =
        wires.iter().rev().try_fold(0, |bits, wire| Some(bits << 1 | u64::from(wire.known()?)));
    bits.map(Number::from_bits)
}

/// A well-formed number, which equals `wires` wherever those are well formed. A small integer is
/// well formed if its sign byte is $00 or $FF and its last byte is $00.
pub fn well_formed(graph: &mut Graph, wires: &Wires) -> Wires {
    let is_floating = graph.any(wires[EXPONENT..].iter().copied());
    from_fn(|place| match place {
        ..8 => graph.and(is_floating, wires[place]),
        24..SIGN => graph.mux(is_floating, wires[place], wires[SIGN]),
        _ => wires[place],
    })
}

pub fn is_malformed(graph: &mut Graph, wires: &Wires) -> Wire {
    let mended = well_formed(graph, wires);
    graph.differ(wires, &mended)
}

/// The wire that is 1 where either of two operands is malformed.
pub fn are_malformed(graph: &mut Graph, operands: &[Wires; 2]) -> Wire {
    let [first, second] = operands.each_ref().map(|wires| is_malformed(graph, wires));
    graph.or(first, second)
}

/// New wires that can be any five bytes. `draw` gives their value in each pattern.
pub fn any_bytes(logic: &mut Logic, mut draw: impl FnMut(usize) -> Number) -> Wires {
    let free = logic.inputs(40, |pattern| draw(pattern).to_bits());
    from_fn(|place| free[place])
}

/// The same, for any well-formed number.
pub fn fresh(logic: &mut Logic, draw: impl FnMut(usize) -> Number) -> Wires {
    let bytes = any_bytes(logic, draw);
    well_formed(&mut logic.graph, &bytes)
}

/// A seeded number of any kind, for use in a pattern.
pub fn usual(seed: u64, pattern: usize) -> Number {
    let mut random = Random::new(seed, pattern as u64);
    if random.below(8) == 0 { Number::ZERO } else { random.operand(&PRINT) }
}

/// The number that `wires` spell in a pattern, or zero if they are malformed there.
pub fn read(logic: &mut Logic, wires: &Wires, pattern: Pattern) -> Number {
    let [_, _, _, bytes @ ..] = logic.value(wires, pattern).to_be_bytes();
    Number::from_bytes(bytes).unwrap_or_default()
}
