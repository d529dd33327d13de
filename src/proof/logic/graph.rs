//! A graph of logic gates. Gates on constants are folded away, and none is made twice.

use std::ops::Not;

use rustc_hash::FxHashMap;

/// The output of a node, or its inverse. Node 0 is the constant 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

impl Wire {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn of(node: usize) -> Self {
        Self((node as u32) << 1)
    }

    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }

    pub fn known(self) -> Option<bool> {
        (self.node() == 0).then_some(self.is_inverted())
    }
}

impl From<bool> for Wire {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Gate {
    /// A free bit.
    Input,
    And([Wire; 2]),
    Xor([Wire; 2]),
    /// The second wire where the first is 1, and the third elsewhere.
    Mux([Wire; 3]),
    /// The value that at least two of the wires have, which is the carry of their sum.
    Majority([Wire; 3]),
}

impl Gate {
    /// The same kind of gate, on the `new` wire for each of its inputs.
    pub fn map(self, new: impl FnMut(Wire) -> Wire) -> Self {
        match self {
            Self::Input => Self::Input,
            Self::And(inputs) => Self::And(inputs.map(new)),
            Self::Xor(inputs) => Self::Xor(inputs.map(new)),
            Self::Mux(inputs) => Self::Mux(inputs.map(new)),
            Self::Majority(inputs) => Self::Majority(inputs.map(new)),
        }
    }

    pub fn inputs(&self) -> &[Wire] {
        match self {
            Self::Input => &[],
            Self::And(inputs) | Self::Xor(inputs) => inputs,
            Self::Mux(inputs) | Self::Majority(inputs) => inputs,
        }
    }
}

/// The gates are its nodes, and each comes after those that feed it.
pub struct Graph {
    pub gates: Vec<Gate>,
    /// How many gates lie on the longest way to each node.
    pub depths: Vec<u32>,
    made: FxHashMap<Gate, Wire>,
}

impl Default for Graph {
    fn default() -> Self {
        Self { gates: vec![Gate::Input], depths: vec![0], made: FxHashMap::default() }
    }
}

impl Graph {
    pub fn input(&mut self) -> Wire {
        self.push(Gate::Input)
    }

    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        match [a.min(b), a.max(b)] {
            [Wire::ZERO, _] => Wire::ZERO,
            [Wire::ONE, other] => other,
            _ if a == b => a,
            _ if a == !b => Wire::ZERO,
            inputs => self.made_once(Gate::And(inputs)),
        }
    }

    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        let plain = match [a.min(b), a.max(b)].map(|wire| Wire::of(wire.node())) {
            [Wire::ZERO, other] => other,
            [a, b] if a == b => Wire::ZERO,
            inputs => self.made_once(Gate::Xor(inputs)),
        };
        plain.inverted_if(a.is_inverted() != b.is_inverted())
    }

    pub fn mux(&mut self, choice: Wire, yes: Wire, no: Wire) -> Wire {
        let given = |wire: Wire, is_chosen: bool| match wire.node() == choice.node() {
            true => Wire::from((wire == choice) == is_chosen),
            false => wire,
        };
        match (choice, given(yes, true), given(no, false)) {
            (Wire::ZERO, ..) => no,
            _ if choice.is_inverted() => self.mux(!choice, no, yes),
            (_, yes, no) if yes == no => yes,
            (_, yes, no) if yes == !no => self.xor(choice, no),
            (_, yes, no) if yes.is_inverted() => !self.mux(choice, !yes, !no),
            (_, Wire::ZERO, no) => self.and(!choice, no),
            (_, yes, Wire::ZERO) => self.and(choice, yes),
            (_, yes, Wire::ONE) => self.or(!choice, yes),
            (_, yes, no) => self.made_once(Gate::Mux([choice, yes, no])),
        }
    }

    pub fn majority(&mut self, mut inputs: [Wire; 3]) -> Wire {
        inputs.sort_unstable();
        match inputs {
            [a, b, c] | [c, a, b] if a.node() == b.node() => {
                if a == b {
                    a
                } else {
                    c
                }
            }
            [a, ..] if a.is_inverted() => !self.majority(inputs.map(Not::not)),
            [Wire::ZERO, b, c] => self.and(b, c),
            _ => self.made_once(Gate::Majority(inputs)),
        }
    }

    /// The gate of `node`, on the `new` wire for each of its inputs. This adds at most one node.
    pub fn remade(&mut self, node: usize, new: impl Fn(Wire) -> Wire) -> Wire {
        match self.gates[node] {
            Gate::Input => Wire::of(node),
            Gate::And([a, b]) => self.and(new(a), new(b)),
            Gate::Xor([a, b]) => self.xor(new(a), new(b)),
            Gate::Mux([choice, yes, no]) => self.mux(new(choice), new(yes), new(no)),
            Gate::Majority(inputs) => self.majority(inputs.map(new)),
        }
    }

    /// What `root` would be if some input nodes were replaced by these `wires`.
    pub fn substituted(&mut self, root: Wire, wires: impl Iterator<Item = (usize, Wire)>) -> Wire {
        let mut new = FxHashMap::from_iter(wires);
        let now = |new: &FxHashMap<usize, Wire>, wire: Wire| {
            new.get(&wire.node()).map_or(wire, |other| other.inverted_if(wire.is_inverted()))
        };
        for node in self.cone(&[root], |_| false) {
            if self.gates[node].inputs().iter().any(|input| new.contains_key(&input.node())) {
                let remade = self.remade(node, |input| now(&new, input));
                new.insert(node, remade);
            }
        }
        now(&new, root)
    }

    /// The *cone* of `roots`: all the nodes on which they depend, in order. It stops short of any
    /// node that is `done`.
    pub fn cone(&self, roots: &[Wire], done: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut stack, mut seen) = (roots.to_vec(), rustc_hash::FxHashSet::default());
        while let Some(node) = stack.pop().map(Wire::node) {
            if !done(node) && seen.insert(node) {
                stack.extend(self.gates[node].inputs());
            }
        }
        let mut nodes = Vec::from_iter(seen);
        nodes.sort_unstable();
        nodes
    }

    fn made_once(&mut self, gate: Gate) -> Wire {
        self.made.get(&gate).copied().unwrap_or_else(|| {
            let wire = self.push(gate);
            self.made.insert(gate, wire);
            wire
        })
    }

    fn push(&mut self, gate: Gate) -> Wire {
        self.depths.push(
            gate.inputs().iter().map(|input| self.depths[input.node()] + 1).max().unwrap_or(0),
        );
        self.gates.push(gate);
        Wire::of(self.gates.len() - 1)
    }
}
