//! Work done on many threads and delivered in order, in bounded memory.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::{Mutex, mpsc};
use std::thread;

use anyhow::{Context, Result};

/// How many jobs may be under way beyond one for each thread, so that none waits on a slow one.
const SPARE_JOBS: usize = 3;

/// Gives each of `jobs` to a worker and each result to `deliver`, in the jobs' order.
///
/// Every thread makes its own worker. The first error in that order ends the run.
pub fn in_order<Job: Send, Done: Send, Worker: FnMut(Job) -> Result<Done>>(
    threads: NonZeroUsize,
    jobs: impl Iterator<Item = Result<Job>>,
    new_worker: impl Fn() -> Worker + Sync,
    mut deliver: impl FnMut(Done) -> Result<()>,
) -> Result<()> {
    let (queue, queued) = mpsc::channel::<(Job, mpsc::Sender<Result<Done>>)>();
    let queued = Mutex::new(queued);
    let next_job = || queued.lock().ok()?.recv().ok();
    let work = || {
        let mut worker = new_worker();
        while let Some((job, reply)) = next_job() {
            // Nobody is listening once the run has failed.
            let _ = reply.send(worker(job));
        }
    };

    thread::scope(|scope| {
        // Moved in here so that any return closes the queue and lets the workers go.
        let queue = queue;
        let mut pending = VecDeque::new();
        let mut collect = |reply: mpsc::Receiver<Result<Done>>| {
            deliver(reply.recv().context("a worker thread stopped")??)
        };
        for (index, job) in jobs.enumerate() {
            if index < threads.get() {
                let started = thread::Builder::new().spawn_scoped(scope, work);
                started.context("cannot start a thread; try fewer --threads")?;
            }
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
