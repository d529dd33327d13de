//! The summaries of a run's shards, joined.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::consistency::Consistent;
use super::read::Opened;
use super::{Summary, find_lowest_failures};
use crate::differential::inputs::shard::Shard;
use crate::differential::tally::Tally;

/// How many missing shards are named.
const MAX_NAMED: usize = 20;

/// The summaries that the whole command would have made: one for each function.
pub fn merge<T: Tally + Consistent + DeserializeOwned>(
    shards: Vec<Opened>,
) -> Result<Vec<Summary<T>>> {
    let first = shards.first().context("there are no reports to merge")?.clone();
    let among = &first.run.among;
    let mut functions = vec![Vec::new(); among.len().max(1)];
    for shard in shards {
        let place = among.iter().position(|name| name == shard.run.subject.name());
        // From one function to the next, only what follows from the function may differ.
        let own = ["function", "kind", "total", "seed", "seed_text", "core"];
        let is_another = place.is_some() && shard.run.subject != first.run.subject;
        check_same_run(&first, &shard, if is_another { &own } else { &[] })?;
        functions[place.unwrap_or(0)].push(shard);
    }
    if let Some((name, _)) = among.iter().zip(&functions).find(|(_, shards)| shards.is_empty()) {
        bail!(
            "{} is from a run of several functions, and {name} is missing; add its reports",
            first.name
        );
    }
    let seeds = BTreeSet::from_iter(functions.iter().filter_map(|shards| shards[0].run.seed.0));
    ensure!(
        seeds.len() <= 1,
        "the functions have different seeds; merge only the shards of one run"
    );
    let mut summaries: Vec<_> = functions.into_iter().map(merge_one).collect::<Result<_>>()?;
    find_lowest_failures(&mut summaries);
    Ok(summaries)
}

/// The same for one function. There is at least one shard.
fn merge_one<T: Tally + Consistent + DeserializeOwned>(shards: Vec<Opened>) -> Result<Summary<T>> {
    shards.iter().try_for_each(|other| check_same_run(&shards[0], other, &[]))?;
    let run = shards[0].run.clone();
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

/// Names the first key in which two runs differ, `but_for` some.
fn check_same_run(
    Opened { name, run, .. }: &Opened,
    other: &Opened,
    but_for: &[&str],
) -> Result<()> {
    let other_name = &other.name;
    let (Value::Object(keys), other) =
        (serde_json::to_value(run)?, serde_json::to_value(&other.run)?)
    else {
        bail!("a run has no keys");
    };
    // The checksum settles the image, whose name a later release may know.
    match keys.iter().find(|&(key, value)| {
        key != "rom_name" && !but_for.contains(&key.as_str()) && *value != other[key]
    }) {
        None => Ok(()),
        Some((key, value)) => bail!(
            "{other_name} is from another run than {name}: its {key} is {}, not {value}; \
            merge only the shards of one run",
            other[key]
        ),
    }
}
