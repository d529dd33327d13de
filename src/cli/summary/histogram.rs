//! A histogram as text.

use std::fmt::Write;

use crate::cli::text::QUIET;
use crate::differential::histogram::Histogram;
use crate::words::grouped;

/// The length of the longest bar.
const BAR: f64 = 32.0;

/// A line for each bin that has anything in it.
pub fn bars(quantity: &str, histogram: &Histogram) -> String {
    let Some(most) = histogram.bins().map(|bin| bin.count).max() else { return String::new() };
    let mut text = format!(
        "\n  {QUIET}{:<17} {:>15} {:>8}{QUIET:#}\n",
        format!("{quantity} in ulp"),
        "count",
        "share"
    );
    for bin in histogram.bins().filter(|bin| bin.count > 0) {
        let share = 100.0 * bin.count as f64 / histogram.total() as f64;
        let bar = "█".repeat((BAR * bin.count as f64 / most as f64).round() as usize);
        let line = format!("  {:<17} {:>15} {share:>7.3}%  {bar}", bin.label(), grouped(bin.count));
        let _ = writeln!(text, "{}", line.trim_end());
    }
    text
}
