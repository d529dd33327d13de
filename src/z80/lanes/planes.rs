//! The lanes' data: a plane for each bit that has a name.
//!
//! A plane never changes once written. Gates on constants are folded away.

use std::ops::{BitAnd, BitOr, BitXor};

use super::plane::{self, Plane, View, uniform};
use super::store::Store;
use crate::Isa;
use crate::z80::circuit::bits::{Bit, Byte};
use crate::z80::circuit::{Beyond, Gates};

/// The most planes in use before a batch is given up. Twice this, and what one merge can add,
/// must stay below what a [`Bit`] can name.
const MAX_PLANES: usize = 8192;

/// The fewest planes written between two collections.
const COLLECTION_INTERVAL: usize = 512;

/// A `bit` of a sum, which outside its group's `mask` is still the bit that was added to.
///
/// So where other lanes skipped the addition, as in each round of a product, merging with them
/// takes no work.
#[derive(Clone, Copy, PartialEq)]
struct Sum {
    bit: Bit,
    mask: Bit,
    elsewhere: Bit,
}

pub struct Planes {
    pub isa: Isa,
    store: Store,
    /// Room for the carries of a sum.
    carries: Option<Box<Plane>>,
    /// The sums made since the last collection, by plane.
    sums: Vec<Option<Sum>>,
    free: Vec<u16>,
    /// How many more planes may be written before a collection is due.
    credit: usize,
}

impl Planes {
    pub fn new(isa: Isa) -> Self {
        let (store, carries, sums, free) = Default::default();
        let mut planes = Self { isa, store, carries, sums, free, credit: 0 };
        planes.clear(1);
        planes
    }

    /// Frees every plane, for a new batch of at least so many `lanes`.
    pub fn clear(&mut self, lanes: usize) {
        self.store.clear(lanes);
        self.sums.clear();
        self.sums.push(None);
        self.free.clear();
        self.credit = COLLECTION_INTERVAL;
    }

    /// How many words a plane has.
    #[inline(always)]
    pub fn words(&self) -> usize {
        self.store.width()
    }

    /// Adds a bit at a time, with gates only from the first that is not known.
    fn ripple(&mut self, mask: Bit, a: [Bit; 8], b: [Bit; 8], mut carry: Bit) -> (Byte, Bit) {
        let mut sum = [Bit::ZERO; 8];
        self.isa.run(
            #[inline(always)]
            || {
                let mut i = 0;
                while i < 8
                    && let Some(settled) = settled_sum([a[i], b[i], carry])
                {
                    (sum[i], carry) = settled;
                    i += 1;
                }
                if i < 8 {
                    let mut carries = self.carries.take().unwrap_or_else(|| Box::new(Plane::ZERO));
                    plane::copy(&mut carries.0, self.view(carry));
                    for i in i..8 {
                        let (bit, out, inputs) = self.open([mask, a[i], b[i]]);
                        plane::add(out, inputs, &mut carries.0);
                        sum[i] = uniform(out).map_or(bit, Bit::from);
                        self.sums[bit.plane()] = Some(Sum { bit, mask, elsewhere: a[i] });
                    }
                    carry = self.import(
                        #[inline(always)]
                        |out| plane::copy(out, View::new(&carries.0, false)),
                    );
                    self.carries = Some(carries);
                }
            },
        );
        (Byte(sum), carry)
    }

    /// A new plane: `inputs` joined by a gate.
    #[inline(always)]
    fn reduce<const N: usize>(&mut self, inputs: [Bit; N], gate: impl Fn(u64, u64) -> u64) -> Bit {
        self.isa.run(
            #[inline(always)]
            || {
                let (bit, out, inputs) = self.open(inputs);
                plane::reduce(out, &inputs, gate);
                bit
            },
        )
    }

    /// A bit whose plane `fill` writes. If its lanes all agree it is a constant.
    #[inline(always)]
    pub fn import(&mut self, fill: impl FnOnce(&mut [u64])) -> Bit {
        let (bit, out, []) = self.open([]);
        fill(out);
        uniform(out).map_or(bit, Bit::from)
    }

    #[inline(always)]
    pub fn view(&self, bit: Bit) -> View<'_> {
        self.store.view(bit)
    }

    /// A new bit, its plane to write, and some `inputs` to read.
    #[inline(always)]
    fn open<const N: usize>(&mut self, inputs: [Bit; N]) -> (Bit, &mut [u64], [View<'_>; N]) {
        let bit = self.allocate();
        let (out, views) = self.store.open(bit.plane(), inputs);
        (bit, out, views)
    }

    #[inline(always)]
    fn allocate(&mut self) -> Bit {
        self.credit = self.credit.saturating_sub(1);
        Bit::in_plane(self.free.pop().unwrap_or_else(|| self.grow()))
    }

    #[cold]
    fn grow(&mut self) -> u16 {
        assert!(self.store.planes() < Bit::PLANES, "a batch gives up long before this");
        self.sums.push(None);
        self.store.grow() as u16
    }
}

/// The sum of three bits and its carry, if two are the same or opposite, so that no gate is needed.
#[inline(always)]
fn settled_sum([a, b, c]: [Bit; 3]) -> Option<(Bit, Bit)> {
    let pair = |x: Bit, y: Bit, other: Bit| {
        (x.plane() == y.plane()).then(|| if x == y { (other, x) } else { (!other, other) })
    };
    pair(a, b, c).or(pair(a, c, b)).or(pair(b, c, a))
}

impl Gates for Planes {
    type Mask = Bit;

    fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a, b) {
            (Bit::ONE, other) | (other, Bit::ONE) => other,
            (Bit::ZERO, _) | (_, Bit::ZERO) => Bit::ZERO,
            _ if a == b => a,
            _ if a == !b => Bit::ZERO,
            _ => self.reduce([a, b], u64::bitand),
        }
    }

    fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        match (a.known(), b.known()) {
            (Some(a), _) => b.inverted_if(a),
            (_, Some(b)) => a.inverted_if(b),
            _ if a.plane() == b.plane() => (a != b).into(),
            _ => self.reduce([a, b], u64::bitxor),
        }
    }

    fn is_zero(&mut self, byte: Byte) -> Bit {
        if let Some(value) = byte.known() {
            return (value == 0).into();
        }
        let bits = byte.0;
        let mut open = bits.into_iter().filter(|&bit| bit != Bit::ZERO);
        match open.next() {
            _ if bits.contains(&Bit::ONE) => Bit::ZERO,
            Some(only) if open.all(|bit| bit == only) => !only,
            _ => !self.reduce(bits, u64::bitor),
        }
    }

    fn has_even_parity(&mut self, byte: Byte) -> Bit {
        match byte.known() {
            Some(value) => value.count_ones().is_multiple_of(2).into(),
            None => !self.reduce(byte.0, u64::bitxor),
        }
    }

    #[inline]
    fn add(&mut self, a: Byte, b: Byte, carry: Bit) -> (Byte, Bit) {
        self.add_in(&Bit::ONE, a, b, carry)
    }

    #[inline]
    fn add_in(&mut self, &mask: &Bit, a: Byte, b: Byte, carry: Bit) -> (Byte, Bit) {
        if let (Some(a), Some(b), Some(carry)) = (a.known(), b.known(), carry.known()) {
            let sum = u16::from(a) + u16::from(b) + u16::from(carry);
            ((sum as u8).into(), (sum > 0xFF).into())
        } else if a == !b {
            (Byte([!carry; 8]), carry)
        } else {
            self.ripple(mask, a.0, b.0, carry)
        }
    }

    fn select(&mut self, mask: Bit, yes: Byte, no: Byte) -> Byte {
        let (yes, no, mut chosen) = (yes.0, no.0, yes.0);
        self.isa.run(
            #[inline(always)]
            || {
                for i in 0..8 {
                    let (y, n) = (yes[i], no[i]);
                    chosen[i] = if y == n
                        || self.sums[y.plane()] == Some(Sum { bit: y, mask, elsewhere: n })
                    {
                        y
                    } else if y.plane() == 0 && n.plane() == 0 {
                        mask.inverted_if(n == Bit::ONE)
                    } else if i > 0 && (y, n) == (yes[i - 1], no[i - 1]) {
                        chosen[i - 1]
                    } else {
                        let (bit, out, inputs) = self.open([mask, y, n]);
                        plane::select(out, inputs);
                        bit
                    };
                }
            },
        );
        Byte(chosen)
    }

    fn unanimous(&mut self, &mask: &Bit, bit: Bit) -> Option<bool> {
        self.isa.run(
            #[inline(always)]
            || self.view(bit).unanimous(self.view(mask)),
        )
    }

    fn narrow(&mut self, &mask: &Bit, bit: Bit) -> Bit {
        self.and(mask, bit)
    }

    fn join(&mut self, &first: &Bit, &second: &Bit) -> (Bit, Bit) {
        (self.or(first, second), second)
    }

    fn collection_is_due(&self) -> bool {
        self.credit == 0
    }

    fn collect(
        &mut self,
        bytes: &mut dyn Iterator<Item = Byte>,
        masks: &mut dyn ExactSizeIterator<Item = &Bit>,
    ) -> Result<(), Beyond> {
        let mut used = vec![false; self.store.planes()];
        masks.for_each(|mask| used[mask.plane()] = true);
        bytes
            .filter(|&byte| byte.known().is_none() && byte != Byte::FORGOTTEN)
            .for_each(|byte| byte.0.into_iter().for_each(|bit| used[bit.plane()] = true));
        self.sums.fill(None);
        self.free.clear();
        // The lowest are used first, which keeps the working set small and in the cache.
        self.free.extend((1..used.len() as u16).rev().filter(|&plane| !used[usize::from(plane)]));
        let kept = self.store.planes() - self.free.len();
        self.credit = kept.max(COLLECTION_INTERVAL);
        if kept <= MAX_PLANES { Ok(()) } else { Err(Beyond) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_is_its_own_merge_only_while_its_plane_holds_it() {
        let mut planes = Planes::new(Isa::best());
        let [mask, a, b] = [0xF0, 0xCC, 0xAA].map(|word| planes.import(|out| out.fill(word)));
        let byte = |bit| Byte::ZERO.with_bit(0, bit);
        let sum = planes.add_in(&mask, byte(a), byte(b), Bit::ZERO).0.bit(0);
        assert_eq!(planes.select(mask, byte(sum), byte(a)), byte(sum));
        assert_eq!(planes.view(sum).word(0), 0x6C);

        planes.collect(&mut [byte(a), byte(b)].into_iter(), &mut [mask].iter()).unwrap();
        let other = planes.and(a, b);
        assert_eq!(other, sum);
        let merged = planes.select(mask, byte(other), byte(a)).bit(0);
        assert_eq!(planes.view(merged).word(0), 0x8C);
    }
}
