//! One call in every lane: its groups take turns until each has ended.

use super::planes::Planes;
use super::transpose::scatter;
use crate::z80::circuit::bits::constant;
use crate::z80::circuit::execute::{Cpu, Flow};
use crate::z80::circuit::group::{Group, Groups};
use crate::z80::circuit::op::Pair;
use crate::z80::circuit::order::Rank;
use crate::z80::circuit::program::{Instruction, Program};
use crate::z80::circuit::ram::{Layout, MAX_SLOTS};
use crate::z80::{Beyond, Call, End};

/// The most planes in use before a batch is given up. Twice this, and what one merge can add,
/// must stay below what a `Bit` can name.
const MAX_PLANES: usize = 8192;

/// How many times a call's budget all its groups may take, before they count as too scattered.
const MAX_BUDGETS: u64 = 50;

pub struct Batch<'a, const EXITS: usize> {
    call: Call<EXITS>,
    program: &'a Program,
    planes: &'a mut Planes,
    layout: &'a mut Layout,
    /// Lanes shed in the middle of a block. They finish it before anything else runs.
    shed: Groups,
    /// The other groups, with the next to run last. No two have one rank.
    waiting: Vec<(Rank, Box<Group>)>,
    steps: u64,
}

/// Why a group stopped running.
enum Stop {
    /// Another may be due first.
    Yielded,
    Ended(End),
}

impl<'a, const EXITS: usize> Batch<'a, EXITS> {
    pub fn new(
        call: Call<EXITS>,
        program: &'a Program,
        planes: &'a mut Planes,
        layout: &'a mut Layout,
    ) -> Self {
        layout.clear();
        planes.collect([].into_iter());
        Self { call, program, planes, layout, shed: Vec::new(), waiting: Vec::new(), steps: 0 }
    }

    /// Gives each lane one of `inputs`, at the `varying` addresses. There must be at least one.
    pub fn start<const N: usize>(&mut self, varying: [u16; N], inputs: &[[u8; N]]) {
        const { assert!(N <= MAX_SLOTS) };
        let mut group = Box::new(Group::new(self.call.entry, self.call.sp));
        group.pairs[Pair::Iy as usize] = constant(self.call.iy);
        let mut bytes = varying.into_iter().zip(scatter(self.planes, inputs));
        if bytes.try_for_each(|(at, byte)| group.ram.write(self.layout, at, byte)).is_ok() {
            self.park(group);
        }
    }

    /// Hands `finish` each group as it ends. Any that is beyond the core is dropped.
    pub fn run(mut self, finish: &mut dyn FnMut(End, Cpu) -> Result<(), Beyond>) {
        while let Some(mut group) = self.next_group() {
            match self.advance(&mut group) {
                Ok(Stop::Yielded) => self.park(group),
                Ok(Stop::Ended(end)) => {
                    let (gates, layout) = (&mut *self.planes, &mut *self.layout);
                    let cpu = Cpu { group: &mut group, gates, layout, shed: &mut self.shed };
                    let (Ok(()) | Err(Beyond)) = finish(end, cpu);
                }
                Err(Beyond) => {}
            }
        }
    }

    fn next_group(&mut self) -> Option<Box<Group>> {
        if self.planes.collection_is_due() {
            let groups = self.shed.iter().chain(self.waiting.iter().map(|(_, group)| group));
            if self.planes.collect(groups.flat_map(|group| group.roots())) > MAX_PLANES {
                return None;
            }
        }
        let group = self.shed.pop().or_else(|| Some(self.waiting.pop()?.1));
        group.filter(|_| self.steps < MAX_BUDGETS * u64::from(self.call.budget))
    }

    /// Puts `group` in its place among the waiting, merged with any of the same rank.
    fn park(&mut self, group: Box<Group>) {
        let rank = group.rank();
        let later = self.waiting.iter().rposition(|(other, _)| *other >= rank);
        match later.map(|index| &mut self.waiting[index]) {
            Some((other, twin)) if *other == rank => {
                twin.merge(group, self.program.live_at(twin.pc), self.layout, self.planes);
            }
            _ => self.waiting.insert(later.map_or(0, |index| index + 1), (rank, group)),
        }
    }

    /// Runs `group` until it reaches a waiting one, or branches while another is due.
    fn advance(&mut self, group: &mut Group) -> Result<Stop, Beyond> {
        let mut ranks = self.waiting.iter().rev().map(|&(rank, _)| rank);
        let start = group.rank();
        let is_first = ranks.clone().next().is_none_or(|rank| rank > start);
        let barrier = ranks.find(|&rank| rank > start).unwrap_or(Rank::LAST);
        let mut cpu = Cpu { group, gates: self.planes, layout: self.layout, shed: &mut self.shed };
        let mut elsewhere;
        loop {
            let pc = cpu.group.pc;
            if cpu.group.spent[0] > self.call.budget || self.call.ends_at(pc) {
                return within(self.call.budget, cpu.group, End::Exit(pc));
            }
            let instruction = match self.program.get(pc) {
                Some(instruction) => instruction,
                None => {
                    elsewhere = Instruction::in_ram(cpu.layout, pc)?;
                    &elsewhere
                }
            };
            let flow = cpu.execute(instruction)?;
            cpu.group.spent.iter_mut().for_each(|spent| *spent += 1);
            self.steps += 1;
            match flow {
                Flow::Halted => return halted(self.call.budget, cpu.group),
                Flow::Branched if !is_first || !cpu.shed.is_empty() => return Ok(Stop::Yielded),
                _ if cpu.group.rank() >= barrier || cpu.gates.collection_is_due() => {
                    return Ok(Stop::Yielded);
                }
                _ => {}
            }
        }
    }
}

/// Ends `group`, and puts it back at its `HALT`, where any lanes that it then sheds will end again.
fn halted(budget: u32, group: &mut Group) -> Result<Stop, Beyond> {
    let stop = within(budget, group, End::Halt);
    (group.pc, group.spent) = (group.pc.wrapping_sub(1), group.spent.map(|spent| spent - 1));
    stop
}

/// `end` if `group` has kept to the budget, on the same terms as the reference core.
fn within(budget: u32, group: &Group, end: End) -> Result<Stop, Beyond> {
    match group.spent {
        [fewest, _] if fewest > budget => Ok(Stop::Ended(End::Hang)),
        // Some lanes may have run out on the way, and only the reference core can say which.
        [_, most] if most > budget => Err(Beyond),
        _ => Ok(Stop::Ended(end)),
    }
}
