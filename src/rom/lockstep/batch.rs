//! One call in every lane, from the operands to the answers.

use super::bits::{Byte, constant};
use super::decode::LONGEST;
use super::execute::{Cpu, Flow};
use super::group::{Group, Groups};
use super::op::Pair;
use super::order::Rank;
use super::planes::Planes;
use super::program::{Instruction, Program};
use super::ram::Layout;
use super::transpose::{gather, scatter};
use super::{Beyond, LANES};
use crate::rom::address::{CALCULATOR_STACK, DONE, ERR_NR, ERROR, MACHINE_STACK, STKEND};
use crate::rom::routine::BUDGET;
use crate::rom::{Answer, Fault};

/// The most planes in use before a batch is given up. Twice this, and what one merge can add,
/// must stay below what a `Bit` can name.
const MAX_PLANES: usize = 8192;

/// The most instructions, over all groups, before a batch is given up as too scattered.
const MAX_STEPS: u32 = 50 * BUDGET;

pub struct Batch<'a> {
    program: &'a Program,
    planes: &'a mut Planes,
    layout: &'a mut Layout,
    /// Lanes shed in the middle of a block. They finish it before anything else runs.
    shed: Groups,
    /// The other groups, with the next to run last. No two have one rank.
    waiting: Vec<(Rank, Box<Group>)>,
    steps: u32,
    answers: Vec<Option<Answer>>,
}

/// Why a group stopped running.
enum Stop {
    /// Another may be due first.
    Yielded,
    /// Its lanes have their answers.
    Finished,
}

impl<'a> Batch<'a> {
    pub fn new(program: &'a Program, planes: &'a mut Planes, layout: &'a mut Layout) -> Self {
        layout.clear();
        planes.collect([].into_iter());
        let (shed, waiting) = (Vec::new(), Vec::new());
        Self { program, planes, layout, shed, waiting, steps: 0, answers: vec![None; LANES] }
    }

    /// The answer for each of up to [`LANES`] operands, or `None` where the core gave up.
    pub fn run(mut self, entry: u16, operands: &[[u8; 5]]) -> Vec<Option<Answer>> {
        let mut group = Box::new(Group::new(entry, MACHINE_STACK));
        group.pairs[Pair::Iy as usize] = constant(ERR_NR);
        let mut operand = (CALCULATOR_STACK..).zip(scatter(self.planes, operands));
        if operand.try_for_each(|(at, byte)| group.ram.write(self.layout, at, byte)).is_ok() {
            self.park(group);
        }

        while let Some(mut group) = self.next_group() {
            if let Ok(Stop::Yielded) = self.advance(&mut group) {
                self.park(group);
            }
        }
        self.answers.truncate(operands.len());
        self.answers
    }

    fn next_group(&mut self) -> Option<Box<Group>> {
        if self.planes.collection_is_due() {
            let groups = self.shed.iter().chain(self.waiting.iter().map(|(_, group)| group));
            if self.planes.collect(groups.flat_map(|group| group.roots())) > MAX_PLANES {
                return None;
            }
        }
        let group = self.shed.pop().or_else(|| Some(self.waiting.pop()?.1));
        group.filter(|_| self.steps < MAX_STEPS)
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
        let mut cpu = Cpu { group, planes: self.planes, layout: self.layout, shed: &mut self.shed };
        let mut elsewhere;
        loop {
            let pc = cpu.group.pc;
            if cpu.group.spent[0] > BUDGET || pc == DONE || pc == ERROR {
                return finish(&mut cpu, &mut self.answers, None);
            }
            let instruction = match self.program.get(pc) {
                Some(instruction) => instruction,
                None if (0..LONGEST).any(|i| cpu.layout.is_written(pc.wrapping_add(i))) => {
                    return Err(Beyond);
                }
                None => {
                    elsewhere = Instruction::alone(&cpu.layout.initial, pc);
                    &elsewhere
                }
            };
            let flow = cpu.execute(instruction)?;
            cpu.group.spent = cpu.group.spent.map(|spent| spent + 1);
            self.steps += 1;
            match flow {
                Flow::Halted => return finish(&mut cpu, &mut self.answers, Some(Fault::Halt)),
                Flow::Branched if !is_first || !cpu.shed.is_empty() => return Ok(Stop::Yielded),
                _ if cpu.group.rank() >= barrier || cpu.planes.collection_is_due() => {
                    return Ok(Stop::Yielded);
                }
                _ => {}
            }
        }
    }
}

/// Records the answers of a group that can go no further, on the same terms as iz80.
fn finish(
    cpu: &mut Cpu,
    answers: &mut [Option<Answer>],
    fault: Option<Fault>,
) -> Result<Stop, Beyond> {
    let [fewest, most] = cpu.group.spent;
    let mut all = |cpu: &Cpu, answer| {
        gather(cpu.planes, cpu.group.mask, [], |lane, []| answers[lane] = Some(answer));
    };
    match (cpu.group.pc, fault) {
        _ if fewest > BUDGET => all(cpu, Answer::Fault(Fault::Hang)),
        // Some lanes may have run out on the way, and only iz80 can say which.
        _ if most > BUDGET => return Err(Beyond),
        (DONE, _) => {
            let [low, high] = cpu.read_word(STKEND)?;
            let mut bytes = [low, high, Byte::ZERO, Byte::ZERO, Byte::ZERO, Byte::ZERO, Byte::ZERO];
            for (address, byte) in (CALCULATOR_STACK..).zip(&mut bytes[2..]) {
                *byte = cpu.read(address)?;
            }
            gather(cpu.planes, cpu.group.mask, bytes, |lane, [low, high, result @ ..]| {
                answers[lane] = Some(Answer::returned(u16::from_le_bytes([low, high]), result));
            });
        }
        (ERROR, _) | (_, None) => {
            let after_restart = cpu.settle(cpu.read_word(cpu.group.sp)?);
            gather(cpu.planes, cpu.group.mask, [cpu.read(after_restart)?], |lane, [code]| {
                answers[lane] = Some(Answer::restarted(code));
            });
        }
        (_, Some(fault)) => all(cpu, Answer::Fault(fault)),
    }
    Ok(Stop::Finished)
}
