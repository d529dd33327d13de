//! One logic graph, with the operands and the machine that its free wires stand for.

use std::cell::{RefCell, RefMut};

use super::cut::Rules;
use super::explore::Explorer;
use super::logic::graph::Wire;
use super::logic::{Logic, Pattern, Possible};
use super::machine::{Machine, lie_in};
use super::numbers;
use super::obstacle::{Clue, Fault, Obstacle};
use super::stack::{INNER_TOPS, TOPS};
use super::symbol::Wires;
use crate::native::arithmetic::Primitive;

const HARDWARE: &str = "; this depends on a port, or on flag 3 or 5 after BIT, SCF or CCF, where \
    an emulator and a real Z80 may differ";

pub struct Scene {
    /// It holds the graph.
    pub explorer: Explorer,
    machine: RefCell<Machine>,
    pub operands: [Wires; 2],
    /// The primitive whose operands they are, or `None` if they are a whole function's.
    pub primitive: Option<Primitive>,
    pub rules: Rules,
}

impl Scene {
    pub fn new(
        explorer: Explorer,
        operands: [Wires; 2],
        primitive: Option<Primitive>,
        rules: Rules,
    ) -> Self {
        let tops = if primitive.is_some() { INNER_TOPS } else { TOPS };
        let machine = Machine::new(&mut explorer.logic(), tops).into();
        Self { explorer, machine, operands, primitive, rules }
    }

    pub fn logic(&self) -> RefMut<'_, Logic> {
        self.explorer.logic()
    }

    pub fn machine(&self) -> RefMut<'_, Machine> {
        self.machine.borrow_mut()
    }

    /// Gives a primitive's scene a new machine, which has nothing to do with the last.
    pub fn replace_machine(&self) {
        self.machine.replace(Machine::new(&mut self.logic(), INNER_TOPS));
    }

    /// Proves that `fault` cannot occur, or else says why it may.
    pub fn rule_out(&self, fault: Fault) -> Result<(), Obstacle> {
        let possible = self.logic().possible(&fault.wires);
        match possible {
            Possible::No => Ok(()),
            Possible::Unknown => Err(Obstacle::unfinished(&self.logic().terms)),
            Possible::Yes(pattern) => {
                let cone = self.logic().graph.cone(&fault.wires, |_| false);
                let remark = if self.machine().has_hardware_in(&cone) { HARDWARE } else { "" };
                let clues = self.clues(pattern, &fault.wires);
                let is_about_state = clues.iter().any(|clue| !clue.setting.bytes.is_empty());
                let reason = (fault.reason + remark).into();
                Err(Obstacle { reason, clues, is_about_state })
            }
        }
    }

    /// What a `pattern` in which some `wires` are 1 suggests: this scene's operands, and then the
    /// operands of each primitive that bears on those wires, the latest first.
    pub fn clues(&self, pattern: Pattern, wires: &[Wire]) -> Vec<Clue> {
        let (uses, logic) = (self.explorer.uses.all(), &mut *self.logic());
        let cone = logic.graph.cone(wires, |_| false);
        let setting = self.machine().setting(logic, pattern, &cone);
        let operations = uses.iter().rev().map(|one| &one.operation);
        let bearing = operations.filter(|one| lie_in(&cone, one.operands.as_flattened()));
        let inner = bearing.map(|one| (Some(one.primitive), &one.operands));
        let clue = |(primitive, operands): (_, &[Wires; 2])| Clue {
            primitive,
            operands: operands.each_ref().map(|wires| numbers::read(logic, wires, pattern)),
            setting: setting.clone(),
        };
        [(self.primitive, &self.operands)].into_iter().chain(inner).map(clue).collect()
    }

    /// The obstacle for a run of the ROM that had to be given up.
    pub fn given_up(&self) -> Obstacle {
        let terms = &self.logic().terms;
        match terms.is_over() {
            true => Obstacle::unfinished(terms),
            false => Obstacle {
                is_about_state: true,
                ..Obstacle::new("the ROM branches or writes in more ways than can be followed")
            },
        }
    }
}
