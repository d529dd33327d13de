//! The summary of a run, in the form in which it is saved. The manual calls it a report, but in
//! the code that word is kept for the Spectrum's own.

pub mod consistency;
pub mod merge;
pub mod read;
mod seed;

use serde::{Deserialize, Serialize};

use crate::Number;
use crate::differential::inputs::reader::Misreading;
use crate::differential::inputs::shard::Shard;
use crate::differential::runner::CoreName;
use crate::differential::subject::Subject;
use crate::differential::tally::Tally;
use crate::explain::span::Span;
use crate::rom::Image;
pub use seed::Seed;

/// Raised when a summary changes in a way that needs a migration to read older ones.
pub const FORMAT_VERSION: u32 = 1;

/// What a run found, and enough about the run to know its other shards by.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Summary<Findings> {
    pub format_version: u32,
    #[serde(flatten)]
    pub run: Run,
    pub shard: Shard,
    /// False if the run was interrupted.
    pub complete: bool,
    #[serde(flatten)]
    pub findings: Findings,
    /// If it has failed among several: the lowest failing function that it rests on, or itself.
    pub lowest_failure: Option<String>,
}

impl<Findings: Tally> Summary<Findings> {
    pub fn new(run: Run, shard: Shard, complete: bool, findings: Findings) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            run,
            shard,
            complete,
            findings,
            lowest_failure: None,
        }
    }

    pub fn all_agree(&self) -> bool {
        self.findings.all_agree() && self.run.misreadings.is_empty()
    }
}

/// Says of each failure among several which failure underlies it.
pub fn find_lowest_failures<T: Tally>(summaries: &mut [Summary<T>]) {
    let failing =
        summaries.iter().filter(|summary| summaries.len() > 1 && !summary.findings.all_agree());
    let failing = Vec::from_iter(failing.map(|summary| summary.run.subject.clone()));
    for Summary { run: Run { subject, .. }, lowest_failure, .. } in summaries {
        let is_lowest = |low: &&Subject| !failing.iter().any(|lower| low.rests_on(lower));
        let lowest =
            failing.iter().filter(is_lowest).find(|&low| low == subject || subject.rests_on(low));
        *lowest_failure = lowest.filter(|_| failing.contains(subject)).map(|low| low.name().into());
    }
}

/// What all the shards of a run have in common.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    /// The release that made it. Edge cases may differ between releases.
    pub version: String,
    pub kind: Kind,
    #[serde(flatten)]
    pub subject: Subject,
    pub from: Option<Number>,
    pub to: Option<Number>,
    /// How many inputs the whole run has.
    pub total: u64,
    #[serde(flatten)]
    pub seed: Seed,
    pub core: CoreName,
    pub rom_sha256: String,
    pub rom_name: Option<String>,
    /// Only for a survey.
    pub measured: Option<Measured>,
    /// Ends of the range that were typed, and that the image and the model read differently.
    #[serde(default)]
    pub misreadings: Vec<Misreading>,
    /// The names of all the functions that one command checked, if there were several.
    #[serde(default)]
    pub among: Vec<String>,
    /// The names of the programs on a tape, if the results are their hidden numbers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub programs: Vec<String>,
}

impl Run {
    /// A run with no seed.
    pub fn new(
        kind: Kind,
        subject: Subject,
        span: Option<Span>,
        total: u64,
        core: CoreName,
        image: &Image,
    ) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").into(),
            kind,
            subject,
            from: span.map(Span::first),
            to: span.map(Span::last),
            total,
            seed: Seed(None),
            core,
            rom_sha256: image.sha256(),
            rom_name: image.name().map(String::from),
            measured: None,
            misreadings: Vec::new(),
            among: Vec::new(),
            programs: Vec::new(),
        }
    }

    pub fn span(&self) -> Option<Span> {
        Span::new(self.from?, self.to?)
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

/// Whose results a survey measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Measured {
    Model,
    Rom,
}
