//! The model's integers and numbers as rows of wires. Running the model on these builds its circuit.

use std::array::from_fn;
use std::ops::{Add, BitAnd, BitOr, BitXor, Neg, Not, Shl, Shr, Sub};

use super::explore::Explorer;
use super::logic::constant;
use super::logic::graph::{Graph, Wire};
use crate::native::arithmetic::Primitive;
use crate::native::word::{Flag, Operators, Value, Word};
use crate::{Number, Report};

/// The five bytes of a number, lowest bit of the last byte first.
pub type Wires = [Wire; 40];

/// An `i64` as wires, lowest bit first. It is `on` the explorer whose graph has those wires, unless
/// it is a constant.
#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    pub wires: [Wire; 64],
    on: Option<&'a Explorer>,
}

/// A `bool` as a wire.
#[derive(Clone, Copy)]
pub struct Condition<'a> {
    pub wire: Wire,
    on: Option<&'a Explorer>,
}

/// Makes `gates` in the right graph. Gates on constants fold away, so any graph will do for them.
fn build<T>(on: Option<&Explorer>, gates: impl FnOnce(&mut Graph) -> T) -> T {
    match on {
        Some(explorer) => gates(&mut explorer.logic().graph),
        None => gates(&mut Graph::default()),
    }
}

impl<'a> Symbol<'a> {
    /// The integer that `wires` spell, when they are read without a sign.
    pub fn unsigned(wires: &[Wire], on: &'a Explorer) -> Self {
        Self::signed(&[wires, &[Wire::ZERO]].concat(), Some(on))
    }

    fn signed(wires: &[Wire], on: Option<&'a Explorer>) -> Self {
        Self { wires: from_fn(|place| wires[place.min(wires.len() - 1)]), on }
    }

    /// How many wires the integer takes, counting its sign. Those above are copies of the sign.
    fn width(self) -> usize {
        self.wires.iter().rposition(|&wire| wire != self.wires[63]).map_or(1, |place| place + 2)
    }

    /// Applies `gates` to both integers, each cut down to as few wires as can hold their sum.
    fn with(
        self,
        other: Self,
        gates: impl FnOnce(&mut Graph, &[Wire], &[Wire]) -> Vec<Wire>,
    ) -> Self {
        let (on, width) = (self.on.or(other.on), (self.width().max(other.width()) + 1).min(64));
        Self::signed(
            &build(on, |graph| gates(graph, &self.wires[..width], &other.wires[..width])),
            on,
        )
    }

    /// Marks an operation as undefined wherever any of the chosen `wires` of either operand is 1.
    fn forbid_with(self, other: Self, wires: impl Fn(&[Wire]) -> Vec<Wire>) {
        let both = [wires(&self.wires), wires(&other.wires)].concat();
        self.on.or(other.on).inspect(|explorer| explorer.forbid(&both));
    }

    /// The bit of `self` / `other` that comes after the last of [`Word::over`].
    pub fn next_bit_over(self, other: Self) -> Condition<'a> {
        let on = self.on.or(other.on);
        let (quotient, _) =
            build(on, |graph| graph.divide(&self.wires[..32], &other.wires[..32], 33));
        Condition { wire: quotient[0], on }
    }

    fn sign(self) -> Condition<'a> {
        Condition { wire: self.wires[63], on: self.on }
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $body:expr;)*) => {$(
        impl $trait for Symbol<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let body: fn(Self, Self) -> Self = $body;
                body(self, other)
            }
        }

        impl $trait<i64> for Symbol<'_> {
            type Output = Self;

            fn $method(self, other: i64) -> Self {
                self.$method(Self::from(other))
            }
        }
    )*};
}

operators! {
    Add add |a, b| a.with(b, |graph, a, b| graph.add(a, b, Wire::ZERO).0);
    Sub sub |a, b| a.with(b, |graph, a, b| graph.subtract(a, b).0);
    BitAnd bitand |a, b| a.with(b, |graph, a, b| graph.bitwise(a, b, Graph::and));
    BitOr bitor |a, b| a.with(b, |graph, a, b| graph.bitwise(a, b, Graph::or));
    BitXor bitxor |a, b| a.with(b, |graph, a, b| graph.bitwise(a, b, Graph::xor));
    Shl shl |a, b| a.with(b, |graph, _, _| graph.shift_up(&a.wires, &b.wires[..6], Wire::ZERO));
    Shr shr |a, b| a.with(b, |graph, wires, _| graph.shift_down(wires, &b.wires[..6]));
}

impl Operators<Self> for Symbol<'_> {}
impl Operators<i64> for Symbol<'_> {}

impl Neg for Symbol<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::from(0) - self
    }
}

impl From<i64> for Symbol<'_> {
    fn from(value: i64) -> Self {
        Self { wires: from_fn(|place| (value >> place & 1 == 1).into()), on: None }
    }
}

impl From<Number> for Symbol<'_> {
    fn from(number: Number) -> Self {
        number.bits().into()
    }
}

impl<'a> Word for Symbol<'a> {
    type Flag = Condition<'a>;

    fn is(self, other: impl Into<Self>) -> Condition<'a> {
        !self.with(other.into(), |graph, a, b| vec![graph.differ(a, b)]).sign()
    }

    fn is_below(self, other: impl Into<Self>) -> Condition<'a> {
        // With their signs flipped, the two are in the same order as unsigned numbers.
        let flipped =
            |wires: &[Wire]| [&wires[..wires.len() - 1], &[!wires[wires.len() - 1]]].concat();
        self.with(other.into(), |graph, a, b| vec![graph.subtract(&flipped(a), &flipped(b)).1])
            .sign()
    }

    fn leading_zeros(self) -> Self {
        self.with(self, |graph, _, _| graph.leading_zeros(&self.wires))
    }

    fn times(self, other: Self, places: u32) -> Self {
        self.forbid_with(other, |wires| wires[32..].to_vec());
        self.with(other, |graph, _, _| {
            // The ROM multiplies small integers from the top bit, and mantissas from the bottom.
            let product = match self.width().max(other.width()) {
                ..=17 => graph.multiply_downwards(&self.wires[..16], &other.wires[..16]),
                _ => graph.multiply_upwards(&self.wires[..32], &other.wires[..32]),
            };
            [product, constant(0, 64)].concat().split_off(places as usize)
        })
    }

    fn over(self, other: Self) -> Self {
        self.forbid_with(other, |wires| [&[!wires[31]], &wires[32..]].concat());
        let on = self.on.or(other.on);
        let (quotient, bounds) =
            build(on, |graph| graph.divide(&self.wires[..32], &other.wires[..32], 32));
        // Each remainder is below the divisor, which follows easily from the one before. The solver
        // needs these facts to see that the bit which the ROM shifts out of a remainder is 0.
        on.inspect(|explorer| bounds.into_iter().for_each(|bound| explorer.logic().suggest(bound)));
        Self::signed(&[quotient, vec![Wire::ZERO]].concat(), on)
    }
}

impl Value for Symbol<'_> {
    type Word = Self;

    fn bits(self) -> Self {
        self
    }

    fn with_bits(self, bits: Self) -> Self {
        Self { on: self.on.or(bits.on), ..bits }
    }

    fn joined(self, work: impl Fn(Self) -> Result<Self, Report>) -> Result<Self, Report> {
        self.on.map_or_else(|| work(self), |explorer| explorer.joined(&|| work(self)))
    }

    fn apply(primitive: Primitive, a: Self, b: Self) -> Result<Self, Report> {
        match a.on.or(b.on) {
            Some(explorer) => explorer.apply(primitive, [a, b]),
            None => primitive.define(a, b),
        }
    }
}

impl<'a> Flag<Symbol<'a>> for Condition<'a> {
    fn holds(self) -> bool {
        self.on.map_or(self.wire == Wire::ONE, |explorer| explorer.branch(self.wire))
    }

    fn either(self, yes: impl Into<Symbol<'a>>, no: impl Into<Symbol<'a>>) -> Symbol<'a> {
        let yes: Symbol = yes.into();
        Symbol { on: self.on.or(yes.on), ..yes }
            .with(no.into(), |graph, yes, no| graph.choose(self.wire, yes, no))
    }
}

macro_rules! connectives {
    ($($trait:ident $method:ident $gate:ident;)*) => {$(
        impl $trait for Condition<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let on = self.on.or(other.on);
                Self { wire: build(on, |graph| graph.$gate(self.wire, other.wire)), on }
            }
        }
    )*};
}

connectives! {
    BitAnd bitand and;
    BitOr bitor or;
    BitXor bitxor xor;
}

impl Not for Condition<'_> {
    type Output = Self;

    fn not(self) -> Self {
        Self { wire: !self.wire, ..self }
    }
}
