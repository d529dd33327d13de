//! The summaries of a run's shards, joined.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::consistency::Consistent;
use super::read::Opened;
use super::{Run, Summary};
use crate::differential::inputs::shard::Shard;
use crate::differential::tally::Tally;

/// How many missing shards are named.
const MAX_NAMED: usize = 20;

/// The run that all of `shards` are from.
pub fn run_of(shards: &[Opened]) -> Result<&Run> {
    let first = shards.first().context("there are no reports to merge")?;
    shards.iter().try_for_each(|other| check_same_run(first, other))?;
    Ok(&first.run)
}

/// The summary that the whole run would have made.
pub fn merge<T: Tally + Consistent + DeserializeOwned>(shards: Vec<Opened>) -> Result<Summary<T>> {
    let run = run_of(&shards)?.clone();
    let mut shards: Vec<_> = shards.into_iter().map(Opened::read::<T>).collect::<Result<_>>()?;
    let (first_name, first) = &shards[0];
    let count = first.shard.count;
    for (name, summary @ Summary { shard, complete, findings, .. }) in &shards {
        ensure!(
            shard.count == count,
            "{name} is shard {shard}, but {first_name} is shard {}; split the run one way",
            first.shard
        );
        let share = shard.of(run.total);
        let (done, due) = (findings.count(), share.end - share.start);
        ensure!(
            *complete && done == due,
            "{name} is incomplete: shard {shard} has {done} of its {due} inputs; run it again"
        );
        summary
            .check()
            .map_err(|cause| anyhow!("{name} contradicts itself: {cause}; run its shard again"))?;
    }

    shards.sort_by_key(|(_, summary)| summary.shard.number);
    for pair in shards.windows(2) {
        let [(name, summary), (other, next)] = pair else { continue };
        ensure!(
            summary.shard != next.shard,
            "shard {} is repeated, in {name} and {other}; give it once",
            summary.shard
        );
    }
    let is_missing = |shard: &Shard| {
        shards.binary_search_by_key(&shard.number, |(_, summary)| summary.shard.number).is_err()
    };
    let missing = (1..=count).map(|number| Shard { number, count }).filter(is_missing);
    let named: Vec<_> = missing.take(MAX_NAMED).map(|shard| shard.to_string()).collect();
    match (named.join(", "), count as usize - shards.len()) {
        (_, 0) => {}
        (shard, 1) => bail!("shard {shard} is missing; run it and add its report"),
        (all, ..=MAX_NAMED) => bail!("shards {all} are missing; run them and add their reports"),
        (some, all) => {
            bail!("{all} shards are missing, from {some}; run them and add their reports")
        }
    }

    let mut findings = T::default();
    shards.into_iter().for_each(|(_, summary)| findings.absorb(summary.findings));
    Ok(Summary::new(run, Shard::WHOLE, true, findings))
}

/// Names the first key in which two runs differ.
fn check_same_run(Opened { name, run, .. }: &Opened, other: &Opened) -> Result<()> {
    let other_name = &other.name;
    let (Value::Object(keys), other) =
        (serde_json::to_value(run)?, serde_json::to_value(&other.run)?)
    else {
        bail!("a run has no keys");
    };
    // The checksum settles the image, whose name a later release may know.
    match keys.iter().find(|&(key, value)| key != "rom_name" && *value != other[key]) {
        None => Ok(()),
        Some((key, value)) => bail!(
            "{other_name} is from another run than {name}: its {key} is {}, not {value}; \
            merge only the shards of one run",
            other[key]
        ),
    }
}
