//! Rows worked out on many threads and written in order, as they come.

use anyhow::Result;

use super::flags::ThreadsFlag;
use super::output::Output;
use super::{note_fallbacks, progress};
use crate::differential::pipeline::in_order;
use crate::differential::runner::Runner;

/// The rows of one job, ready to write, and what else the command wants of them.
pub struct Piece<Extra> {
    bytes: Vec<u8>,
    count: usize,
    fallbacks: u64,
    extra: Extra,
}

impl<Extra> Piece<Extra> {
    /// `count` rows, unless the cores of the `runner` that made them have disagreed.
    pub fn new(
        mut bytes: Vec<u8>,
        count: usize,
        runner: Option<&mut Runner>,
        extra: Extra,
    ) -> Result<Self> {
        bytes.shrink_to_fit();
        let fallbacks = runner.map_or(Ok(0), |runner| runner.take_audit().fallbacks_if_agreed())?;
        Ok(Self { bytes, count, fallbacks, extra })
    }
}

/// Writes the piece that a worker makes of each job. It is told if the job is the first.
pub fn stream<Job: Send, Extra: Send, Worker: FnMut(Job, bool) -> Result<Piece<Extra>>>(
    output: &mut Output,
    threads: &ThreadsFlag,
    total: Option<u64>,
    jobs: impl Iterator<Item = Result<Job>>,
    new_worker: impl Fn() -> Worker + Sync,
    mut keep: impl FnMut(Extra),
) -> Result<()> {
    let (bar, mut fallbacks) = (progress::bar(total), 0);
    let jobs = jobs.enumerate().map(|(index, job)| Ok((job?, index == 0)));
    let new_worker = || {
        let mut worker = new_worker();
        move |(job, is_first)| worker(job, is_first)
    };
    let outcome = in_order(threads.count(), jobs, new_worker, |piece| {
        keep(piece.extra);
        fallbacks += piece.fallbacks;
        bar.inc(piece.count as u64);
        output.write_under(&bar, &piece.bytes)
    });
    drop(bar);
    note_fallbacks(fallbacks);
    outcome
}
