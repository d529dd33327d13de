//! `diff`: what a patch to a ROM has done.

mod text;

use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use serde::Serialize;

use crate::cli::changes::Changed;
use crate::cli::coverage::Omissions;
use crate::cli::files::Files;
use crate::cli::flags::{
    Against, CoreFlag, Machine, PlanFlags, PlotFlag, SubjectFlags, ThreadsFlag, read_image,
};
use crate::cli::interrupt::Interrupt;
use crate::cli::output::{Output, OutputFlags};
use crate::cli::{Status, note, note_fallbacks, progress};
use crate::differential::inputs::plan::{Plan, chunks};
use crate::differential::inputs::reader::Reader;
use crate::differential::inputs::window::Window;
use crate::differential::pipeline::in_order;
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::runs::diff::{Both, Changes, Example, mean_tstates};
use crate::differential::subject::Subject;
use crate::differential::tally::Tally;
use crate::explain::span::Span;
use crate::plot::bands::{Bands, Panel};
use crate::rom::layout::{Patch, patches};
use crate::rom::{Calculator, Image};
use crate::words::{counted, image_name};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin diff patched.rom
  spectrum-sin diff old.rom new.rom --plot errors.png
  spectrum-sin diff patched.rom --fn tan --from 0 --to 1 --samples 1e7";

const SAMPLES: NonZeroU64 = NonZeroU64::new(300_000).unwrap();
/// How many inputs of a function iz80 has time for, unless --samples asks for more.
const SLOW_SAMPLES: NonZeroU64 = NonZeroU64::new(1000).unwrap();
/// How many are tried in order to see whether it will be needed.
const PILOT: NonZeroU64 = NonZeroU64::new(128).unwrap();

/// Show what changed between two ROM images: bytes, results, accuracy and speed
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "spectrum-sin diff [OPTIONS] [OLD] NEW")]
#[command(mut_arg("function", |flag| SubjectFlags::or_all(flag).help("Only these: one name, or a list such as add,mul,lt [default: all]")))]
#[command(mut_arg("samples", |samples| samples.help(PlanFlags::samples_help(SAMPLES))))]
pub struct Diff {
    /// The old image and the new one. With one alone, the old is the published 48K ROM
    #[arg(required = true, num_args = 1..=2, value_name = "IMAGE")]
    images: Vec<PathBuf>,
    /// Which 16K page of NEW to use, counting from 0 [default: the one with a calculator]
    #[arg(long, value_name = "N")]
    page: Option<usize>,
    /// The same for OLD
    #[arg(long, value_name = "N")]
    old_page: Option<usize>,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    plan: PlanFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    plot: PlotFlag,
    #[command(flatten)]
    output: OutputFlags,
}

/// What was found for one function.
struct Found {
    subject: Subject,
    window: Window,
    changes: Changes,
    tstates: Both<Option<f64>>,
}

#[derive(Serialize)]
struct Record<'a> {
    #[serde(flatten)]
    subject: &'a Subject,
    checked: u64,
    differ: u64,
    better: u64,
    worse: u64,
    old_tstates: Option<f64>,
    new_tstates: Option<f64>,
    old_max_error_ulp: Option<f64>,
    new_max_error_ulp: Option<f64>,
    measured_from: f64,
    measured_to: f64,
    examples: &'a [Example],
    old_sha256: String,
    new_sha256: String,
    changed: Vec<Changed>,
    /// False if the run was interrupted, so that later functions have no record.
    complete: bool,
    on_used_machines: u64,
}

impl Diff {
    pub fn run(self, files: &mut Files, interrupt: &Interrupt) -> Result<Status> {
        let subjects = if self.subject.is_given() {
            self.subject.each(&Subject::ALL)?
        } else {
            Subject::ALL.into()
        };
        let paths = [self.images.iter().rev().nth(1), self.images.last()];
        ensure!(
            self.old_page.is_none() || paths[0].is_some(),
            "--old-page picks a page of OLD, and only NEW was given; use --page"
        );
        let pages = [(self.old_page, "--old-page"), (self.page, "--page")];
        let [old, new] = [0, 1].map(|side| match (paths[side], pages[side]) {
            (Some(path), (page, flag)) => read_image(path, page, flag, files)
                .with_context(|| format!("cannot use {}", path.display())),
            (None, _) => Ok(Image::published()),
        });
        let (images, span) = ([old?, new?], self.plan.span(&mut Reader::new(None))?);
        let (mut output, plot) = (self.output.open(files)?, self.plot.open(files)?);
        let names = [0, 1].map(|side| {
            let name = image_name(images[side].name(), &images[side].sha256());
            let page =
                (images[side].pages() > 1).then(|| format!(", page {}", images[side].page()));
            let page = page.unwrap_or_default();
            paths[side].map_or(name.clone(), |path| format!("{}{page}: {name}", path.display()))
        });
        for (image, side) in
            images.iter().zip(["old", "new"]).filter(|_| subjects.contains(&Subject::Typed))
        {
            Calculator::new(image)
                .parser_failure()
                .inspect(|failure| note(format_args!("{side}: {failure}")));
        }

        let (bar, mut found) = (progress::percentage(subjects.len() as u64), Vec::new());
        for subject in interrupt.ending(bar.wrap_iter(subjects.iter())) {
            found.extend(self.compare(subject.clone(), span, &images, interrupt)?);
        }
        drop(bar);
        note_fallbacks(found.iter().map(|found| found.changes.fallbacks).sum());

        let complete = found.len() == subjects.len();
        let all_agree = found.iter().all(|found| found.changes.all_agree());
        if complete {
            output.leave_out(Omissions::of_all(&subjects, all_agree));
            output.attach(plot.map(|plot| plot.draw(&picture(&found, &names))))?;
        } else {
            note(format_args!(
                "interrupted with {} of {} finished",
                found.len(),
                counted(subjects.len() as u64, "function")
            ));
            // What is finished goes to standard output, so that it replaces no file.
            output = Output::stdout(output.format);
        }
        let patches = patches(&images[0], &images[1]);
        let records =
            Vec::from_iter(found.iter().map(|found| found.record(&images, &patches, complete)));
        let [old, new] = paths.map(|path| path.cloned());
        let machine = Machine { image: images[1].clone(), typed: false, path: new };
        let flags = machine.flag() + &Against { image: images[0].clone(), path: old }.flag();
        output.last_words = text::advice(&found, &flags);
        output.records(&records, || {
            text::screen(&names, &images, &patches, &found, subjects.len())
        })?;
        Ok(match complete {
            true => Status::from_agreement(all_agree),
            false => Status::Interrupted,
        })
    }

    /// What has changed in `subject`, unless the run is interrupted before that is known.
    fn compare(
        &self,
        subject: Subject,
        span: Option<Span>,
        images: &Both<Image>,
        interrupt: &Interrupt,
    ) -> Result<Option<Found>> {
        let (window, core) =
            (Window::new(&subject, span), self.core.core.unwrap_or(CoreName::Lockstep));
        let sides = images.clone().map(|image| RomSide { image, entry: (&subject).into(), core });
        let (threads, mut tstates, mut slow) = (self.threads.count(), Vec::new(), 0);
        let pilot = Plan::sampled(subject.clone(), span, PILOT, 0);
        let measure = |side: &RomSide| {
            Ok((mean_tstates(&side.image, &subject, window), left_to_iz80(side, &pilot)))
        };
        in_order(
            threads,
            sides.iter().map(Ok),
            || measure,
            |(mean, left)| {
                tstates.push(mean);
                slow = left.max(slow);
                Ok(())
            },
        )?;
        let affordable =
            (SLOW_SAMPLES.get() * pilot.count).checked_div(slow).and_then(NonZeroU64::new);
        let plan = self.plan.plan(
            &subject,
            span,
            affordable.map_or(SAMPLES, |count| count.min(SAMPLES)),
        )?;

        let mut changes = Changes::default();
        let size = if slow > 0 {
            core.job_size().min(plan.count.div_ceil(4) as usize)
        } else {
            core.tally_job_size(plan.count)
        };
        let new_worker = || {
            let (mut runners, plan) = (sides.each_ref().map(RomSide::runner), &plan);
            move |indices| Ok(Changes::of(plan, window, indices, &mut runners)?)
        };
        in_order(
            threads,
            interrupt.ending(chunks(0..plan.count, size)).map(Ok),
            new_worker,
            |found| {
                changes.absorb(found);
                Ok(())
            },
        )?;
        let found = Found { subject, window, changes, tstates: [tstates[0], tstates[1]] };
        Ok((found.changes.checked == plan.count).then_some(found))
    }
}

/// How many of the inputs in a `pilot` run have to go to the slow core.
fn left_to_iz80(side: &RomSide, pilot: &Plan) -> u64 {
    if side.core == CoreName::Iz80 {
        return pilot.count;
    }
    let mut runner = side.runner();
    runner.run(&pilot.inputs(0..pilot.count));
    runner.take_audit().fallbacks
}

/// The functions that have changed, or all if none has.
fn picture<'a>(found: &'a [Found], names: &Both<String>) -> Bands<'a> {
    let is_same = found.iter().all(|found| found.changes.all_agree());
    let shown = found.iter().filter(|found| is_same || !found.changes.all_agree());
    let panels = shown.map(|Found { subject, window, changes, .. }| Panel {
        subject,
        window: *window,
        changes,
    });
    Bands { names: names.clone(), panels: panels.collect() }
}

impl Found {
    fn record<'a>(
        &'a self,
        [old, new]: &Both<Image>,
        patches: &'a [Patch],
        complete: bool,
    ) -> Record<'a> {
        let Changes { checked, differ, better, worse, ref examples, ref bands, .. } = self.changes;
        Record {
            subject: &self.subject,
            checked,
            differ,
            better,
            worse,
            old_tstates: self.tstates[0],
            new_tstates: self.tstates[1],
            old_max_error_ulp: bands[0].worst(),
            new_max_error_ulp: bands[1].worst(),
            measured_from: self.window.ends[0],
            measured_to: self.window.ends[1],
            examples,
            old_sha256: old.sha256(),
            new_sha256: new.sha256(),
            changed: patches.iter().map(Changed::from).collect(),
            complete,
            on_used_machines: self.changes.on_used_machines,
        }
    }
}
