//! One part of a run that is split between machines.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

/// Part `number` of `count`, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub number: u32,
    pub count: u32,
}

#[derive(Debug, thiserror::Error)]
#[error("write I/N with I from 1 to N, as in 3/8")]
pub struct ShardError;

impl Shard {
    /// A run that is not split.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// This shard's part of the indices below `total`. The parts tile them exactly.
    pub fn of(self, total: u64) -> Range<u64> {
        let boundary = |k: u32| (u128::from(total) * u128::from(k) / u128::from(self.count)) as u64;
        boundary(self.number - 1)..boundary(self.number)
    }
}

impl FromStr for Shard {
    type Err = ShardError;

    fn from_str(text: &str) -> Result<Self, ShardError> {
        let (number, count) = text.split_once('/').ok_or(ShardError)?;
        match (number.trim().parse(), count.trim().parse()) {
            (Ok(number @ 1..), Ok(count)) if number <= count => Ok(Self { number, count }),
            _ => Err(ShardError),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
