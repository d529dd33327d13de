//! One bit for each lane, and the gates on that. One vector instruction is a logic gate in hundreds
//! of machines at once.
//!
//! Each gate is a flat loop over words, which is the shape that the compiler vectorises best.

use super::LANES;

/// Room for the widest plane, aligned so that no vector straddles two cache lines.
#[repr(align(64))]
pub struct Plane(pub [u64; LANES / 64]);

impl Plane {
    pub const ZERO: Self = Self([0; _]);
}

/// The words of a plane, as they are or inverted.
#[derive(Clone, Copy)]
pub struct View<'a> {
    words: &'a [u64],
    flip: u64,
}

impl<'a> View<'a> {
    #[inline(always)]
    pub fn new(words: &'a [u64], is_inverted: bool) -> Self {
        Self { words, flip: u64::from(is_inverted).wrapping_neg() }
    }

    #[inline(always)]
    pub fn word(self, index: usize) -> u64 {
        self.words[index] ^ self.flip
    }

    /// Loops go by this and not by index, for a check of bounds would cost them a scalar end.
    #[inline(always)]
    fn words(self) -> impl Iterator<Item = u64> {
        self.words.iter().map(move |word| word ^ self.flip)
    }

    /// Its value in the lanes of `mask`, if they agree.
    #[inline(always)]
    pub fn unanimous(self, mask: Self) -> Option<bool> {
        // Lanes that disagree at all mostly do so in the first few.
        let (first, few) = (self.word(0), mask.word(0));
        if few & first != 0 && few & !first != 0 {
            return None;
        }
        let (mut ones, mut zeros) = (0, 0);
        for (word, mask) in self.words().zip(mask.words()) {
            (ones, zeros) = (ones | mask & word, zeros | mask & !word);
        }
        (ones == 0 || zeros == 0).then_some(ones != 0)
    }
}

/// The value of a plane, if that is the same in every lane.
#[inline(always)]
pub fn uniform(words: &[u64]) -> Option<bool> {
    let first = words[0];
    let is_uniform = (first == 0 || first == u64::MAX)
        && words.iter().fold(0, |others, word| others | word ^ first) == 0;
    is_uniform.then_some(first != 0)
}

#[inline(always)]
pub fn copy(out: &mut [u64], from: View) {
    out.iter_mut().zip(from.words()).for_each(|(out, word)| *out = word);
}

/// Two or more `inputs`, joined by a `gate`.
#[inline(always)]
pub fn reduce(out: &mut [u64], inputs: &[View], gate: impl Fn(u64, u64) -> u64) {
    for ((out, a), b) in out.iter_mut().zip(inputs[0].words()).zip(inputs[1].words()) {
        *out = gate(a, b);
    }
    for input in &inputs[2..] {
        out.iter_mut().zip(input.words()).for_each(|(out, word)| *out = gate(*out, word));
    }
}

/// `yes` where `mask` is 1, and `no` elsewhere.
#[inline(always)]
pub fn select(out: &mut [u64], [mask, yes, no]: [View; 3]) {
    for (((out, mask), yes), no) in
        out.iter_mut().zip(mask.words()).zip(yes.words()).zip(no.words())
    {
        *out = choose(mask, yes, no);
    }
}

/// `a + b + carry` where `mask` is 1, and `a` elsewhere. The carry out replaces the carry in.
#[inline(always)]
pub fn add(out: &mut [u64], [mask, a, b]: [View; 3], carry: &mut [u64]) {
    for ((((out, mask), a), b), carry) in
        out.iter_mut().zip(mask.words()).zip(a.words()).zip(b.words()).zip(carry)
    {
        (*out, *carry) = (a ^ (mask & (b ^ *carry)), choose(a ^ b, *carry, a));
    }
}

#[inline(always)]
fn choose(mask: u64, yes: u64, no: u64) -> u64 {
    no ^ (mask & (yes ^ no))
}
