//! One routine of the ROM running on wires, from its entry to its return.

use super::context::Context;
use super::cut::has_returned;
use super::gates::{Wiring, write_number};
use super::mask::Mask;
use super::obstacle::{Fault, Obstacle};
use super::outcome::Ending;
use super::rom::Rom;
use super::scene::Scene;
use super::stack::TOP;
use super::symbol::Wires;
use crate::rom::address::ERROR;
use crate::rom::routine::BUDGET;
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::group::Group;
use crate::z80::circuit::ram::Layout;
use crate::z80::circuit::schedule::Schedule;
use crate::z80::{Beyond, Call};

/// Runs a routine of `rom` on `operands`, from any state in `context`. Each group that ends goes to
/// `take`, with its ending and with whether it has returned.
pub fn run(
    scene: &Scene,
    rom: &Rom,
    context: &Context,
    operands: &[Wires; 2],
    mut take: impl FnMut(&mut Cpu<Wiring>, Result<Ending, Fault>, bool) -> Result<(), Obstacle>,
) -> Result<(), Obstacle> {
    // No RAM is known, so the routine cannot run its caller's code, or reach the caller's exit.
    let mut layout = Layout::partly_known(rom.fresh.clone(), 0..0);
    let mut gates = Wiring::new(scene, rom, 0..0);
    let &Context { pc, sp, return_address, .. } = context;
    let exits = [return_address, ERROR];
    let call = Call { entry: pc, sp, pairs: Default::default(), exits, budget: BUDGET };
    let mut schedule = Schedule::new(call, &rom.program, &mut gates, &mut layout);
    let given_up = |Beyond| scene.given_up();

    let mut group = Box::new(Group::new(Mask::default(), pc, sp));
    group.calls.enter(sp, false);
    let cpu = &mut schedule.cpu(&mut group);
    context.load(cpu).map_err(given_up)?;
    for (address, wires) in [TOP].into_iter().chain(context.second).zip(operands) {
        write_number(cpu, address, wires).map_err(given_up)?;
    }
    schedule.park(group);

    while let Some((mut group, end)) = schedule.next_ending().map_err(given_up)? {
        let cpu = &mut schedule.cpu(&mut group);
        let has_returned = has_returned(cpu, &end, context);
        let ending = if has_returned { Ending::of_return(cpu) } else { Ending::of_stop(cpu, end) };
        take(cpu, ending, has_returned)?;
    }
    Ok(())
}
