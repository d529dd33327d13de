//! Summaries read back from the JSON that any release has saved.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{FORMAT_VERSION, Kind, Measured, Run, Summary};

const NOT_A_REPORT: &str = "it is not a report; save one with --format json from verify or survey";

/// A summary whose findings are still to be read, since their type depends on its run.
#[derive(Clone)]
pub struct Opened {
    /// Of its file.
    pub name: String,
    pub run: Run,
    json: Value,
}

impl Opened {
    /// The summaries in `text`, which may have several or be laid out over many lines.
    pub fn all_in(name: &str, text: &str) -> Result<Vec<Self>> {
        ensure!(!text.trim().is_empty(), "{name} is empty; run its shard again");
        let not_a_report = || format!("{name}: {NOT_A_REPORT}");
        let summaries = serde_json::Deserializer::from_str(text).into_iter().map(|json| {
            let json: Value = json.with_context(not_a_report)?;
            let version = json["format_version"].as_u64().with_context(not_a_report)?;
            ensure!(
                version == u64::from(FORMAT_VERSION),
                "{name} has format version {version}, and this release reads version \
                {FORMAT_VERSION}; upgrade spectrum-sin"
            );
            let mut run = Run::deserialize(&json).with_context(|| damaged(name))?;
            // A survey that does not say what it measured is of the model, whatever its image.
            if run.kind == Kind::Survey {
                run.measured.get_or_insert(Measured::Model);
            }
            Ok(Self { name: name.into(), run, json })
        });
        summaries.collect()
    }

    pub fn read<T: DeserializeOwned>(self) -> Result<(String, Summary<T>)> {
        let summary = serde_json::from_value(self.json).with_context(|| damaged(&self.name))?;
        Ok((self.name, Summary { run: self.run, ..summary }))
    }
}

fn damaged(name: &str) -> String {
    format!("{name} is damaged")
}
