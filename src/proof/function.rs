//! A whole function, on all the inputs that take one path through the model.
//!
//! Wherever the ROM comes to one of its four heavy routines, a lemma is proved for the state that
//! it is in. The routine is then passed over, and its result is the very wires that the model got
//! from the same primitive on equal operands. What lies between is small.

use super::Prover;
use super::context::{Context, routine_name};
use super::explore::{Expected, Explorer, Model, Primitives, Script, Use};
use super::gates::{Mask, Wiring, read_number, write_number};
use super::laws::Law;
use super::logic::graph::Wire;
use super::logic::{Logic, Pattern, Possible};
use super::numbers::{self, usual};
use super::obstacle::{Clue, Fault, Obstacle};
use super::symbol::Wires;
use super::{CUTS, Claim};
use crate::native::arithmetic::Primitive;
use crate::rom::address::{DONE, ERROR, STKBOT, STKEND};
use crate::z80::circuit::bits::constant;
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::group::Group;
use crate::z80::circuit::ram::Layout;
use crate::z80::circuit::schedule::Schedule;
use crate::z80::{Beyond, Call, End};
use crate::{Number, Report};

/// The scripts of the model's paths on which no primitive fails. With their failures, those paths
/// take in every input.
pub fn paths(prover: &Prover, claim: Claim) -> Result<Vec<Script>, Obstacle> {
    let (explorer, operands) = start(prover, claim);
    let model: &Model = &|operands| (prover.model.function)(claim, operands);
    let paths = explorer.paths(model, &operands, Primitives::Succeeding)?;
    Ok(paths.into_iter().map(|path| path.script).collect())
}

fn start(prover: &Prover, claim: Claim) -> (Explorer, [Wires; 2]) {
    let explorer = Explorer::new(Logic::new(prover.terms.clone(), 1));
    let mut operands = [numbers::wires(Number::ZERO); 2];
    for (seed, operand) in (1000..).zip(&mut operands[..claim.arity()]) {
        *operand = numbers::fresh(&mut explorer.logic(), |pattern| usual(seed, pattern));
    }
    (explorer, operands)
}

/// Proves `claim` for the inputs that follow `script`.
pub fn prove(prover: &Prover, claim: Claim, script: Script) -> Result<(), Obstacle> {
    let (explorer, operands) = start(prover, claim);
    let model: &Model = &|operands| (prover.model.function)(claim, operands);
    let (path, _) = explorer.follow(model, &operands, script, Primitives::Succeeding);
    explorer.logic().assume(path.condition);
    let expected = explorer.expected(model, &operands, Primitives::Opaque)?;
    let mut run = Run {
        prover,
        uses: explorer.uses(),
        explorer: &explorer,
        operands,
        expected,
        clues: Vec::new(),
    };
    run.execute(claim)
        .map_err(|obstacle| Obstacle { clues: [run.clues, obstacle.clues].concat(), ..obstacle })
}

struct Run<'a> {
    prover: &'a Prover<'a>,
    explorer: &'a Explorer,
    operands: [Wires; 2],
    /// The model's uses of primitives, and its outcome.
    uses: Vec<Use>,
    expected: Expected,
    /// What has looked odd so far, which may explain a fault that comes later.
    clues: Vec<Clue>,
}

impl Run<'_> {
    fn execute(&mut self, claim: Claim) -> Result<(), Obstacle> {
        let (rom, routine, explorer) = (&self.prover.rom, claim.routine(), self.explorer);
        let mut memory = rom.fresh.clone();
        routine.load(&mut memory, &[Number::ZERO; 2][..claim.arity()]);
        let (mut gates, mut layout) = (Wiring::new(explorer), Layout::new(memory));
        let Call { entry, sp, pairs, budget, .. } = routine.call();
        let mut exits = [DONE; CUTS + 2];
        exits[..CUTS].copy_from_slice(&rom.cuts.map(|(address, _)| address));
        exits[CUTS] = ERROR;
        let mut schedule = Schedule::new(
            Call { entry, sp, pairs, exits, budget },
            &rom.program,
            &mut gates,
            &mut layout,
        );
        let scattered = |Beyond| Obstacle::scattered(&explorer.logic());

        let mut group = Box::new(Group::new(Mask::default(), entry, sp));
        group.pairs = pairs.map(constant);
        for (offset, operand) in (0..).step_by(5).zip(&self.operands[..claim.arity()]) {
            write_number(&mut schedule.cpu(&mut group), routine.operands() + offset, operand)
                .map_err(scattered)?;
        }
        schedule.park(group);
        while let Some((mut group, end)) = schedule.next_ending().map_err(scattered)? {
            let mut cpu = schedule.cpu(&mut group);
            let cut = rom.cuts.iter().find(|&&(address, _)| address == cpu.group.pc);
            match (end, cut) {
                (Ok(End::Exit(DONE)), _) => self.rule_out(self.fault_on_return(&mut cpu))?,
                (Ok(End::Exit(pc)), Some(&(_, primitive))) if pc != ERROR => {
                    let place = format_args!("in {} at ${pc:04X}", routine_name(primitive));
                    if self
                        .pass_over(&mut cpu, primitive)
                        .map_err(|obstacle| obstacle.within(place))?
                    {
                        schedule.park(group);
                    }
                }
                (end, _) => self.rule_out(Fault::in_stop(&mut cpu, end, &self.expected))?,
            }
        }
        Ok(())
    }

    /// The answer is read as the two cores read it.
    fn fault_on_return(&self, cpu: &mut Cpu<Wiring>) -> Fault {
        match [STKBOT, STKEND].map(|pointer| cpu.read_word(pointer).map(|word| cpu.settle(word))) {
            [Ok(bottom), Ok(end)] if end.wrapping_sub(bottom) == 5 => {
                Fault::in_result(cpu, bottom, &self.expected)
            }
            _ => Fault::new(
                &cpu.group.mask,
                Wire::ONE,
                "the ROM may not leave one value on its stack",
            ),
        }
    }

    /// Takes a group from the start of a routine to its return, unless it has no lanes.
    fn pass_over(&mut self, cpu: &mut Cpu<Wiring>, primitive: Primitive) -> Result<bool, Obstacle> {
        let mask = cpu.group.mask.clone();
        let Some((mut context, operands)) = Context::general(cpu).and_then(|context| {
            let first = read_number(cpu, context.pointers[0]).ok()?;
            let second = match primitive {
                Primitive::Truncate => numbers::wires(Number::ZERO),
                _ => read_number(cpu, context.pointers[1]).ok()?,
            };
            Some((context, [first, second]))
        }) else {
            let reason = "its operands or its way back are not known";
            return self.rule_out(Fault::new(&mask, Wire::ONE, reason)).map(|()| false);
        };
        for operand in &operands {
            let is_malformed = numbers::is_malformed(&mut self.explorer.logic().graph, operand);
            self.rule_out(Fault::new(&mask, is_malformed, "an operand may be malformed"))?;
        }

        let lemmas = self.prover.lemmas(primitive);
        let general = lemmas
            .effect(self.prover, &context)
            .ok()
            .filter(|effect| !effect.changes_more_than_scratch(&context));
        let effect = general.map_or_else(
            || {
                context = context.clone().particular(cpu, &self.prover.rom.fresh);
                lemmas.effect(self.prover, &context)
            },
            Ok,
        )?;
        self.note(effect.clues.iter().copied());

        let Use { result, fails, .. } = self.same_use(primitive, operands, mask.wire());
        let is_unexpected = !self.expected.is_report(Report::NUMBER_TOO_BIG);
        let reason = match self.uses.iter().any(|other| other.fails == fails) {
            true => "it may overflow where the model does not".into(),
            false => "its operands may not be those of any such step in the model".into(),
        };
        self.rule_out(Fault { wires: vec![mask.wire(), fails, is_unexpected], reason })?;
        cpu.group.mask = mask.and(&mut self.explorer.logic().graph, !fails);
        let returned = effect
            .apply(cpu, &context)
            .and_then(|()| write_number(cpu, context.pointers[0], &result));
        returned
            .map_err(|Beyond| Obstacle::new("it writes to more of RAM than can be followed"))?;
        // Lanes that overflow are within the budget if those that go on are.
        match cpu.group.spent[1] <= crate::rom::routine::BUDGET {
            true => Ok(fails != Wire::ONE),
            false => Err(Obstacle::new("the ROM may run past its budget of instructions")),
        }
    }

    /// The model's use of `primitive` on operands that come to the same as these in the lanes of
    /// `mask`, or else a use of which the model knows nothing.
    fn same_use(&mut self, primitive: Primitive, operands: [Wires; 2], mask: Wire) -> Use {
        let candidates = self.uses.iter().filter(|other| other.primitive == primitive).copied();
        let mut near_misses = Vec::new();
        let by_laws = |laws: &[Law]| {
            let is_alike = |other: &Use| {
                self.are_alike([operands, other.operands], laws, mask, &mut near_misses)
            };
            let obeys = |&law| self.prover.lemmas(primitive).obeys(self.prover, law);
            candidates.clone().find(is_alike).filter(|_| laws.iter().all(obeys))
        };
        let same = candidates.clone().find(|other| other.operands == operands).or_else(|| {
            [&[][..], &[Law::Exchange], &[Law::Restack], &Law::ALL].into_iter().find_map(by_laws)
        });
        same.unwrap_or_else(|| {
            self.note(near_misses);
            self.explorer.opaque(primitive, operands)
        })
    }

    /// Whether the ROM's operands and the model's are equal once `laws` are applied.
    fn are_alike(
        &self,
        both: [[Wires; 2]; 2],
        laws: &[Law],
        mask: Wire,
        near_misses: &mut Vec<Clue>,
    ) -> bool {
        // One pattern tells most of them apart, and takes no gates.
        let pattern = self.explorer.logic().usual(&[mask]);
        let read = |pattern, wires| numbers::read(&mut self.explorer.logic(), &wires, pattern);
        let values = pattern.map(|pattern| both.map(|pair| pair.map(|wires| read(pattern, wires))));
        if values
            .map(|both| rewritten(both, laws, Law::apply))
            .is_some_and(|[ours, theirs]| ours != theirs)
        {
            return false;
        }
        let [ours, theirs] =
            rewritten(both, laws, |law, pair| law.apply_to_wires(self.explorer, pair));
        let logic = &mut *self.explorer.logic();
        let differs = logic.graph.differ(ours.as_flattened(), theirs.as_flattened());
        let possible = logic.possible(&[mask, differs]);
        if let Possible::Yes(pattern) = possible {
            near_misses.extend(self.clues(logic, pattern, &[differs]));
        }
        matches!(possible, Possible::No)
    }

    fn note(&mut self, clues: impl IntoIterator<Item = Clue>) {
        for clue in clues {
            self.clues.extend((!self.clues.contains(&clue)).then_some(clue));
        }
    }

    fn rule_out(&self, fault: Fault) -> Result<(), Obstacle> {
        let wires = fault.wires.clone();
        fault.rule_out(&mut self.explorer.logic(), |logic, pattern| {
            self.clues(logic, pattern, &wires)
        })
    }

    /// From a pattern: the input, and those operands that bear on some `wires`. They may never
    /// really occur.
    fn clues(&self, logic: &mut Logic, pattern: Pattern, wires: &[Wire]) -> Vec<Clue> {
        let cone = logic.graph.cone(wires, |node| node == 0);
        let bears = |wire: &Wire| cone.binary_search(&wire.node()).is_ok();
        let uses = self.uses.iter().filter(|one| one.operands.as_flattened().iter().any(bears));
        let uses = uses.rev().map(|one| (Some(one.primitive), &one.operands));
        let clue = |(primitive, operands): (_, &[Wires; 2])| Clue {
            primitive,
            operands: operands.each_ref().map(|wires| numbers::read(logic, wires, pattern)),
        };
        [(None, &self.operands)].into_iter().chain(uses).map(clue).collect()
    }
}

/// Two pairs of operands under `laws`. To exchange both would be to exchange neither.
fn rewritten<T>(
    both: [[T; 2]; 2],
    laws: &[Law],
    apply: impl Fn(Law, [T; 2]) -> [T; 2],
) -> [[T; 2]; 2] {
    laws.iter().fold(both, |[ours, theirs], &law| {
        [apply(law, ours), if law == Law::Exchange { theirs } else { apply(law, theirs) }]
    })
}
