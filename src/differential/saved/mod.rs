//! The saved form of a run.

mod as_text;
pub mod merge;

use serde::{Deserialize, Serialize};

use crate::differential::inputs::shard::Shard;
use crate::differential::inputs::span::Span;
use crate::differential::runner::CoreName;
use crate::rom::Image;
use crate::{Function, Number};

/// Raised when a saved report changes in a way that needs a migration to read older ones.
pub const FORMAT_VERSION: u32 = 1;

/// Findings that add up, over the jobs of a run and over its shards.
pub trait Tally: Default {
    /// How many inputs they cover.
    fn count(&self) -> u64;

    /// Adds the findings for the inputs that come next.
    fn absorb(&mut self, next: Self);

    fn all_agree(&self) -> bool;
}

/// Adds each amount to its count. Those read from a file can be anything.
pub fn add_up<const N: usize>(counts: [(&mut u64, u64); N]) {
    for (count, amount) in counts {
        *count = count.saturating_add(amount);
    }
}

/// What a run found, and enough about the run to know its other shards by.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Saved<Findings> {
    pub format_version: u32,
    #[serde(flatten)]
    pub run: Run,
    pub shard: Shard,
    /// False if the run was interrupted.
    pub complete: bool,
    #[serde(flatten)]
    pub findings: Findings,
}

impl<Findings> Saved<Findings> {
    pub fn new(run: Run, shard: Shard, complete: bool, findings: Findings) -> Self {
        Self { format_version: FORMAT_VERSION, run, shard, complete, findings }
    }
}

/// What all the shards of a run have in common.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    /// The release that made it. Edge cases may differ between releases.
    pub version: String,
    pub kind: Kind,
    pub function: Function,
    pub from: Option<Number>,
    pub to: Option<Number>,
    /// How many inputs the whole run has.
    pub total: u64,
    pub seed: Option<u64>,
    pub core: CoreName,
    pub rom_sha256: String,
    pub rom_name: Option<String>,
}

impl Run {
    /// A run with no seed.
    pub fn new(
        kind: Kind,
        function: Function,
        span: Option<Span>,
        total: u64,
        core: CoreName,
        image: &Image,
    ) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            kind,
            function,
            from: span.map(Span::first),
            to: span.map(Span::last),
            total,
            seed: None,
            core,
            rom_sha256: image.sha256(),
            rom_name: image.name().map(String::from),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    VerifySampled,
    VerifyExhaustive,
    VerifyResults,
    Survey,
}
