//! The user's side of a running program.

use std::vec;

use super::{Checks, Ending, Finished};
use crate::rom::spectrum::{Place, Spectrum};

/// The most bytes of a program's output that are kept.
pub const MOST_OUTPUT: usize = 1 << 20;

/// The person, or the [`Script`], that a program runs for.
pub trait Console {
    /// Takes text from the upper screen. It has no control character but the newline.
    fn print(&mut self, text: char);
    /// The answer to an INPUT, unless there are no more.
    fn answer(&mut self, prompt: &str) -> Option<String>;
    /// Says whether the run may go on. It is asked thousands of times a second.
    fn goes_on(&mut self, progress: &Progress) -> bool;
}

/// A program in the middle of its run.
pub struct Progress<'a> {
    pub(super) spectrum: &'a Spectrum,
    pub(super) checks: &'a Checks,
    /// Since RUN.
    pub(super) tstates: u64,
}

impl Progress<'_> {
    /// The statement that is being run.
    pub fn place(&self) -> Place {
        self.spectrum.place()
    }

    /// What has been found so far.
    pub fn checks(&self) -> &Checks {
        self.checks
    }

    /// What there would be if the run were stopped now.
    pub fn snapshot(&self) -> Finished {
        let (ending, checks) = (Ending::Stopped { wants_key: false }, self.checks.clone());
        let (tstates, screen) = (self.tstates, self.spectrum.screen());
        Finished { ending, place: self.place(), checks, tstates, screen }
    }
}

/// A [`Console`] that has its answers ready, and keeps what is printed.
pub struct Script<F> {
    /// The first mebibyte that the program has printed.
    pub output: String,
    /// Whether it has printed more than that.
    pub is_cut: bool,
    answers: vec::IntoIter<String>,
    goes_on: F,
}

impl<F: FnMut(&Progress, &str) -> bool> Script<F> {
    /// Each INPUT gets the next of `answers`. The run lasts for as long as `goes_on` says, which
    /// is shown the output so far.
    pub fn new(answers: Vec<String>, goes_on: F) -> Self {
        Self { output: String::new(), is_cut: false, answers: answers.into_iter(), goes_on }
    }
}

impl<F: FnMut(&Progress, &str) -> bool> Console for Script<F> {
    fn print(&mut self, text: char) {
        self.is_cut |= self.output.len() >= MOST_OUTPUT;
        self.output.extend((!self.is_cut).then_some(text));
    }

    fn answer(&mut self, _: &str) -> Option<String> {
        self.answers.next()
    }

    fn goes_on(&mut self, progress: &Progress) -> bool {
        (self.goes_on)(progress, &self.output)
    }
}
