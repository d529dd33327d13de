//! The lockstep core: thousands of Z80s that share one decode.
//!
//! The machines are bit-sliced. Each bit of the [`circuit`](super::circuit) names one of the
//! [`planes`], which has its value in every lane. A batch spreads the inputs over the lanes,
//! runs them to their ends, and has the caller read what it wants there.

mod ended;
mod planes;
#[cfg(test)]
mod tests;
mod transpose;

pub use ended::Ended;

use super::circuit::Gates;
use super::circuit::bits::{Bit, constant};
use super::circuit::group::Group;
use super::circuit::op::Pair;
use super::circuit::program::Program;
use super::circuit::ram::{Layout, MAX_SLOTS};
use super::circuit::schedule::Schedule;
use super::{Beyond, Call, End, Memory, Processor};
use crate::Isa;
use planes::Planes;
use transpose::scatter;

/// How many machines run at once.
pub const LANES: usize = 4096;

pub struct Lanes {
    program: Program,
    planes: Planes,
}

impl Lanes {
    /// A core for the ROM in `memory`.
    pub fn new(processor: Processor, memory: &Memory, isa: Isa) -> Self {
        Self { program: Program::new(processor, memory), planes: Planes::new(isa) }
    }

    /// Runs `call` once for each of `inputs`, whose bytes go to the `varying` addresses in RAM.
    /// All else starts as in `memory`, which must have the ROM that the core was made for.
    ///
    /// `read` is given the runs as they end, many at a time and in no order. Those that the core
    /// gives up on never reach it. Neighbours share a batch, so like inputs are best together.
    pub fn run<const EXITS: usize, const N: usize>(
        &mut self,
        call: Call<EXITS>,
        memory: Box<Memory>,
        varying: [u16; N],
        inputs: &[[u8; N]],
        mut read: impl FnMut(End, Ended) -> Result<(), Beyond>,
    ) {
        let mut layout = Layout::new(memory);
        for (first, inputs) in (0..).step_by(LANES).zip(inputs.chunks(LANES)) {
            let _ = self.start(call, &mut layout, varying, inputs).and_then(|mut schedule| {
                while let Some((mut group, end)) = schedule.next_ending()? {
                    let ended = Ended::new(schedule.cpu(&mut group), first..first + inputs.len());
                    let _ = end.and_then(|end| read(end, ended));
                }
                Ok(())
            });
        }
    }

    /// A batch in which each lane has one of `inputs`. There must be at least one.
    fn start<'a, const EXITS: usize, const N: usize>(
        &'a mut self,
        call: Call<EXITS>,
        layout: &'a mut Layout,
        varying: [u16; N],
        inputs: &[[u8; N]],
    ) -> Result<Schedule<'a, Planes, EXITS>, Beyond> {
        const { assert!(N <= MAX_SLOTS) };
        layout.clear();
        self.planes.collect(&mut [].into_iter(), &mut [].into_iter())?;
        let mut group = Box::new(Group::new(Bit::ONE, call.entry, call.sp));
        group.pairs[Pair::Iy as usize] = constant(call.iy);
        for (address, byte) in varying.into_iter().zip(scatter(&mut self.planes, inputs)) {
            group.ram.write(layout, address, byte)?;
        }
        let mut schedule = Schedule::new(call, &self.program, &mut self.planes, layout);
        schedule.park(group);
        Ok(schedule)
    }
}
