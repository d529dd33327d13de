//! Why a proof does not go through.

use std::sync::Arc;

use super::explore::Expected;
use super::gates::{Mask, Wiring, read_number};
use super::logic::graph::Wire;
use super::logic::{Logic, Pattern, Possible};
use crate::Number;
use crate::native::arithmetic::Primitive;
use crate::rom::Answer;
use crate::rom::address::ERROR;
use crate::z80::circuit::execute::Cpu;
use crate::z80::{Beyond, End};

/// Operands on which something may be wrong: those of a primitive, or else of the whole function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Clue {
    pub primitive: Option<Primitive>,
    pub operands: [Number; 2],
}

#[derive(Clone)]
pub struct Obstacle {
    /// Where the proof stopped, and why.
    pub reason: Arc<str>,
    pub clues: Vec<Clue>,
}

impl Obstacle {
    pub fn new(reason: impl Into<Arc<str>>) -> Self {
        Self { reason: reason.into(), clues: Vec::new() }
    }

    pub fn out_of_time() -> Self {
        Self::new("the time limit was reached")
    }

    /// For a run that was given up.
    pub fn scattered(logic: &Logic) -> Self {
        match logic.terms.is_late() {
            true => Self::out_of_time(),
            false => Self::new("the ROM branches in more ways than can be followed"),
        }
    }

    pub fn within(self, place: impl std::fmt::Display) -> Self {
        Self { reason: format!("{place}, {}", self.reason).into(), ..self }
    }
}

/// Something that must be impossible, and what to say if it is not.
pub struct Fault {
    pub wires: Vec<Wire>,
    pub reason: String,
}

impl Fault {
    pub fn new(mask: &Mask, condition: Wire, reason: impl Into<String>) -> Self {
        Self { wires: vec![mask.wire(), condition], reason: reason.into() }
    }

    /// That a group has returned, and has not left the `expected` number at `address`.
    pub fn in_result(cpu: &Cpu<Wiring>, address: u16, expected: &Expected) -> Self {
        let is_wrong = read_number(cpu, address).map_or(Wire::ONE, |found| {
            let graph = &mut cpu.gates.explorer.logic().graph;
            let differs = graph.differ(&found, &expected.number);
            graph.or(differs, !expected.is_number)
        });
        Self::new(&cpu.group.mask, is_wrong, "the ROM's result may not be the model's")
    }

    /// That a group has stopped in any other way than with the `expected` report.
    pub fn in_stop(cpu: &mut Cpu<Wiring>, end: Result<End, Beyond>, expected: &Expected) -> Self {
        let pc = cpu.group.pc;
        let (is_wrong, reason) = match end {
            Ok(End::Exit(ERROR)) => {
                let after_restart = cpu.read_word(cpu.group.sp).map(|word| cpu.settle(word));
                let code = after_restart
                    .and_then(|address| cpu.read(address))
                    .ok()
                    .and_then(|code| code.known());
                let is_expected = match code.map(Answer::restarted) {
                    Some(Answer::Report(report)) => expected.is_report(report),
                    _ => Wire::ZERO,
                };
                (!is_expected, "the ROM may stop with a report that the model does not give".into())
            }
            Ok(End::Exit(_)) => {
                (Wire::ONE, format!("the ROM may reach ${pc:04X} with its stack out of order"))
            }
            Ok(End::Halt) => (Wire::ONE, format!("the ROM may halt at ${pc:04X}")),
            Ok(End::Hang) => (Wire::ONE, format!("the ROM may loop without end, near ${pc:04X}")),
            Ok(End::Stuck) | Err(Beyond) => (
                Wire::ONE,
                format!(
                    "the instruction at ${pc:04X} is not one that can be followed, or reads a byte of which nothing is known"
                ),
            ),
        };
        Self::new(&cpu.group.mask, is_wrong, reason)
    }

    /// `clues` reads what it can from a pattern in which the fault occurs.
    pub fn rule_out(
        self,
        logic: &mut Logic,
        clues: impl FnOnce(&mut Logic, Pattern) -> Vec<Clue>,
    ) -> Result<(), Obstacle> {
        match logic.possible(&self.wires) {
            Possible::No => Ok(()),
            Possible::Yes(pattern) => {
                Err(Obstacle { reason: self.reason.into(), clues: clues(logic, pattern) })
            }
            Possible::Unknown => Err(Obstacle::out_of_time()),
        }
    }
}
