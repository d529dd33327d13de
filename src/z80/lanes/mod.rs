//! The lockstep core: thousands of Z80s that share one decode.
//!
//! The machines are bit-sliced. Each bit of the [`circuit`](super::circuit) names one of the
//! [`planes`], which has its value in every lane. A batch spreads the inputs over the lanes,
//! runs them to their ends, and has the caller read what it wants there.

mod ended;
mod plane;
mod planes;
mod store;
#[cfg(test)]
mod tests;
mod transpose;

pub use ended::Ended;

use super::circuit::bits::{Bit, constant};
use super::circuit::group::Group;
use super::circuit::program::Program;
use super::circuit::ram::{Layout, MAX_SLOTS};
use super::circuit::schedule::Schedule;
use super::{Beyond, Call, End, Memory, Processor};
use crate::Isa;
use planes::Planes;
use transpose::scatter;

/// The most machines that run at once.
const LANES: usize = 16_384;
/// A batch has a multiple of this many lanes, which fills every turn of the widest vector loop.
const STEP: usize = 2048;

pub struct Lanes {
    program: Program,
    planes: Planes,
}

impl Lanes {
    /// A core for the ROM in `memory`.
    pub fn new(processor: Processor, memory: &Memory, isa: Isa) -> Self {
        Self { program: Program::new(processor, memory), planes: Planes::new(isa) }
    }

    /// Runs `call` `count` times. The bytes of each `input` go to the `varying` addresses in RAM.
    /// All else starts as in `memory`, which must have the ROM that the core was made for.
    ///
    /// `read` is given the runs as they end, many at a time and in no order. Those that the core
    /// gives up on never reach it. Neighbours share a batch, so like inputs are best together.
    pub fn run<const EXITS: usize, const N: usize>(
        &mut self,
        call: Call<EXITS>,
        memory: Box<Memory>,
        varying: [u16; N],
        count: usize,
        input: impl Fn(usize) -> [u8; N],
        mut read: impl FnMut(End, Ended) -> Result<(), Beyond>,
    ) {
        let mut layout = Layout::new(memory);
        let width = count.div_ceil(count.div_ceil(LANES).max(1)).max(1).next_multiple_of(STEP);
        for first in (0..count).step_by(width) {
            let end = count.min(first + width);
            self.planes.clear(end - first);
            // Spare lanes repeat the last input.
            let input = |lane: usize| input((first + lane).min(end - 1));
            let _ = self.start(call, &mut layout, varying, input).and_then(|mut schedule| {
                while let Some((mut group, how)) = schedule.next_ending()? {
                    let ended = Ended::new(schedule.cpu(&mut group), first..end);
                    let _ = how.and_then(|how| read(how, ended));
                }
                Ok(())
            });
        }
    }

    /// A batch in which each lane has its `input`.
    fn start<'a, const EXITS: usize, const N: usize>(
        &'a mut self,
        call: Call<EXITS>,
        layout: &'a mut Layout,
        varying: [u16; N],
        input: impl Fn(usize) -> [u8; N],
    ) -> Result<Schedule<'a, Planes, EXITS>, Beyond> {
        const { assert!(N <= MAX_SLOTS) };
        layout.clear();
        let mut group = Box::new(Group::new(Bit::ONE, call.entry, call.sp));
        group.pairs = call.pairs.map(constant);
        for (address, byte) in varying.into_iter().zip(scatter(&mut self.planes, input)) {
            group.ram.write(layout, address, byte)?;
        }
        let mut schedule = Schedule::new(call, &self.program, &mut self.planes, layout);
        schedule.park(group);
        Ok(schedule)
    }
}
