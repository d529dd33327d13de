//! Five-byte numbers as wires.

use std::array::from_fn;

use super::logic::graph::{Graph, Wire};
use super::logic::{Logic, Pattern};
use super::symbol::Wires;
use crate::Number;
use crate::differential::inputs::random::Random;
use crate::differential::profile::PRINT;

/// Where the sign and the exponent are.
const SIGN: usize = 31;
const EXPONENT: usize = 32;

pub fn wires(number: Number) -> Wires {
    from_fn(|place| (number.to_bits() >> place & 1 == 1).into())
}

pub fn known(wires: &Wires) -> Option<Number> {
    let bits =
        wires.iter().rev().try_fold(0, |bits, wire| Some(bits << 1 | u64::from(wire.known()?)));
    bits.map(Number::from_bits)
}

/// `wires`, unless they spell bytes that no Spectrum makes, in which case some are changed.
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

/// Wires that can be any well-formed number. `draw` gives a likely one for each pattern.
pub fn fresh(logic: &mut Logic, mut draw: impl FnMut(usize) -> Number) -> Wires {
    let free = logic.inputs(40, |pattern| draw(pattern).to_bits());
    well_formed(&mut logic.graph, &from_fn(|place| free[place]))
}

/// A number of any kind, for a pattern.
pub fn usual(seed: u64, pattern: usize) -> Number {
    let mut random = Random::new(seed, pattern as u64);
    if random.below(8) == 0 { Number::ZERO } else { random.operand(&PRINT) }
}

/// What `wires` are in a pattern, if that is well formed.
pub fn read(logic: &mut Logic, wires: &Wires, pattern: Pattern) -> Number {
    let [_, _, _, bytes @ ..] = logic.value(wires, pattern).to_be_bytes();
    Number::from_bytes(bytes).unwrap_or_default()
}
