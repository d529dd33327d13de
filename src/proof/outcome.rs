//! How a calculation ends: with a number or with a report, according to its operands.

use super::gates::{Wiring, read_number};
use super::logic::graph::{Graph, Wire};
use super::obstacle::Fault;
use super::stack::TOP;
use super::symbol::Wires;
use crate::Report;
use crate::rom::Answer;
use crate::rom::address::ERROR;
use crate::z80::circuit::execute::Cpu;
use crate::z80::{Beyond, End};

/// The outcome that a calculation has wherever the wire `when` is 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ending {
    pub when: Wire,
    pub outcome: Result<Wires, Report>,
}

impl Ending {
    /// The ending of a group that has returned, with its result in place of its first operand.
    pub fn of_return(cpu: &mut Cpu<Wiring>) -> Result<Self, Fault> {
        let result = read_number(cpu, TOP).map_err(|Beyond| stuck(cpu))?;
        Ok(Self { when: cpu.group.mask.wire(), outcome: Ok(result) })
    }

    /// The ending of a group that has stopped in any other way. Only a report is not a fault.
    pub fn of_stop(cpu: &mut Cpu<Wiring>, end: Result<End, Beyond>) -> Result<Self, Fault> {
        let pc = cpu.group.pc;
        let reason = match end {
            Ok(End::Exit(ERROR)) => match report(cpu) {
                Some(report) => {
                    return Ok(Self { when: cpu.group.mask.wire(), outcome: Err(report) });
                }
                None => "the ROM may stop with a report that no Spectrum has".into(),
            },
            Ok(End::Exit(_)) => format!("the ROM may reach ${pc:04X} with its stack out of order"),
            Ok(End::Halt) => format!("the ROM may halt at ${pc:04X}"),
            Ok(End::Hang) => format!("the ROM may loop without end, near ${pc:04X}"),
            Ok(End::Stuck) | Err(Beyond) => return Err(stuck(cpu)),
        };
        Err(Fault::new(&cpu.group.mask, Wire::ONE, reason))
    }
}

/// The report of a group that has come to `RST 8`, which is in the byte after that instruction.
fn report(cpu: &mut Cpu<Wiring>) -> Option<Report> {
    let address = cpu.pointer(cpu.group.sp).ok()?;
    let [code, _] = cpu.read_word(address).ok()?;
    match Answer::restarted(code.known()?) {
        Answer::Report(report) => Some(report),
        _ => None,
    }
}

/// The fault of a group that the prover cannot take any further.
pub fn stuck(cpu: &Cpu<Wiring>) -> Fault {
    let reason = format!(
        "the prover cannot follow the instruction at ${:04X}: it is in RAM, or is not implemented, \
        or uses a fixed address at which the calculator's stack may lie, or a pointer far from the \
        top of that stack",
        cpu.group.pc
    );
    Fault::new(&cpu.group.mask, Wire::ONE, reason)
}

/// The outcome that the ROM has to match, on all operands together.
#[derive(PartialEq, Eq)]
pub struct Expected {
    pub is_number: Wire,
    /// The result, wherever there is one.
    pub number: Wires,
    endings: Vec<Ending>,
    /// Each report, with the wire that is 1 where it is given.
    pub reports: Vec<(Report, Wire)>,
}

impl Expected {
    /// From `endings` of which no two can occur together.
    pub fn new(graph: &mut Graph, endings: Vec<Ending>) -> Self {
        let (mut is_number, mut number) = (Wire::ZERO, None);
        let mut reports = Vec::<(Report, Wire)>::new();
        for &Ending { when, outcome } in &endings {
            match outcome {
                Ok(wires) => {
                    is_number = graph.or(is_number, when);
                    let chosen =
                        |other: Wires| std::array::from_fn(|i| graph.mux(when, wires[i], other[i]));
                    number = Some(number.map_or(wires, chosen));
                }
                Err(report) => match reports.iter_mut().find(|(other, _)| *other == report) {
                    Some((_, earlier)) => *earlier = graph.or(*earlier, when),
                    None => reports.push((report, when)),
                },
            }
        }
        Self { is_number, number: number.unwrap_or([Wire::ZERO; 40]), endings, reports }
    }

    /// The wire that is 1 where the outcome is this report.
    pub fn is_report(&self, report: Report) -> Wire {
        let found = self.reports.iter().find(|(other, _)| *other == report);
        found.map_or(Wire::ZERO, |&(_, when)| when)
    }

    /// The fault that an `ending` of the ROM is not the expected one.
    pub fn mismatch(&self, graph: &mut Graph, ending: &Ending) -> Fault {
        let (is_wrong, reason) = match ending.outcome {
            _ if self.endings.contains(ending) => (Wire::ZERO, String::new()),
            Ok(result) => {
                let differs = graph.differ(&result, &self.number);
                (graph.or(differs, !self.is_number), "the ROM's result may be wrong".into())
            }
            Err(report) => {
                (!self.is_report(report), format!("the ROM may wrongly give report {report}"))
            }
        };
        Fault { wires: vec![ending.when, is_wrong], reason }
    }
}
