//! Where [columns](super::column) are kept, and how a function is taken through them.
//!
//! The lanes of a column all take one path through the function. Where they disagree on a branch,
//! or only some stop with a report, they are parted in two and each part starts again.

use std::cell::{Cell, RefCell};

use super::Block;
use super::column::{Column, Stored};
use crate::native::{call, call_on};
use crate::{Function, Isa, Number, Outcome, Report};

/// So few lanes are quicker one at a time.
const FEW: usize = 4;
/// Lanes are padded to a multiple of this, so that no loop has a scalar end.
const WIDEST_VECTOR: usize = 8;

/// In a lane, a report is added to this, which is above the bits of any number.
const REPORT: u64 = 1 << 40;

/// The columns of a calculation.
pub struct Sheet {
    pub isa: Isa,
    pub columns: RefCell<Vec<Block<u64>>>,
    used: Cell<usize>,
    pub lanes: usize,
    /// Where the lanes have disagreed: a column, and the value that only some have in it.
    parting: Cell<Option<(usize, u64)>>,
}

impl Sheet {
    pub fn new(isa: Isa) -> Self {
        let (columns, used, parting) = Default::default();
        Self { isa, columns, used, lanes: 0, parting }
    }

    /// Hands `take` each of `indices` and the outcome for its `input`, in no order. There may be
    /// a [block](super::BLOCK) of them.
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
            let mut extremes = Extremes::NONE;
            for (bits, &index) in column.iter_mut().zip(indices.iter()) {
                *bits = extremes.noting(Ok(input(index)));
            }
            let first = column[0];
            column[indices.len()..].fill(first);
            extremes
        });
        let result = x.and_then(|x| call_on(function, x));

        match (self.parting.take(), result) {
            (Some(parting), _) => {
                let (some, others) = self.part(indices, parting);
                self.call(function, some, input, take);
                self.call(function, others, input, take);
            }
            (None, Ok(Column::Varied(Stored { place, .. }))) => {
                for (&index, &bits) in indices.iter().zip(&self.columns.borrow()[place].0) {
                    take(index, Ok(Number::from_bits(bits)));
                }
            }
            (None, Ok(Column::Same(number))) => indices.iter().for_each(|&i| take(i, Ok(number))),
            (None, Err(report)) => indices.iter().for_each(|&index| take(index, Err(report))),
        }
    }

    /// Notes that only some lanes have `value` in the column at `place`.
    pub fn disagree(&self, place: usize, value: u64) {
        self.parting.set(self.parting.get().or(Some((place, value))));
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
    /// Once the lanes have disagreed it gives a report, only so as to end the function.
    #[inline(always)]
    pub fn fill(
        &self,
        work: impl FnOnce(&[Block<u64>], &mut [u64]) -> Extremes,
    ) -> Result<Column<'_>, Report> {
        if self.parting.get().is_some() {
            return Err(Report::NONSENSE_IN_BASIC);
        }
        let (mut columns, place) = (self.columns.borrow_mut(), self.used.get());
        if place == columns.len() {
            columns.push(Block::default());
        }
        let (earlier, rest) = columns.split_at_mut(place);
        let extremes @ Extremes { least, most } = self.isa.run(
            #[inline(always)]
            || work(earlier, &mut rest[0].0[..self.lanes]),
        );
        if least == most {
            return decode(most).map(Column::Same);
        }
        self.used.set(place + 1);
        if let Err(report) = decode(most) {
            self.disagree(place, most);
            return Err(report);
        }
        Ok(Column::Varied(Stored { sheet: self, place, extremes }))
    }
}

/// The lowest and the highest bits in a column.
#[derive(Clone, Copy)]
pub struct Extremes {
    pub least: u64,
    pub most: u64,
}

impl Extremes {
    pub const NONE: Self = Self { least: u64::MAX, most: 0 };

    /// The bits with which a lane holds `outcome`, once they are noted.
    #[inline(always)]
    pub fn noting(&mut self, outcome: Outcome) -> u64 {
        let bits = match outcome {
            Ok(number) => number.to_bits(),
            Err(report) => REPORT | u64::from(report.to_bits()),
        };
        (self.least, self.most) = (self.least.min(bits), self.most.max(bits));
        bits
    }
}

#[inline(always)]
fn decode(bits: u64) -> Outcome {
    if bits < REPORT { Ok(Number::from_bits(bits)) } else { Err(Report::from_bits(bits as u8)) }
}
