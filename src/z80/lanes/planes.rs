//! The lanes' data. A plane holds one bit for each lane, so one vector instruction is a logic
//! gate in hundreds of machines at once.
//!
//! A plane never changes once written. Gates on constants are folded away.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor};

use super::LANES;
use crate::Isa;
use crate::z80::circuit::bits::{Bit, Byte};
use crate::z80::circuit::{Beyond, Gates};

const CHUNKS: usize = LANES / 512;

/// The most planes in use before a batch is given up. Twice this, and what one merge can add,
/// must stay below what a [`Bit`] can name.
const MAX_PLANES: usize = 8192;

/// The fewest planes written between two collections.
const COLLECTION_INTERVAL: usize = 512;

/// 512 lanes of a plane: the widest vector there is.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Chunk([u64; 8]);

type Plane = [Chunk; CHUNKS];

const EMPTY: Chunk = Chunk([0; 8]);

macro_rules! word_by_word {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Chunk {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for i in 0..8 {
                    self.0[i] = self.0[i].$method(other.0[i]);
                }
                self
            }
        }
    )*};
}

word_by_word!(BitAnd bitand, BitOr bitor, BitXor bitxor);

/// Chunk number `k` of `bit`.
#[inline(always)]
fn load(planes: &[Plane], bit: Bit, k: usize) -> Chunk {
    planes[bit.plane()][k] ^ Chunk([u64::from(bit.is_inverted()).wrapping_neg(); 8])
}

/// `yes` where `mask` is 1, and `no` elsewhere.
#[inline(always)]
fn choose(mask: Chunk, yes: Chunk, no: Chunk) -> Chunk {
    no ^ (mask & (yes ^ no))
}

pub struct Planes {
    isa: Isa,
    planes: Vec<Plane>,
    free: Vec<u16>,
    /// How many more planes may be written before a collection is due.
    credit: usize,
}

impl Planes {
    pub fn new(isa: Isa) -> Self {
        Self { isa, planes: vec![[EMPTY; CHUNKS]], free: Vec::new(), credit: COLLECTION_INTERVAL }
    }

    fn ripple(&mut self, a: [Bit; 8], b: [Bit; 8], carry_in: Bit) -> (Byte, Bit) {
        let (sum, carry_out) = (from_fn(|_| self.allocate()), self.allocate());
        let planes = &mut self.planes[..];
        self.isa.run(
            #[inline(always)]
            || {
                let mut carry = [EMPTY; CHUNKS];
                for (k, carry) in carry.iter_mut().enumerate() {
                    *carry = load(planes, carry_in, k);
                }
                for i in 0..8 {
                    let (a, b, sum): (_, _, Bit) = (a[i], b[i], sum[i]);
                    for (k, carry) in carry.iter_mut().enumerate() {
                        let (a, b) = (load(planes, a, k), load(planes, b, k));
                        planes[sum.plane()][k] = a ^ b ^ *carry;
                        *carry = choose(a ^ b, *carry, a);
                    }
                }
                planes[carry_out.plane()] = carry;
            },
        );
        (Byte(sum), carry_out)
    }

    /// A new plane: `inputs` joined by a gate.
    #[inline(always)]
    fn reduce<const N: usize>(
        &mut self,
        inputs: [Bit; N],
        gate: impl Fn(Chunk, Chunk) -> Chunk,
    ) -> Bit {
        let out = self.allocate();
        let planes = &mut self.planes[..];
        self.isa.run(
            #[inline(always)]
            || {
                for k in 0..CHUNKS {
                    let mut chunk = load(planes, inputs[0], k);
                    for &input in &inputs[1..] {
                        chunk = gate(chunk, load(planes, input, k));
                    }
                    planes[out.plane()][k] = chunk;
                }
            },
        );
        out
    }

    /// A bit whose lanes are given 64 to a word. If they all agree it is a constant.
    pub fn import(&mut self, word: impl Fn(usize) -> u64) -> Bit {
        let out = self.allocate();
        self.planes[out.plane()] = from_fn(|k| Chunk(from_fn(|i| word(8 * k + i))));
        self.unanimous(&Bit::ONE, out).map_or(out, Bit::from)
    }

    /// Lanes 64 · `index` and up of `bit`.
    pub fn word(&self, bit: Bit, index: usize) -> u64 {
        load(&self.planes, bit, index / 8).0[index % 8]
    }

    #[inline(always)]
    fn allocate(&mut self) -> Bit {
        self.credit = self.credit.saturating_sub(1);
        Bit::in_plane(self.free.pop().unwrap_or_else(|| self.grow()))
    }

    #[cold]
    fn grow(&mut self) -> u16 {
        assert!(self.planes.len() < Bit::PLANES, "a batch gives up long before this");
        self.planes.push([EMPTY; CHUNKS]);
        self.planes.len() as u16 - 1
    }
}

impl Gates for Planes {
    type Mask = Bit;

    fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a, b) {
            (Bit::ONE, other) | (other, Bit::ONE) => other,
            (Bit::ZERO, _) | (_, Bit::ZERO) => Bit::ZERO,
            _ if a == b => a,
            _ if a == !b => Bit::ZERO,
            _ => self.reduce([a, b], Chunk::bitand),
        }
    }

    fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        match (a.known(), b.known()) {
            (Some(a), _) => b.inverted_if(a),
            (_, Some(b)) => a.inverted_if(b),
            _ if a.plane() == b.plane() => (a != b).into(),
            _ => self.reduce([a, b], Chunk::bitxor),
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
            _ => !self.reduce(bits, Chunk::bitor),
        }
    }

    fn has_even_parity(&mut self, byte: Byte) -> Bit {
        match byte.known() {
            Some(value) => value.count_ones().is_multiple_of(2).into(),
            None => !self.reduce(byte.0, Chunk::bitxor),
        }
    }

    #[inline]
    fn add(&mut self, a: Byte, b: Byte, carry: Bit) -> (Byte, Bit) {
        if let (Some(a), Some(b), Some(carry)) = (a.known(), b.known(), carry.known()) {
            let sum = u16::from(a) + u16::from(b) + u16::from(carry);
            ((sum as u8).into(), (sum > 0xFF).into())
        } else if a == !b {
            (Byte([!carry; 8]), carry)
        } else {
            self.ripple(a.0, b.0, carry)
        }
    }

    fn select(&mut self, mask: Bit, yes: Byte, no: Byte) -> Byte {
        let (yes, no, mut chosen) = (yes.0, no.0, yes.0);
        self.isa.run(
            #[inline(always)]
            || {
                for i in 0..8 {
                    let (y, n) = (yes[i], no[i]);
                    chosen[i] = if y == n {
                        y
                    } else if y.plane() == 0 && n.plane() == 0 {
                        mask.inverted_if(n == Bit::ONE)
                    } else if i > 0 && (y, n) == (yes[i - 1], no[i - 1]) {
                        chosen[i - 1]
                    } else {
                        let out = self.allocate();
                        let planes = &mut self.planes[..];
                        for k in 0..CHUNKS {
                            let (y, n) = (load(planes, y, k), load(planes, n, k));
                            planes[out.plane()][k] = choose(load(planes, mask, k), y, n);
                        }
                        out
                    };
                }
            },
        );
        Byte(chosen)
    }

    fn unanimous(&mut self, &mask: &Bit, bit: Bit) -> Option<bool> {
        let planes = &self.planes[..];
        let any = self.isa.run(
            #[inline(always)]
            || {
                let (mut ones, mut zeros) = (EMPTY, EMPTY);
                for k in 0..CHUNKS {
                    let (mask, bit) = (load(planes, mask, k), load(planes, bit, k));
                    (ones, zeros) = (ones | (mask & bit), zeros | (mask ^ (mask & bit)));
                }
                (ones.0 != EMPTY.0, zeros.0 != EMPTY.0)
            },
        );
        (any != (true, true)).then_some(any.0)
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
        let mut used = vec![false; self.planes.len()];
        masks.for_each(|mask| used[mask.plane()] = true);
        bytes
            .filter(|&byte| byte.known().is_none() && byte != Byte::FORGOTTEN)
            .for_each(|byte| byte.0.into_iter().for_each(|bit| used[bit.plane()] = true));
        self.free.clear();
        // The lowest are used first, which keeps the working set small and in the cache.
        self.free.extend((1..used.len() as u16).rev().filter(|&plane| !used[usize::from(plane)]));
        let kept = self.planes.len() - self.free.len();
        self.credit = kept.max(COLLECTION_INTERVAL);
        if kept <= MAX_PLANES { Ok(()) } else { Err(Beyond) }
    }
}
