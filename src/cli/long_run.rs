//! Long runs over numbered inputs: sharded, threaded, watched and interruptible.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::flags::ThreadsFlag;
use super::interrupt::Interrupt;
use super::progress;
use crate::differential::inputs::plan::chunks;
use crate::differential::inputs::shard::Shard;
use crate::differential::pipeline::in_order;
use crate::differential::saved::{Run, Summary};
use crate::differential::tally::Tally;
use crate::words::counted;

#[derive(clap::Args)]
pub struct LongRunFlags {
    /// Do only part I of N, counting from 1; `merge` joins the JSON reports
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    pub threads: ThreadsFlag,
}

impl LongRunFlags {
    /// Adds up what workers find in this shard of `run`, `job_size` indices at a time.
    pub fn tally<T: Tally + Send, Worker: FnMut(Range<u64>) -> Result<T>>(
        &self,
        run: Run,
        job_size: usize,
        interrupt: &Interrupt,
        new_worker: impl Fn() -> Worker + Sync,
    ) -> Result<Summary<T>> {
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        ensure!(
            u64::from(shard.count) <= run.total,
            "--shard {shard} leaves shards with nothing to check: the run has {}; use fewer shards",
            counted(run.total, "input")
        );
        let indices = shard.of(run.total);
        let count = indices.end - indices.start;

        let (bar, mut tally) = (progress::bar(Some(count)), T::default());
        let jobs = interrupt.ending(chunks(indices, job_size)).map(Ok);
        in_order(self.threads.count(), jobs, new_worker, |found| {
            tally.absorb(found);
            bar.set_position(tally.count());
            Ok(())
        })?;
        Ok(Summary::new(run, shard, tally.count() == count, tally))
    }
}
