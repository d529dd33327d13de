//! Arithmetic on rows of wires, each with its lowest bit first.
//!
//! Products and quotients are built step by step as the ROM works them out. Any other way would give
//! the same numbers, but the two circuits would have no inner wires in common, and no solver could
//! then prove them equal in reasonable time.

use super::graph::{Graph, Wire};

impl Graph {
    pub fn any(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        wires.into_iter().fold(Wire::ZERO, |any, wire| self.or(any, wire))
    }

    pub fn differ(&mut self, a: &[Wire], b: &[Wire]) -> Wire {
        let differences = self.bitwise(a, b, Self::xor);
        self.any(differences)
    }

    pub fn bitwise(
        &mut self,
        a: &[Wire],
        b: &[Wire],
        gate: impl Fn(&mut Self, Wire, Wire) -> Wire,
    ) -> Vec<Wire> {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub fn choose(&mut self, choice: Wire, yes: &[Wire], no: &[Wire]) -> Vec<Wire> {
        self.bitwise(yes, no, |graph, yes, no| graph.mux(choice, yes, no))
    }

    /// `a + b + carry`, and the carry out.
    pub fn add(&mut self, a: &[Wire], b: &[Wire], mut carry: Wire) -> (Vec<Wire>, Wire) {
        let sum = a.iter().zip(b).map(|(&a, &b)| {
            let half = self.xor(a, b);
            let sum = self.xor(half, carry);
            carry = self.majority([a, b, carry]);
            sum
        });
        (sum.collect(), carry)
    }

    /// `a - b`, and whether that borrows.
    pub fn subtract(&mut self, a: &[Wire], b: &[Wire]) -> (Vec<Wire>, Wire) {
        let (difference, carry) = self.add(a, &Vec::from_iter(b.iter().map(|&b| !b)), Wire::ONE);
        (difference, !carry)
    }

    /// `a`, moved up by the unsigned `places`, with `fill` coming in.
    pub fn shift_up(&mut self, a: &[Wire], places: &[Wire], fill: Wire) -> Vec<Wire> {
        places.iter().enumerate().fold(a.to_vec(), |word, (power, &choice)| {
            let moved =
                Vec::from_iter(std::iter::repeat_n(fill, 1 << power).chain(word.iter().copied()));
            self.choose(choice, &moved, &word)
        })
    }

    /// `a`, moved down by the unsigned `places`, with copies of its sign coming in.
    pub fn shift_down(&mut self, a: &[Wire], places: &[Wire]) -> Vec<Wire> {
        let mirrored = Vec::from_iter(a.iter().rev().copied());
        self.shift_up(&mirrored, places, mirrored[0]).into_iter().rev().collect()
    }

    /// How many zeros lie above the highest 1 in `a`, in a row as long as `a`.
    pub fn leading_zeros(&mut self, a: &[Wire]) -> Vec<Wire> {
        let count = |zeros: usize| constant(zeros as u64, a.len());
        a.iter()
            .zip((0..a.len()).rev())
            .fold(count(a.len()), |below, (&wire, zeros)| self.choose(wire, &count(zeros), &below))
    }

    /// The unsigned product, which is twice as long, taking the bits of `a` from the lowest ($3114).
    pub fn multiply_upwards(&mut self, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
        let (mut low, mut high) = (Vec::new(), constant(0, b.len()));
        for &bit in a {
            let (mut sum, carry) = self.add(&high, b, Wire::ZERO);
            sum.push(carry);
            high.push(Wire::ZERO);
            high = self.choose(bit, &sum, &high);
            low.push(high.remove(0));
        }
        [low, high].concat()
    }

    /// The unsigned product, taking the bits of `a` from the highest ($30B1).
    pub fn multiply_downwards(&mut self, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
        let b = [b, &constant(0, a.len())].concat();
        a.iter().rev().fold(constant(0, b.len()), |product, &bit| {
            let doubled = [&[Wire::ZERO], &product[..b.len() - 1]].concat();
            let (sum, _) = self.add(&doubled, &b, Wire::ZERO);
            self.choose(bit, &sum, &doubled)
        })
    }

    /// ⌊`a` × 2ⁿ / `b`⌋ in `n` + 1 wires, where both are of one length and `a` < 2`b` ($31D2).
    ///
    /// With it come wires that say of each remainder in turn that it is below `b`.
    pub fn divide(&mut self, a: &[Wire], b: &[Wire], n: usize) -> (Vec<Wire>, Vec<Wire>) {
        let (mut remainder, mut overflow) = (a.to_vec(), Wire::ZERO);
        let (mut quotient, mut bounds) = (Vec::new(), Vec::new());
        for _ in 0..=n {
            let (difference, borrow) = self.subtract(&remainder, b);
            let goes = self.or(overflow, !borrow);
            remainder = self.choose(goes, &difference, &remainder);
            quotient.insert(0, goes);
            bounds.push(self.subtract(&remainder, b).1);
            remainder.insert(0, Wire::ZERO);
            overflow = remainder.pop().unwrap_or(Wire::ZERO);
        }
        (quotient, bounds)
    }
}

pub fn constant(value: u64, width: usize) -> Vec<Wire> {
    (0..width).map(|place| Wire::from(value >> place.min(63) & 1 == 1)).collect()
}
