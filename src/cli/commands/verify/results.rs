//! `verify --results`: someone's list in place of the model.

use std::num::NonZeroU64;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

use super::{Timed, Verify, among};
use crate::cli::files::Source;
use crate::cli::flags::{ListFlags, Machine};
use crate::cli::interrupt::Interrupt;
use crate::cli::progress;
use crate::differential::inputs::shard::Shard;
use crate::differential::pipeline::in_order;
use crate::differential::runner::CoreName;
use crate::differential::runs::findings::{Closeness, Findings};
use crate::differential::runs::results::Terms;
use crate::differential::saved::{Kind, Run, Summary};
use crate::differential::subject::Subject;
use crate::differential::tally::Tally;
use crate::lists::{Row, Wanted};
use crate::words::{counted, grouped};

/// What is known of a list so far, which an interrupt does not lose.
struct Progress {
    core: CoreName,
    result_column: Option<String>,
    /// For each of the subjects in the terms.
    findings: Vec<Findings>,
}

impl Progress {
    fn rows(&self) -> u64 {
        self.findings.iter().map(Findings::count).sum()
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
        let findings = vec![Findings::default(); terms.subjects.len()];
        let mut so_far = Progress { core: CoreName::Iz80, result_column: None, findings };
        let bytes = Box::new(interrupt.ending_text(bytes).context("cannot start a thread")?);
        let outcome =
            self.read_list(Source { name: name.clone(), bytes }, &terms, machine, &mut so_far);

        // A list that has been cut off may well seem wrong.
        let (is_complete, rows) = (!interrupt.is_requested(), so_far.rows());
        let mut found = Vec::from_iter(terms.subjects.into_iter().zip(so_far.findings));
        if is_complete {
            outcome?;
            let expected = self.expect.map_or(rows, NonZeroU64::get);
            ensure!(
                rows == expected,
                "{name} has {}, and --expect is {}; check the program that wrote it",
                counted(rows, "row"),
                grouped(expected)
            );
            if let Some((missing, _)) =
                found.iter().find(|(_, found)| !is_open && found.checked == 0)
            {
                bail!(
                    "{name} has no rows for {}; drop --fn all to check those that it has",
                    missing.name()
                );
            }
        }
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
            move |rows: Vec<Row>| terms.check(&rows, &mut reader, &mut runner)
        };
        let (bar, jobs) =
            (progress::bar(self.expect.map(NonZeroU64::get)), list.batches(side.core.job_size()));
        in_order(self.long_run.threads.count(), jobs, new_worker, |found| {
            so_far
                .findings
                .iter_mut()
                .zip(found)
                .for_each(|(findings, next)| findings.absorb(next));
            bar.set_position(so_far.rows());
            Ok(())
        })?;
        drop(bar);
        ListFlags::tell(&mut list);
        Ok(())
    }
}
