//! Finding the reference's use of a primitive that a call in the ROM stands for.

use super::Prover;
use super::cut::Rule;
use super::laws::Law;
use super::logic::Possible;
use super::logic::graph::Wire;
use super::numbers;
use super::obstacle::Clue;
use super::scene::Scene;
use super::symbol::Wires;
use super::uses::{Domain, Operation, Use, Yield};

/// What an earlier use gave whose operands come to the same as the `operation`'s in the lanes of
/// `mask`.
///
/// If there is none, it is a new use, with a result of which nothing is known. Operands on which an
/// earlier use just failed to match are then added to `clues`.
pub fn same_use(
    prover: &Prover,
    scene: &Scene,
    operation: Operation,
    mask: Wire,
    clues: &mut Vec<Clue>,
) -> Yield {
    let uses = &scene.explorer.uses;
    uses.earlier(&operation).unwrap_or_else(|| {
        let mut candidates = uses.all();
        candidates.retain(|other| other.operation.can_stand_for(&operation));
        let mut search = Search { prover, scene, operation, candidates, near_misses: Vec::new() };
        search.in_parts(mask).unwrap_or_else(|| {
            clues.extend(search.near_misses);
            uses.make(&scene.explorer, operation, Wire::ZERO)
        })
    })
}

struct Search<'a> {
    prover: &'a Prover<'a>,
    scene: &'a Scene,
    operation: Operation,
    candidates: Vec<Use>,
    near_misses: Vec<Clue>,
}

impl Search<'_> {
    /// One call may stand for several uses, each on some of its lanes, if the reference is an image
    /// whose branches had not come together again by then.
    fn in_parts(&mut self, mask: Wire) -> Option<Yield> {
        let scene = self.scene;
        for laws in [&[][..], &[Law::Exchange], &[Law::Restack], &Law::ALL] {
            let mut indices = 0..self.candidates.len();
            if let Some(whole) = indices.clone().find_map(|index| self.matching(index, mask, laws))
            {
                return Some(whole);
            }
            for index in &mut indices {
                let when = self.candidates[index].when;
                let [part, rest] = [when, !when].map(|wire| scene.logic().graph.and(mask, wire));
                let is_split = self.prover.reference.image().is_some()
                    && [part, rest].iter().all(|&wire| scene.logic().seen(&[wire]).is_some());
                if is_split && let Some(first) = self.matching(index, part, laws) {
                    let rest = self.in_parts(rest)?;
                    return Some(first.or_else(&mut scene.logic().graph, when, &rest));
                }
            }
        }
        None
    }

    /// What the candidate of this `index` gave, if by `laws` it is the same in all lanes of `mask`.
    fn matching(&mut self, index: usize, mask: Wire, laws: &[Law]) -> Option<Yield> {
        let (prover, ours, theirs) = (self.prover, &self.operation, &self.candidates[index]);
        let obeys = |&law: &Law| {
            !prover.rules.keep(Rule::Laws)
                || ours.domain == Domain::WellFormed
                    && theirs.operation.domain == Domain::WellFormed
                    && prover.lemmas(ours.primitive).obeys(prover, law)
        };
        let both = [ours.operands, theirs.operation.operands];
        let is_same = are_alike(self.scene, both, laws, mask, &mut self.near_misses);
        (is_same && laws.iter().all(obeys)).then_some(theirs.gives)
    }
}

/// Whether `both` pairs of operands are proved equal in the lanes of `mask`, once `laws` have been
/// applied to them.
fn are_alike(
    scene: &Scene,
    both: [[Wires; 2]; 2],
    laws: &[Law],
    mask: Wire,
    near_misses: &mut Vec<Clue>,
) -> bool {
    // One pattern tells most pairs apart, and takes no new gates.
    let pattern = scene.logic().usual(&[mask]);
    let read = |pattern, wires| numbers::read(&mut scene.logic(), &wires, pattern);
    let values = pattern.map(|pattern| both.map(|pair| pair.map(|wires| read(pattern, wires))));
    if values.map(|both| rewritten(both, laws, Law::apply)).is_some_and(|[a, b]| a != b) {
        return false;
    }
    let [ours, theirs] =
        rewritten(both, laws, |law, pair| law.apply_to_wires(&scene.explorer, pair));
    let differs = scene.logic().graph.differ(ours.as_flattened(), theirs.as_flattened());
    let possible = scene.logic().possible(&[mask, differs]);
    if let Possible::Yes(pattern) = possible {
        near_misses.extend(scene.clues(pattern, &[differs]));
    }
    matches!(possible, Possible::No) || !scene.rules.keep(Rule::SameOperands)
}

/// Two pairs of operands under `laws`. Only the first pair is exchanged, since to exchange both
/// would change nothing.
fn rewritten<T>(
    both: [[T; 2]; 2],
    laws: &[Law],
    apply: impl Fn(Law, [T; 2]) -> [T; 2],
) -> [[T; 2]; 2] {
    laws.iter().fold(both, |[ours, theirs], &law| {
        [apply(law, ours), if law == Law::Exchange { theirs } else { apply(law, theirs) }]
    })
}
