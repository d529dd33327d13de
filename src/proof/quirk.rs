//! The quirks of Sinclair's arithmetic that a proof can leave out, and what it is to meet each.
//!
//! A quirk is met by an input to a function, or by one use of a primitive inside it. Each test is
//! written once, on symbols, and serves for plain numbers too, since those are constant symbols.

use std::fmt;

use super::logic::graph::Wire;
use super::symbol::{Condition, Symbol};
use crate::Number;
use crate::native::arithmetic::Primitive;
use crate::native::forms::{Float, TOP_BIT};
use crate::native::word::{Flag, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quirk {
    Minus65536,
    Underflow,
    ProductTies,
    DivisionBit,
}

impl Quirk {
    pub const ALL: [Self; 4] =
        [Self::Minus65536, Self::Underflow, Self::ProductTies, Self::DivisionBit];

    pub fn name(self) -> &'static str {
        match self {
            Self::Minus65536 => "minus-65536",
            Self::Underflow => "underflow",
            Self::ProductTies => "product-ties",
            Self::DivisionBit => "division-bit",
        }
    }

    /// What the reference does on an input that meets it.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Minus65536 => "is given or makes the malformed -65536, 0x00FF000000",
            Self::Underflow => "gets ±2^-128 from a sum, a product or a quotient",
            Self::ProductTies => "rounds a product away from zero that lies exactly half way",
            Self::DivisionBit => "loses the bit that should round a quotient up",
        }
    }
}

/// A set of quirks. It is displayed as their names, with commas between them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Quirks(u8);

impl FromIterator<Quirk> for Quirks {
    fn from_iter<T: IntoIterator<Item = Quirk>>(quirks: T) -> Self {
        Self(quirks.into_iter().fold(0, |set, quirk| set | 1 << quirk as u8))
    }
}

impl fmt::Display for Quirks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Vec::from_iter(self.iter().map(Quirk::name)).join(","))
    }
}

impl Quirks {
    pub fn iter(self) -> impl Iterator<Item = Quirk> {
        Quirk::ALL.into_iter().filter(move |&quirk| self.has(quirk))
    }

    pub fn has(self, quirk: Quirk) -> bool {
        self.0 >> quirk as u8 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether one of them is met by the operands of a function or of a primitive.
    pub(super) fn in_operands<'a>(self, [a, b]: [Symbol<'a>; 2]) -> Condition<'a> {
        let malformed = Number::small(-65536);
        self.test(Quirk::Minus65536, || a.is(malformed) | b.is(malformed))
    }

    /// Whether one of them is met by the `result` of a primitive.
    pub(super) fn in_result(self, primitive: Primitive, result: Symbol<'_>) -> Condition<'_> {
        let is_least = || match primitive {
            Primitive::Truncate => never(),
            _ => (result & !TOP_BIT).is(Number::MIN_POSITIVE),
        };
        self.in_operands([result, 0.into()]) | self.test(Quirk::Underflow, is_least)
    }

    /// Whether [`Self::in_rounding`] can ever hold for `primitive`.
    pub(super) fn bear_on_rounding(self, primitive: Primitive) -> bool {
        match primitive {
            Primitive::Mul => self.has(Quirk::ProductTies),
            Primitive::Div => self.has(Quirk::DivisionBit),
            Primitive::Add | Primitive::Truncate => false,
        }
    }

    /// Whether one of them is met by the way that a primitive has rounded its `result`.
    ///
    /// This depends only on the values of the operands, and for a product not on their order. So no
    /// [law](super::laws) that a primitive can obey changes it.
    pub(super) fn in_rounding<'a>(
        self,
        primitive: Primitive,
        operands: [Symbol<'a>; 2],
        result: Symbol<'a>,
    ) -> Condition<'a> {
        if !self.bear_on_rounding(primitive) {
            return never();
        }
        let [x, y] = operands.map(Float::of);
        // A magnitude in this form goes up by 1 from each number to the next.
        let packed =
            |exponent: Symbol<'a>, mantissa: Symbol<'a>| exponent << 31 | mantissa & (TOP_BIT - 1);
        let (is_at_stake, exponent, quirky) = if primitive == Primitive::Mul {
            // The product has 63 or 64 bits, of which the top 32 are kept.
            let product = x.mantissa.times(y.mantissa, 0);
            let exponent = x.exponent + y.exponent - product.is_below(0).either(128, 129);
            let product = product.is_below(0).either(product, product << 1);
            ((product & 0xFFFF_FFFF).is(TOP_BIT), exponent, packed(exponent, product >> 32) + 1)
        } else {
            let (cut, lost) = (x.mantissa.over(y.mantissa), x.mantissa.next_bit_over(y.mantissa));
            let exponent = x.exponent - y.exponent + 128;
            (x.mantissa.is_below(y.mantissa) & lost, exponent, packed(exponent, cut))
        };
        let is_in_range = !x.is_zero() & !y.is_zero() & !exponent.is_below(1);
        is_at_stake & is_in_range & packed(result >> 32, result).is(quirky)
    }

    /// Whether a primitive meets one of them, if it gives this `result` or else none.
    pub(super) fn are_met(
        self,
        primitive: Primitive,
        operands: [Number; 2],
        result: Option<Number>,
    ) -> bool {
        let operands = operands.map(Symbol::from);
        let coming_out = result.map(Symbol::from).map_or(never(), |result| {
            self.in_result(primitive, result) | self.in_rounding(primitive, operands, result)
        });
        (self.in_operands(operands) | coming_out).wire == Wire::ONE
    }

    fn test<'a>(self, quirk: Quirk, test: impl FnOnce() -> Condition<'a>) -> Condition<'a> {
        if self.has(quirk) { test() } else { never() }
    }
}

fn never<'a>() -> Condition<'a> {
    Symbol::from(0).is(1)
}
