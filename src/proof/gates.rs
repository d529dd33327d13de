//! The lockstep core's Z80 with the logic graph for its gates. It has a lane for every value of
//! the graph's inputs.

use std::array::from_fn;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::explore::Explorer;
use super::logic::graph::{Graph, Wire};
use super::symbol::Wires;
use crate::z80::circuit::bits::{Bit, Byte};
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::{Beyond, Gates};

/// Past these a run is given up: groups at once, branches in a mask, names in use, and nodes.
const MAX_GROUPS: usize = 256;
const MAX_BRANCHES: usize = 2048;
const MAX_NAMES: usize = 12_000;
const MAX_NODES: usize = 150_000;
/// How many names are given out between two collections. A split counts as many.
const COLLECTION_INTERVAL: usize = 4096;
const SPLIT: usize = 64;

/// The lanes that have come by way of some branches.
#[derive(Clone, Default)]
pub struct Mask(Option<Rc<Branch>>);

struct Branch {
    before: Mask,
    depth: usize,
    /// What is 1 in the lanes that took it, and that with all the branches before.
    condition: Wire,
    whole: Wire,
}

impl Mask {
    pub fn wire(&self) -> Wire {
        self.0.as_ref().map_or(Wire::ONE, |branch| branch.whole)
    }

    pub fn and(&self, graph: &mut Graph, condition: Wire) -> Self {
        if condition == Wire::ONE {
            return self.clone();
        }
        let (depth, whole) = (self.depth() + 1, graph.and(self.wire(), condition));
        Self(Some(Rc::new(Branch { before: self.clone(), depth, condition, whole })))
    }

    fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |branch| branch.depth)
    }
}

/// Gives the circuit's short names to the wires that it holds.
pub struct Wiring<'a> {
    pub explorer: &'a Explorer,
    nodes: Vec<usize>,
    names: FxHashMap<usize, u16>,
    free: Vec<u16>,
    spent: usize,
}

impl<'a> Wiring<'a> {
    pub fn new(explorer: &'a Explorer) -> Self {
        Self {
            explorer,
            nodes: vec![0],
            names: FxHashMap::from_iter([(0, 0)]),
            free: Vec::new(),
            spent: 0,
        }
    }

    pub fn wires(&self, byte: Byte) -> [Wire; 8] {
        byte.0.map(|bit| self.wire(bit))
    }

    pub fn byte(&mut self, wires: &[Wire]) -> Byte {
        Byte(from_fn(|place| self.bit(wires[place])))
    }

    /// A byte of which nothing is known.
    pub fn fresh(&mut self) -> Byte {
        let wires: [Wire; 8] = from_fn(|_| self.explorer.logic().graph.input());
        self.byte(&wires)
    }

    fn wire(&self, bit: Bit) -> Wire {
        Wire::of(self.nodes[bit.plane()]).inverted_if(bit.is_inverted())
    }

    fn bit(&mut self, wire: Wire) -> Bit {
        let name = *self.names.entry(wire.node()).or_insert_with(|| {
            self.spent += 1;
            let name = self.free.pop().unwrap_or_else(|| {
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
        let wire = gate(self, &mut self.explorer.logic().graph);
        self.bit(wire)
    }
}

impl Gates for Wiring<'_> {
    type Mask = Mask;

    fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate(|this, graph| graph.and(this.wire(a), this.wire(b)))
    }

    fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate(|this, graph| graph.xor(this.wire(a), this.wire(b)))
    }

    fn add(&mut self, a: Byte, b: Byte, carry: Bit) -> (Byte, Bit) {
        let (sum, carry) =
            self.explorer.logic().graph.add(&self.wires(a), &self.wires(b), self.wire(carry));
        (self.byte(&sum), self.bit(carry))
    }

    fn select(&mut self, choice: Bit, yes: Byte, no: Byte) -> Byte {
        let chosen = self.explorer.logic().graph.choose(
            self.wire(choice),
            &self.wires(yes),
            &self.wires(no),
        );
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
        self.explorer.logic().decided(mask.wire(), self.wire(bit))
    }

    fn narrow(&mut self, mask: &Mask, bit: Bit) -> Mask {
        self.spent += SPLIT;
        mask.and(&mut self.explorer.logic().graph, self.wire(bit))
    }

    /// Only the branches since the two parted tell them apart. To choose by those alone keeps a
    /// loop's arithmetic the same gates, however the loop was reached.
    fn join(&mut self, first: &Mask, second: &Mask) -> (Mask, Bit) {
        let (mut masks, mut since) = ([first, second], [Vec::new(), Vec::new()]);
        while masks[0].0.as_ref().map(Rc::as_ptr) != masks[1].0.as_ref().map(Rc::as_ptr) {
            let deeper = usize::from(masks[1].depth() > masks[0].depth());
            let Some(branch) = &masks[deeper].0 else { break };
            since[deeper].push(!branch.condition);
            masks[deeper] = &branch.before;
        }
        let (mask, is_second) = {
            let logic = &mut *self.explorer.logic();
            let [a, b] =
                since.each_ref().map(|since| !logic.graph.any(since.iter().rev().copied()));
            let either = logic.graph.or(a, b);
            // Left in, the branch would be in every later question.
            let is_all = logic.decided(Wire::ONE, either) == Some(true);
            let mask = masks[0].and(&mut logic.graph, if is_all { Wire::ONE } else { either });
            (mask, if since[0].len() < since[1].len() { !a } else { b })
        };
        (mask, self.bit(is_second))
    }

    fn collection_is_due(&self) -> bool {
        self.spent >= COLLECTION_INTERVAL
    }

    fn collect(
        &mut self,
        bytes: &mut dyn Iterator<Item = Byte>,
        masks: &mut dyn ExactSizeIterator<Item = &Mask>,
    ) -> Result<(), Beyond> {
        let mut is_used = vec![false; self.nodes.len()];
        for bit in
            bytes.filter(|&byte| byte != Byte::FORGOTTEN).flat_map(|byte| byte.0).chain([Bit::ZERO])
        {
            is_used[bit.plane()] = true;
        }
        self.names.retain(|_, name| is_used[usize::from(*name)]);
        self.free = (0..is_used.len() as u16).filter(|&name| !is_used[usize::from(name)]).collect();
        self.spent = 0;
        let logic = self.explorer.logic();
        let is_large = masks.len() > MAX_GROUPS
            || masks.map(Mask::depth).max() > Some(MAX_BRANCHES)
            || self.names.len() > MAX_NAMES
            || logic.graph.gates.len() > MAX_NODES;
        if is_large || logic.terms.is_late() { Err(Beyond) } else { Ok(()) }
    }
}

pub fn read_number(cpu: &Cpu<Wiring>, address: u16) -> Result<Wires, Beyond> {
    let mut wires = [Wire::ZERO; 40];
    for (offset, byte) in (0..).zip(wires.rchunks_mut(8)) {
        byte.copy_from_slice(&cpu.gates.wires(cpu.read(address.wrapping_add(offset))?));
    }
    Ok(wires)
}

pub fn write_number(cpu: &mut Cpu<Wiring>, address: u16, wires: &Wires) -> Result<(), Beyond> {
    (0..).zip(wires.rchunks(8)).try_for_each(|(offset, byte)| {
        cpu.group.ram.write(cpu.layout, address.wrapping_add(offset), cpu.gates.byte(byte))
    })
}
