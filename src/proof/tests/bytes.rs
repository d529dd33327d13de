//! One bit changed in each byte of the ROM that SIN can use.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::patches::patched;
use super::{SIN, asking, prover, terms, verdict};
use crate::differential::inputs::random::Random;
use crate::differential::pipeline::in_order;
use crate::proof::{Prover, Terms, Verdict};
use crate::rom::Image;

/// Two restarts, the test for room, the fetching of small integers, and the calculator up to SIN.
const USED: [RangeInclusive<usize>; 5] =
    [0x0008..=0x0008, 0x0028..=0x002A, 0x1F05..=0x1F19, 0x2D7F..=0x2DA1, 0x2F9B..=0x37D9];
const PATIENCE: Duration = Duration::from_secs(20);

/// What becomes of the image. One prover's graphs go on to the next, which saves most of the time.
fn try_changing(
    address: usize,
    against: Option<&Image>,
    last: &mut Option<Prover<'static>>,
) -> &'static str {
    let byte = Image::published().bytes()[address] ^ 1 << Random::new(11, address as u64).below(8);
    let Some(image) = patched(&[(address, &[byte])]) else { return "refused as an image" };
    let mut prover = asking(&image, against, &[]);
    if prover.sample(SIN, 500.try_into().unwrap()).is_none() {
        return "not faulted by samples";
    }
    // A bench for code that two images share is of no use for a third.
    last.take_if(|_| against.is_some());
    prover.terms = Arc::new(Terms { deadline: Instant::now() + PATIENCE, ..terms() });
    for (new, old) in
        prover.lemmas.iter_mut().zip(last.take().into_iter().flat_map(|last| last.lemmas))
    {
        new.inherit(old, &prover.terms);
    }
    let outcome = match verdict(&prover, SIN) {
        Verdict::Proved(_) => panic!("a false proof, with ${byte:02X} at ${address:04X}"),
        _ if prover.terms.is_over() => return "out of time",
        Verdict::Differs(_) => "differs",
        Verdict::Undecided { inside: Some(_), .. } => "undecided, and an operation differs",
        Verdict::Undecided { .. } => "undecided",
    };
    *last = Some(prover);
    outcome
}

#[test]
fn no_image_that_samples_fault_is_proved() {
    some_bytes(24, None);
}

#[test]
fn nor_is_any_proved_against_the_published_image() {
    some_bytes(12, Some(&Image::published()));
}

fn some_bytes(count: u64, against: Option<&Image>) {
    let (used, mut last) = (Vec::from_iter(USED.into_iter().flatten()), None);
    let drawn =
        (0..count).map(|index| used[Random::new(12, index).below(used.len() as u64) as usize]);
    let outcomes = Vec::from_iter(drawn.map(|address| try_changing(address, against, &mut last)));
    assert!(
        outcomes.iter().filter(|&&outcome| outcome == "differs").count() as u64 > count / 5,
        "{outcomes:?}"
    );
}

#[test]
#[ignore = "scripts/mutate-rom runs it"]
fn every_byte_against_the_model() {
    every_byte(None);
}

#[test]
#[ignore = "scripts/mutate-rom --against runs it"]
fn every_byte_against_the_published_image() {
    every_byte(Some(&Image::published()));
}

fn every_byte(against: Option<&Image>) {
    let is_used = |address: &usize| USED.iter().any(|range| range.contains(address));
    let halts = Vec::from_iter((0..0x4000).filter(|at| !is_used(at)).map(|at| (at, &[0x76][..])));
    let bare = prover(&patched(&halts).unwrap());
    assert!(matches!(verdict(&bare, SIN), Verdict::Proved(_)), "SIN uses other bytes too");

    let worker = || {
        let mut last = None;
        move |some: &[usize]| {
            Ok(Vec::from_iter(some.iter().map(|&at| (at, try_changing(at, against, &mut last)))))
        }
    };
    let mut counts = BTreeMap::<_, u32>::new();
    let threads = std::thread::available_parallelism().unwrap();
    let count = |outcomes| {
        for (address, outcome) in outcomes {
            println!("${address:04X} {outcome}");
            *counts.entry(outcome).or_default() += 1;
        }
        Ok(())
    };
    let used = Vec::from_iter((0..0x4000).filter(is_used));
    in_order(threads, used.chunks(16).map(Ok), worker, count).unwrap();
    println!("{counts:#?}");
}
