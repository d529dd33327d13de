//! The calculator watched at work, literal by literal.

use std::collections::HashSet;

use super::address::{CALCULATOR_STACK, STKEND};
use super::literal::Literal;
use super::watcher::{Fetched, Listener, Watcher, memory};
use super::{Answer, Calculator, Image, Routine};
use crate::number::packed::unpack;
use crate::z80::Z80;
use crate::z80::memory::{fetch, word};
use crate::{Function, Number};

/// The most values read from the calculator's stack, where a damaged image could claim 13,000.
pub const DEEPEST_STACK: u16 = 64;

/// One literal, as it ran. Steps name each other by their places in the trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// How many literals it is inside.
    pub depth: usize,
    /// The innermost of them.
    pub parent: Option<usize>,
    /// The last step inside it, or itself.
    pub last: usize,
    /// Where it was fetched from.
    pub address: u16,
    /// Which literal it is.
    pub literal: Literal,
    /// The caller's register B.
    pub b: u8,
    /// The series generator stacks its constants with no literal. Each is given a `stk-data` of
    /// its own, at the constant's address, and this is its place in the table.
    pub constant: Option<usize>,
    /// The stack that it found, bottom first.
    pub before: Vec<Answer>,
    /// The stack that it left, unless the run ended inside it.
    pub stack: Option<Vec<Answer>>,
    /// What it left in the memory that it names, if it names one.
    pub memory: Option<Answer>,
    /// The T-state at which it began.
    pub began: u64,
    /// From its fetch to the next at its depth, so including the literals inside it.
    pub tstates: u64,
}

/// Each literal of one call, and how the call ended.
#[derive(Clone, Debug)]
pub struct Recording {
    /// In the order in which they began.
    pub steps: Vec<Step>,
    pub answer: Answer,
    pub tstates: u64,
}

/// A constant in a series table.
pub struct Constant {
    pub address: u16,
    pub packed: Vec<u8>,
    pub value: Number,
}

impl Recording {
    pub fn new(image: &Image, function: Function, x: Number) -> Self {
        Self::of(&mut Calculator::new(image), &Routine::function(function), &[x])
    }

    /// Watches `calculator` run `routine`. There are no steps if its image cannot be watched.
    pub fn of(calculator: &mut Calculator, routine: &Routine, operands: &[Number]) -> Self {
        let (mut watcher, mut recorder) = (Watcher::new(calculator.image()), Recorder::default());
        let answer = calculator.call_watched(routine, operands, |z80| {
            watcher.iter_mut().for_each(|watcher| watcher.see(z80, &mut recorder));
        });
        let (Recorder { mut steps, open, .. }, tstates) = (recorder, calculator.tstates());
        for Open { step, .. } in open {
            (steps[step].last, steps[step].tstates) =
                (steps.len() - 1, tstates - steps[step].began);
        }
        Self { steps, answer, tstates }
    }

    /// The numbers of the steps that are directly inside step `parent`.
    pub fn inside(&self, parent: usize) -> impl Iterator<Item = usize> {
        (parent + 1..=self.steps[parent].last)
            .filter(move |&i| self.steps[i].parent == Some(parent))
    }
}

/// The table that `function` gives the series generator, wherever `image` keeps it.
pub fn series_table(image: &Image, function: Function) -> Option<Vec<Constant>> {
    let steps = Recording::new(image, function, 1.into()).steps;
    let (count, step) = steps.iter().find_map(|step| Some((step.literal.constants()?, step)))?;
    let mut address = step.address + 1;
    let constants = (0..count).map(|_| {
        let bytes = image.bytes().get(address.into()..)?;
        let (value, length) = unpack(bytes)?;
        let constant = Constant { address, packed: bytes[..length].to_vec(), value };
        address += length as u16;
        Some(constant)
    });
    constants.collect()
}

/// Where `image` has the routine for `literal`. The calculator goes there by pushing the address
/// and returning, so it is the first place returned to that no call was made from.
pub fn routine_address(image: &Image, literal: Literal) -> Option<u16> {
    const RET: u8 = 0xC9;
    let is_call = |opcode: u8| opcode == 0xCD || opcode & 0xC7 == 0xC4;
    let (mut calls, mut is_returning, mut found) = (HashSet::new(), false, None);
    Calculator::new(image).call_watched(
        &Routine::calculate(literal, &[]),
        &[3.into(), 2.into()],
        |z80| {
            let pc = z80.pc();
            if is_returning && !calls.contains(&pc.wrapping_sub(3)) {
                found.get_or_insert(pc);
            }
            let [opcode] = fetch(&z80.memory, pc);
            calls.extend(is_call(opcode).then_some(pc));
            is_returning = opcode == RET;
        },
    );
    found
}

/// Makes steps of what a [`Watcher`] sees.
#[derive(Default)]
struct Recorder {
    steps: Vec<Step>,
    open: Vec<Open>,
    /// The last step to end, and when it did.
    ended: Option<(usize, u64)>,
}

/// A literal that has not ended.
struct Open {
    step: usize,
    /// For the series generator: how many constants it has stacked, and where the next is.
    table: (usize, u16),
}

impl Listener for Recorder {
    fn begin(&mut self, z80: &Z80, Fetched { address, literal, b, .. }: Fetched) {
        let constant = self.stacked_constant(z80);
        self.steps.extend(constant);
        let step = Step { b, ..self.begun(address, literal, stack(z80), z80.tstates) };
        self.open.push(Open { step: self.steps.len(), table: (0, address.wrapping_add(1)) });
        self.steps.push(step);
    }

    fn end(&mut self, z80: &Z80, _: bool) {
        let (Some(open), last) = (self.open.pop(), self.steps.len() - 1) else { return };
        let step = &mut self.steps[open.step];
        (step.stack, step.tstates, step.last) = (Some(stack(z80)), z80.tstates - step.began, last);
        step.memory = step.literal.memory().map(|number| Answer::of(memory(z80, number)));
        self.ended = Some((open.step, z80.tstates));
    }
}

impl Recorder {
    /// The next step, as yet with no end.
    fn begun(&self, address: u16, literal: Literal, before: Vec<Answer>, began: u64) -> Step {
        let (depth, parent) = (self.open.len(), self.open.last().map(|open| open.step));
        let (constant, stack, memory, last) = (None, None, None, self.steps.len());
        Step {
            depth,
            parent,
            last,
            address,
            literal,
            b: 0,
            constant,
            before,
            stack,
            memory,
            began,
            tstates: 0,
        }
    }

    /// A step for a constant, if the series generator has stacked one since its last literal.
    fn stacked_constant(&mut self, z80: &Z80) -> Option<Step> {
        let (series, (previous, since)) = (self.open.last_mut()?, self.ended?);
        self.steps[series.step].literal.constants()?;
        let (previous, (place, address)) = (&self.steps[previous], series.table);
        let (before, after) = (previous.stack.clone()?, stack(z80));
        if previous.parent != Some(series.step) || after.len() != before.len() + 1 {
            return None;
        }
        let length = unpack(&z80.memory[address.into()..]).map_or(0, |(_, length)| length);
        series.table = (place + 1, address.wrapping_add(length as u16));
        let step = self.begun(address, Literal::STK_DATA, before, since);
        Some(Step {
            constant: Some(place),
            stack: Some(after),
            tstates: z80.tstates - since,
            ..step
        })
    }
}

fn stack(z80: &Z80) -> Vec<Answer> {
    let values = word(&z80.memory, STKEND).saturating_sub(CALCULATOR_STACK) / 5;
    let places = values.saturating_sub(DEEPEST_STACK)..values;
    places.map(|place| Answer::of(fetch(&z80.memory, CALCULATOR_STACK + 5 * place))).collect()
}
