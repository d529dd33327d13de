//! The lockstep core's Z80, with the logic graph for its gates.
//!
//! That Z80 calls each bit by a short name. [`Wiring`] keeps the table between those names and the
//! graph's wires, and gives the Z80 whatever it asks to know about the [machine](super::machine).

use std::array::from_fn;

use rustc_hash::FxHashMap;

use super::context::Content;
use super::cut::Rule;
use super::logic::graph::{Graph, Wire};
use super::machine::{Place, Pointer};
use super::mask::Mask;
use super::rom::Rom;
use super::scene::Scene;
use super::stack::{self, ZONE};
use super::symbol::Wires;
use crate::z80::circuit::bits::{Bit, Byte, Word, constant, known};
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::{Beyond, Gates, Unknown};

/// A run is given up when it has more groups of lanes at once than this.
const MAX_GROUPS: usize = 256;
/// It is also given up past so many branches in one mask, and so many splits of a group in all.
const MAX_BRANCHES: usize = 2048;
const MAX_SPLITS: usize = 20_000;
/// It is also given up past so many names in use, and so many nodes in the graph.
const MAX_NAMES: usize = 12_000;
const MAX_NODES: usize = 150_000;
/// Unused names are collected, and those limits are checked, after this much work. To give out a
/// name counts as 1, and to split a group counts as [`SPLIT`].
const COLLECTION_INTERVAL: usize = 4096;
const SPLIT: usize = 64;

pub struct Wiring<'a> {
    pub scene: &'a Scene,
    /// For each byte of the ROM, whether the other image has another byte there.
    changed: &'a [bool],
    /// Whether the run has executed or read any of those bytes.
    pub has_met_change: bool,
    /// The addresses of the caller's own code, which the stack cannot overlap.
    code: std::ops::Range<u16>,
    /// The node that each name stands for, and the name of each node that has one.
    nodes: Vec<usize>,
    names: FxHashMap<usize, u16>,
    free_names: Vec<u16>,
    /// The pointers into the stack that have been met, by their offsets.
    pointers: FxHashMap<i16, Word>,
    /// For each byte of those pointers: its offset, and 0 for the low byte or 1 for the high.
    halves: FxHashMap<[Bit; 8], (i16, usize)>,
    /// How many unknown bytes of each kind the run has asked for.
    draws: [usize; 2],
    work: usize,
    splits: usize,
}

impl<'a> Wiring<'a> {
    pub fn new(scene: &'a Scene, rom: &'a Rom, code: std::ops::Range<u16>) -> Self {
        Self {
            scene,
            changed: &rom.changed,
            has_met_change: false,
            code,
            nodes: vec![0],
            names: FxHashMap::from_iter([(0, 0)]),
            free_names: Vec::new(),
            pointers: FxHashMap::default(),
            halves: FxHashMap::default(),
            draws: [0; 2],
            work: 0,
            splits: 0,
        }
    }

    pub fn wires(&self, byte: Byte) -> [Wire; 8] {
        byte.0.map(|bit| self.wire(bit))
    }

    pub fn byte(&mut self, wires: &[Wire]) -> Byte {
        Byte(from_fn(|place| self.bit(wires[place])))
    }

    /// A wire that is 1 where two bytes differ.
    pub fn differ(&self, a: Byte, b: Byte) -> Wire {
        self.scene.logic().graph.differ(&self.wires(a), &self.wires(b))
    }

    /// What `place` holds when the run begins, unless the caller sets it.
    pub fn initially(&mut self, place: Place) -> Byte {
        let wires = self.scene.machine().initially(&mut self.scene.logic(), place);
        if self.scene.rules.keep(Rule::AnyState) { self.byte(&wires) } else { Byte::ZERO }
    }

    /// A new byte of which nothing is known.
    pub fn draw(&mut self, kind: Unknown) -> Byte {
        let earlier = self.draws[kind as usize];
        self.draws[kind as usize] += 1;
        let wires = self.scene.machine().draw(&mut self.scene.logic(), kind, earlier);
        self.byte(&wires)
    }

    /// The pointer to the byte at `offset` from the top of the calculator's stack.
    pub fn pointer(&mut self, offset: i16) -> Word {
        self.pointers.get(&offset).copied().unwrap_or_else(|| {
            let wires = self.scene.machine().wires(&mut self.scene.logic(), Pointer::Stack(offset));
            let word = [self.byte(&wires[..8]), self.byte(&wires[8..])];
            self.halves.extend([0, 1].map(|half| (word[half].0, (offset, half))));
            self.pointers.insert(offset, word);
            word
        })
    }

    /// The offset of the pointer that `byte` is a half of, and which half it is.
    pub fn half(&self, byte: Byte) -> Option<(i16, usize)> {
        self.halves.get(&byte.0).copied()
    }

    fn offset(&self, word: Word) -> Option<i16> {
        let (offset, _) = self.half(word[0])?;
        (self.pointers[&offset] == word).then_some(offset)
    }

    fn wire(&self, bit: Bit) -> Wire {
        Wire::of(self.nodes[bit.plane()]).inverted_if(bit.is_inverted())
    }

    fn bit(&mut self, wire: Wire) -> Bit {
        let name = *self.names.entry(wire.node()).or_insert_with(|| {
            self.work += 1;
            let name = self.free_names.pop().unwrap_or_else(|| {
                assert!(self.nodes.len() < Bit::PLANES, "a run is given up long before this");
                self.nodes.push(0);
                self.nodes.len() as u16 - 1
            });
            self.nodes[usize::from(name)] = wire.node();
            name
        });
        Bit::in_plane(name).inverted_if(wire.is_inverted())
    }

    fn gate(&mut self, gate: impl FnOnce(&Self, &mut Graph) -> Wire) -> Bit {
        let wire = gate(self, &mut self.scene.logic().graph);
        self.bit(wire)
    }
}

impl Gates for Wiring<'_> {
    type Mask = Mask;

    const IS_STRICT: bool = true;

    fn untouched(&mut self, address: u16) -> Result<Byte, Beyond> {
        Ok(self.initially(Place::Ram(address)))
    }

    fn unknown(&mut self, kind: Unknown) -> Result<Byte, Beyond> {
        Ok(self.draw(kind))
    }

    fn visit(&mut self, address: u16) {
        self.has_met_change |= self.changed.get(usize::from(address)) == Some(&true);
    }

    fn fixed(&self, address: u16) -> Result<u16, Beyond> {
        let may_be_stack = ZONE.contains(&address) && !self.code.contains(&address);
        if may_be_stack { Err(Beyond) } else { Ok(address) }
    }

    fn likely_pointer(&mut self, mask: &Mask, word: Word) -> Result<(Word, Bit), Beyond> {
        if self.offset(word).is_some() {
            return Ok((word, Bit::ONE));
        }
        let wires = word.map(|byte| self.wires(byte));
        let found =
            self.scene.machine().likely(&mut self.scene.logic(), mask.wire(), wires.as_flattened());
        match found.ok_or(Beyond)? {
            (Pointer::Stack(offset), is_there) => Ok((self.pointer(offset), self.bit(is_there))),
            (Pointer::Fixed(address), is_there) => Ok((constant(address), self.bit(is_there))),
        }
    }

    fn target(&self, plain: Word, step: i8) -> Result<u16, Beyond> {
        match self.offset(plain) {
            Some(offset) => stack::cell(offset + i16::from(step)).ok_or(Beyond),
            None => self.fixed(known(plain).ok_or(Beyond)?.wrapping_add_signed(step.into())),
        }
    }

    fn moved(&mut self, pointer: Word, step: u16) -> Option<Word> {
        let offset = self.offset(pointer)?.wrapping_add(step as i16);
        stack::cell(offset).map(|_| self.pointer(offset))
    }

    fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate(|this, graph| graph.and(this.wire(a), this.wire(b)))
    }

    fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate(|this, graph| graph.xor(this.wire(a), this.wire(b)))
    }

    fn add(&mut self, a: Byte, b: Byte, carry: Bit) -> (Byte, Bit) {
        if let (Some(a), Some(b), Some(carry)) = (a.known(), b.known(), carry.known()) {
            let [high, low] = (u16::from(a) + u16::from(b) + u16::from(carry)).to_be_bytes();
            return (low.into(), (high == 1).into());
        }
        let (sum, carry) =
            self.scene.logic().graph.add(&self.wires(a), &self.wires(b), self.wire(carry));
        (self.byte(&sum), self.bit(carry))
    }

    fn select(&mut self, choice: Bit, yes: Byte, no: Byte) -> Byte {
        let [yes, no] = [yes, no].map(|byte| self.wires(byte));
        let chosen = self.scene.logic().graph.choose(self.wire(choice), &yes, &no);
        self.byte(&chosen)
    }

    fn is_zero(&mut self, byte: Byte) -> Bit {
        !self.gate(|this, graph| graph.any(this.wires(byte)))
    }

    fn has_even_parity(&mut self, byte: Byte) -> Bit {
        self.gate(|this, graph| {
            this.wires(byte).into_iter().fold(Wire::ONE, |parity, wire| graph.xor(parity, wire))
        })
    }

    fn unanimous(&mut self, mask: &Mask, bit: Bit) -> Option<bool> {
        self.scene.logic().decided(mask.wire(), self.wire(bit))
    }

    fn narrow(&mut self, mask: &Mask, bit: Bit) -> Mask {
        (self.work, self.splits) = (self.work + SPLIT, self.splits + 1);
        mask.and(&mut self.scene.logic().graph, self.wire(bit))
    }

    fn join(&mut self, first: &Mask, second: &Mask) -> (Mask, Bit) {
        let (mask, is_second) = first.join(second, &mut self.scene.logic());
        (mask, self.bit(is_second))
    }

    fn collection_is_due(&self) -> bool {
        self.work >= COLLECTION_INTERVAL
    }

    fn collect(
        &mut self,
        bytes: &mut dyn Iterator<Item = Byte>,
        masks: &mut dyn ExactSizeIterator<Item = &Mask>,
    ) -> Result<(), Beyond> {
        let mut is_used = vec![false; self.nodes.len()];
        let kept = bytes.chain(self.pointers.values().flatten().copied()).chain([Byte::ZERO]);
        for bit in kept.filter(|byte| !byte.is_missing()).flat_map(|byte| byte.0) {
            is_used[bit.plane()] = true;
        }
        self.names.retain(|_, name| is_used[usize::from(*name)]);
        self.free_names =
            (0..is_used.len() as u16).filter(|&name| !is_used[usize::from(name)]).collect();
        self.work = 0;
        let logic = self.scene.logic();
        let is_large = masks.len() > MAX_GROUPS
            || masks.map(Mask::depth).max() > Some(MAX_BRANCHES)
            || self.splits > MAX_SPLITS
            || self.names.len() > MAX_NAMES
            || logic.graph.gates.len() > MAX_NODES;
        if is_large || logic.terms.is_over() { Err(Beyond) } else { Ok(()) }
    }
}

/// The number whose first byte is at `address` in the layout.
pub fn read_number(cpu: &mut Cpu<Wiring>, address: u16) -> Result<Wires, Beyond> {
    let mut wires = [Wire::ZERO; 40];
    for (offset, row) in (0..).zip(wires.rchunks_mut(8)) {
        let byte = cpu.read(address.wrapping_add(offset))?;
        row.copy_from_slice(&cpu.gates.wires(byte));
    }
    Ok(wires)
}

pub fn write_number(cpu: &mut Cpu<Wiring>, address: u16, wires: &Wires) -> Result<(), Beyond> {
    (0..).zip(wires.rchunks(8)).try_for_each(|(offset, row)| {
        cpu.group.ram.write(cpu.layout, address.wrapping_add(offset), cpu.gates.byte(row))
    })
}

/// The byte in `place`.
pub fn read_place(cpu: &mut Cpu<Wiring>, place: Place) -> Result<Byte, Beyond> {
    match place {
        Place::Register(index) => Ok(cpu.group.pairs.as_flattened()[index]),
        Place::Ram(address) => cpu.read(address),
    }
}

pub fn write_place(cpu: &mut Cpu<Wiring>, place: Place, byte: Byte) -> Result<(), Beyond> {
    match place {
        Place::Register(index) => cpu.group.pairs.as_flattened_mut()[index] = byte,
        Place::Ram(address) => cpu.group.ram.write(cpu.layout, address, byte)?,
    }
    Ok(())
}

/// Puts `content` in `place`. If there is none, the place may then hold anything.
pub fn write_content(
    cpu: &mut Cpu<Wiring>,
    place: Place,
    content: Option<Content>,
) -> Result<(), Beyond> {
    let byte = match (content, place) {
        (Some(content), _) => content.byte(cpu.gates),
        (None, Place::Ram(_)) => Byte::FORGOTTEN,
        (None, Place::Register(_)) => cpu.gates.draw(Unknown::Forgotten),
    };
    write_place(cpu, place, byte)
}
