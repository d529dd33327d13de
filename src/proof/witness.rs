//! One side of a comparison, run on plain numbers: the model, or an image on iz80.

use super::reference::Side;
use super::rom::Rom;
use super::{Claim, Prover, Quirks};
use crate::Number;
use crate::differential::entry::Entry;
use crate::differential::subject::{Input, Reply};
use crate::native::arithmetic::Primitive;
use crate::native::watched::watch;
use crate::native::word::Value;
use crate::rom::{Calculator, State};
use crate::z80::Reg16;
use crate::z80::memory::{fetch, word};

/// One use of a primitive in such a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Computed {
    pub primitive: Primitive,
    pub operands: [Number; 2],
    /// There is none if the run ended there.
    pub result: Option<Number>,
}

pub struct Witness<'a> {
    claim: Claim,
    /// The model has no machine.
    machine: Option<(&'a Rom, Calculator)>,
}

impl<'a> Witness<'a> {
    pub fn new(prover: &'a Prover, side: Side, claim: Claim) -> Self {
        let rom = if side == Side::Checked { Some(&prover.rom) } else { prover.reference.image() };
        Self { claim, machine: rom.map(|rom| (rom, Calculator::new(&rom.image))) }
    }

    pub fn set_state(&mut self, state: &State) {
        self.machine.iter_mut().for_each(|(_, calculator)| calculator.set_state(state));
    }

    pub fn reply(&mut self, input: &Input) -> Reply {
        let subject = self.claim.subject();
        match &mut self.machine {
            Some((_, calculator)) => Entry::from(&subject).on_iz80(calculator, input),
            None => subject.model(input),
        }
    }

    /// Whether this side meets any of `quirks` on `input`.
    pub fn meets(&mut self, quirks: Quirks, input: &Input) -> bool {
        // An input is tested as the operands of a primitive are.
        !quirks.is_empty()
            && (quirks.are_met(Primitive::Add, operands(input), None)
                || self.uses(input).iter().any(|one| one.meets(quirks)))
    }

    /// The uses of primitives that `input` leads to, in order.
    pub fn uses(&mut self, input: &Input) -> Vec<Computed> {
        let Some((rom, calculator)) = &mut self.machine else {
            let [a, b] = operands(input);
            let (_, log) = watch(a, |a| self.claim.model([a, a.with_bits(b.bits())]));
            let used = |(primitive, [a, b]): (Primitive, [Number; 2])| Computed {
                primitive,
                operands: [a, b],
                result: primitive.define(a, b).ok(),
            };
            return log.uses.into_iter().map(used).collect();
        };
        // While a routine runs, this has where it will return to, with SP, and where its result goes.
        let (mut uses, mut running) = (Vec::<Computed>::new(), None);
        calculator.call_watched(&self.claim.routine(), input.numbers(), |z80| {
            let [sp, hl, de] = [Reg16::SP, Reg16::HL, Reg16::DE].map(|pair| z80.pair(pair));
            let number = |address| {
                let [a, b, c, d, e] = fetch(&z80.memory, address);
                Number::from_bits(u64::from_be_bytes([0, 0, 0, a, b, c, d, e]))
            };
            if let Some((_, address)) = running.take_if(|(end, _)| *end == (z80.pc(), sp)) {
                uses.last_mut().into_iter().for_each(|last| last.result = Some(number(address)));
            }
            if let (None, Some(primitive)) = (running, rom.cut_at(z80.pc())) {
                let second =
                    if primitive == Primitive::Truncate { Number::ZERO } else { number(de) };
                uses.push(Computed { primitive, operands: [number(hl), second], result: None });
                running = Some(((word(&z80.memory, sp), sp.wrapping_add(2)), hl));
            }
        });
        uses
    }
}

impl Computed {
    pub fn meets(&self, quirks: Quirks) -> bool {
        quirks.are_met(self.primitive, self.operands, self.result)
    }
}

/// The operands of `input`, with zero for a second that it does not have.
fn operands(input: &Input) -> [Number; 2] {
    [input.x_bytes(), input.y_bytes()].map(Option::unwrap_or_default)
}
