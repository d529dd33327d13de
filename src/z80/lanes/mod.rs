//! The lockstep core: thousands of Z80s that share one decode.
//!
//! The machines are bit-sliced. Each bit of the [`circuit`](super::circuit) names one of the
//! [`planes`], which has its value in every lane. A [`batch`] spreads the inputs over the lanes,
//! runs them to their ends, and has the caller read what it wants there.

mod batch;
mod ended;
mod planes;
#[cfg(test)]
mod tests;
mod transpose;

pub use ended::Ended;
pub(super) use planes::Planes;

use super::circuit::program::Program;
use super::circuit::ram::Layout;
use super::{Beyond, Call, End, Memory};
use crate::Isa;
use batch::Batch;

/// How many machines run at once.
pub const LANES: usize = 4096;

pub struct Lanes {
    program: Program,
    planes: Planes,
}

impl Lanes {
    /// A core for the ROM in `memory`.
    pub fn new(memory: &Memory, isa: Isa) -> Self {
        Self { program: Program::new(memory), planes: Planes::new(isa) }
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
            let mut batch = Batch::new(call, &self.program, &mut self.planes, &mut layout);
            batch.start(varying, inputs);
            batch.run(&mut |end, cpu| read(end, Ended::new(cpu, first..first + inputs.len())));
        }
    }
}
