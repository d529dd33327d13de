//! The reports of a run's shards, joined.

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use crate::differential::inputs::shard::Shard;
use crate::differential::saved::{Run, Saved, Tally};

/// How many missing shards are named.
const MAX_NAMED: usize = 20;

/// The report that the whole run would have made. Each of `shards` has its file's name.
pub fn merge<T: Tally>(mut shards: Vec<(String, Saved<T>)>) -> Result<Saved<T>> {
    let (first_name, first) = shards.first().context("there are no reports to merge")?;
    let (run, count) = (first.run.clone(), first.shard.count);
    for (name, Saved { run, shard, complete, findings, .. }) in &shards {
        check_same_run((first_name, &first.run), (name, run))?;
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
    }

    shards.sort_by_key(|(_, saved)| saved.shard.number);
    for pair in shards.windows(2) {
        let [(name, saved), (other, next)] = pair else { continue };
        ensure!(
            saved.shard != next.shard,
            "shard {} is repeated, in {name} and {other}; give it once",
            saved.shard
        );
    }
    let is_missing = |shard: &Shard| {
        shards.binary_search_by_key(&shard.number, |(_, saved)| saved.shard.number).is_err()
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
    shards.into_iter().for_each(|(_, saved)| findings.absorb(saved.findings));
    Ok(Saved::new(run, Shard::WHOLE, true, findings))
}

/// Names the first key in which two runs differ.
pub fn check_same_run((name, run): (&str, &Run), (other_name, other): (&str, &Run)) -> Result<()> {
    let (Value::Object(keys), other) = (serde_json::to_value(run)?, serde_json::to_value(other)?)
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
