//! Finding the model's use of a primitive that a call in the ROM stands for.

use super::Prover;
use super::cut::Rule;
use super::explore::Use;
use super::laws::Law;
use super::logic::Possible;
use super::logic::graph::Wire;
use super::numbers;
use super::obstacle::Clue;
use super::scene::Scene;
use super::symbol::Wires;
use crate::native::arithmetic::Primitive;

/// An earlier use of `primitive` whose operands come to the same as these in the lanes of `mask`.
///
/// If there is none, it is a new use, with a result of which nothing is known. Operands on which an
/// earlier use just failed to match are then added to `clues`.
pub fn same_use(
    prover: &Prover,
    scene: &Scene,
    primitive: Primitive,
    operands: [Wires; 2],
    mask: Wire,
    clues: &mut Vec<Clue>,
) -> Use {
    if let Some(same) = scene.explorer.earlier_use(primitive, &operands) {
        return same;
    }
    let (uses, mut near_misses) = (scene.explorer.uses(), Vec::new());
    let by_laws = |laws: &[Law]| {
        let is_alike = |other: &&Use| {
            other.primitive == primitive
                && are_alike(scene, [operands, other.operands], laws, mask, &mut near_misses)
        };
        let obeys =
            |&law| !prover.rules.keep(Rule::Laws) || prover.lemmas(primitive).obeys(prover, law);
        uses.iter().find(is_alike).filter(|_| laws.iter().all(obeys)).copied()
    };
    let same =
        [&[][..], &[Law::Exchange], &[Law::Restack], &Law::ALL].into_iter().find_map(by_laws);
    same.unwrap_or_else(|| {
        clues.extend(near_misses);
        scene.explorer.opaque(primitive, operands)
    })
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
