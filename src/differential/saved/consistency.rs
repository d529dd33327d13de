//! What must hold between the keys of a summary. One that has been edited or damaged might
//! otherwise pass off a failed run as a good one.

use anyhow::{Result, ensure};

use super::{Kind, Summary};
use crate::Number;
use crate::differential::histogram::Histogram;
use crate::differential::inputs::plan::inputs_in;
use crate::differential::runs::findings::{Closeness, Findings, MAX_EXAMPLES, MAX_LINES, Side};
use crate::differential::runs::survey::{Errors, Worst};
use crate::differential::stretch::Stretch;
use crate::explain::span::Span;

/// Findings that can be checked against themselves and their run.
pub trait Consistent: Sized {
    fn check(summary: &Summary<Self>) -> Result<()>;
}

impl<T: Consistent> Summary<T> {
    pub fn check(&self) -> Result<()> {
        let (run, span) = (&self.run, self.run.span());
        ensure!(run.total > 0, "its total is 0");
        ensure!(u64::from(self.shard.count) <= run.total, "it has more shards than inputs");
        ensure!(
            span.is_some() || (run.from, run.to) == (None, None),
            "its from and to are no range"
        );
        let values = span.and_then(|span| inputs_in(&run.subject, span));
        ensure!(
            run.among.is_empty() || run.among.iter().any(|name| name == run.subject.name()),
            "its function is not among its run's"
        );
        let (fits, is_seeded) = match run.kind {
            Kind::VerifyExhaustive | Kind::Survey => (values == Some(run.total), false),
            Kind::VerifySampled => (values.is_none_or(|values| values > run.total), true),
            Kind::VerifyResults => (values.is_none(), false),
        };
        ensure!(fits, "its total of {} does not fit its range", run.total);
        ensure!(run.seed.0.is_some() == is_seeded, "its seed does not fit its kind");
        T::check(self)
    }

    /// Whether `x` can be one of this shard's inputs.
    fn covers(&self, x: Number) -> bool {
        let share = self.shard.of(self.run.total);
        let part = |span: Span| match self.run.kind {
            Kind::VerifySampled => Some(span),
            _ if self.run.subject.takes_pairs() => Some(span),
            _ => Span::new(span.get(share.start), span.get(share.end - 1)),
        };
        self.run.span().and_then(part).is_none_or(|span| span.contains(x))
    }
}

impl Consistent for Findings {
    fn check(summary: &Summary<Self>) -> Result<()> {
        let found = &summary.findings;
        for (key, count) in [
            ("mismatches", found.mismatches),
            ("edge_cases", found.edge_cases),
            ("on_used_machines", found.on_used_machines),
            ("fallbacks", found.fallbacks),
        ] {
            ensure!(count <= found.checked, "it has {count} {key} in {} inputs", found.checked);
        }
        for (key, count, examples) in [
            ("mismatches", found.mismatches, &found.examples),
            ("core_disagreements", found.core_disagreements, &found.core_examples),
        ] {
            let shown = examples.len() as u64;
            let is_due = shown == count.min(MAX_EXAMPLES as u64);
            ensure!(is_due, "it has {count} {key} but {shown} examples of them");
        }
        for example in found.examples.iter().chain(&found.core_examples) {
            let x = &example.input;
            ensure!(
                x.numbers().iter().all(|&x| summary.covers(x)),
                "its example at {x} is outside its range"
            );
            if let Side::Model { native_bytes: other, .. }
            | Side::Vector { native_bytes: other }
            | Side::Lockstep { lockstep_bytes: other } = &example.side
            {
                ensure!(*other != example.rom_bytes, "its example at {x} shows no difference");
            }
        }
        let sorted = found.kinds.values().copied().fold(0, u64::saturating_add);
        let has_kinds = found.examples.iter().any(|example| example.kind.is_some());
        ensure!(
            sorted == if has_kinds { found.mismatches } else { 0 },
            "its kinds do not sum to its mismatches"
        );
        let is_of_results = summary.run.kind == Kind::VerifyResults;
        ensure!(found.closeness.is_some() == is_of_results, "its keys do not fit its kind");
        found.closeness.as_ref().map_or(Ok(()), |closeness| check_closeness(closeness, found))
    }
}

fn check_closeness(closeness: &Closeness, found: &Findings) -> Result<()> {
    let others = found.checked.checked_sub(closeness.identical);
    let is_tolerant = closeness.tolerance_ulp.is_some();
    ensure!(
        others.is_some_and(|n| found.mismatches == n || is_tolerant && found.mismatches < n),
        "{} identical and {} mismatches do not make {} checked",
        closeness.identical,
        found.mismatches,
        found.checked
    );
    ensure!(
        Some(closeness.differences.total()) <= others,
        "its histogram has more differences than there are results that differ"
    );
    ensure!(
        closeness.mismatch_lines.len() as u64 == found.mismatches.min(MAX_LINES as u64),
        "it has {} mismatches but {} mismatch_lines",
        found.mismatches,
        closeness.mismatch_lines.len()
    );
    ensure!(
        found.mismatches > 0 || closeness.max_difference_ulp <= closeness.tolerance_ulp,
        "it has no mismatches but a difference above its tolerance"
    );
    check_largest("max_difference_ulp", closeness.max_difference_ulp, &closeness.differences)
}

impl Consistent for Errors {
    fn check(summary: &Summary<Self>) -> Result<()> {
        let found = &summary.findings;
        let (count, measured) = (found.count, found.histogram.total());
        let numbers = measured.saturating_add(found.unmeasured);
        let all = numbers.saturating_add(found.reports).saturating_add(found.faults);
        ensure!(
            all == count,
            "its histogram and other counts sum to {all}, not its count of {count}"
        );
        ensure!(found.above_one <= numbers, "it has more above_one than results");
        ensure!(
            found.correctly_rounded == found.histogram.under_half(),
            "its correctly_rounded is not what its histogram says"
        );
        let shares = [found.correctly_rounded_share, found.histogram.share_under_half()];
        let [said, due] = shares.map(|share| share.unwrap_or(-1.0));
        ensure!(
            (said - due).abs() < 1e-9,
            "its correctly_rounded_share is not what its histogram says"
        );

        let Worst { max_error_ulp, max_error_at, native_bytes, rom_bytes } = found.worst;
        let parts = [max_error_at.is_some(), native_bytes.is_some(), rom_bytes.is_some()];
        ensure!(parts == [measured > 0; 3], "its worst case lacks a key, or has no place");
        ensure!(
            max_error_at.is_none_or(|x| summary.covers(x)),
            "its max_error_at is outside its range"
        );
        check_largest("max_error_ulp", max_error_ulp, &found.histogram)?;
        check_stretches(found)
    }
}

fn check_stretches(found: &Errors) -> Result<()> {
    let sum = |of: fn(&Stretch) -> u64| found.stretches.iter().map(of).fold(0, u64::saturating_add);
    let worst = found.stretches.iter().filter_map(|stretch| stretch.max_error_ulp).reduce(f64::max);
    let along = (sum(|part| part.count), sum(|part| part.correctly_rounded), worst);
    let agree = along == (found.count, found.correctly_rounded, found.worst.max_error_ulp);
    ensure!(found.stretches.is_empty() || agree, "its stretches do not add up to its other keys");
    Ok(())
}

fn check_largest(key: &str, largest: Option<f64>, histogram: &Histogram) -> Result<()> {
    let last = histogram.bins().filter(|bin| bin.count > 0).last();
    let fits = match (largest, last) {
        (Some(size), Some(bin)) => bin.from <= size && bin.to.is_none_or(|to| size < to),
        (largest, last) => largest.is_none() && last.is_none(),
    };
    ensure!(fits, "its {key} is not in the last bin of its histogram");
    Ok(())
}
