//! The model's own source, run on columns of numbers.
//!
//! Each step of a function is a loop over a column, whose body is the scalar code. The compiler
//! makes vector code of that, branches and all, so no rule of the arithmetic is written here.
//!
//! The lanes of a column all take one path through the function. Where they disagree on a branch,
//! or only some stop with a report, they are parted in two and each part starts again.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;

use super::rounding::any_nan;
use super::{BLOCK, Block, series};
use crate::function::Stage;
use crate::native::arithmetic::Primitive;
use crate::native::operand::Operand;
use crate::native::{call, call_on};
use crate::{Function, Isa, Number, Outcome, Report};

/// So few lanes are quicker one at a time.
const FEW: usize = 4;
/// Lanes are padded to a multiple of this, so that no loop has a scalar end.
const WIDEST_VECTOR: usize = 8;

/// The bits of ordinary numbers, whose sums and products can neither overflow nor underflow.
const ORDINARY: RangeInclusive<i64> = 0x52_0000_0000..=0xAF_FFFF_FFFF;
/// In a lane, a report is added to this, which is above the bits of any number.
const REPORT: u64 = 1 << 40;

/// The columns of a calculation.
pub struct Sheet {
    isa: Isa,
    /// Room for the series' kernel, if that is to be used.
    kernel: Option<RefCell<Box<[Block; 4]>>>,
    columns: RefCell<Vec<Block<u64>>>,
    used: Cell<usize>,
    lanes: usize,
    /// Where the lanes have disagreed: a column, and the value that only some have in it.
    parting: Cell<Option<(usize, u64)>>,
}

#[derive(Clone, Copy)]
enum Column<'a> {
    /// In every lane. Among neighbouring inputs that is common, and it saves the whole loop.
    Same(Number),
    Varied {
        sheet: &'a Sheet,
        place: usize,
        is_ordinary: bool,
    },
}

impl Sheet {
    /// One that runs the model and nothing else.
    pub fn new(isa: Isa) -> Self {
        let (columns, used, parting) = Default::default();
        Self { isa, kernel: None, columns, used, lanes: 0, parting }
    }

    /// One that hands each series to its kernel.
    pub fn with_kernel(isa: Isa) -> Self {
        Self { kernel: Some(RefCell::default()), ..Self::new(isa) }
    }

    /// Hands `take` each of `indices` and the outcome for its `input`, in no order. There may be
    /// a [`BLOCK`] of them.
    pub fn call(
        &mut self,
        function: Function,
        indices: &mut [usize],
        input: &impl Fn(usize) -> Number,
        take: &mut impl FnMut(usize, Outcome),
    ) {
        if indices.len() <= FEW {
            return indices.iter().for_each(|&index| take(index, call(function, input(index))));
        }
        self.lanes = indices.len().next_multiple_of(WIDEST_VECTOR);
        self.used.set(0);
        let x = self.fill(|_, column| {
            let mut range = Range::EMPTY;
            for (bits, &index) in column.iter_mut().zip(indices.iter()) {
                *bits = range.noting(input(index).to_bits());
            }
            let first = column[0];
            column[indices.len()..].fill(first);
            range
        });
        let result = x.and_then(|x| call_on(function, x));

        match (self.parting.take(), result) {
            (Some(parting), _) => {
                let (some, others) = self.part(indices, parting);
                self.call(function, some, input, take);
                self.call(function, others, input, take);
            }
            (None, Ok(Column::Varied { place, .. })) => {
                for (&index, &bits) in indices.iter().zip(&self.columns.borrow()[place].0) {
                    take(index, Ok(Number::from_bits(bits)));
                }
            }
            (None, Ok(Column::Same(number))) => indices.iter().for_each(|&i| take(i, Ok(number))),
            (None, Err(report)) => indices.iter().for_each(|&index| take(index, Err(report))),
        }
    }

    /// The `indices` whose lanes have `value` in the column at `place`, and the others.
    fn part<'a>(
        &self,
        indices: &'a mut [usize],
        (place, value): (usize, u64),
    ) -> (&'a mut [usize], &'a mut [usize]) {
        let mut count = 0;
        for (lane, &bits) in self.columns.borrow()[place].0[..indices.len()].iter().enumerate() {
            indices.swap(count, lane);
            count += usize::from(bits == value);
        }
        indices.split_at_mut(count)
    }

    /// A new column, which `work` makes from the earlier ones.
    ///
    /// Once the lanes have disagreed it is an error, which ends the function, and which means nothing.
    #[inline(always)]
    fn fill(
        &self,
        work: impl FnOnce(&[Block<u64>], &mut [u64]) -> Range,
    ) -> Result<Column<'_>, Report> {
        if self.parting.get().is_some() {
            return Err(Report::NONSENSE_IN_BASIC);
        }
        let (mut columns, place) = (self.columns.borrow_mut(), self.used.get());
        if place == columns.len() {
            columns.push(Block::default());
        }
        let (earlier, rest) = columns.split_at_mut(place);
        let Range { least, most } = self.isa.run(
            #[inline(always)]
            || work(earlier, &mut rest[0].0[..self.lanes]),
        );
        if least == most {
            return decode(most).map(Column::Same);
        }
        self.used.set(place + 1);
        if let Err(report) = decode(most) {
            self.parting.set(Some((place, most)));
            return Err(report);
        }
        Ok(Column::Varied {
            sheet: self,
            place,
            is_ordinary: is_ordinary(least) && is_ordinary(most),
        })
    }
}

/// The lowest and the highest bits in a column.
struct Range {
    least: u64,
    most: u64,
}

impl Range {
    const EMPTY: Self = Self { least: u64::MAX, most: 0 };

    #[inline(always)]
    fn noting(&mut self, bits: u64) -> u64 {
        (self.least, self.most) = (self.least.min(bits), self.most.max(bits));
        bits
    }

    /// Fills `column` with a `step` on the lanes of some `operands`.
    #[inline(always)]
    fn of<const N: usize>(
        column: &mut [u64],
        operands: [&[u64; BLOCK]; N],
        read: impl Fn(u64) -> Number,
        step: impl Fn([Number; N]) -> Outcome,
    ) -> Self {
        let (mut range, mut numbers) = (Self::EMPTY, [Number::ZERO; N]);
        for lane in 0..column.len().min(BLOCK) {
            for i in 0..N {
                numbers[i] = read(operands[i][lane]);
            }
            column[lane] = range.noting(encode(step(numbers)));
        }
        range
    }
}

#[inline(always)]
fn encode(outcome: Outcome) -> u64 {
    match outcome {
        Ok(number) => number.to_bits(),
        Err(report) => REPORT | u64::from(report.to_bits()),
    }
}

#[inline(always)]
fn decode(bits: u64) -> Outcome {
    if bits < REPORT { Ok(Number::from_bits(bits)) } else { Err(Report::from_bits(bits as u8)) }
}

#[inline(always)]
fn is_ordinary(bits: u64) -> bool {
    ORDINARY.contains(&(bits as i64))
}

/// The same number, if it is ordinary. This lets the compiler drop the code for any other.
#[inline(always)]
fn ordinary(bits: u64) -> Number {
    Number::from_bits((bits as i64).max(*ORDINARY.start()).min(*ORDINARY.end()) as u64)
}

/// A `step` in each lane, on the columns at these `places` and some `constants`.
#[inline(always)]
fn each<const N: usize, const M: usize>(
    sheet: &Sheet,
    places: [usize; N],
    are_ordinary: bool,
    constants: [Number; M],
    step: impl Fn([Number; N], [Number; M]) -> Outcome,
) -> Result<Column<'_>, Report> {
    sheet.fill(
        #[inline(always)]
        |earlier, column| {
            let operands = places.map(|place| &earlier[place].0);
            if are_ordinary && constants.iter().all(|x| is_ordinary(x.to_bits())) {
                let constants = constants.map(|x| ordinary(x.to_bits()));
                Range::of(
                    column,
                    operands,
                    ordinary,
                    #[inline(always)]
                    |x| step(x, constants),
                )
            } else {
                Range::of(
                    column,
                    operands,
                    Number::from_bits,
                    #[inline(always)]
                    |x| step(x, constants),
                )
            }
        },
    )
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
        // Each is named, so that each has a loop to itself.
        macro_rules! by {
            ($($primitive:ident),*) => {
                match primitive {$(
                    Primitive::$primitive => a.combine(b, #[inline(always)] |a, b| Primitive::$primitive.define(a, b)),
                )*}
            };
        }
        by!(Add, Mul, Div, Truncate)
    }

    #[inline(never)]
    fn map(self, step: impl Fn(Number) -> Number) -> Self {
        match self {
            Self::Same(x) => Self::Same(step(x)),
            Self::Varied { sheet, place, is_ordinary } => each(
                sheet,
                [place],
                is_ordinary,
                [],
                #[inline(always)]
                |[x], []| Ok(step(x)),
            )
            .unwrap_or(self),
        }
    }

    #[inline(never)]
    fn combine(
        self,
        other: Self,
        step: impl Fn(Number, Number) -> Outcome,
    ) -> Result<Self, Report> {
        match (self, other) {
            (Self::Same(a), Self::Same(b)) => step(a, b).map(Self::Same),
            (Self::Varied { sheet, place, is_ordinary }, Self::Same(b)) => each(
                sheet,
                [place],
                is_ordinary,
                [b],
                #[inline(always)]
                |[a], [b]| step(a, b),
            ),
            (Self::Same(a), Self::Varied { sheet, place, is_ordinary }) => each(
                sheet,
                [place],
                is_ordinary,
                [a],
                #[inline(always)]
                |[b], [a]| step(a, b),
            ),
            (
                Self::Varied { sheet, place: first, is_ordinary: this },
                Self::Varied { place: second, is_ordinary: that, .. },
            ) => each(
                sheet,
                [first, second],
                this && that,
                [],
                #[inline(always)]
                |[a, b], []| step(a, b),
            ),
        }
    }

    fn satisfies(self, test: impl Fn(Number) -> bool) -> bool {
        match self.map(
            #[inline(always)]
            |x| Number::from_bits(test(x).into()),
        ) {
            Self::Same(truth) => truth != Number::ZERO,
            Self::Varied { sheet, place, .. } => {
                sheet.parting.set(sheet.parting.get().or(Some((place, 0))));
                false
            }
        }
    }

    fn stage(self, _: Stage) -> Self {
        self
    }

    #[inline(never)]
    fn series_by_kernel(self, constants: &[Number]) -> Option<Result<Self, Report>> {
        let Self::Varied { sheet, place, .. } = self else { return None };
        let [Block(values), scratch @ ..] = &mut **sheet.kernel.as_ref()?.borrow_mut();
        let values = &mut values[..sheet.lanes];
        let any_declined = sheet.isa.run(
            #[inline(always)]
            || {
                // A small integer reads as a number below the format's range, which is declined.
                for (value, &z) in values.iter_mut().zip(&sheet.columns.borrow()[place].0) {
                    *value = Number::from_bits(z).floating_to_f64();
                }
                series::sum(values, constants, scratch);
                any_nan(values)
            },
        );
        (!any_declined).then(|| {
            sheet.fill(
                #[inline(always)]
                |_, sums| {
                    let mut range = Range::EMPTY;
                    for (sum, &value) in sums.iter_mut().zip(&*values) {
                        *sum = range.noting(Number::floating_from_f64(value).to_bits());
                    }
                    range
                },
            )
        })
    }
}
