//! Further columns that claim to hold a row's result, such as `result` beside `result_bytes`.
//!
//! Each is checked as well as the chosen column, so that a right one cannot vouch for a wrong one.

use super::batch::{Batch, KeptClaim};
use super::kind::Record;
use super::notation::Notation;

/// The names that a user gives to results. They always claim to be results.
const USERS: [&str; 3] = ["result", "result_bytes", "printed"];
/// This tool's columns for each side. Beside a user's results they are only there for reference.
const ROM: [&str; 2] = ["rom", "rom_bytes"];
const NATIVE: [&str; 2] = ["native", "native_bytes"];

pub struct Claims {
    /// Whether the chosen column is one of [`ROM`] or [`NATIVE`], as when our own rows read back.
    is_reading_ours: bool,
    /// How a column is written, before anything has been learnt of it.
    blank: Notation,
    columns: Vec<(usize, String, Notation)>,
    /// Where our rows say whether the ROM and the model agreed.
    agree: Option<usize>,
}

impl Claims {
    pub fn beside(chosen: &str, blank: Notation) -> Self {
        let is_reading_ours = [ROM, NATIVE].as_flattened().contains(&&*chosen.to_lowercase());
        Self { is_reading_ours, blank, columns: Vec::new(), agree: None }
    }

    /// Finds them among the columns that are not `taken`, in some `rows` that share a header.
    pub fn find(&mut self, rows: &[&Record], taken: &[Option<usize>]) {
        let names = &rows[0].header.names;
        // The text format of `sweep` calls the result's decimal `value`.
        let is_text_table = names.position("error_ulp").is_some();
        let claims = |name: &str| {
            let is_ours = [ROM, NATIVE].as_flattened().contains(&name);
            USERS.contains(&name)
                || self.is_reading_ours && (is_ours || name == "value" && is_text_table)
        };
        let found = names.iter().map(str::to_lowercase).enumerate();
        let found = found.filter(|(at, name)| !taken.contains(&Some(*at)) && claims(name));
        let columns = found.map(|(at, name)| {
            let mut notation = self.blank.clone();
            let cells = Vec::from_iter(rows.iter().filter_map(|row| row.cells.filled(at)));
            notation.preview(&name, &cells);
            (at, name, notation)
        });
        (self.columns, self.agree) = (columns.collect(), names.position("agree"));
    }

    /// What the filled ones say in `record`.
    pub fn read(&mut self, record: &Record, is_text: bool, batch: &mut Batch) -> Vec<KeptClaim> {
        // A row made on another image may say itself that the model's result is not the ROM's.
        let agree = self.agree.map(|at| record.cells.get(at));
        let is_disowned = |name: &str| {
            NATIVE.contains(&name) && agree.is_some_and(|cell| cell.eq_ignore_ascii_case("false"))
        };
        let columns = self.columns.iter_mut().filter(|(_, name, _)| !is_disowned(name));
        let claims = columns.filter_map(|(at, name, notation)| {
            let cell = record.cells.filled(*at)?;
            Some(batch.claim(Some(name), cell, notation.read(cell, is_text)))
        });
        claims.collect()
    }
}
