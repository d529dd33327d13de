//! The ROM running a whole function on wires, from its caller's `RST 28h` to its return.

use super::context::{Site, pair, registers, word};
use super::cut::pass_over;
use super::gates::{Wiring, read_place, write_number, write_place};
use super::logic::graph::Wire;
use super::machine::Place;
use super::mask::Mask;
use super::obstacle::{Fault, Obstacle};
use super::outcome::{Ending, Expected};
use super::reference::Side;
use super::rom::{Rom, routine_name};
use super::sameness::Snapshot;
use super::scene::Scene;
use super::stack::{self, TOP};
use super::{Claim, Prover};
use crate::native::arithmetic::Primitive;
use crate::rom::address::{DONE, ERR_SP, MACHINE_STACK, MEM, RAMTOP, STKBOT, STKEND};
use crate::rom::{Routine, State};
use crate::z80::circuit::bits::{Byte, constant};
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::group::Group;
use crate::z80::circuit::op::Reg;
use crate::z80::circuit::ram::Layout;
use crate::z80::circuit::schedule::Schedule;
use crate::z80::{Beyond, Call, End, Pair, memory};

pub struct Run<'a> {
    prover: &'a Prover<'a>,
    side: Side,
    rom: &'a Rom,
    scene: &'a Scene,
}

/// What a group of lanes has come to.
pub enum Event {
    End(Ending),
    /// The start of a primitive's routine.
    Call(Primitive, Site),
}

impl<'a> Run<'a> {
    pub fn new(prover: &'a Prover, scene: &'a Scene, side: Side) -> Self {
        Self { prover, side, rom: prover.rom(side), scene }
    }

    /// Every way in which the ROM can end, for another image to be checked against.
    pub fn outcome(self, claim: Claim) -> Result<Expected, Obstacle> {
        let mut endings = Vec::new();
        let keep = |ending| {
            endings.push(ending);
            Ok(())
        };
        self.with_cuts(claim, keep)
            .map_err(|obstacle| obstacle.within("in the reference image"))?;
        self.scene.machine().retire_draws();
        Ok(Expected::new(&mut self.scene.logic().graph, endings))
    }

    /// Proves that each way in which the ROM can end is the `expected` one.
    pub fn check(self, claim: Claim, expected: &Expected) -> Result<(), Obstacle> {
        let scene = self.scene;
        self.with_cuts(claim, |ending| {
            let fault = expected.mismatch(&mut scene.logic().graph, &ending);
            scene.rule_out(fault)
        })
    }

    /// Runs the whole function, passing over each primitive, and hands each ending to `take`.
    fn with_cuts(
        &self,
        claim: Claim,
        mut take: impl FnMut(Ending) -> Result<(), Obstacle>,
    ) -> Result<(), Obstacle> {
        // What has looked odd so far may explain a fault that comes later.
        let mut clues = Vec::new();
        let unmatched = |obstacle: Obstacle| match obstacle.clues.is_empty() {
            true => obstacle,
            false => Obstacle { reason: UNMATCHED.into(), ..obstacle },
        };
        let finished = self.execute(claim, None, |cpu, event| match event {
            Event::End(ending) => take(ending).map(|()| false),
            Event::Call(primitive, site) => {
                let overflow =
                    pass_over(self.prover, cpu, site, (self.side, primitive), &mut clues)?;
                overflow.into_iter().try_for_each(&mut take).map_err(unmatched)?;
                Ok(cpu.group.mask.wire() != Wire::ZERO)
            }
        });
        finished
            .map_err(|obstacle| Obstacle { clues: [clues, obstacle.clues].concat(), ..obstacle })
    }

    /// Runs the function from its start, or else from a `snapshot`, and proves that each group of
    /// lanes comes to some [`Event`]. That goes to `handle`, which says whether the group goes on.
    pub fn execute(
        &self,
        claim: Claim,
        snapshot: Option<&Snapshot>,
        mut handle: impl FnMut(&mut Cpu<Wiring>, Event) -> Result<bool, Obstacle>,
    ) -> Result<(), Obstacle> {
        let (rom, scene, routine) = (self.rom, self.scene, claim.routine());
        let Call { entry, sp, pairs, budget, .. } = routine.call(&rom.image, &State::default());
        let mut memory = rom.fresh.clone();
        routine.load(&mut memory, &State::default(), &[]);
        let mut layout = Layout::partly_known(memory, entry.into()..DONE.into());
        let mut gates = Wiring::new(scene, rom, entry..DONE);
        let call = Call { entry, sp, pairs, exits: rom.stops(), budget };
        let mut schedule = Schedule::new(call, &rom.program, &mut gates, &mut layout);
        let given_up = |Beyond| scene.given_up();

        let mut group = Box::new(Group::new(Mask::default(), entry, sp));
        let cpu = &mut schedule.cpu(&mut group);
        match snapshot {
            Some(snapshot) => snapshot.restore(cpu).map_err(given_up)?,
            None => self.load(cpu, &routine, claim.arity()).map_err(given_up)?,
        }
        schedule.park(group);
        while let Some((mut group, end)) = schedule.next_ending().map_err(given_up)? {
            let (pc, cpu) = (group.pc, &mut schedule.cpu(&mut group));
            let primitive = rom.cut_at(pc).filter(|_| matches!(end, Ok(End::Exit(_))));
            let is_done = matches!(end, Ok(End::Exit(DONE)));
            let event = match primitive {
                Some(primitive) => match Site::general(cpu, primitive) {
                    Some(site) => Ok(Event::Call(primitive, site)),
                    None => Err(Fault::new(&cpu.group.mask, Wire::ONE, MISPLACED)),
                },
                None if is_done => Ending::of_return(cpu).map(Event::End),
                None => Ending::of_stop(cpu, end).map(Event::End),
            };
            let goes_on = match event {
                Ok(event) => handle(cpu, event),
                Err(fault) => scene.rule_out(fault).map(|()| false),
            };
            let goes_on = goes_on.map_err(|obstacle| match primitive.map(routine_name) {
                Some(name) => obstacle.within(format_args!("in {name} at ${pc:04X}")),
                None => obstacle,
            })?;
            if is_done {
                let faults = self.untidiness(cpu).map_err(given_up)?;
                faults.into_iter().try_for_each(|fault| scene.rule_out(fault))?;
            } else if goes_on {
                schedule.park(group);
            }
        }
        Ok(())
    }

    /// What every caller sets, and may expect to find as it was: IY, MEM and RAMTOP.
    fn settings(&self) -> impl Iterator<Item = (&'static str, Place, Byte)> + use<> {
        let variable = |address| (word(address), memory::word(&self.rom.fresh, address));
        let iy = (pair(Pair::Iy as usize), self.rom.image.iy());
        let words = [("IY", iy), ("MEM", variable(MEM)), ("RAMTOP", variable(RAMTOP))];
        words.into_iter().flat_map(|(name, (places, value))| {
            [0, 1].map(|half| (name, places[half], constant(value)[half]))
        })
    }

    /// Sets what the caller sets. Everything else may hold any value.
    fn load(&self, cpu: &mut Cpu<Wiring>, routine: &Routine, arity: usize) -> Result<(), Beyond> {
        for place in registers() {
            let byte = cpu.gates.initially(place);
            write_place(cpu, place, byte)?;
        }
        self.settings().try_for_each(|(_, place, byte)| write_place(cpu, place, byte))?;
        if let Some(b) = routine.b {
            cpu.group[Reg::B] = b.into();
        }
        for (address, operand) in (TOP..).step_by(5).zip(&self.scene.operands[..arity]) {
            write_number(cpu, address, operand)?;
        }
        let end = cpu.gates.pointer(5 * arity as i16);
        cpu.write_word(STKEND, end)
    }

    /// The ways in which a group that has returned may not have left the machine as it should.
    fn untidiness(&self, cpu: &mut Cpu<Wiring>) -> Result<Vec<Fault>, Beyond> {
        let mut wanted = Vec::new();
        for (place, byte) in word(STKEND).into_iter().zip(cpu.gates.pointer(5)) {
            wanted.push((place, byte, "leave more or less than one value on its stack".into()));
        }
        let below = cpu.layout.addresses.iter().copied().filter(|&at| stack::is_below(at));
        for place in Vec::from_iter(below.map(Place::Ram)) {
            let harm = "change a value below its operands on the calculator's stack".into();
            wanted.push((place, cpu.gates.initially(place), harm));
        }
        for place in word(STKBOT) {
            wanted.push((place, cpu.gates.initially(place), "change STKBOT".into()));
        }
        // The next literal would take these for its operand and for the end of the stack.
        for (name, register, offset) in [("HL", Pair::Hl, 0), ("DE", Pair::De, 5)] {
            for (place, byte) in pair(register as usize).into_iter().zip(cpu.gates.pointer(offset))
            {
                wanted.push((place, byte, format!("leave {name} pointing to the wrong place")));
            }
        }
        for address in cpu.layout.addresses.clone() {
            let (byte, what) = match address {
                _ if cpu.layout.is_known(address) => {
                    (cpu.layout.initial[usize::from(address)].into(), "code")
                }
                MACHINE_STACK.. => (cpu.gates.initially(Place::Ram(address)), "machine stack"),
                _ => continue,
            };
            wanted.push((Place::Ram(address), byte, format!("change its caller's {what}")));
        }
        for place in word(ERR_SP) {
            wanted.push((place, cpu.gates.initially(place), "change ERR_SP".into()));
        }
        wanted.extend(self.settings().map(|(name, at, byte)| (at, byte, format!("change {name}"))));

        let has_moved = Wire::from(cpu.group.sp != MACHINE_STACK);
        let mut faults = vec![Fault::new(&cpu.group.mask, has_moved, "the ROM may change SP")];
        for (place, byte, harm) in wanted {
            let found = read_place(cpu, place)?;
            let differs = cpu.gates.differ(byte, found);
            faults.push(Fault::new(&cpu.group.mask, differs, format!("the ROM may {harm}")));
        }
        Ok(faults)
    }
}

const MISPLACED: &str = "its operands are not two separate numbers on the calculator's stack";
/// A call whose operands match nothing on the other side is first noticed by its overflow.
const UNMATCHED: &str = "the operands may not be those that the other side has at any such step";
