//! The graph run on many sample values of its inputs at once. Each sample is called a *pattern*.
//!
//! A pattern can show at once that something is possible, and can suggest that two nodes are equal.
//! Patterns are never taken to prove that anything is impossible.

use std::array::from_fn;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::graph::{Gate, Graph, Wire};
use crate::differential::inputs::random::Random;

/// A node's value in each pattern of a sheet.
type Row = [u64; 8];

/// Patterns are kept in sheets of this many.
pub const SHEET: usize = 512;
/// Each pattern that the solver finds takes this many places. The rest differ from it in one input.
const NEIGHBOURS: usize = 8;
/// Past this many rows in all, what the solver finds is written over what it found before.
const MAX_ROWS: usize = 1 << 20;

/// The number of a pattern.
#[derive(Clone, Copy)]
pub struct Pattern(usize);

pub struct Patterns {
    /// Each sheet has a row for every node that it has caught up with.
    sheets: Vec<Vec<Row>>,
    /// For each sheet, the patterns in which the assumptions hold.
    valid: Vec<Row>,
    /// How many sheets were drawn at the start. Those never change.
    drawn: usize,
    /// The next pattern for the solver to fill.
    next: usize,
    random: Random,
}

impl Patterns {
    pub fn new(drawn: usize) -> Self {
        let (sheets, valid) = (vec![vec![[0; 8]]; drawn], vec![[u64::MAX; 8]; drawn]);
        Self { sheets, valid, drawn, next: drawn * SHEET, random: Random::new(1982, 0) }
    }

    /// `count` new inputs, whose values in each pattern are the bits that `draw` gives for it.
    pub fn inputs(
        &mut self,
        graph: &mut Graph,
        count: usize,
        mut draw: impl FnMut(usize) -> u64,
    ) -> Vec<Wire> {
        self.catch_up(graph);
        for (number, sheet) in self.sheets.iter_mut().enumerate() {
            let values: [u64; SHEET] = from_fn(|i| draw(number % self.drawn * SHEET + i));
            let word = |bit, word: usize| {
                (0..64).fold(0, |all, i| all | (values[64 * word + i] >> bit & 1) << i)
            };
            sheet.extend((0..count).map(|bit| from_fn(|i| word(bit, i))));
        }
        (0..count).map(|_| graph.input()).collect()
    }

    /// Works out the rows of the nodes that are new. A new input is given random values.
    pub fn catch_up(&mut self, graph: &Graph) {
        for sheet in &mut self.sheets {
            for &gate in &graph.gates[sheet.len()..] {
                sheet.push(output(gate, sheet).unwrap_or_else(|| from_fn(|_| self.random.next())));
            }
        }
    }

    /// Leaves out the patterns in which `wire` is 0.
    pub fn assume(&mut self, wire: Wire) {
        for (valid, sheet) in self.valid.iter_mut().zip(&self.sheets) {
            *valid = and(*valid, row(sheet, wire));
        }
    }

    /// A pattern in which all of `wires` are 1. It looks first at the newest sheets, which are the
    /// likeliest to show what is rare.
    pub fn find(&self, wires: &[Wire]) -> Option<Pattern> {
        self.matching(wires).next_back()
    }

    /// The first pattern on each sheet in which all of `wires` are 1.
    pub fn matching(&self, wires: &[Wire]) -> impl DoubleEndedIterator<Item = Pattern> {
        self.sheets.iter().zip(&self.valid).enumerate().filter_map(|(number, (sheet, &valid))| {
            let all = wires.iter().fold(valid, |all, &wire| and(all, row(sheet, wire)));
            let word = all.iter().position(|&word| word != 0)?;
            Some(Pattern(number * SHEET + 64 * word + all[word].trailing_zeros() as usize))
        })
    }

    pub fn value(&self, wire: Wire, Pattern(pattern): Pattern) -> bool {
        row(&self.sheets[pattern / SHEET], wire)[pattern % SHEET / 64] >> (pattern % 64) & 1 == 1
    }

    /// Whichever of `node` and its inverse is 0 in the first pattern, and a hash of its values in
    /// the drawn patterns. Nodes that are equal or opposite get the same hash.
    pub fn signature(&self, node: usize) -> (Wire, u64) {
        let first = (0..self.drawn * 8).find(|&word| self.valid[word / 8][word % 8] != 0);
        let first = first.map(|word| {
            Pattern(64 * word + self.valid[word / 8][word % 8].trailing_zeros() as usize)
        });
        let wire = Wire::of(node)
            .inverted_if(first.is_some_and(|first| self.value(Wire::of(node), first)));
        let mut hasher = FxHasher::default();
        for (sheet, &valid) in self.sheets.iter().zip(&self.valid).take(self.drawn) {
            and(row(sheet, wire), valid).hash(&mut hasher);
        }
        (wire, hasher.finish())
    }

    /// Adds a pattern with these values of some inputs.
    pub fn learn(
        &mut self,
        graph: &Graph,
        inputs: &[(usize, bool)],
        assumptions: &[Wire],
    ) -> Pattern {
        let most = (MAX_ROWS / graph.gates.len()).max(self.drawn + 1);
        self.sheets.truncate(most);
        self.valid.truncate(most);
        if self.next >= most * SHEET {
            self.next = self.drawn * SHEET;
        }
        let (number, place) = (self.next / SHEET, self.next % SHEET);
        if number == self.sheets.len() {
            self.sheets.push(self.sheets[0].clone());
            self.valid.push(self.valid[0]);
        }
        let (sheet, word, shift) = (&mut self.sheets[number], place / 64, place % 64);
        let ours = ((1 << NEIGHBOURS) - 1) << shift;
        for &(node, value) in inputs {
            sheet[node][word] = sheet[node][word] & !ours | if value { ours } else { 0 };
        }
        for neighbour in 1..NEIGHBOURS.min(inputs.len()) {
            let (node, _) = inputs[self.random.below(inputs.len() as u64) as usize];
            sheet[node][word] ^= 1 << (shift + neighbour);
        }
        for (node, &gate) in graph.gates.iter().enumerate().take(sheet.len()) {
            sheet[node] = output(gate, sheet).unwrap_or(sheet[node]);
        }
        self.valid[number] =
            assumptions.iter().fold([u64::MAX; 8], |valid, &wire| and(valid, row(sheet, wire)));
        self.next += NEIGHBOURS;
        Pattern(number * SHEET + place)
    }
}

#[inline(always)]
fn row(sheet: &[Row], wire: Wire) -> Row {
    sheet[wire.node()].map(|word| word ^ u64::from(wire.is_inverted()).wrapping_neg())
}

#[inline(always)]
fn and(a: Row, b: Row) -> Row {
    from_fn(|i| a[i] & b[i])
}

#[inline(always)]
fn output(gate: Gate, sheet: &[Row]) -> Option<Row> {
    let three = |inputs: [Wire; 3], gate: fn(u64, u64, u64) -> u64| {
        let [a, b, c] = [row(sheet, inputs[0]), row(sheet, inputs[1]), row(sheet, inputs[2])];
        from_fn(|i| gate(a[i], b[i], c[i]))
    };
    Some(match gate {
        Gate::Input => return None,
        Gate::And([a, b]) => three([a, b, b], |a, b, _| a & b),
        Gate::Xor([a, b]) => three([a, b, b], |a, b, _| a ^ b),
        Gate::Mux(inputs) => three(inputs, |choice, yes, no| choice & yes | !choice & no),
        Gate::Majority(inputs) => three(inputs, |a, b, c| a & b | c & (a | b)),
    })
}
