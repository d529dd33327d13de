//! The model's own source, run on columns of numbers.
//!
//! Each step of a function is a loop over a column, whose body is the scalar code. The compiler
//! makes vector code of that, branches and all, so no rule of the arithmetic is written here.

use std::ops::RangeInclusive;

use super::BLOCK;
use super::sheet::{Extremes, Sheet};
use crate::function::Stage;
use crate::native::arithmetic::Primitive;
use crate::native::operand::Operand;
use crate::{Number, Outcome, Report};

/// The bits of ordinary numbers, whose sums and products can neither overflow nor underflow.
const ORDINARY: RangeInclusive<i64> = 0x52_0000_0000..=0xAF_FFFF_FFFF;

/// A closure that is sure to be inlined into a loop, and so to be compiled for its vectors.
macro_rules! inlined {
    ($($closure:tt)*) => { std::convert::identity(#[inline(always)] $($closure)*) };
}

#[derive(Clone, Copy)]
pub enum Column<'a> {
    /// In every lane. Among neighbouring inputs that is common, and it saves the whole loop.
    Same(Number),
    Varied(Stored<'a>),
}

#[derive(Clone, Copy)]
pub struct Stored<'a> {
    pub sheet: &'a Sheet,
    pub place: usize,
    pub extremes: Extremes,
}

impl From<Number> for Column<'_> {
    fn from(number: Number) -> Self {
        Self::Same(number)
    }
}

impl Operand for Column<'_> {
    type Lane = Number;

    #[inline(never)]
    fn operate(primitive: Primitive, a: Self, b: Self) -> Result<Self, Report> {
        use Primitive::*;
        // Each is named, so that each has a loop to itself.
        match primitive {
            Add => a.combine(b, inlined!(|a, b| Add.define(a, b))),
            Mul => a.combine(b, inlined!(|a, b| Mul.define(a, b))),
            Div => a.combine(b, inlined!(|a, b| Div.define(a, b))),
            Truncate => a.combine(b, inlined!(|a, b| Truncate.define(a, b))),
        }
    }

    #[inline(never)]
    fn map(self, step: impl Fn(Number) -> Number) -> Self {
        match self {
            Self::Same(x) => Self::Same(step(x)),
            // It fails only once the lanes have disagreed, and then any value will do.
            Self::Varied(x) => {
                each([x], [], inlined!(|[x]: [_; 1], []: [_; 0]| Ok(step(x)))).unwrap_or(self)
            }
        }
    }

    #[inline(never)]
    fn combine(
        self,
        other: Self,
        step: impl Fn(Number, Number) -> Outcome,
    ) -> Result<Self, Report> {
        use Column::{Same, Varied};
        match (self, other) {
            (Same(a), Same(b)) => step(a, b).map(Same),
            (Varied(a), Same(b)) => each([a], [b], inlined!(|[a]: [_; 1], [b]: [_; 1]| step(a, b))),
            (Same(a), Varied(b)) => each([b], [a], inlined!(|[b]: [_; 1], [a]: [_; 1]| step(a, b))),
            (Varied(a), Varied(b)) => {
                each([a, b], [], inlined!(|[a, b]: [_; 2], []: [_; 0]| step(a, b)))
            }
        }
    }

    fn satisfies(self, test: impl Fn(Number) -> bool) -> bool {
        match self.map(inlined!(|x| Number::from_bits(test(x).into()))) {
            Self::Same(truth) => truth != Number::ZERO,
            Self::Varied(Stored { sheet, place, .. }) => {
                sheet.disagree(place, 0);
                false
            }
        }
    }

    fn stage(self, _: Stage) -> Self {
        self
    }
}

/// A new column: a `step` in each lane, on one or more `columns` and any `constants`.
#[inline(always)]
fn each<'a, const N: usize, const M: usize>(
    columns: [Stored<'a>; N],
    constants: [Number; M],
    step: impl Fn([Number; N], [Number; M]) -> Outcome + Copy,
) -> Result<Column<'a>, Report> {
    let extremes = columns.iter().flat_map(|column| [column.extremes.least, column.extremes.most]);
    let mut bits = extremes.chain(constants.map(Number::to_bits));
    let are_ordinary = bits.all(|bits| ORDINARY.contains(&(bits as i64)));
    columns[0].sheet.fill(
        #[inline(always)]
        |earlier, out| {
            let operands = columns.map(|column| &earlier[column.place].0);
            match are_ordinary {
                true => lanes(out, operands, constants, ordinary, step),
                false => lanes(out, operands, constants, Number::from_bits, step),
            }
        },
    )
}

#[inline(always)]
fn lanes<const N: usize, const M: usize>(
    out: &mut [u64],
    operands: [&[u64; BLOCK]; N],
    constants: [Number; M],
    read: impl Fn(u64) -> Number,
    step: impl Fn([Number; N], [Number; M]) -> Outcome,
) -> Extremes {
    let constants = constants.map(|constant| read(constant.to_bits()));
    let (mut extremes, mut numbers) = (Extremes::NONE, [Number::ZERO; N]);
    for lane in 0..out.len().min(BLOCK) {
        for i in 0..N {
            numbers[i] = read(operands[i][lane]);
        }
        out[lane] = extremes.noting(step(numbers, constants));
    }
    extremes
}

/// The same number, if it is ordinary. This lets the compiler drop the code for any other.
#[inline(always)]
fn ordinary(bits: u64) -> Number {
    Number::from_bits((bits as i64).max(*ORDINARY.start()).min(*ORDINARY.end()) as u64)
}
