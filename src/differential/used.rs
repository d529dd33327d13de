//! Used machines: Spectrums that are full of what earlier work has left behind.
//!
//! Each has a number, which settles all that is in it, so that any run can be repeated.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use anyhow::Context;
use serde::{Deserialize, Serialize};

use super::inputs::random::Random;
use crate::rom::State;
use crate::rom::address::{CALCULATOR_STACK, CHANNEL, CURSOR, LINE, MEMBOT, OUTPUT};
use crate::z80::memory::RAM;
use crate::z80::{Pair, Pairs};

/// How many machines it takes to put the calculator's stack in every place that is worth trying.
const MACHINES: u64 = 64;

/// A run tries its first few inputs again on used machines, and after those one in every so many.
/// That interval is prime, so that it does not keep step with the last bits of consecutive inputs.
const FIRST_FEW: u64 = 16;
const INTERVAL: u64 = 31;
/// From this index on, it tries again only a stretch of inputs at the end of each block. The lockstep
/// core is far quicker on those than on a few from each job.
const LATE: u64 = 1 << 18;
const STRETCH: u64 = 1 << 13;
/// Once each machine has had an input to itself, one serves for this many of a run's inputs.
const BLOCK: u64 = 1 << 20;

/// The RAM that is filled with random bytes. The rest holds the system variables that a calculator
/// may fairly read, the program that they point to, and the channel through which PRINT is read.
const FILLED: [RangeInclusive<u16>; 8] = [
    RAM..=0x5BFF,
    // BREG, FRAMES, a spare byte, and the six memories with the spare word after them.
    0x5C67..=0x5C67,
    0x5C78..=0x5C7A,
    0x5C81..=0x5C81,
    MEMBOT..=MEMBOT + 31,
    CALCULATOR_STACK..=CHANNEL - 1,
    OUTPUT + 9..=CURSOR - 1,
    LINE..=u16::MAX,
];

/// The most runs that are spent on making a state smaller.
const MOST_TRIALS: u32 = 600;

/// A used machine, which is known by its number, as in `used-5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Used(pub u64);

impl Used {
    /// Its registers and nearly all of its RAM are random. Random bytes often spell a number too
    /// small to upset a sum, so three machines in four have memories of an everyday size.
    ///
    /// One machine in four has a few values below the operands. The others have so many that the
    /// top of the stack is just under a multiple of 256, where a pointer's low byte carries.
    pub fn state(self) -> State {
        let (round, turn) = ((self.0 % MACHINES / 4) as u16, (self.0 % 4) as u16);
        let depth = match turn {
            0 => 1 + round,
            _ => depth_with_low_byte(((3 * round + turn) as u8).wrapping_neg()),
        };
        let mut random = Random::new(0x5C92, self.0);
        let is_exponent = |at: u16| (MEMBOT..MEMBOT + 30).contains(&at) && at % 5 == MEMBOT % 5;
        let ram =
            Vec::from_iter(FILLED.into_iter().flatten().map(|at| match random.next() as u8 {
                byte if turn < 3 && is_exponent(at) => (at, 0x7C + byte % 8),
                byte => (at, byte),
            }));
        state(std::array::from_fn(|_| random.next() as u16), depth, ram)
    }

    /// Which of a run's `indices` are tried again, each with its machine. That depends on the index
    /// alone, so a run finds the same however it is split into shards and threads.
    pub fn among(indices: Range<u64>) -> impl Iterator<Item = (u64, Self)> {
        let Range { start, end } = indices;
        let spaced = start.max(FIRST_FEW).next_multiple_of(INTERVAL)..end.min(LATE);
        let stretches = (start / BLOCK..end.div_ceil(BLOCK)).flat_map(move |block| {
            let next = (block + 1).saturating_mul(BLOCK);
            start.max(next - STRETCH)..end.min(next)
        });
        let chosen =
            (start..end.min(FIRST_FEW)).chain(spaced.step_by(INTERVAL as _)).chain(stretches);
        chosen.map(|index| match FIRST_FEW.min(index + 1) - 1 + index / INTERVAL {
            turn if turn < MACHINES => (index, Self(turn)),
            // The lockstep core compares the whole stack below, so it is given a shallow one.
            _ => (index, Self(MACHINES + 4 * (index / BLOCK))),
        })
    }
}

impl fmt::Display for Used {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "used-{}", self.0)
    }
}

impl FromStr for Used {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let number = text.strip_prefix("used-").and_then(|number| number.parse().ok());
        number.map(Self).context("a used machine is named by a whole number, as in used-5")
    }
}

impl From<Used> for String {
    fn from(used: Used) -> Self {
        used.to_string()
    }
}

impl TryFrom<String> for Used {
    type Error = anyhow::Error;

    fn try_from(text: String) -> anyhow::Result<Self> {
        text.parse()
    }
}

/// The state that has these parts. IY is left out, because the caller always sets it.
pub fn state(mut pairs: Pairs, depth: u16, mut ram: Vec<(u16, u8)>) -> State {
    pairs[Pair::Iy as usize] = 0;
    ram.sort_by_key(|&(address, _)| address);
    ram.dedup_by_key(|&mut (address, _)| address);
    State { pairs, depth, ram }
}

/// A depth, from 1 to 256, at which the address of the first operand has this `low` byte.
pub fn depth_with_low_byte(low: u8) -> u16 {
    (1..256).find(|depth| (CALCULATOR_STACK + 5 * depth) as u8 == low).unwrap_or(256)
}

/// A state that has as little of `state` as is needed to keep `shows` true.
pub fn minimised(state: &State, mut shows: impl FnMut(&State) -> bool) -> State {
    let (mut best, mut trials) = (state.clone(), 0);
    let mut adopt = |best: &mut State, trial: State| {
        trials += 1;
        let is_better = trials <= MOST_TRIALS && trial != *best && shows(&trial);
        if is_better {
            *best = trial;
        }
        is_better
    };

    // Drop ever smaller runs of bytes, for as long as the rest still show it.
    let mut length = best.ram.len();
    while length > 0 {
        let mut start = 0;
        while start < best.ram.len() {
            let mut trial = best.clone();
            trial.ram.drain(start..best.ram.len().min(start + length));
            start += if adopt(&mut best, trial) { 0 } else { length };
        }
        length /= 2;
    }
    for index in 0..best.pairs.len() {
        let mut trial = best.clone();
        trial.pairs[index] = 0;
        adopt(&mut best, trial);
    }
    for depth in 0..best.depth.min(8) {
        let trial = with_depth(&best, depth);
        if adopt(&mut best, trial) {
            break;
        }
    }
    best
}

/// `old` with a shallower stack, whose topmost values are the same.
fn with_depth(old: &State, depth: u16) -> State {
    let (stack, lost) = (CALCULATOR_STACK..old.top() + 256, 5 * (old.depth - depth));
    let moved = old.ram.iter().filter_map(|&(address, byte)| match stack.contains(&address) {
        true => (address - lost >= CALCULATOR_STACK).then_some((address - lost, byte)),
        false => Some((address, byte)),
    });
    state(old.pairs, depth, moved.collect())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_machines_put_a_carry_between_any_two_of_the_top_48_bytes_of_the_stack() {
        let tops =
            BTreeSet::from_iter((0..MACHINES).map(|number| Used(number).state().top() as u8));
        assert!((208..=255).all(|low| tops.contains(&low)), "{tops:?}");
        assert!((0..MACHINES).all(|number| Used(number).state().depth > 0));
    }

    #[test]
    fn the_inputs_that_are_tried_again_do_not_depend_on_how_a_run_is_split() {
        let whole = Vec::from_iter(Used::among(0..3 * BLOCK));
        let parts = [0..7, 7..31, 31..32, 32..BLOCK - 5, BLOCK - 5..3 * BLOCK]
            .into_iter()
            .flat_map(Used::among);
        assert_eq!(Vec::from_iter(parts), whole);
        assert_eq!(whole.iter().filter(|&&(index, _)| index >= LATE).count() as u64, 3 * STRETCH);
        assert!(whole.iter().map(|(_, used)| used.0).take(64).eq(0..MACHINES));
    }

    #[test]
    fn a_state_is_cut_down_to_what_matters_and_reads_back() {
        let (used, in_mem_2) = (Used(1).state(), MEMBOT + 11);
        let has_it = |state: &State| state.ram.iter().any(|&(address, _)| address == in_mem_2);
        let least = minimised(&used, |state| has_it(state) && state.depth > 1);
        assert_eq!((least.ram.len(), least.depth, least.pairs), (1, 2, [0; 10]));
        let text = least.to_string();
        assert!(text.starts_with("depth=2,mem-2=0x00"), "{text}");
        assert_eq!(text.parse::<State>().unwrap().to_string(), text);
    }
}
