//! One of the ROM's routines against the model's primitive, on all the operands of one case.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Rom;
use super::cases::{Case, SHEETS};
use super::context::{Content, Context, Effect, Place, REGISTERS};
use super::explore::{Expected, Explorer, Model, Primitives};
use super::gates::{Mask, Wiring, write_number};
use super::logic::graph::Wire;
use super::logic::{Logic, Pattern, Possible, Terms, constant};
use super::numbers;
use super::obstacle::{Clue, Fault, Obstacle};
use super::symbol::{Symbol, Wires};
use crate::native::arithmetic::Primitive;
use crate::rom::address::ERROR;
use crate::rom::routine::BUDGET;
use crate::z80::circuit::bits::Byte;
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::group::{ALTERNATE, Group};
use crate::z80::circuit::op::Pair;
use crate::z80::circuit::ram::Layout;
use crate::z80::circuit::schedule::Schedule;
use crate::z80::memory::RAM;
use crate::z80::{Beyond, Call, End};
use crate::{Number, Report};

/// The graph of a case. It serves every context, and after the first they find nearly all of their
/// gates made and their questions answered.
pub struct Bench {
    primitive: Primitive,
    pub explorer: Explorer,
    operands: [Wires; 2],
    expected: Expected,
    /// The wires that stand for each place's content, when that is free.
    free: FxHashMap<Place, Vec<Wire>>,
}

impl Bench {
    pub fn new(
        primitive: Primitive,
        model: &Model,
        case: Case,
        samples: &[[Number; 2]],
        terms: Arc<Terms>,
    ) -> Result<Self, Obstacle> {
        let (explorer, drawn) = (Explorer::new(Logic::new(terms, SHEETS)), case.draw(samples));
        let operands = [0, 1]
            .map(|side| numbers::fresh(&mut explorer.logic(), |pattern| drawn[pattern][side]));
        let holds =
            case.holds(operands.each_ref().map(|wires| Symbol::unsigned(wires, &explorer))).wire;
        explorer.logic().assume(holds);
        explorer.logic().start_sweeping();
        let operands = operands.map(|wires| wires.map(|wire| explorer.logic().simplest(wire)));
        let expected = explorer.expected(model, &operands, Primitives::Defined)?;
        let bench = Self { primitive, explorer, operands, expected, free: FxHashMap::default() };

        // These are all that is taken for granted of a primitive when it is opaque.
        let Expected { is_number, number, .. } = &bench.expected;
        let too_big = if primitive == Primitive::Truncate {
            Wire::ZERO
        } else {
            bench.expected.is_report(Report::NUMBER_TOO_BIG)
        };
        let is_malformed = numbers::is_malformed(&mut bench.explorer.logic().graph, number);
        for (wires, what) in [
            ([*is_number, is_malformed], "malformed bytes"),
            ([!*is_number, !too_big], "an unforeseen report"),
        ] {
            bench.rule_out(Fault {
                wires: wires.into(),
                reason: format!("the model may give {what}"),
            })?;
        }
        Ok(bench)
    }

    /// Proves that from any state in `context` the routine gives the model's outcome.
    pub fn prove(&mut self, rom: &Rom, context: &Context) -> Result<Effect, Obstacle> {
        let start = BTreeMap::from_iter(
            context.contents.iter().map(|(&place, &content)| (place, self.wires(place, content))),
        );
        let (mut gates, mut layout) = (Wiring::new(&self.explorer), Layout::new(rom.fresh.clone()));
        if context.is_blind {
            layout.known_below = RAM.into();
        }
        let call = Call {
            entry: context.pc,
            sp: context.sp,
            pairs: Default::default(),
            exits: [context.return_address, ERROR],
            budget: BUDGET,
        };
        let mut schedule = Schedule::new(call, &rom.program, &mut gates, &mut layout);
        let scattered = |Beyond| Obstacle::scattered(&self.explorer.logic());
        let mut group = Box::new(Group::new(Mask::default(), context.pc, context.sp));
        group.calls.enter(context.sp, false);
        self.load(&mut schedule.cpu(&mut group), context, &start).map_err(scattered)?;
        schedule.park(group);

        // What the patterns show ends the run at once. What needs the solver can wait.
        let (mut effect, mut faults) = (Effect::default(), Vec::new());
        while let Some((mut group, end)) = schedule.next_ending().map_err(scattered)? {
            effect.steps = effect.steps.max(group.spent[1]);
            let has_returned = matches!(end, Ok(End::Exit(pc)) if pc == context.return_address)
                && group.sp == context.sp.wrapping_add(2);
            let mut cpu = schedule.cpu(&mut group);
            let fault = match has_returned {
                true => Fault::in_result(&cpu, context.pointers[0], &self.expected),
                false => Fault::in_stop(&mut cpu, end, &self.expected),
            };
            let is_seen = self.explorer.logic().seen(&fault.wires).is_some();
            if is_seen {
                self.rule_out(fault)?;
            } else {
                faults.push(fault);
            }
            if has_returned {
                effect.join(&self.effect(&cpu, context, &start));
            }
        }
        faults.into_iter().try_for_each(|fault| self.rule_out(fault))?;
        Ok(effect)
    }

    /// `None` for a byte that is lost.
    fn wires(&mut self, place: Place, content: Content) -> Option<Vec<Wire>> {
        let fresh = || from_fn::<_, 8, _>(|_| self.explorer.logic().graph.input()).into();
        match content {
            Content::Constant(value) => Some(constant(value.into(), 8)),
            Content::Free => Some(self.free.entry(place).or_insert_with(fresh).clone()),
            Content::Lost => None,
        }
    }

    fn load(&self, cpu: &mut Cpu<Wiring>, context: &Context, start: &Start) -> Result<(), Beyond> {
        for (&place, wires) in start {
            let byte = wires.as_ref().map_or(Byte::FORGOTTEN, |wires| cpu.gates.byte(wires));
            match place {
                Place::Register(index) => cpu.group.pairs.as_flattened_mut()[index] = byte,
                Place::Ram(address) => cpu.group.ram.write(cpu.layout, address, byte)?,
            }
        }
        let count = if self.primitive == Primitive::Truncate { 1 } else { 2 };
        let mut operands = context.pointers.into_iter().zip(&self.operands).take(count);
        operands.try_for_each(|(address, wires)| write_number(cpu, address, wires))
    }

    /// What is not as it was at the `start`, in a group that has returned.
    fn effect(&self, cpu: &Cpu<Wiring>, context: &Context, start: &Start) -> Effect {
        let registers = (0..REGISTERS)
            .map(|index| (Place::Register(index), Ok(cpu.group.pairs.as_flattened()[index])));
        let ram =
            cpu.layout.addresses.iter().map(|&address| (Place::Ram(address), cpu.read(address)));
        let (mut changes, mut clues) = (BTreeMap::new(), Vec::new());
        for (place, byte) in registers.chain(ram) {
            let before = match (start.get(&place), place) {
                (_, Place::Ram(address)) if context.is_scratch(address) => None,
                (None, Place::Ram(address)) if !context.is_blind => {
                    Some(constant(cpu.layout.initial[usize::from(address)].into(), 8))
                }
                (before, _) => before.cloned().flatten(),
            };
            if let (Some(before), Ok(byte)) = (before, &byte) {
                let logic = &mut *self.explorer.logic();
                let differs = logic.graph.differ(&before, &cpu.gates.wires(*byte));
                // Other registers are junk, and to ask about them would only take time.
                match is_callers(place).then(|| logic.possible(&[cpu.group.mask.wire(), differs])) {
                    _ if differs == Wire::ZERO => continue,
                    Some(Possible::No) => continue,
                    Some(Possible::Yes(pattern)) => clues.extend(self.clues(logic, pattern)),
                    _ => {}
                }
            }
            changes.insert(place, byte.ok().and_then(Byte::known));
        }
        Effect::of(changes, clues)
    }

    fn rule_out(&self, fault: Fault) -> Result<(), Obstacle> {
        fault.rule_out(&mut self.explorer.logic(), |logic, pattern| self.clues(logic, pattern))
    }

    fn clues(&self, logic: &mut Logic, pattern: Pattern) -> Vec<Clue> {
        let operands = self.operands.each_ref().map(|wires| numbers::read(logic, wires, pattern));
        vec![Clue { primitive: Some(self.primitive), operands }]
    }
}

/// The wires in each place as a routine starts, or `None` where the byte is lost.
type Start = BTreeMap<Place, Option<Vec<Wire>>>;

/// Whether the calculator expects a routine to leave `place` alone.
fn is_callers(place: Place) -> bool {
    let pointers =
        [Pair::Hl as usize, Pair::De as usize, Pair::Iy as usize, ALTERNATE + Pair::Hl as usize];
    !matches!(place, Place::Register(index) if !pointers.contains(&(index / 2)))
}
