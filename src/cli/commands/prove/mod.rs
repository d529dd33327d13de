//! `prove`: the ROM equals the model, or another image, on every input, and on any machine.

mod explanation;
mod row;
mod text;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use crate::cli::coverage::Omissions;
use crate::cli::files::{Files, Staged};
use crate::cli::flags::{
    self, Against, AgainstFlag, JunitFlag, Machine, RomFlag, SubjectFlags, ThreadsFlag,
};
use crate::cli::interrupt::Interrupt;
use crate::cli::output::{Output, OutputFlags};
use crate::cli::{Status, note, progress};
use crate::differential::subject::Subject;
use crate::proof::{Claim, Progress, Prover, Question, Quirk, Quirks, Terms, Verdict};
use row::Row;

const EXAMPLES: &str = "\
Exit status: 0 if all are proved, 1 if any differs, and otherwise 3.

Examples:
  spectrum-sin prove
  spectrum-sin prove --fn all --junit proof.xml
  spectrum-sin prove --fn all --rom new.rom --against old.rom
  spectrum-sin prove --rom my.rom --except minus-65536";

/// Prove that the ROM equals the model, or another image, on every input
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("function", |flag| SubjectFlags::list_of(flag, &provable())))]
pub struct Prove {
    #[arg(long = "fn", id = "function", value_name = "FN", default_value = "sin")]
    #[arg(hide_default_value = true)]
    functions: Vec<String>,
    /// Leave out the inputs on which the model, or OLD, meets a quirk: minus-65536, underflow,
    /// product-ties or division-bit, or a list of them with commas
    #[arg(long, value_name = "KIND", value_parser = quirks)]
    except: Option<Quirks>,
    /// Whatever is not settled after this many seconds in all is undecided
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = flags::seconds)]
    time_limit: Duration,
    /// How many inputs to try first, which is the quickest way to most differences
    #[arg(long, value_name = "N", default_value = "8192", value_parser = count_or_zero)]
    samples: u64,
    /// Write each problem that the solver finds unsatisfiable, as DIMACS, for another to check
    #[arg(long, value_name = "FILE")]
    cnf: Option<PathBuf>,
    #[command(flatten)]
    rom: RomFlag,
    #[command(flatten)]
    against: AgainstFlag,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    junit: JunitFlag,
    #[command(flatten)]
    output: OutputFlags,
}

/// Every subject but the parser and PRINT.
fn provable() -> Vec<Subject> {
    Subject::ALL.into_iter().filter(|subject| Claim::about(subject).is_some()).collect()
}

/// What was asked, as the verdicts have to tell it.
struct Asked {
    machine: Machine,
    against: Option<Against>,
    except: Quirks,
}

impl Asked {
    /// What the other side is called in a table.
    fn reference_label(&self) -> &'static str {
        if self.against.is_some() { "against" } else { "native" }
    }

    /// What it is called in a sentence.
    fn reference(&self) -> &'static str {
        if self.against.is_some() { "the old image" } else { "the model" }
    }
}

/// Reads a list of quirks, with commas between them.
fn quirks(text: &str) -> Result<Quirks> {
    let known = Quirk::ALL.map(Quirk::name).join(", ");
    let quirk = |name: &str| match &*name.trim().to_lowercase() {
        "addition-rounding" => bail!(
            "addition-rounding cannot be left out, because nearly every sum inside a function meets \
            it, and next to nothing would be proved; diff shows what a new way of rounding does"
        ),
        "parser-drift" => {
            bail!("parser-drift is a quirk of the parser, which is outside the proof in any case")
        }
        name => Quirk::ALL
            .into_iter()
            .find(|quirk| quirk.name() == name)
            .with_context(|| format!("{name:?} is not a quirk that can be left out; give {known}")),
    };
    text.split(',').map(quirk).collect()
}

fn count_or_zero(text: &str) -> Result<u64> {
    if text == "0" { Ok(0) } else { Ok(flags::count(text)?.get()) }
}

impl Prove {
    pub fn run(self, files: &mut Files, interrupt: &Interrupt) -> Result<Status> {
        let started = Instant::now();
        let subjects = SubjectFlags::named(&self.functions, &provable())?;
        let claims = Vec::from_iter(subjects.iter().filter_map(Claim::about));
        let machine =
            Machine { image: self.rom.image(files)?, typed: false, path: self.rom.rom.clone() };
        let (against, except) = (self.against.open(files)?, self.except.unwrap_or_default());
        let asked = Asked { machine, against, except };
        let (mut output, junit) = (self.output.open(files)?, self.junit.open(files)?);
        let cnf = files.create_if(self.cnf.as_deref())?.map(|file| Arc::new(Mutex::new(Ok(file))));

        let export =
            cnf.clone().map(|file| Box::new(move |problem: String| add_to(&file, &problem)) as _);
        let is_interrupted = Box::new(interrupt.watcher());
        let terms = Terms {
            deadline: started + self.time_limit,
            is_interrupted,
            export,
            shapes: Default::default(),
        };
        let bar = progress::percentage(0);
        let show = |progress| match progress {
            Progress::More(count) => bar.inc_length(count),
            Progress::Done(count) => bar.inc(count),
        };
        let against = asked.against.as_ref().map(|against| &against.image);
        let question = Question { image: &asked.machine.image, against, except };
        let verdicts = Prover::new(question, terms, self.threads.count(), &show)
            .verdicts(&claims, self.samples)?;
        drop(bar);

        let status = if interrupt.is_requested() { Status::Interrupted } else { status(&verdicts) };
        let rows = claims.iter().zip(verdicts);
        let rows = Vec::from_iter(rows.map(|(&claim, verdict)| Row::new(claim, verdict, &asked)));
        let text = text::screen(&rows, &asked);
        if status == Status::Interrupted {
            note(format_args!("interrupted, so whatever was not finished is undecided"));
            // What is finished goes to standard output, so that it replaces no file.
            output = Output::stdout(output.format);
        } else {
            output.attach(cnf.map(written))?;
            let suite = || text::suite(&rows, &asked, &text, started.elapsed());
            output.attach(junit.map(|junit| junit.write(&[suite()])))?;
        }
        let is_all = subjects.len() == provable().len();
        output.leave_out(is_all.then(|| Omissions::new(&subjects, status == Status::Agree)));
        output.records(&rows, || text)?;
        Ok(status)
    }
}

fn status(verdicts: &[Verdict]) -> Status {
    match () {
        _ if verdicts.iter().any(|it| matches!(it, Verdict::Differs(_))) => Status::Differ,
        _ if verdicts.iter().all(|it| matches!(it, Verdict::Proved(_))) => Status::Agree,
        _ => Status::Undecided,
    }
}

/// Adds `text` to the file. The first failure to write is kept for [`written`] to report.
fn add_to(file: &Mutex<Result<Staged>>, text: &str) {
    let file = &mut *file.lock().unwrap_or_else(PoisonError::into_inner);
    if let Ok(Err(error)) = file.as_mut().map(|file| file.write(text.as_bytes())) {
        *file = Err(error);
    }
}

fn written(file: Arc<Mutex<Result<Staged>>>) -> Result<Staged> {
    let file = Arc::into_inner(file).context("the solver is still writing")?;
    file.into_inner().unwrap_or_else(PoisonError::into_inner)
}
