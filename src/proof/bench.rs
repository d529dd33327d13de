//! The proof of a lemma: a routine of the ROM against the model's primitive, on all the operands
//! of one [case](super::cases).

use super::Prover;
use super::cases::{Case, SHEETS};
use super::context::Context;
use super::cut::{has_returned, lemma_fault};
use super::effect::Effect;
use super::explore::{Calculation, Explorer, Primitives};
use super::gates::{Wiring, write_number};
use super::logic::Logic;
use super::logic::graph::Wire;
use super::machine::Place;
use super::mask::Mask;
use super::numbers;
use super::obstacle::{Fault, Obstacle};
use super::outcome::{Ending, Expected};
use super::rom::Rom;
use super::scene::Scene;
use super::stack::{self, TOP};
use super::symbol::Symbol;
use crate::native::arithmetic::Primitive;
use crate::rom::address::ERROR;
use crate::rom::routine::BUDGET;
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::group::Group;
use crate::z80::circuit::ram::Layout;
use crate::z80::circuit::schedule::Schedule;
use crate::z80::{Beyond, Call};
use crate::{Number, Report};

/// The graph of one case. It serves every context in which the routine is called, and the later
/// ones find nearly all of their gates already made and their questions already answered.
pub struct Bench {
    pub scene: Scene,
    expected: Expected,
}

impl Bench {
    /// A bench whose patterns are drawn from `samples`.
    pub fn new(
        prover: &Prover,
        primitive: Primitive,
        case: Case,
        samples: &[[Number; 2]],
    ) -> Result<Self, Obstacle> {
        let explorer = Explorer::new(Logic::new(prover.terms.clone(), SHEETS));
        let drawn = case.draw(samples);
        let operands = [0, 1]
            .map(|side| numbers::fresh(&mut explorer.logic(), |pattern| drawn[pattern][side]));
        let holds = case.holds(operands.each_ref().map(|wires| Symbol::unsigned(wires, &explorer)));
        explorer.logic().assume(holds.wire);

        let mut scene = Scene::new(explorer, operands, Some(primitive), prover.rules);
        scene.logic().start_sweeping();
        scene.operands = operands.map(|wires| wires.map(|wire| scene.logic().simplest(wire)));
        let model: &Calculation = &|operands| (prover.model.primitive)(primitive, operands);
        let expected = scene.explorer.expected(model, &scene.operands, Primitives::Defined)?;
        let bench = Self { scene, expected };
        bench.check_what_callers_assume(primitive)?;
        Ok(bench)
    }

    /// The proof of a function takes it that a primitive gives a well-formed number, or else that
    /// it overflows, which truncation never does.
    fn check_what_callers_assume(&self, primitive: Primitive) -> Result<(), Obstacle> {
        let Expected { is_number, number, .. } = &self.expected;
        let overflows = match primitive {
            Primitive::Truncate => Wire::ZERO,
            _ => self.expected.is_report(Report::NUMBER_TOO_BIG),
        };
        let is_malformed = numbers::is_malformed(&mut self.scene.logic().graph, number);
        let faults = [
            ([*is_number, is_malformed], "the model may give malformed bytes"),
            ([!*is_number, !overflows], "the model may give an unforeseen report"),
        ];
        faults.into_iter().try_for_each(|(wires, reason)| {
            self.scene.rule_out(Fault { wires: wires.into(), reason: reason.into() })
        })
    }

    /// Proves that the routine has the expected outcome from any state in `context`, and finds
    /// what else it does.
    pub fn prove(&self, rom: &Rom, context: &Context) -> Result<Effect, Obstacle> {
        // No RAM is known, so the routine cannot run its caller's code, or reach the caller's exit.
        let mut layout = Layout::partly_known(rom.fresh.clone(), 0..0);
        let (scene, mut gates) = (&self.scene, Wiring::new(&self.scene, 0..0));
        let &Context { pc, sp, return_address, .. } = context;
        let exits = [return_address, ERROR];
        let call = Call { entry: pc, sp, pairs: Default::default(), exits, budget: BUDGET };
        let mut schedule = Schedule::new(call, &rom.program, &mut gates, &mut layout);
        let given_up = |Beyond| scene.given_up();

        let mut group = Box::new(Group::new(Mask::default(), pc, sp));
        group.calls.enter(sp, false);
        self.load(&mut schedule.cpu(&mut group), context).map_err(given_up)?;
        schedule.park(group);

        let (mut effect, mut postponed) = (Effect::default(), Vec::new());
        while let Some((mut group, end)) = schedule.next_ending().map_err(given_up)? {
            effect.steps = effect.steps.max(group.spent[1]);
            let cpu = &mut schedule.cpu(&mut group);
            let has_returned = has_returned(cpu, &end, context);
            let ending =
                if has_returned { Ending::of_return(cpu) } else { Ending::of_stop(cpu, end) };
            let mut faults = Vec::from_iter(lemma_fault(cpu.gates, ending, &self.expected));
            if has_returned {
                faults.extend(damage_below(cpu, context).map_err(given_up)?);
                effect.join(&Effect::of(cpu, context).map_err(given_up)?);
            }
            // Report a fault that the patterns have already hit. Leave the others to the solver,
            // which is slow, until every group has ended.
            for fault in faults {
                let is_seen = scene.logic().seen(&fault.wires).is_some();
                if is_seen { scene.rule_out(fault)? } else { postponed.push(fault) }
            }
        }
        postponed.into_iter().try_for_each(|fault| scene.rule_out(fault))?;
        Ok(effect)
    }

    fn load(&self, cpu: &mut Cpu<Wiring>, context: &Context) -> Result<(), Beyond> {
        context.load(cpu)?;
        let mut operands = [TOP].into_iter().chain(context.second).zip(&self.scene.operands);
        operands.try_for_each(|(address, wires)| write_number(cpu, address, wires))
    }
}

/// The faults that a routine has changed the stack below its operands. Its effect would carry such
/// a change to the caller in any case, but here the operands that cause it are still known.
fn damage_below(cpu: &mut Cpu<Wiring>, context: &Context) -> Result<Vec<Fault>, Beyond> {
    let below = cpu.layout.addresses.iter().copied();
    let below = below.filter(|&at| stack::is_below(at) && !context.is_scratch(Place::Ram(at)));
    let below = Vec::from_iter(below);
    let fault = |address| {
        let (before, after) =
            (context.initially(cpu.gates, Place::Ram(address)), cpu.read(address)?);
        let reason = "the ROM may change a value below the operands on the calculator's stack";
        Ok(Fault::new(&cpu.group.mask, cpu.gates.differ(before, after), reason))
    };
    below.into_iter().map(fault).collect()
}
