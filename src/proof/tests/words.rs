//! The graph's arithmetic against Rust's.

use std::sync::Arc;

use super::terms;
use crate::Number;
use crate::differential::inputs::random::Random;
use crate::native::word::{Flag, Word};
use crate::proof::explore::Explorer;
use crate::proof::logic::graph::{Gate, Graph, Wire};
use crate::proof::logic::{Logic, Possible, SHEET};
use crate::proof::numbers;
use crate::proof::symbol::Symbol;

fn explorer() -> Explorer {
    Explorer::new(Logic::new(Arc::new(terms()), 1))
}

/// What `outputs` spell when the graph's inputs, in order, are the bits of `inputs`.
fn evaluate(graph: &Graph, inputs: u128, outputs: &[Wire]) -> u64 {
    let (mut values, mut inputs) = (vec![false], (0..).map(|place| inputs >> place & 1 == 1));
    let read = |values: &[bool], wire: Wire| values[wire.node()] != wire.is_inverted();
    for gate in &graph.gates[1..] {
        let at = |place: usize| read(&values, gate.inputs()[place]);
        values.push(match gate {
            Gate::Input => inputs.next().unwrap(),
            Gate::And(_) => at(0) && at(1),
            Gate::Xor(_) => at(0) != at(1),
            Gate::Mux(_) => at(if at(0) { 1 } else { 2 }),
            Gate::Majority(_) => (0..3).filter(|&place| at(place)).count() >= 2,
        });
    }
    outputs.iter().rev().fold(0, |all, &wire| all << 1 | u64::from(read(&values, wire)))
}

fn inputs(graph: &mut Graph, count: usize) -> Vec<Wire> {
    (0..count).map(|_| graph.input()).collect()
}

#[test]
fn gates_fold_rightly_on_any_mix_of_constants_and_repeated_wires() {
    let mut graph = Graph::default();
    let nodes = [vec![Wire::ZERO], inputs(&mut graph, 3)].concat();
    let wires = Vec::from_iter(nodes.iter().flat_map(|&wire| [wire, !wire]));
    for choice in 0..wires.len().pow(3) {
        let [a, b, c] = [0, 3, 6].map(|shift| wires[choice >> shift & 7]);
        let made = [
            graph.and(a, b),
            graph.or(a, b),
            graph.xor(a, b),
            graph.mux(a, b, c),
            graph.majority([a, b, c]),
        ];
        for inputs in 0..8 {
            let [a, b, c] = [a, b, c].map(|wire| evaluate(&graph, inputs, &[wire]));
            let expected = [a & b, a | b, a ^ b, if a == 1 { b } else { c }, (a + b + c) / 2];
            assert_eq!(made.map(|wire| evaluate(&graph, inputs, &[wire])), expected, "{choice}");
        }
    }
}

/// Each gate's clauses allow just the rows of its truth table.
#[test]
fn the_solver_knows_each_gate() {
    for row in 0..32 {
        let mut logic = Logic::new(Arc::new(terms()), 1);
        // With every pattern alike, it is the solver that has to answer.
        let [a, b, c] = logic.inputs(3, |_| !row).try_into().unwrap();
        let graph = &mut logic.graph;
        let gates =
            [graph.and(a, b), graph.xor(a, b), graph.mux(a, b, c), graph.majority([a, b, c])];
        let (gate, given) = (
            gates[row as usize >> 3],
            [(a, 1), (b, 2), (c, 4)].map(|(wire, bit)| wire.inverted_if(row & bit == 0)),
        );
        let right = gate.inverted_if(evaluate(graph, row.into(), &[gate]) == 0);
        assert!(matches!(logic.possible(&[&given[..], &[!right]].concat()), Possible::No));
        assert!(matches!(logic.possible(&[&given[..], &[right]].concat()), Possible::Yes(_)));
    }
}

#[test]
fn products_and_quotients_are_right_for_all_short_rows() {
    for width in 1..=5 {
        let mut graph = Graph::default();
        let (a, b) = (inputs(&mut graph, width), inputs(&mut graph, width));
        let products = [graph.multiply_upwards(&a, &b), graph.multiply_downwards(&a, &b)];
        let (quotient, _) = graph.divide(&a, &b, a.len());
        for both in 0..1 << (2 * width) {
            let (a, b) = (both % (1 << width), both >> width);
            let value = |wires| evaluate(&graph, both.into(), wires);
            assert_eq!(products.each_ref().map(|wires| value(wires)), [a * b; 2]);
            assert!(a >= 2 * b || value(&quotient) == (a << width) / b, "{a} / {b}");
        }
    }
}

/// Everything that the model can do with two words. Neither is over 62 bits.
fn operations<W: Word>(a: W, b: W) -> Vec<W> {
    let [low_a, low_b] = [a, b].map(|word| word & 0xFFFF_FFFF);
    let (is_same, is_below) = (a.is(b), a.is_below(b));
    let flags = [
        is_same,
        !is_below,
        is_same | a.is_below(0),
        is_below & a.is_within(-2, 1),
        is_below ^ b.is(1),
    ];
    let mut all = vec![
        a + b,
        a - b,
        a & b,
        a | b,
        a ^ b,
        -a,
        a + 5,
        a << (b & 63),
        a >> (b & 63),
        a << 3,
        a >> 2,
    ];
    all.extend([
        a.abs(),
        a.at_most(b),
        a.at_least(b),
        a.leading_zeros(),
        is_below.lazily(|| a, || b),
    ]);
    all.extend([low_a.times(low_b, 0), low_a.times(low_b, 30), (a & 0xFFFF).times(b & 0xFFFF, 16)]);
    all.push((low_a | 1 << 31).over(low_b | 1 << 31));
    all.extend(flags.map(|flag| flag.either(7, -9)));
    all
}

/// On signed words of two `widths`, whose bits are taken from each of `pairs`.
fn assert_as_in_rust(widths: [usize; 2], pairs: impl Iterator<Item = [u64; 2]>) {
    let explorer = explorer();
    let [a, b] = widths.map(|width| {
        let unsigned = Symbol::unsigned(&inputs(&mut explorer.logic().graph, width), &explorer);
        unsigned << (64 - width as i64) >> (64 - width as i64)
    });
    let results = operations(a, b);
    let graph = &explorer.logic().graph;
    for pair in pairs {
        let [a, b] =
            [0, 1].map(|side| (pair[side] << (64 - widths[side])) as i64 >> (64 - widths[side]));
        let bits = (u128::from(pair[0]) % (1 << widths[0])) | u128::from(pair[1]) << widths[0];
        let found = results.iter().map(|result| evaluate(graph, bits, &result.wires) as i64);
        assert_eq!(Vec::from_iter(found), operations(a, b), "{a}, {b}");
    }
}

#[test]
fn words_work_as_in_rust_for_all_short_ones() {
    for widths in (0..16).map(|both| [both % 4 + 1, both / 4 + 1]) {
        let all = (0..1 << (widths[0] + widths[1])).map(|both| [both, both >> widths[0]]);
        assert_as_in_rust(widths, all);
    }
}

#[test]
fn words_work_as_in_rust_at_full_width() {
    for widths in [[62, 62], [33, 33], [17, 40], [40, 17]] {
        let pairs = (0..100).map(|index| {
            let mut random = Random::new(7, index);
            [0, 1].map(|_| (random.next() as i64 >> (random.below(2) * random.below(64))) as u64)
        });
        assert_as_in_rust(widths, pairs);
    }
}

/// So fresh wires range over every well-formed number, and over nothing else.
#[test]
fn mending_changes_just_the_malformed() {
    let mut graph = Graph::default();
    let free = inputs(&mut graph, 40).try_into().unwrap();
    let mended = numbers::well_formed(&mut graph, &free);
    let number =
        |bits: u64| Number::from_bytes(bits.to_be_bytes()[3..].try_into().unwrap()).is_ok();
    for index in 0..16 * SHEET as u64 {
        let mut random = Random::new(8, index);
        let bytes = [0; 5].map(|_| [0, 0, 0xFF, random.below(256)][random.below(4) as usize]);
        let bits = bytes.iter().fold(0, |bits, byte| bits << 8 | byte);
        let after = evaluate(&graph, bits.into(), &mended);
        assert!(number(after) && (after == bits) == number(bits), "{bits:010X}");
    }
}
