//! Rows worked out on many threads and written in order, as they come.

use std::cell::Cell;

use anyhow::Result;

use super::flags::ThreadsFlag;
use super::output::Output;
use super::{is_closed_pipe, note_fallbacks, progress};
use crate::differential::pipeline::in_order;
use crate::differential::runner::{Disagreement, Runner};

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

/// How much of a stream was worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// The reader of the output left, as `head` does, while there were still jobs to do.
    CutShort,
}

/// Writes the piece that a worker makes of each job. The worker is told if its job is the first.
///
/// If the reader leaves, no more jobs are begun. Those under way still go to `keep`, so that a
/// difference which has been found is not lost.
pub fn stream<Job: Send, Extra: Send, Worker: FnMut(Job, bool) -> Result<Piece<Extra>>>(
    output: &mut Output,
    threads: &ThreadsFlag,
    total: Option<u64>,
    jobs: impl Iterator<Item = Result<Job>>,
    new_worker: impl Fn() -> Worker + Sync,
    mut keep: impl FnMut(Extra),
) -> Result<Extent> {
    let (bar, mut fallbacks) = (progress::bar(total), 0);
    let (is_closed, mut extent) = (Cell::new(false), Extent::Whole);
    let jobs = jobs.take_while(|_| {
        extent = if is_closed.get() { Extent::CutShort } else { Extent::Whole };
        extent == Extent::Whole
    });
    let jobs = jobs.enumerate().map(|(index, job)| Ok((job?, index == 0)));
    let new_worker = || {
        let mut worker = new_worker();
        move |(job, is_first)| worker(job, is_first)
    };
    let outcome = in_order(threads.count(), jobs, new_worker, |piece| {
        keep(piece.extra);
        fallbacks += piece.fallbacks;
        bar.inc(piece.count as u64);
        if is_closed.get() {
            return Ok(());
        }
        let written = output.write_under(&bar, &piece.bytes);
        is_closed.set(written.as_ref().is_err_and(is_closed_pipe));
        if is_closed.get() { Ok(()) } else { written }
    });
    drop(bar);
    note_fallbacks(fallbacks);
    match outcome {
        // A bad row beyond where the reader left is only one more that has not been checked.
        Err(error) if is_closed.get() && !error.is::<Disagreement>() => Ok(Extent::CutShort),
        outcome => outcome.map(|()| extent),
    }
}
