//! One call in every lane: its groups take turns until each has ended.

use super::execute::{Cpu, Flow};
use super::group::{Group, Groups};
use super::order::Rank;
use super::program::{Instruction, Program};
use super::ram::Layout;
use super::{Beyond, Gates};
use crate::z80::{Call, End};

/// How many times a call's budget all its groups may take, before they count as too scattered.
const MAX_BUDGETS: u64 = 50;

pub struct Schedule<'a, G: Gates, const EXITS: usize> {
    call: Call<EXITS>,
    program: &'a Program,
    pub gates: &'a mut G,
    pub layout: &'a mut Layout,
    /// Lanes shed in the middle of a block. They finish it before anything else runs.
    shed: Groups<G::Mask>,
    /// The other groups, with the next to run last. No two have one rank.
    waiting: Vec<(Rank, Box<Group<G::Mask>>)>,
    steps: u64,
}

/// A group that can go no further, and why.
pub type Ending<Mask> = (Box<Group<Mask>>, Result<End, Beyond>);

/// Why a group stopped running.
enum Stop {
    /// Another may be due first.
    Yielded,
    Ended(End),
}

impl<'a, G: Gates, const EXITS: usize> Schedule<'a, G, EXITS> {
    /// With no groups as yet.
    pub fn new(
        call: Call<EXITS>,
        program: &'a Program,
        gates: &'a mut G,
        layout: &'a mut Layout,
    ) -> Self {
        Self { call, program, gates, layout, shed: Vec::new(), waiting: Vec::new(), steps: 0 }
    }

    /// The next group to end, or `None` once all have. It is an error if the rest are given up.
    pub fn next_ending(&mut self) -> Result<Option<Ending<G::Mask>>, Beyond> {
        while let Some(mut group) = self.next_group()? {
            match self.advance(&mut group) {
                Ok(Stop::Yielded) => self.park(group),
                Ok(Stop::Ended(end)) => return Ok(Some((group, Ok(end)))),
                Err(Beyond) => return Ok(Some((group, Err(Beyond)))),
            }
        }
        Ok(None)
    }

    /// For looking into a group that has ended. Any lanes that it sheds will end again.
    pub fn cpu<'b>(&'b mut self, group: &'b mut Group<G::Mask>) -> Cpu<'b, G> {
        Cpu { group, gates: self.gates, layout: self.layout, shed: &mut self.shed }
    }

    fn next_group(&mut self) -> Result<Option<Box<Group<G::Mask>>>, Beyond> {
        if self.gates.collection_is_due() {
            let groups =
                Vec::from_iter(self.shed.iter().chain(self.waiting.iter().map(|(_, group)| group)));
            let mut bytes = groups.iter().flat_map(|group| group.bytes());
            self.gates.collect(&mut bytes, &mut groups.iter().map(|group| &group.mask))?;
        }
        match self.steps < MAX_BUDGETS * u64::from(self.call.budget) {
            true => Ok(self.shed.pop().or_else(|| Some(self.waiting.pop()?.1))),
            false => Err(Beyond),
        }
    }

    /// Puts `group` in its place among the waiting, merged with any of the same rank.
    pub fn park(&mut self, group: Box<Group<G::Mask>>) {
        let rank = group.rank();
        let later = self.waiting.iter().rposition(|(other, _)| *other >= rank);
        match later.map(|index| &mut self.waiting[index]) {
            Some((other, twin)) if *other == rank => {
                twin.merge(*group, self.program.live_at(twin.pc), self.layout, self.gates);
            }
            _ => self.waiting.insert(later.map_or(0, |index| index + 1), (rank, group)),
        }
    }

    /// Runs `group` until it reaches a waiting one, or branches while another is due.
    fn advance(&mut self, group: &mut Group<G::Mask>) -> Result<Stop, Beyond> {
        let mut ranks = self.waiting.iter().rev().map(|&(rank, _)| rank);
        let start = group.rank();
        let is_first = ranks.clone().next().is_none_or(|rank| rank > start);
        let barrier = ranks.find(|&rank| rank > start).unwrap_or(Rank::LAST);
        let mut cpu = Cpu { group, gates: self.gates, layout: self.layout, shed: &mut self.shed };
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
            if G::IS_STRICT {
                // Whether a prefix counts as an instruction depends on the byte after it.
                let is_prefix = matches!(cpu.layout.initial[usize::from(pc)], 0xDD | 0xFD);
                (0..instruction.next.wrapping_sub(pc).max(1 + u16::from(is_prefix)))
                    .for_each(|n| cpu.gates.visit(pc.wrapping_add(n)));
            }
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
fn halted<Mask>(budget: u32, group: &mut Group<Mask>) -> Result<Stop, Beyond> {
    let stop = within(budget, group, End::Halt);
    (group.pc, group.spent) = (group.pc.wrapping_sub(1), group.spent.map(|spent| spent - 1));
    stop
}

/// `end` if `group` has kept to the budget, on the same terms as the reference core.
fn within<Mask>(budget: u32, group: &Group<Mask>, end: End) -> Result<Stop, Beyond> {
    match group.spent {
        [fewest, _] if fewest > budget => Ok(Stop::Ended(End::Hang)),
        // Some lanes may have run out on the way, and only the reference core can say which.
        [_, most] if most > budget => Err(Beyond),
        _ => Ok(Stop::Ended(end)),
    }
}
