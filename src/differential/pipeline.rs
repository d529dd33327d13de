//! Work done on many threads and delivered in order, in bounded memory.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::{Mutex, mpsc};
use std::{io, thread};

use anyhow::{Context, Result};

use crate::words::counted;

/// How many jobs may be under way beyond one for each thread, so that none waits on a slow one.
const SPARE_JOBS: usize = 3;

/// More than a thread works in. It is set aside, untouched, while the threads start.
const ROOM_PER_THREAD: usize = 16 << 20;

/// Gives each of `jobs` to a worker and each result to `deliver`, in the jobs' order.
///
/// Every thread makes its own worker. The first error in that order ends the run.
pub fn in_order<Job: Send, Done: Send, Worker: FnMut(Job) -> Result<Done>>(
    threads: NonZeroUsize,
    mut jobs: impl Iterator<Item = Result<Job>>,
    new_worker: impl Fn() -> Worker + Sync,
    mut deliver: impl FnMut(Done) -> Result<()>,
) -> Result<()> {
    let (queue, queued) = mpsc::channel::<(Job, mpsc::Sender<Result<Done>>)>();
    let queued = Mutex::new(queued);
    let next_job = || queued.lock().ok()?.recv().ok();
    let work = || {
        let mut worker = None;
        while let Some((job, reply)) = next_job() {
            // Nobody is listening once the run has failed.
            let _ = reply.send(worker.get_or_insert_with(&new_worker)(job));
        }
    };

    thread::scope(|scope| {
        // Moved in here so that any return closes the queue and lets the workers go.
        let queue = queue;
        let mut pending = VecDeque::new();
        let mut collect = |reply: mpsc::Receiver<Result<Done>>| {
            deliver(reply.recv().context("a worker thread stopped")??)
        };
        let first = until_error(&mut jobs, threads.get());
        start(first.len(), || thread::Builder::new().spawn_scoped(scope, work).map(drop))?;
        let rest = (first.len() == threads.get()).then_some(jobs).into_iter().flatten();
        for job in first.into_iter().chain(rest) {
            let (reply, replied) = mpsc::channel();
            pending.push_back(replied);
            match job {
                Ok(job) => drop(queue.send((job, reply))),
                Err(error) => {
                    drop(reply.send(Err(error)));
                    break;
                }
            }
            if pending.len() >= threads.get() + SPARE_JOBS {
                pending.pop_front().map_or(Ok(()), &mut collect)?;
            }
        }
        pending.into_iter().try_for_each(collect)
    })
}

/// Up to `most` of `jobs`, and none after an error.
fn until_error<Job>(jobs: &mut impl Iterator<Item = Result<Job>>, most: usize) -> Vec<Result<Job>> {
    let mut taken: Vec<Result<Job>> = Vec::new();
    while taken.len() < most
        && taken.last().is_none_or(Result::is_ok)
        && let Some(job) = jobs.next()
    {
        taken.push(job);
    }
    taken
}

/// Starts `count` threads, if there is memory for them all. Running out later would be an abort.
fn start(count: usize, spawn: impl Fn() -> io::Result<()>) -> Result<()> {
    let mut rooms = vec![Vec::<u8>::new(); count];
    let failure =
        || format!("cannot start {}; try fewer --threads", counted(count as u64, "thread"));
    for room in &mut rooms {
        room.try_reserve_exact(ROOM_PER_THREAD)
            .ok()
            .context("out of memory")
            .with_context(failure)?;
        spawn().with_context(failure)?;
    }
    // Nothing reads them, so they would be optimised away.
    drop(std::hint::black_box(rooms));
    Ok(())
}

#[cfg(test)]
mod tests {
    use anyhow::{anyhow, ensure};

    use super::*;

    #[test]
    fn results_and_the_first_error_come_in_order_even_from_endless_jobs() {
        let jobs = (0..).map(|n| if n == 52 { Err(anyhow!("reading")) } else { Ok(n) });
        let worker = || {
            |n: u32| {
                ensure!(n != 50, "working");
                Ok(n)
            }
        };
        let mut seen = Vec::new();
        let outcome = in_order(NonZeroUsize::new(5).unwrap(), jobs, worker, |n| {
            seen.push(n);
            Ok(())
        });
        assert_eq!(outcome.unwrap_err().to_string(), "working");
        assert_eq!(seen, (0..50).collect::<Vec<_>>());
    }
}
