//! Lists with a JSON object on each line.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde_json::value::RawValue;

use super::cells::Cell;
use super::columns::{Wanted, listed};
use super::lines::Line;
use super::row::Row;
use crate::words::quoted;

/// Whether a list that starts with `first` is JSON lines. One JSON array cannot be streamed.
pub fn is_json(first: &Line) -> Result<bool> {
    let text = first.text.trim();
    let is_array = text
        .strip_prefix('[')
        .is_some_and(|rest| !rest.trim_start().starts_with(char::is_alphabetic));
    ensure!(
        !is_array,
        "{}: this is a JSON array, not a list; put one object on each line",
        first.place
    );
    Ok(text.starts_with('{'))
}

pub fn row(line: &Line, wanted: &Wanted) -> Result<Row> {
    let object: Option<BTreeMap<String, &RawValue>> = serde_json::from_str(&line.text).ok();
    let object = object.with_context(|| {
        format!("{} is not a JSON object; put a whole one on each line", quoted(&line.text))
    })?;
    // A number keeps its digits, so that it is rounded once.
    let cell = |value: &RawValue| match serde_json::from_str::<Option<String>>(value.get()) {
        Ok(text) => text.unwrap_or_default().trim().to_owned(),
        Err(_) => value.get().to_owned(),
    };
    let (keys, cells): (Vec<_>, Vec<_>) =
        object.into_iter().map(|(key, value)| (Cell::from(key), Cell::from(cell(value)))).unzip();
    let columns = wanted.find(&keys).with_context(|| {
        format!("there is no x among {}; pick the key with --column", listed(&keys))
    })??;
    Row::new(line, &columns, &cells, &mut Default::default())
}
