//! Work done on many threads and delivered in order, in bounded memory.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError, mpsc};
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
    // Jobs and results wait in numbered trays, and only the numbers pass between threads. So the
    // threads and channels are compiled once, and not for each type of job.
    let trays = Vec::from_iter((0..threads.get() + SPARE_JOBS).map(|_| Mutex::new((None, None))));
    let tray =
        |number: usize| trays[number % trays.len()].lock().unwrap_or_else(PoisonError::into_inner);
    let mut has_ended = false;
    let mut fill = |number| {
        let job = if has_ended { None } else { jobs.next() };
        has_ended = !matches!(job, Some(Ok(_)));
        tray(number).0 = job;
        tray(number).0.is_some()
    };
    let work = |next: &dyn Fn() -> Option<Ticket>| {
        let mut worker = None;
        while let Some((number, _signal)) = next() {
            let (job, done) = &mut *tray(number);
            *done = job.take().map(|job| worker.get_or_insert_with(&new_worker)(job?));
        }
    };
    let mut empty = |number| deliver(tray(number).1.take().context("a worker thread stopped")??);
    schedule(threads.get(), &mut fill, &work, &mut empty)
}

/// A job's number, and what to drop when it is done.
type Ticket = (usize, mpsc::Sender<()>);
/// A thread's whole life, given its source of tickets.
type Work<'a> = dyn Fn(&dyn Fn() -> Option<Ticket>) + Sync + 'a;

fn schedule(
    threads: usize,
    fill: &mut dyn FnMut(usize) -> bool,
    work: &Work,
    empty: &mut dyn FnMut(usize) -> Result<()>,
) -> Result<()> {
    let (queue, queued) = mpsc::channel();
    let queued = Mutex::new(queued);
    let live = || work(&|| queued.lock().ok()?.recv().ok());
    thread::scope(|scope| {
        // Moved in here so that any return closes the queue and lets the workers go.
        let queue = queue;
        let mut collect = |(number, finished): (usize, mpsc::Receiver<()>)| {
            let _ = finished.recv();
            empty(number)
        };
        let first = (0..threads).take_while(|&number| fill(number)).count();
        start(first, &|| thread::Builder::new().spawn_scoped(scope, live).map(drop))?;
        let mut pending = VecDeque::new();
        for number in (0..).take_while(|&number| number < first || fill(number)) {
            let (signal, finished) = mpsc::channel();
            let _ = queue.send((number, signal));
            pending.push_back((number, finished));
            if pending.len() >= threads + SPARE_JOBS {
                pending.pop_front().map_or(Ok(()), &mut collect)?;
            }
        }
        pending.into_iter().try_for_each(collect)
    })
}

/// Starts `count` threads, if there is memory for them all. Running out later would be an abort.
fn start(count: usize, spawn: &dyn Fn() -> io::Result<()>) -> Result<()> {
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
