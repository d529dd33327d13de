//! All that a primitive's routine does to the machine, besides leaving its result.

use std::collections::BTreeMap;

use super::context::{Content, Context, Site, pair, registers};
use super::gates::{Wiring, read_place, write_content};
use super::logic::Possible;
use super::logic::graph::Wire;
use super::machine::Place;
use super::obstacle::Clue;
use crate::z80::circuit::bits::Byte;
use crate::z80::circuit::execute::Cpu;
use crate::z80::circuit::group::ALTERNATE;
use crate::z80::{Beyond, Pair};

#[derive(Clone, Default)]
pub struct Effect {
    /// Each place that the routine may change, with its new content if that is always the same.
    /// There is no list until a way for the routine to return has been seen.
    changes: Option<BTreeMap<Place, Option<Content>>>,
    /// The most instructions that the routine takes, whether it returns or not.
    pub steps: u32,
    /// Whether it may execute or read a byte that is not the same in the other image.
    pub meets_change: bool,
    /// Operands on which the routine changes something that its caller may need.
    pub clues: Vec<Clue>,
}

impl Effect {
    /// What differs from the `context` in a group that has returned.
    pub fn of(cpu: &mut Cpu<Wiring>, context: &Context) -> Result<Self, Beyond> {
        let (mut changes, mut clues, scene) = (BTreeMap::new(), Vec::new(), cpu.gates.scene);
        let written = cpu
            .layout
            .addresses
            .iter()
            .copied()
            .filter(|&address| cpu.group.ram.get(cpu.layout, address) != Byte::UNTOUCHED);
        for place in Vec::from_iter(registers().chain(written.map(Place::Ram))) {
            if context.is_scratch(place) {
                changes.insert(place, None);
                continue;
            }
            let (before, after) = (context.initially(cpu.gates, place), read_place(cpu, place)?);
            let wires = [cpu.group.mask.wire(), cpu.gates.differ(before, after)];
            // No caller should need the other registers, so to ask about them would waste time.
            let possible = is_callers(place).then(|| scene.logic().possible(&wires));
            match possible {
                _ if wires[1] == Wire::ZERO => continue,
                Some(Possible::No) => continue,
                Some(Possible::Yes(pattern)) => clues.extend(scene.clues(pattern, &wires)),
                Some(Possible::Unknown) | None => {}
            }
            changes.insert(place, Content::of(cpu.gates, after));
        }
        Ok(Self { changes: Some(changes), clues, ..Self::default() })
    }

    /// Widens this effect to cover the `other` too.
    pub fn join(&mut self, other: &Self) {
        self.steps = self.steps.max(other.steps);
        self.meets_change |= other.meets_change;
        self.clues.extend(other.clues.iter().cloned());
        match (&mut self.changes, &other.changes) {
            (Some(ours), Some(theirs)) => {
                ours.iter_mut()
                    .filter(|(place, content)| theirs.get(place) != Some(content))
                    .for_each(|(_, content)| *content = None);
                theirs.keys().for_each(|&place| _ = ours.entry(place).or_insert(None));
            }
            (ours, theirs) => *ours = ours.take().or(theirs.clone()),
        }
    }

    /// Makes the changes in the caller. A place whose new content is not known may hold anything.
    pub fn apply(&self, cpu: &mut Cpu<Wiring>, site: &Site) -> Result<(), Beyond> {
        for (&place, content) in self.changes.iter().flatten() {
            let place = place.shifted(site.shift).ok_or(Beyond)?;
            write_content(cpu, place, content.and_then(|content| content.shifted(site.shift)))?;
        }
        Ok(())
    }
}

/// Whether the calculator relies on `place` after a routine: it is in RAM, or holds a pointer.
fn is_callers(place: Place) -> bool {
    let pointers =
        [Pair::Hl as usize, Pair::De as usize, Pair::Iy as usize, ALTERNATE + Pair::Hl as usize];
    matches!(place, Place::Ram(_)) || pointers.map(pair).as_flattened().contains(&place)
}
