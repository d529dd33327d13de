//! The calculator watched at work, literal by literal.

use std::collections::HashSet;

use super::address::{CALCULATOR_STACK, STKEND};
use super::literal::Literal;
use super::packed::unpack;
use super::{Answer, Calculator, Image, Routine};
use crate::function::Stage;
use crate::z80::memory::{fetch, word};
use crate::z80::{Reg16, Z80};
use crate::{Function, Number, Operator};

/// The most values read from the calculator's stack, where a damaged image could claim 13,000.
const DEEPEST_STACK: u16 = 64;

const LD_A_FROM_HL: u8 = 0x7E;
const DEC_JR_NZ: Literal = Literal(0x35);
const GET_ARGT: Literal = Literal(0x39);

/// The literals that end the reductions of EXP, LN and ATN, which have no literal of their own.
const REDUCED_AT: [u16; 3] = [0x36D0, 0x3749, 0x37FA];
/// COS's two jumps into SIN, and where they land.
const COS_JUMPS: ([u16; 2], u16) = ([0x37B0, 0x37B3], 0x37B7);

/// One literal, as it ran.
pub struct Step {
    /// How many literals it is inside.
    pub depth: usize,
    pub address: u16,
    pub literal: Literal,
    /// The stack that it left, bottom first, unless the run ended inside it.
    pub stack: Option<Vec<Answer>>,
    /// From its fetch to the next at its depth, so including the literals inside it.
    pub tstates: u64,
    /// The stage whose value it left on top.
    pub stage: Option<Stage>,
}

pub struct Trace {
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

impl Trace {
    pub fn new(image: &Image, function: Function, x: Number) -> Self {
        let (mut calculator, routine) = (Calculator::new(image), Routine::function(function));
        let mut watcher = Watcher { first_literal: routine.entry() + 1, ..Watcher::default() };
        let answer = calculator.call_watched(&routine, &[x], |z80| watcher.see(z80));
        let (Watcher { mut steps, open, .. }, tstates) = (watcher, calculator.tstates());
        for Open { step, since, .. } in open {
            steps[step].tstates = tstates - since;
        }
        mark_stages(&mut steps);
        Self { steps, answer, tstates }
    }
}

/// The table that `function` gives the series generator, wherever `image` keeps it.
pub fn series_table(image: &Image, function: Function) -> Option<Vec<Constant>> {
    let steps = Trace::new(image, function, 1.into()).steps;
    let (count, step) =
        steps.iter().find_map(|step| Some((constant_count(step.literal)?, step)))?;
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
    let (mut visited, mut is_returning, mut found) = (HashSet::new(), false, None);
    Calculator::new(image).call_watched(
        &Routine::calculate(literal, &[]),
        &[3.into(), 2.into()],
        |z80| {
            let pc = z80.pc();
            if is_returning && !visited.contains(&pc.wrapping_sub(3)) {
                found.get_or_insert(pc);
            }
            visited.insert(pc);
            is_returning = fetch(&z80.memory, pc) == [RET];
        },
    );
    found
}

fn constant_count(literal: Literal) -> Option<usize> {
    (1..=31).find(|&count| Literal::series(count) == Some(literal))
}

#[derive(Default)]
struct Watcher {
    first_literal: u16,
    /// The instruction that fetches literals: the one that fetched the first. $336A when published.
    fetcher: Option<u16>,
    steps: Vec<Step>,
    open: Vec<Open>,
}

/// A literal that has not ended.
struct Open {
    step: usize,
    sp: u16,
    since: u64,
}

impl Watcher {
    fn see(&mut self, z80: &Z80) {
        let (pc, sp, hl) = (z80.pc(), z80.pair(Reg16::SP), z80.pair(Reg16::HL));
        if hl == self.first_literal && fetch(&z80.memory, pc) == [LD_A_FROM_HL] {
            self.fetcher.get_or_insert(pc);
        }
        let is_fetch = self.fetcher == Some(pc);

        // A literal ends at the next fetch at its depth, or `end-calc` by returning from it.
        while let Some(open) = self.open.pop_if(|open| sp > open.sp || is_fetch && sp == open.sp) {
            let step = &mut self.steps[open.step];
            (step.stack, step.tstates) = (Some(stack(z80)), z80.tstates - open.since);
        }
        if is_fetch {
            let ([literal], depth) = (fetch(&z80.memory, hl).map(Literal), self.open.len());
            self.open.push(Open { step: self.steps.len(), sp, since: z80.tstates });
            self.steps.push(Step {
                depth,
                address: hl,
                literal,
                stack: None,
                tstates: 0,
                stage: None,
            });
        }
    }
}

fn stack(z80: &Z80) -> Vec<Answer> {
    let values = word(&z80.memory, STKEND).saturating_sub(CALCULATOR_STACK) / 5;
    let places = values.saturating_sub(DEEPEST_STACK)..values;
    places.map(|place| Answer::of(fetch(&z80.memory, CALCULATOR_STACK + 5 * place))).collect()
}

/// Stages are known by their literals where they can be, so that they are found in other ROMs.
fn mark_stages(steps: &mut [Step]) {
    let is_series = |step: &Step| constant_count(step.literal).is_some();
    for index in 0..steps.len() {
        let step = &steps[index];
        let is_alongside = |other: &&Step| other.depth <= step.depth;
        let before =
            steps[..index].iter().rfind(is_alongside).filter(|other| other.depth == step.depth);
        let next = steps.get(index + 1);
        steps[index].stage = if step.literal == GET_ARGT || REDUCED_AT.contains(&step.address) {
            Some(Stage::Reduce)
        } else if COS_JUMPS.0.contains(&step.address)
            && next.is_some_and(|next| next.address == COS_JUMPS.1)
        {
            Some(Stage::Complement)
        } else if next.is_some_and(is_series) {
            Some(Stage::Argument)
        } else if step.literal == DEC_JR_NZ {
            Some(Stage::Round)
        } else if is_series(step) {
            Some(Stage::Sum)
        } else if step.literal == Operator::Mul.into() && before.is_some_and(is_series) {
            Some(Stage::Product)
        } else {
            None
        };
    }
}
