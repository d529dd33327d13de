//! One instruction, on one group.
//!
//! Where the lanes disagree about a branch or an address, the group sheds those that go the other
//! way, and they start the instruction again. So an instruction settles every such question
//! before it changes anything.

use super::alu::{Unit, counted};
use super::bits::{Bit, Byte, Word, constant, known};
use super::group::{Group, Groups};
use super::op::{Condition, Direction, Op, Pair, Place, Reg, flag};
use super::program::Instruction;
use super::ram::Layout;
use super::{Beyond, Gates, Unknown};
use crate::z80::IDLE_PORT;

/// How an instruction left the program counter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Straight,
    /// It could have gone elsewhere, whether or not it did.
    Branched,
    Halted,
}

/// A group, and what it needs in order to run.
pub struct Cpu<'a, G: Gates> {
    pub group: &'a mut Group<G::Mask>,
    pub gates: &'a mut G,
    pub layout: &'a mut Layout,
    /// Where the lanes that it sheds go.
    pub shed: &'a mut Groups<G::Mask>,
}

impl<G: Gates> Cpu<'_, G> {
    #[inline(always)]
    pub fn execute(&mut self, instruction: &Instruction) -> Result<Flow, Beyond> {
        let &Instruction { op, next, wanted, .. } = instruction;
        match op {
            Op::Nop => {}
            Op::Load(to, from) => {
                let value = self.get(from)?;
                self.put(to, value)?;
            }
            Op::LoadPair(pair, value) => self.set_pair(pair, constant(value)),
            Op::FetchPair(pair, address) => {
                let word = self.read_word(address)?;
                self.set_pair(pair, word);
            }
            Op::StorePair(address, pair) => self.write_word(address, self.group.pair(pair))?,
            Op::LoadSp(pair) => self.set_pair(Pair::Sp, self.group.pair(pair)),
            Op::Push(pair) => self.push(self.group.pair(pair))?,
            Op::Pop(pair) => {
                let word = self.read_word(self.group.sp)?;
                self.set_pair(pair, word);
                self.group.raise_stack(self.group.sp.wrapping_add(2));
            }
            Op::ExchangeTop(pair) => {
                let top = self.read_word(self.group.sp)?;
                self.write_word(self.group.sp, self.group.pair(pair))?;
                self.set_pair(pair, top);
            }
            Op::ExchangeDeHl => self.group.pairs.swap(Pair::De as usize, Pair::Hl as usize),
            Op::ExchangeAf => self.group.exchange([Pair::Af]),
            Op::Exx => self.group.exchange([Pair::Bc, Pair::De, Pair::Hl]),
            Op::Copy { direction, repeat } => {
                if self.copy(direction, repeat, wanted)? {
                    return Ok(Flow::Straight);
                }
            }

            Op::Alu(op, place) => {
                let (b, a) = (self.get(place)?, self.group[Reg::A]);
                self.group[Reg::A] = self.unit(wanted).apply(op, a, b);
            }
            Op::Count(direction, place) => {
                let value = self.get(place)?;
                let value = self.unit(wanted).count(direction, value);
                self.put(place, value)?;
            }
            Op::CountPair(direction, pair) => self.count_pair(direction, pair),
            Op::AddPair(to, from) => {
                let (a, b) = (self.group.pair(to), self.group.pair(from));
                let sum = self.unit(wanted).wide_sum(a, b, Bit::ZERO, false);
                let moved = self.moved(a, b).or_else(|| self.moved(b, a));
                self.set_pair(to, moved.unwrap_or(sum));
            }
            Op::CarryPair { subtract, pair } => {
                let (a, b) = (self.group.pair(Pair::Hl), self.group.pair(pair));
                let mut unit = self.unit(wanted);
                let sum = unit.wide_sum(a, b, unit.carry(), subtract);
                self.set_pair(Pair::Hl, sum);
            }
            Op::Shift(shift, place) => {
                let value = self.get(place)?;
                let value = self.unit(wanted).shift(shift, value);
                self.put(place, value)?;
            }
            Op::RotateA(shift) => {
                let a = self.group[Reg::A];
                self.group[Reg::A] = self.unit(wanted).shift(shift, a);
            }
            Op::Test(index, place) => {
                let value = self.get(place)?;
                let leak = match place {
                    Place::At(pair, offset) => {
                        let [_, guess] = constant(self.address(pair, offset)?);
                        self.hidden_flags(guess, wanted)?
                    }
                    _ => value,
                };
                self.unit(wanted).test(index, value, leak);
            }
            Op::Assign(index, bit, place) => {
                let value = self.get(place)?;
                self.put(place, value.with_bit(index, bit.into()))?;
            }
            Op::RotateDigits { left } => {
                let place = Place::At(Pair::Hl, 0);
                let (value, a) = (self.get(place)?, self.group[Reg::A]);
                let (a, value) = self.unit(wanted).rotate_digits(left, a, value);
                self.group[Reg::A] = a;
                self.put(place, value)?;
            }
            Op::Daa => {
                let a = self.group[Reg::A];
                self.group[Reg::A] = self.unit(wanted).decimal_adjust(a);
            }
            Op::Cpl => {
                let a = !self.group[Reg::A];
                self.group[Reg::A] = a;
                self.unit(wanted).adjust(a, Bit::ZERO, Bit::ONE, Bit::ONE);
            }
            Op::Neg => {
                let a = self.group[Reg::A];
                self.group[Reg::A] = self.unit(wanted).sum(Byte::ZERO, a, Bit::ZERO, true);
            }
            Op::Scf | Op::Ccf => {
                let a = self.hidden_flags(self.group[Reg::A], wanted)?;
                let mut unit = self.unit(wanted);
                let old = if op == Op::Ccf { unit.carry() } else { Bit::ZERO };
                unit.adjust(a, !old, old, Bit::ZERO);
            }

            Op::Jump(condition, target) => {
                self.group.pc = if self.holds(condition) { target } else { next };
                return Ok(Flow::Branched);
            }
            Op::JumpTo(pair) => {
                self.group.pc = self.address(pair, 0)?;
                return Ok(Flow::Branched);
            }
            Op::Djnz(target) => {
                self.group.pc = if self.count_down_b() { target } else { next };
                return Ok(Flow::Branched);
            }
            Op::Call(condition, target) => {
                self.group.pc = if self.holds(condition) { self.call(target, next)? } else { next };
                return Ok(Flow::Branched);
            }
            Op::Return(condition) => {
                self.group.pc = if self.holds(condition) { self.pop_address()? } else { next };
                return Ok(Flow::Branched);
            }
            Op::Halt => {
                self.group.pc = next;
                return Ok(Flow::Halted);
            }
            Op::Input if G::IS_STRICT => {
                self.group[Reg::A] = self.gates.unknown(Unknown::Hardware)?
            }
            Op::Input => self.group[Reg::A] = IDLE_PORT.into(),
            // On a real machine it may page other memory in.
            Op::Output if G::IS_STRICT => return Err(Beyond),
            Op::Output => {}
            Op::Added(added) => self.added(added, wanted)?,
            Op::Unimplemented => return Err(Beyond),
        }
        self.group.pc = next;
        Ok(Flow::Straight)
    }

    /// The byte from which flags 3 and 5 are copied, where a real Z80 has them from a hidden
    /// register and the reference core makes a `guess`.
    #[inline(always)]
    fn hidden_flags(&mut self, guess: Byte, wanted: u8) -> Result<Byte, Beyond> {
        match G::IS_STRICT && wanted & flag::UNDOCUMENTED != 0 {
            true => self.gates.unknown(Unknown::Hardware),
            false => Ok(guess),
        }
    }

    /// Copies one byte, and says whether the instruction is to run again.
    fn copy(&mut self, direction: Direction, repeat: bool, wanted: u8) -> Result<bool, Beyond> {
        let value = self.get(Place::At(Pair::Hl, 0))?;
        let to = self.address(Pair::De, 0)?;
        let [low, high] = self.group.pair(Pair::Bc);
        let [low, high] = [low.flipped(1), high].map(|byte| self.gates.is_zero(byte));
        let more = !self.gates.and(low, high);
        let again = repeat && self.decide(more);

        self.group.ram.write(self.layout, to, value)?;
        self.count_pair(direction, Pair::Hl);
        self.count_pair(direction, Pair::De);
        self.count_pair(Direction::Down, Pair::Bc);
        let a = self.group[Reg::A];
        self.unit(wanted).copied(a, value, more);
        Ok(again)
    }

    /// Takes one from B, and says whether any is left.
    fn count_down_b(&mut self) -> bool {
        let is_last = self.gates.is_zero(self.group[Reg::B].flipped(1));
        let more = !self.decide(is_last);
        self.group[Reg::B] = match more {
            true => self.gates.add(self.group[Reg::B], !Byte::ZERO, Bit::ZERO).0,
            false => Byte::ZERO,
        };
        more
    }

    #[inline]
    fn count_pair(&mut self, direction: Direction, pair: Pair) {
        let word = self.group.pair(pair);
        let step = constant(if direction == Direction::Up { 1 } else { u16::MAX });
        let value = self.moved(word, step).unwrap_or_else(|| counted(self.gates, word, direction));
        self.set_pair(pair, value);
    }

    fn call(&mut self, target: u16, next: u16) -> Result<u16, Beyond> {
        self.push(constant(next))?;
        self.group.calls.enter(self.group.sp, false);
        Ok(target)
    }

    fn pop_address(&mut self) -> Result<u16, Beyond> {
        let address = self.pointer(self.group.sp)?;
        if !self.group.raise_stack(self.group.sp.wrapping_add(2)) {
            self.group.calls.enter(self.group.sp, true);
        }
        Ok(address)
    }

    #[inline]
    pub(super) fn push(&mut self, word: Word) -> Result<(), Beyond> {
        self.group.sp = self.group.sp.wrapping_sub(2);
        self.write_word(self.group.sp, word)
    }

    #[inline(always)]
    pub(super) fn unit(&mut self, wanted: u8) -> Unit<'_, G> {
        let Group { mask, pairs, .. } = &mut *self.group;
        Unit {
            gates: self.gates,
            mask,
            flags: &mut pairs.as_flattened_mut()[Reg::F as usize],
            wanted,
        }
    }

    #[inline(always)]
    fn set_pair(&mut self, pair: Pair, word: Word) {
        if pair == Pair::Sp {
            let sp = self.settle(word);
            self.group.raise_stack(sp);
        } else {
            self.group.pairs[pair as usize] = word;
        }
    }

    #[inline]
    fn holds(&mut self, condition: Condition) -> bool {
        match condition {
            Condition::Always => true,
            Condition::Flag(flag, value) => self.decide(self.group[Reg::F].bit(flag)) == value,
        }
    }

    /// The value of `word`, once lanes with any other value have been shed.
    #[inline]
    pub fn settle(&mut self, word: Word) -> u16 {
        known(word).unwrap_or_else(|| self.settle_by_bits(word))
    }

    fn settle_by_bits(&mut self, mut word: Word) -> u16 {
        let mut value = 0;
        for index in 0..16 {
            let bit = word[usize::from(index / 8)].bit(index % 8);
            let is_set = self.decide(bit);
            if bit.known().is_none() {
                word = word.map(|byte| byte.assuming(bit.inverted_if(!is_set)));
            }
            value |= u16::from(is_set) << index;
        }
        value
    }

    /// The value of `bit`, once lanes with the other value have been shed.
    #[inline]
    pub fn decide(&mut self, bit: Bit) -> bool {
        bit.known().unwrap_or_else(|| self.poll(bit))
    }

    fn poll(&mut self, bit: Bit) -> bool {
        let value = self.gates.unanimous(&self.group.mask, bit).unwrap_or_else(|| {
            let mut others = Box::new(self.group.clone());
            others.mask = self.gates.narrow(&others.mask, !bit);
            others.assume(!bit);
            self.shed.push(others);
            self.group.mask = self.gates.narrow(&self.group.mask, bit);
            true
        });
        self.group.assume(bit.inverted_if(!value));
        value
    }
}
