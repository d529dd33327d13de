//! The proof of a lemma: a routine of the ROM against the reference's primitive, on all the operands
//! of one [case](super::cases).

use super::Prover;
use super::call;
use super::cases::{Case, SHEETS};
use super::context::Context;
use super::cut::lemma_fault;
use super::effect::Effect;
use super::explore::Explorer;
use super::gates::Wiring;
use super::logic::Logic;
use super::logic::graph::Wire;
use super::machine::Place;
use super::multiplier::{Order, Stopwatch, reconcile};
use super::numbers;
use super::obstacle::{Fault, Obstacle};
use super::outcome::Expected;
use super::reference::{Side, outcome};
use super::rom::Rom;
use super::scene::Scene;
use super::stack;
use super::symbol::{Symbol, Wires};
use super::uses::{Domain, Operation, Yield};
use crate::Number;
use crate::native::arithmetic::Primitive;
use crate::native::forms::Float;
use crate::native::word::Word;
use crate::z80::Beyond;
use crate::z80::circuit::execute::Cpu;

/// How many conflicts the solver may spend on a branch in a product or a quotient that both images
/// share. Those questions are hard, and to follow a branch that is never taken does no harm.
const GLANCE: u64 = 20;

/// The graph of one case. It serves every context in which the routine is called, and the later
/// ones find nearly all of their gates already made and their questions already answered.
pub struct Bench {
    pub scene: Scene,
    pub expected: Expected,
    /// The wire that is 1 where the reference meets a quirk that the proof leaves out.
    is_left_out: Wire,
}

impl Bench {
    /// The bench for the lemmas about `case`. Its patterns are drawn from `samples`.
    pub fn new(
        prover: &Prover,
        primitive: Primitive,
        case: Case,
        samples: &[[Number; 2]],
    ) -> Result<Self, Obstacle> {
        let order = |_| Stopwatch::new(&prover.rom.image).order(case);
        Self::for_shared_code(prover, primitive, case, samples)
            .map_or_else(|| Self::swept(prover, primitive, case, samples, order), Ok)
    }

    /// A bench on which next to nothing has to be solved, if the reference is an image whose routine
    /// makes the very same gates as the other's.
    fn for_shared_code(
        prover: &Prover,
        primitive: Primitive,
        case: Case,
        samples: &[[Number; 2]],
    ) -> Option<Self> {
        let (reference, scene) =
            (prover.reference.image()?, scene(prover, primitive, case, samples, false));
        scene.logic().is_sweeping = false;
        if matches!(primitive, Primitive::Mul | Primitive::Div) {
            scene.logic().effort_for_a_branch = GLANCE;
        }
        let expected = outcome(&scene, reference, primitive, &scene.operands).ok()?;
        let is_shared = outcome(&scene, &prover.rom, primitive, &scene.operands).ok()? == expected;
        let bench = Self { scene, expected, is_left_out: Wire::ZERO };
        (is_shared && bench.check_what_callers_assume(prover, primitive, case).is_ok())
            .then_some(bench)
    }

    /// A bench on which two circuits that are built differently can be proved equal. A product is to
    /// be compared with one whose order is what `other_order` makes of the reference's.
    pub fn swept(
        prover: &Prover,
        primitive: Primitive,
        case: Case,
        samples: &[[Number; 2]],
        other_order: impl Fn(Order) -> Order,
    ) -> Result<Self, Obstacle> {
        let orders = orders(prover, primitive, case, other_order);
        let is_mirrored = orders.iter().any(|order| order.for_integers);
        let scene = scene(prover, primitive, case, samples, is_mirrored);
        let (operands, explorer) = (scene.operands, &scene.explorer);
        let symbol = |wires: &Wires| Symbol::unsigned(wires, explorer);
        if primitive == Primitive::Div && prover.reference.image().is_some() {
            // The model's quotient comes with facts about remainders, which the solver needs.
            let [x, y] = operands.each_ref().map(|wires| Float::of(symbol(wires)).mantissa);
            x.over(y);
        }
        let expected = prover.reference.define(&scene, primitive, &operands)?;
        if orders[0] != orders[1] {
            expected.number.iter().for_each(|&wire| _ = scene.logic().simplest(wire));
            reconcile(&scene, orders[0], orders[1]);
        }

        let (result, fails) = (expected.number, !expected.is_number);
        let misrounds =
            prover.except.in_rounding(primitive, operands.each_ref().map(symbol), symbol(&result));
        let gives = Yield { result, fails, misrounds: misrounds.wire };
        let operation = Operation { primitive, operands, domain: case.domain() };
        let is_left_out = explorer.uses.meets(explorer, &operation, &gives);
        let bench = Self { scene, expected, is_left_out };
        bench.check_what_callers_assume(prover, primitive, case)?;
        Ok(bench)
    }

    /// The proof of a function takes it that a primitive gives a number, or else that it overflows,
    /// which truncation never does. From well-formed operands that number must be well formed.
    fn check_what_callers_assume(
        &self,
        prover: &Prover,
        primitive: Primitive,
        case: Case,
    ) -> Result<(), Obstacle> {
        let Expected { is_number, number, .. } = &self.expected;
        let overflows = match primitive {
            Primitive::Truncate => Wire::ZERO,
            _ => self.expected.is_report(prover.reference.overflow()),
        };
        let is_malformed = match case.domain() {
            Domain::WellFormed => numbers::is_malformed(&mut self.scene.logic().graph, number),
            Domain::AnyBytes => Wire::ZERO,
        };
        let faults = [
            ([*is_number, is_malformed], "the reference may give malformed bytes"),
            ([!*is_number, !overflows], "the reference may neither give a number nor overflow"),
        ];
        faults.into_iter().try_for_each(|(wires, reason)| {
            self.scene.rule_out(Fault { wires: wires.into(), reason: reason.into() })
        })
    }

    /// Proves that the routine on this `side` has the expected outcome from any state in `context`,
    /// and finds what else it does.
    pub fn prove(&self, rom: &Rom, side: Side, context: &Context) -> Result<Effect, Obstacle> {
        let (scene, mut effect, mut postponed) = (&self.scene, Effect::default(), Vec::new());
        call::run(scene, rom, context, &scene.operands, |cpu, ending, has_returned| {
            effect.steps = effect.steps.max(cpu.group.spent[1]);
            effect.meets_change |= cpu.gates.has_met_change;
            let mut faults = Vec::from_iter(lemma_fault(cpu.gates, ending, &self.expected));
            if has_returned {
                faults.extend(damage_below(cpu, context).map_err(|Beyond| scene.given_up())?);
                effect.join(&Effect::of(cpu, context).map_err(|Beyond| scene.given_up())?);
            }
            // Report a fault that the patterns have already hit. Leave the others to the solver,
            // which is slow, until every group has ended.
            for mut fault in faults.into_iter().filter(|fault| !fault.wires.contains(&Wire::ZERO)) {
                fault.wires.extend((side == Side::Checked).then_some(!self.is_left_out));
                let is_seen = scene.logic().seen(&fault.wires).is_some();
                if is_seen { scene.rule_out(fault)? } else { postponed.push(fault) }
            }
            Ok(())
        })?;
        postponed.into_iter().try_for_each(|fault| scene.rule_out(fault))?;
        Ok(effect)
    }
}

/// A graph that is being swept, whose operands are any in `case`.
///
/// If it `is_mirrored`, that is also said of the operands in the other order. The meaning is the same,
/// but the gates suit a multiplier that takes them in that order.
fn scene(
    prover: &Prover,
    primitive: Primitive,
    case: Case,
    samples: &[[Number; 2]],
    is_mirrored: bool,
) -> Scene {
    let mut explorer = Explorer::new(Logic::new(prover.terms.clone(), SHEETS));
    explorer.uses.except = prover.except;
    let operands = case.operands(&mut explorer.logic(), samples);
    let [a, b] = operands.each_ref().map(|wires| Symbol::unsigned(wires, &explorer));
    let mirrored = is_mirrored.then(|| case.mirrored().holds([b, a]));
    for holds in [case.holds([a, b])].into_iter().chain(mirrored) {
        explorer.logic().assume(holds.wire);
    }
    let mut scene = Scene::new(explorer, operands, Some(primitive), prover.rules);
    scene.logic().is_sweeping = true;
    scene.operands = operands.map(|wires| wires.map(|wire| scene.logic().simplest(wire)));
    scene
}

/// The order in which the reference multiplies in this `case`, and the other side's. An order that
/// makes no difference in this case is left as Sinclair's.
fn orders(
    prover: &Prover,
    primitive: Primitive,
    case: Case,
    other_order: impl Fn(Order) -> Order,
) -> [Order; 2] {
    if primitive != Primitive::Mul {
        return Default::default();
    }
    let timed = prover.reference.image().map(|rom| Stopwatch::new(&rom.image).order(case));
    let (first, (integers, mantissas)) = (timed.unwrap_or_default(), case.multiplies());
    [first, other_order(first)].map(|order| Order {
        for_integers: order.for_integers && integers,
        for_mantissas: order.for_mantissas && mantissas,
    })
}

/// The faults that a routine has changed the stack below its operands. Its effect would carry such
/// a change to the caller in any case, but here the operands that cause it are still known.
fn damage_below(cpu: &mut Cpu<Wiring>, context: &Context) -> Result<Vec<Fault>, Beyond> {
    let below = cpu.layout.addresses.iter().copied();
    let below = below.filter(|&at| stack::is_below(at) && !context.is_scratch(Place::Ram(at)));
    let below = Vec::from_iter(below);
    let fault = |address| {
        let (before, after) =
            (context.initially(cpu.gates, Place::Ram(address)), cpu.read(address)?);
        let reason = "the ROM may change a value below the operands on the calculator's stack";
        Ok(Fault::new(&cpu.group.mask, cpu.gates.differ(before, after), reason))
    };
    below.into_iter().map(fault).collect()
}
