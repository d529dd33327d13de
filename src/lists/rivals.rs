//! Columns that could be the user's results as well as the one chosen. To guess between them
//! might check the ROM against itself, so any such column stops the run.

use anyhow::{Result, bail};

use super::fields::is_ours;
use super::kind::Record;
use super::notation::is_number;
use crate::words::quoted;

/// The tool's columns that are not results.
const OURS: [&str; 6] = ["x", "x_bytes", "agree", "exact", "error_ulp", "tstates"];

/// The words in the names of columns that are plainly something else.
const BOOKKEEPING: &str = "id i n no nr index idx key line row seq case step count seed time \
    timestamp date year elapsed duration cycles sec seconds ms us µs ns name label note notes \
    comment comments remark remarks description unnamed input angle deg degrees rad radians \
    ulp ulps tolerance";

pub struct Rivals {
    chosen: String,
    /// Columns whose names leave it open, and which have been empty so far. In order.
    suspects: Vec<usize>,
}

impl Rivals {
    pub fn of(chosen: String) -> Self {
        Self { chosen, suspects: Vec::new() }
    }

    /// Looks at the columns that are not `taken`, in some `rows` that share a header.
    pub fn find(&mut self, rows: &[&Record], taken: &[Option<usize>]) -> Result<()> {
        let (names, chose_ours) = (&rows[0].header.names, is_ours(&self.chosen.to_lowercase()));
        let is_text_table = names.position("error_ulp").is_some();
        let is_suspect = |&at: &usize| match &*names.get(at).to_lowercase() {
            _ if taken.contains(&Some(at)) => false,
            "result" | "result_bytes" => chose_ours,
            "value" => chose_ours && !is_text_table,
            name => !(is_ours(name) || OURS.contains(&name) || is_bookkeeping(name, at)),
        };
        self.suspects = (0..names.len()).filter(is_suspect).collect();
        self.judge(rows)?;
        // A port that wrote nothing must not pass on the strength of the tool's own results.
        self.suspects.first().filter(|_| chose_ours).map_or(Ok(()), |&at| self.refuse(rows[0], at))
    }

    /// Refuses a suspect of whose cells half or more read as results, and clears one of text.
    ///
    /// A suspect with `result` in its name is never cleared, and one such cell is enough.
    pub fn judge(&mut self, rows: &[&Record]) -> Result<()> {
        if self.suspects.is_empty() {
            return Ok(());
        }
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        for index in (0..self.suspects.partition_point(|&at| at < width)).rev() {
            let at = self.suspects[index];
            let cells = rows.iter().filter_map(|row| row.cells.filled(at));
            let is_named = rows[0].header.names.get(at).to_lowercase().contains("result");
            match (cells.clone().count(), cells.filter(|cell| is_like_a_result(cell)).count()) {
                (all, results @ 1..) if is_named || 2 * results >= all => {
                    self.refuse(rows[0], at)?
                }
                (all, _) if all == 0 || is_named => {}
                _ => _ = self.suspects.remove(index),
            }
        }
        Ok(())
    }

    fn refuse(&self, row: &Record, at: usize) -> Result<()> {
        let (chosen, rival) = (quoted(&self.chosen), quoted(&row.header.title(at)));
        bail!("the results could be in {chosen} or in {rival}; say which with --result-column")
    }
}

/// A port that has gone wrong may well write `NaN`, which `f64` reads.
fn is_like_a_result(cell: &str) -> bool {
    let is_stop = ["error:", "fault:"].iter().any(|stop| cell.to_lowercase().starts_with(stop));
    is_number(cell) || is_stop || cell.parse::<f64>().is_ok()
}

/// A first column with no word in its name is an index, as pandas and R write it.
fn is_bookkeeping(name: &str, at: usize) -> bool {
    let words = Vec::from_iter(name.split(|c: char| !c.is_alphabetic()).filter(|w| !w.is_empty()));
    match words[..] {
        [] => at == 0 || name == "#",
        [.., "id"] | ["time", ..] => true,
        _ => words.iter().all(|&word| BOOKKEEPING.split(' ').any(|known| known == word)),
    }
}
