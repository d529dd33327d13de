//! The rules that make a cut sound.
//!
//! Where the ROM calls its routine for a primitive, the prover does not follow it in. It proves a
//! lemma about the routine apart, and goes on as if the routine had returned. The result is the
//! very wires that the reference got from the same primitive, so what is left to compare is small.
//!
//! That step is a *cut*, and it is sound only under every [`Rule`] here. For each rule,
//! `tests/rules.rs` has a test of the same name with a wrong image, which is proved without the
//! rule and is not proved with it.

use super::Prover;
use super::context::{Context, Site};
use super::gates::{Wiring, read_number, write_number};
use super::logic::Possible;
use super::logic::graph::Wire;
use super::matching::same_use;
use super::numbers;
use super::obstacle::{Clue, Fault, Obstacle};
use super::outcome::{Ending, Expected};
use super::reference::Side;
use super::uses::{Domain, Operation};
use crate::Number;
use crate::native::arithmetic::Primitive;
use crate::rom::routine::BUDGET;
use crate::z80::circuit::execute::Cpu;
use crate::z80::{Beyond, End};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// A lemma holds whatever is in the registers and the RAM that its context does not fix.
    AnyState,
    /// The routine ends only by returning to its caller, or with a report. It cannot hang, halt,
    /// or leave by another way, such as the exit of the whole function.
    Returns,
    /// The routine's result or report is the reference's, on all the operands of its lemma.
    Outcome,
    /// The caller's operands are well formed, or else the lemma is proved for any bytes.
    WellFormed,
    /// The ROM shares a result with the reference only where their operands are proved equal.
    SameOperands,
    /// Operands may be exchanged or re-stacked only by a law that is proved of the primitive.
    Laws,
    /// The lanes in which the routine overflows end there, and the reference must overflow too.
    Overflow,
    /// Whatever else the routine may change is changed in the caller.
    Effects,
    /// The routine's instructions count towards the caller's budget.
    Budget,
    /// The call meets no quirk that the proof leaves out, since the lemma says nothing there.
    Exceptions,
}

/// The rules in force. Only a test can waive one.
#[derive(Clone, Copy, Default)]
pub struct Rules {
    #[cfg(test)]
    pub waived: Option<Rule>,
}

impl Rules {
    pub fn keep(self, _rule: Rule) -> bool {
        #[cfg(test)]
        if self.waived == Some(_rule) {
            return false;
        }
        true
    }
}

/// Whether a group that has come to this `end` is back in the routine's caller.
pub fn has_returned(cpu: &Cpu<Wiring>, end: &Result<End, Beyond>, context: &Context) -> bool {
    matches!(*end, Ok(End::Exit(pc)) if pc == context.return_address)
        && cpu.group.sp == context.sp.wrapping_add(2)
}

/// What a lemma has to rule out, for each way in which its routine ends.
pub fn lemma_fault(
    gates: &Wiring,
    ending: Result<Ending, Fault>,
    expected: &Expected,
) -> Option<Fault> {
    let (scene, rules) = (gates.scene, gates.scene.rules);
    match ending {
        Err(fault) => rules.keep(Rule::Returns).then_some(fault),
        Ok(ending) => {
            rules.keep(Rule::Outcome).then(|| expected.mismatch(&mut scene.logic().graph, &ending))
        }
    }
}

/// Takes a group from the start of a routine to its return. The lanes in which the routine
/// overflows are left behind, and their ending is returned for the caller to check.
///
/// Anything that looks odd on the way is added to `clues`, since it may explain a later fault.
pub fn pass_over(
    prover: &Prover,
    cpu: &mut Cpu<Wiring>,
    mut site: Site,
    (side, primitive): (Side, Primitive),
    clues: &mut Vec<Clue>,
) -> Result<Option<Ending>, Obstacle> {
    let (scene, rules, mask) = (cpu.gates.scene, prover.rules, cpu.group.mask.clone());
    let given_up = |Beyond| scene.given_up();
    let mut operands = [numbers::wires(Number::ZERO); 2];
    for (operand, address) in operands.iter_mut().zip([Some(site.first), site.second]) {
        *operand = address.map_or(Ok(*operand), |at| read_number(cpu, at)).map_err(given_up)?;
    }
    let is_malformed = numbers::are_malformed(&mut scene.logic().graph, &operands);
    let malformed = Fault::new(&mask, is_malformed, "an operand may be malformed");
    let domain = match prover.reference.image() {
        _ if !rules.keep(Rule::WellFormed) => Domain::WellFormed,
        Some(_) if !matches!(scene.logic().possible(&malformed.wires), Possible::No) => {
            Domain::AnyBytes
        }
        _ => scene.rule_out(malformed).map(|()| Domain::WellFormed)?,
    };

    // There is an effect only once the lemma is proved.
    let effect = prover.lemmas(primitive).effect(prover, (side, domain), cpu, &mut site)?;
    clues.extend(effect.clues.iter().map(|clue| clue.shifted(site.shift)));
    if rules.keep(Rule::Effects) {
        effect.apply(cpu, &site).map_err(given_up)?;
    }
    if rules.keep(Rule::Budget) {
        cpu.group.spent[1] = cpu.group.spent[1].saturating_add(effect.steps);
    }
    if cpu.group.spent[1] > BUDGET {
        return Err(Obstacle::new("the ROM may run past its budget of instructions"));
    }

    let (operation, explorer) = (Operation { primitive, operands, domain }, &scene.explorer);
    let shared = match side {
        Side::Reference => explorer.uses.make(explorer, operation, mask.wire()),
        Side::Checked => same_use(prover, scene, operation, mask.wire(), clues),
    };
    if side == Side::Checked && rules.keep(Rule::Exceptions) {
        let meets = explorer.uses.meets(explorer, &operation, &shared);
        scene.rule_out(Fault::new(
            &mask,
            meets,
            "the ROM may meet a quirk where the reference does not",
        ))?;
    }
    write_number(cpu, site.first, &shared.result).map_err(given_up)?;
    cpu.group.mask = mask.and(&mut scene.logic().graph, !shared.fails);
    site.leave(cpu);

    let when = scene.logic().graph.and(mask.wire(), shared.fails);
    let overflow = Ending { when, outcome: Err(prover.reference.overflow()) };
    Ok((when != Wire::ZERO && rules.keep(Rule::Overflow)).then_some(overflow))
}
