//! `verify --results`: someone's list in place of the model.

use std::num::NonZeroU64;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};

use super::expect::Expected;
use super::{Timed, Verify, among};
use crate::cli::files::Source;
use crate::cli::flags::{ListFlags, Machine};
use crate::cli::interrupt::Interrupt;
use crate::cli::{complain, progress};
use crate::differential::inputs::shard::Shard;
use crate::differential::pipeline::in_order;
use crate::differential::runner::CoreName;
use crate::differential::runs::findings::{Closeness, Findings};
use crate::differential::runs::results::Terms;
use crate::differential::saved::{Kind, Run, Summary};
use crate::differential::subject::Subject;
use crate::differential::tally::Tally;
use crate::lists::{Batch, Wanted};

/// The most rows in a batch, as a multiple of the core's job size. Larger batches would take more
/// memory and gain little speed.
const LARGEST_BATCH: usize = 8;

/// What is known of a list so far, which an interrupt does not lose.
struct Progress {
    core: CoreName,
    result_column: Option<String>,
    /// For each of the subjects in the terms.
    findings: Vec<Findings>,
    expected: Option<Expected>,
}

impl Progress {
    fn rows(&self) -> u64 {
        self.findings.iter().map(Findings::count).sum()
    }

    /// Refuses a list that lacks inputs, or has too many. `asked` is whether `--fn` was given.
    ///
    /// A mismatch outranks a list that stops short, so in that case the lack is only mentioned.
    fn check_extent(&self, name: &str, subjects: &[Subject], asked: bool) -> Result<()> {
        let missing = subjects.iter().zip(&self.findings).find(|(_, found)| found.checked == 0);
        let missing = missing.filter(|_| asked).map(|(subject, _)| {
            anyhow!(
                "{name} has no rows for {}; drop --fn all, or the list in --fn, to check the \
                functions that it has",
                subject.name()
            )
        });
        let unexpected = self.expected.as_ref().and_then(|count| count.check(name, subjects).err());
        let Some(error) = unexpected.or(missing) else { return Ok(()) };
        let is_short = self.expected.as_ref().is_some_and(|expected| !expected.is_exceeded());
        ensure!(is_short && !self.findings.iter().all(Findings::all_agree), error);
        complain(&error);
        Ok(())
    }
}

impl Verify {
    pub(super) fn check_results(
        &self,
        Source { name, bytes }: Source,
        asked: Vec<Subject>,
        machine: &Machine,
        interrupt: &Interrupt,
    ) -> Result<Vec<Timed>> {
        let (started, is_open) = (Instant::now(), !self.subject.is_given());
        let terms = Terms {
            default: asked.first().filter(|_| asked.len() == 1).cloned(),
            subjects: if is_open { Subject::ALL.into() } else { asked },
            tolerance: self.tolerance,
            printed: self.printed,
        };
        ensure!(
            self.tolerance.is_none() || terms.default != Some(Subject::Print),
            "the results of --fn print are text, which has no last place; drop --tolerance"
        );
        let mut so_far = Progress {
            core: CoreName::Iz80,
            result_column: None,
            findings: vec![Findings::default(); terms.subjects.len()],
            expected: self.expect.map(|count| Expected::new(count, &terms.subjects)),
        };
        let outcome =
            self.read_list(Source { name: name.clone(), bytes }, &terms, machine, &mut so_far);

        // A list that has been cut off may well seem wrong.
        let (is_complete, rows) = (!interrupt.is_requested(), so_far.rows());
        if is_complete {
            outcome?;
            so_far.check_extent(&name, &terms.subjects, !is_open)?;
        }
        let mut found = Vec::from_iter(terms.subjects.into_iter().zip(so_far.findings));
        let is_default =
            |subject: &Subject| terms.default.as_ref().is_none_or(|default| default == subject);
        found.retain(|(subject, found)| found.checked > 0 || rows == 0 && is_default(subject));

        let among = among(&Vec::from_iter(found.iter().map(|(subject, _)| subject.clone())));
        let summaries = found.into_iter().map(|(subject, mut findings)| {
            findings.closeness = Some(Closeness {
                file: name.clone(),
                tolerance_ulp: self.tolerance,
                result_column: so_far.result_column.clone(),
                printed: self.printed,
                ..findings.closeness.unwrap_or_default()
            });
            let run = Run::new(
                Kind::VerifyResults,
                subject,
                None,
                findings.checked,
                so_far.core,
                &machine.image,
            );
            let time = started.elapsed().mul_f64(findings.checked as f64 / rows.max(1) as f64);
            (
                Summary::new(
                    Run { among: among.clone(), ..run },
                    Shard::WHOLE,
                    is_complete,
                    findings,
                ),
                time,
            )
        });
        Ok(summaries.collect())
    }

    fn read_list(
        &self,
        source: Source,
        terms: &Terms,
        machine: &Machine,
        so_far: &mut Progress,
    ) -> Result<()> {
        let wanted = Wanted {
            has_y: terms.default.as_ref().is_some_and(Subject::takes_pairs),
            lacks_function: !self.subject.is_given() || terms.default.is_none(),
            has_results: true,
            is_printed: self.printed || terms.default == Some(Subject::Print),
            result: self.result_column.clone(),
            ..Wanted::default()
        };
        let mut list = self.list.open(source, wanted)?;
        let side = self.core.rom_side(&terms.subjects[0], machine, list.rows_in_sight);
        (so_far.core, so_far.result_column) = (side.core, Some(list.result_column()));
        let new_worker = || {
            let (mut reader, mut runner) = (machine.reader(), side.runner());
            move |rows: Batch| terms.check(&rows, &mut reader, &mut runner)
        };
        let bar = progress::bar(self.expect.map(NonZeroU64::get));
        let jobs = list.batches(side.core.job_size(), LARGEST_BATCH * side.core.job_size());
        in_order(self.long_run.threads.count(), jobs, new_worker, |found| {
            so_far.expected.iter_mut().for_each(|expected| expected.add(&found));
            for (findings, next) in so_far.findings.iter_mut().zip(found) {
                findings.absorb(next.findings);
            }
            bar.set_position(so_far.rows());
            Ok(())
        })?;
        drop(bar);
        ListFlags::tell(&mut list);
        Ok(())
    }
}
