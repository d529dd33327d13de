//! The user's side of a running program: its output, its answers, its progress and its time limit.

use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::ProgressBar;

use super::answers::Answers;
use crate::cli::interrupt::Interrupt;
use crate::cli::output::{Format, Output};
use crate::cli::{is_closed_pipe, progress};
use crate::explain::program::{Console, MOST_OUTPUT, Progress};
use crate::words::counted;

/// How often text is written, and the progress shown.
const REFRESH: Duration = Duration::from_millis(100);
/// A run that is over sooner than this shows no progress.
const LONG: Duration = Duration::from_secs(1);

/// What a program has printed.
#[derive(Default)]
pub struct Printout {
    /// In the text format, this is only what has not been written yet.
    pub text: String,
    pub is_cut: bool,
    /// Whether the time limit was reached.
    pub is_late: bool,
}

pub struct Terminal<'a> {
    output: &'a mut Output,
    answers: Answers,
    is_interrupted: Box<dyn Fn() -> bool>,
    printout: Printout,
    /// Whether what has been written ends in the middle of a line.
    is_within_line: bool,
    started: Instant,
    deadline: Instant,
    refreshed: Instant,
    bar: ProgressBar,
    failure: Option<anyhow::Error>,
}

impl<'a> Terminal<'a> {
    pub fn new(
        output: &'a mut Output,
        answers: Answers,
        limit: Duration,
        interrupt: &Interrupt,
    ) -> Self {
        let now = Instant::now();
        Self {
            output,
            answers,
            is_interrupted: Box::new(interrupt.watcher()),
            printout: Printout::default(),
            is_within_line: false,
            started: now,
            deadline: now + limit,
            refreshed: now,
            bar: progress::news(),
            failure: None,
        }
    }

    /// Writes what is left, and ends its line. A reader that has left only stops the run.
    pub fn finish(mut self) -> Result<Printout> {
        self.write(true);
        self.bar.finish_and_clear();
        self.answers.tell_unused();
        self.failure.filter(|error| !is_closed_pipe(error)).map_or(Ok(self.printout), Err)
    }

    /// In the text format, writes the lines that are whole. If `all` is to be written, that ends a line.
    fn write(&mut self, all: bool) {
        let text = &mut self.printout.text;
        if self.output.format != Format::Text || self.failure.is_some() {
            return;
        } else if all
            && (self.is_within_line && text.is_empty() || !text.is_empty() && !text.ends_with('\n'))
        {
            text.push('\n');
        }
        // A line is held back so that the progress does not land in it, unless it grows long.
        let whole =
            if text.len() > 4096 { text.len() } else { text.rfind('\n').map_or(0, |at| at + 1) };
        if whole > 0 {
            let lines = String::from_iter(text.drain(..whole));
            self.is_within_line = !lines.ends_with('\n');
            self.failure = self.output.write_under(&self.bar, lines.as_bytes()).err();
        }
    }
}

impl Console for Terminal<'_> {
    fn print(&mut self, text: char) {
        self.printout.is_cut |= self.printout.text.len() >= MOST_OUTPUT;
        self.printout.text.extend((!self.printout.is_cut).then_some(text));
    }

    fn answer(&mut self, prompt: &str) -> Option<String> {
        let (asked, is_typed) = (Instant::now(), self.answers.are_typed());
        if is_typed {
            self.write(true);
            self.bar.finish_and_clear();
            anstream::eprint!("{} ", if prompt.trim().is_empty() { "?" } else { prompt.trim() });
        }
        let is_late = || !is_typed && Instant::now() > self.deadline;
        let answer = self.answers.next(|| !(self.is_interrupted)() && !is_late());
        self.printout.is_late = answer.is_none() && is_late();
        if is_typed {
            // The time that a person takes to answer does not count.
            (self.deadline, self.started, self.bar) =
                (self.deadline + asked.elapsed(), Instant::now(), progress::news());
        }
        answer
    }

    fn goes_on(&mut self, progress: &Progress) -> bool {
        let now = Instant::now();
        if now - self.refreshed > REFRESH {
            self.refreshed = now;
            self.write(false);
            if now - self.started > LONG && !self.is_within_line {
                let left = self.deadline.saturating_duration_since(now).as_secs();
                let checked = counted(progress.checks().operations, "operation");
                self.bar.set_message(format!(
                    "in line {}, with {checked} checked and {left} s left",
                    progress.place().line
                ));
            }
        }
        self.printout.is_late = now > self.deadline;
        !(self.printout.is_late || (self.is_interrupted)() || self.failure.is_some())
    }
}
