//! The proof that two images agree because a function never uses a byte in which they differ.
//!
//! A function that loops until its answer settles, as OpenSE's SQR does, cannot be followed to its
//! end while its primitives are opaque. But all that it can ever do is found in a few rounds, if the
//! numbers are forgotten after each primitive: the machine then soon comes to a state that it has
//! been in before. If no changed byte is met on the way, both images run the very same instructions.
//! This does not show that they end.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::context::{Content, registers};
use super::gates::{Wiring, write_content};
use super::machine::Place;
use super::obstacle::Obstacle;
use super::reference::Side;
use super::run::{Event, Run};
use super::scene::Scene;
use super::uses::Domain;
use super::{Claim, Prover};
use crate::z80::Beyond;
use crate::z80::circuit::bits::Byte;
use crate::z80::circuit::execute::Cpu;

/// The most states that are followed up.
const MAX_SNAPSHOTS: usize = 20_000;

/// A machine, less whatever depends on the input.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Snapshot {
    pc: u16,
    sp: u16,
    /// The registers and the bytes that have been written. One with no content may hold anything.
    contents: BTreeMap<Place, Option<Content>>,
}

impl Snapshot {
    fn of(cpu: &Cpu<Wiring>) -> Self {
        let written = cpu
            .layout
            .addresses
            .iter()
            .map(|&at| (Place::Ram(at), cpu.group.ram.get(cpu.layout, at)));
        let bytes = registers().zip(cpu.group.pairs.as_flattened().iter().copied()).chain(written);
        let contents = bytes.filter(|&(_, byte)| byte != Byte::UNTOUCHED).map(|(place, byte)| {
            (place, if byte.is_missing() { None } else { Content::of(cpu.gates, byte) })
        });
        Self { pc: cpu.group.pc, sp: cpu.group.sp, contents: contents.collect() }
    }

    pub fn restore(&self, cpu: &mut Cpu<Wiring>) -> Result<(), Beyond> {
        (cpu.group.pc, cpu.group.sp) = (self.pc, self.sp);
        self.contents.iter().try_for_each(|(&place, &content)| write_content(cpu, place, content))
    }
}

/// Proves that the reference, in working out `claim`, does nothing that the other image would not.
pub fn check(prover: &Prover, scene: &Scene, claim: Claim) -> Result<(), Obstacle> {
    let changed = || Obstacle::new("the function may use a byte that has been changed");
    let [ours, theirs] = [Side::Checked, Side::Reference].map(|side| &prover.rom(side).image);
    if (ours.iy(), ours.processor()) != (theirs.iy(), theirs.processor()) {
        return Err(Obstacle::new("the two images are not called in the same way"));
    }
    let (run, mut seen, mut waiting) =
        (Run::new(prover, scene, Side::Reference), FxHashSet::default(), vec![None]);
    while let Some(snapshot) = waiting.pop() {
        if seen.len() > MAX_SNAPSHOTS || prover.terms.is_over() {
            return Err(scene.given_up());
        }
        run.execute(claim, snapshot.as_ref(), |cpu, event| {
            if let Event::Call(primitive, mut site) = event {
                let topic = (Side::Reference, Domain::AnyBytes);
                let effect = prover.lemmas(primitive).effect(prover, topic, cpu, &mut site)?;
                cpu.gates.has_met_change |= effect.meets_change;
                effect.apply(cpu, &site).map_err(|Beyond| scene.given_up())?;
                site.leave(cpu);
                let snapshot = Snapshot::of(cpu);
                waiting.extend(seen.insert(snapshot.clone()).then_some(Some(snapshot)));
            }
            if cpu.gates.has_met_change { Err(changed()) } else { Ok(false) }
        })?;
    }
    Ok(())
}
