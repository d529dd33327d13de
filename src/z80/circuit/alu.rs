//! Arithmetic, logic and their flags, as gates.

use std::array::from_fn;

use super::Gates;
use super::bits::{Bit, Byte, Word, constant, known};
use super::op::{Alu, Direction, Shift, flag};

/// The arithmetic unit for one instruction. It works out only the flags in `wanted`: those that
/// the instruction writes and a later one may read.
pub struct Unit<'a, G: Gates> {
    pub gates: &'a mut G,
    pub mask: &'a G::Mask,
    pub flags: &'a mut Byte,
    pub wanted: u8,
}

impl<G: Gates> Unit<'_, G> {
    /// The new value of A.
    #[inline]
    pub fn apply(&mut self, op: Alu, a: Byte, b: Byte) -> Byte {
        match op {
            Alu::Add => self.sum(a, b, Bit::ZERO, false),
            Alu::Adc => self.sum(a, b, self.carry(), false),
            Alu::Sub => self.sum(a, b, Bit::ZERO, true),
            Alu::Sbc => self.sum(a, b, self.carry(), true),
            Alu::And => self.logic(a, b, Bit::ONE, |a, b| a & b, G::and),
            Alu::Xor => self.logic(a, b, Bit::ZERO, |a, b| a ^ b, G::xor),
            Alu::Or => self.logic(a, b, Bit::ZERO, |a, b| a | b, G::or),
            Alu::Cp => {
                self.sum(a, b, Bit::ZERO, true);
                self.copy_undocumented(b);
                a
            }
        }
    }

    /// `INC` or `DEC`.
    #[inline]
    pub fn count(&mut self, direction: Direction, value: Byte) -> Byte {
        self.sum(value, 1.into(), Bit::ZERO, direction == Direction::Down)
    }

    /// `a + b + carry`, or `a - b - carry`, which is `a + !b + !carry`.
    #[inline]
    pub fn sum(&mut self, a: Byte, b: Byte, carry: Bit, subtract: bool) -> Byte {
        let addend = if subtract { !b } else { b };
        let (result, carry) = self.gates.add_in(self.mask, a, addend, carry.inverted_if(subtract));
        if self.wanted != 0 {
            let carry = carry.inverted_if(subtract);
            let carry_into = |gates: &mut G, i| {
                let without = gates.xor(a.bit(i), b.bit(i));
                gates.xor(without, result.bit(i))
            };
            self.describe(result, carry, subtract);
            self.set(flag::HALF, |gates| carry_into(gates, 4));
            self.set(flag::PARITY, |gates| {
                let into_sign = carry_into(gates, 7);
                gates.xor(into_sign, carry)
            });
        }
        result
    }

    /// The same for sixteen bits. The flags are the high byte's, but zero covers both.
    #[inline]
    pub fn wide_sum(&mut self, a: Word, b: Word, carry: Bit, subtract: bool) -> Word {
        let addend = if subtract { !b[0] } else { b[0] };
        let (low, carry) = self.gates.add_in(self.mask, a[0], addend, carry.inverted_if(subtract));
        let high = self.sum(a[1], b[1], carry.inverted_if(subtract), subtract);
        let high_is_zero = self.flags.bit(flag::ZERO);
        self.set(flag::ZERO, |gates| {
            let low_is_zero = gates.is_zero(low);
            gates.and(low_is_zero, high_is_zero)
        });
        [low, high]
    }

    #[inline]
    fn logic(
        &mut self,
        a: Byte,
        b: Byte,
        half: Bit,
        on_constants: impl Fn(u8, u8) -> u8,
        gate: impl Fn(&mut G, Bit, Bit) -> Bit,
    ) -> Byte {
        let result = match (a.known(), b.known()) {
            (Some(a), Some(b)) => on_constants(a, b).into(),
            _ => Byte(from_fn(|i| gate(self.gates, a.0[i], b.0[i]))),
        };
        self.describe_bits(result, Bit::ZERO, half);
        result
    }

    #[inline(always)]
    pub fn shift(&mut self, shift: Shift, value: Byte) -> Byte {
        let (top, bottom) = (value.bit(7), value.bit(0));
        let (result, carry) = match shift {
            Shift::Rlc => (value.shifted_left(top), top),
            Shift::Rl => (value.shifted_left(self.carry()), top),
            Shift::Sla => (value.shifted_left(Bit::ZERO), top),
            Shift::Sll => (value.shifted_left(Bit::ONE), top),
            Shift::Rrc => (value.shifted_right(bottom), bottom),
            Shift::Rr => (value.shifted_right(self.carry()), bottom),
            Shift::Sra => (value.shifted_right(top), bottom),
            Shift::Srl => (value.shifted_right(Bit::ZERO), bottom),
        };
        self.describe_bits(result, carry, Bit::ZERO);
        result
    }

    /// `RLD` or `RRD`, which turn three digits: the low one of `a`, and the two of `value`.
    pub fn rotate_digits(&mut self, left: bool, a: Byte, value: Byte) -> (Byte, Byte) {
        let swapped = |byte: Byte| Byte(from_fn(|i| byte.0[i ^ 4]));
        let (a, value) = match left {
            true => (swapped(value).over(a, 0x0F), a.over(swapped(value), 0x0F)),
            false => (value.over(a, 0x0F), swapped(value).over(swapped(a), 0x0F)),
        };
        self.describe_bits(a, Bit::ZERO, Bit::ZERO);
        (a, value)
    }

    /// `DAA`, which adds 6 to each digit that has carried or passed 9, or after a subtraction
    /// takes it away.
    pub fn decimal_adjust(&mut self, a: Byte) -> Byte {
        let [carry, subtract, half] =
            [flag::CARRY, flag::SUBTRACT, flag::HALF].map(|flag| self.flags.bit(flag));
        let gates = &mut *self.gates;
        let two_or_four = gates.or(a.bit(1), a.bit(2));
        let low_over_9 = gates.and(a.bit(3), two_or_four);
        // A high digit of 9 passes it too, if the low one carries in.
        let carried_in = gates.and(a.bit(4), low_over_9);
        let two_or_four = gates.or(a.bit(5), a.bit(6));
        let more_than_one = gates.or(two_or_four, carried_in);
        let high_over_9 = gates.and(a.bit(7), more_than_one);
        let (low, high) = (gates.or(half, low_over_9), gates.or(carry, high_over_9));

        // The sixes, inverted where they are to be taken away.
        let [l, h, none] = [low, high, Bit::ZERO].map(|bit| gates.xor(bit, subtract));
        let (result, _) = gates.add(a, Byte([none, l, l, none, none, h, h, none]), subtract);
        self.describe_bits(result, high, Bit::ZERO);
        self.set(flag::HALF, |gates| gates.xor(a.bit(4), result.bit(4)));
        result
    }

    /// `BIT`, whose undocumented flags come from `leak`.
    pub fn test(&mut self, index: u8, value: Byte, leak: Byte) {
        let bit = value.bit(index);
        let sign = if index == 7 { bit } else { Bit::ZERO };
        self.assign([Bit::ZERO, Bit::ZERO, !bit, leak.bit(3), Bit::ONE, leak.bit(5), !bit, sign]);
    }

    /// `CPL`, `SCF` or `CCF`, whose undocumented flags come from `a`.
    pub fn adjust(&mut self, a: Byte, carry: Bit, half: Bit, subtract: Bit) {
        self.assign([carry, subtract, Bit::ZERO, a.bit(3), half, a.bit(5), Bit::ZERO, Bit::ZERO]);
    }

    /// `LDI` and its kin, after copying `value`.
    pub fn copied(&mut self, a: Byte, value: Byte, more: Bit) {
        let leak = match self.wanted & flag::UNDOCUMENTED {
            0 => Byte::ZERO,
            _ => self.gates.add(a, value, Bit::ZERO).0,
        };
        let zero = Bit::ZERO;
        self.assign([zero, zero, more, leak.bit(3), zero, leak.bit(1), zero, zero]);
    }

    #[inline]
    pub fn carry(&self) -> Bit {
        self.flags.bit(flag::CARRY)
    }

    /// The flags after a shift or a logical operation.
    #[inline]
    fn describe_bits(&mut self, result: Byte, carry: Bit, half: Bit) {
        self.describe(result, carry, false);
        self.set(flag::HALF, |_| half);
        self.set(flag::PARITY, |gates| gates.has_even_parity(result));
    }

    /// The flags that every operation sets alike. Sign and the undocumented two are in place.
    #[inline]
    fn describe(&mut self, result: Byte, carry: Bit, subtract: bool) {
        let flags = result.with_bit(flag::CARRY, carry).with_bit(flag::SUBTRACT, subtract.into());
        *self.flags = flags.over(*self.flags, self.wanted);
        self.set(flag::ZERO, |gates| gates.is_zero(result));
    }

    fn copy_undocumented(&mut self, source: Byte) {
        *self.flags = source.over(*self.flags, self.wanted & flag::UNDOCUMENTED);
    }

    /// Every flag, from carry up to sign.
    fn assign(&mut self, flags: [Bit; 8]) {
        *self.flags = Byte(flags).over(*self.flags, self.wanted);
    }

    #[inline(always)]
    fn set(&mut self, flag: u8, value: impl FnOnce(&mut G) -> Bit) {
        if self.wanted & 1 << flag != 0 {
            *self.flags = self.flags.with_bit(flag, value(self.gates));
        }
    }
}

/// `word` plus or minus one, with no flags.
#[inline]
pub fn counted(gates: &mut impl Gates, word: Word, direction: Direction) -> Word {
    let step = if direction == Direction::Up { 1 } else { u16::MAX };
    if let Some(value) = known(word) {
        return constant(value.wrapping_add(step));
    }
    let step = constant(step);
    let (low, carry) = gates.add(word[0], step[0], Bit::ZERO);
    [low, gates.add(word[1], step[1], carry).0]
}
