//! `prove`: the model equals the ROM on every input.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use serde::Serialize;

use crate::Number;
use crate::cli::files::{Files, Staged};
use crate::cli::flags::{self, JunitFlag, Machine, RomFlag, SubjectFlags, ThreadsFlag};
use crate::cli::junit::{Case, Suite};
use crate::cli::output::OutputFlags;
use crate::cli::summary::image_field;
use crate::cli::text::{BAD, GOOD, HEADING, QUIET, field, indented, printable};
use crate::cli::{Status, progress};
use crate::differential::subject::{Reply, Subject};
use crate::proof::{Claim, Progress, Prover, Terms, Verdict};

const EXAMPLES: &str = "\
Exit status: 0 if all are proved, 1 if any differs, and otherwise 3.

Examples:
  spectrum-sin prove
  spectrum-sin prove --fn all --junit proof.xml
  spectrum-sin prove --fn tan --rom my.rom --time-limit 120";

const OUTSIDE: &str = "The parser and PRINT are outside the proof; verify --fn all tests them.";

/// Prove that the model equals the ROM on every input, or find one where it does not
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Prove {
    /// A function or an operator
    #[arg(long = "fn", value_name = "FN", default_value = "sin", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(claims().map(|claim| claim.subject().name()).chain(["all"])))]
    function: String,
    /// Whatever is not settled after this many seconds in all is undecided
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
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
    threads: ThreadsFlag,
    #[command(flatten)]
    junit: JunitFlag,
    #[command(flatten)]
    output: OutputFlags,
}

fn claims() -> impl Iterator<Item = Claim> {
    Subject::ALL.into_iter().filter_map(|subject| Claim::about(&subject))
}

fn seconds(text: &str) -> Result<Duration> {
    let seconds: f64 = text.parse().unwrap_or(f64::NAN);
    ensure!(seconds > 0.0 && seconds <= 1e9, "give a number of seconds above 0, as in 60");
    Ok(Duration::from_secs_f64(seconds))
}

fn count_or_zero(text: &str) -> Result<u64> {
    if text == "0" { Ok(0) } else { Ok(flags::count(text)?.get()) }
}

#[derive(Serialize)]
struct Row {
    function: &'static str,
    verdict: &'static str,
    rom_sha256: String,
    counterexample: Option<Counterexample>,
    /// Why it is undecided, or that only an operation inside it is shown to differ.
    reason: Option<String>,
}

#[derive(Serialize)]
struct Counterexample {
    function: &'static str,
    x_bytes: Option<Number>,
    y_bytes: Option<Number>,
    rom_bytes: Reply,
    native_bytes: Reply,
    reproduce: String,
}

impl Prove {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let started = Instant::now();
        let is_asked = |claim: &Claim| {
            ["all", claim.subject().name()]
                .iter()
                .any(|name| name.eq_ignore_ascii_case(&self.function))
        };
        let claims = Vec::from_iter(claims().filter(is_asked));
        let machine =
            Machine { image: self.rom.image(files)?, typed: false, path: self.rom.rom.clone() };
        let (mut output, junit) = (self.output.open(files)?, self.junit.open(files)?);
        let cnf = files.create_if(self.cnf.as_deref())?.map(|file| Arc::new(Mutex::new(Ok(file))));

        let export =
            cnf.clone().map(|file| Box::new(move |problem: String| add_to(&file, &problem)) as _);
        let bar = progress::percentage(0);
        let show = |progress| match progress {
            Progress::More(count) => bar.inc_length(count),
            Progress::Done(count) => bar.inc(count),
        };
        let terms = Terms { deadline: started + self.time_limit, export };
        let verdicts = Prover::new(&machine.image, terms, self.threads.count(), &show)
            .verdicts(&claims, self.samples)?;
        drop(bar);

        let status = match () {
            _ if verdicts.iter().any(|verdict| matches!(verdict, Verdict::Differs(_))) => {
                Status::Differ
            }
            _ if verdicts.iter().all(|verdict| matches!(verdict, Verdict::Proved)) => Status::Agree,
            _ => Status::Undecided,
        };
        let rows = Vec::from_iter(
            claims.iter().zip(verdicts).map(|(&claim, verdict)| Row::new(claim, verdict, &machine)),
        );
        let text = text(&claims, &rows, &machine);
        let cnf = cnf.map(|file| {
            Arc::into_inner(file)
                .context("the solver is still writing")?
                .into_inner()
                .unwrap_or_else(PoisonError::into_inner)
        });
        output.attach(cnf)?;
        output.attach(junit.map(|junit| junit.write(&[suite(&rows, &text, started.elapsed())])))?;
        output.records(&rows, || text)?;
        Ok(status)
    }
}

/// The first failure to write is kept for the end.
fn add_to(file: &Mutex<Result<Staged>>, text: &str) {
    let file = &mut *file.lock().unwrap_or_else(PoisonError::into_inner);
    if let Ok(Err(error)) = file.as_mut().map(|file| file.write(text.as_bytes())) {
        *file = Err(error);
    }
}

impl Row {
    fn new(claim: Claim, verdict: Verdict, machine: &Machine) -> Self {
        let (verdict, counterexample, reason) = match verdict {
            Verdict::Proved => ("proved", None, None),
            Verdict::Undecided(reason) => ("undecided", None, Some(reason.to_string())),
            Verdict::Differs(found) => {
                let (asked, subject) = (claim.subject(), found.claim.subject());
                let reason = (subject != asked).then(|| {
                    format!("no input to {asked} itself was found; what is shown to differ is {subject}, which it uses")
                });
                let counterexample = Counterexample {
                    function: subject.name(),
                    x_bytes: found.input.x_bytes(),
                    y_bytes: found.input.y_bytes(),
                    rom_bytes: found.rom,
                    native_bytes: found.native,
                    reproduce: format!(
                        "spectrum-sin eval {}{}{}",
                        found.input,
                        SubjectFlags::flag(&subject),
                        machine.flag()
                    ),
                };
                ("differs", Some(counterexample), reason)
            }
        };
        Self {
            function: claim.subject().name(),
            verdict,
            rom_sha256: machine.image.sha256(),
            counterexample,
            reason,
        }
    }

    /// What there is to say besides the verdict, if it is not proved.
    fn details(&self) -> Vec<String> {
        let found = self.counterexample.iter().flat_map(|found| {
            [
                format!("ROM {}, native {}", found.rom_bytes, found.native_bytes),
                printable(&found.reproduce),
            ]
        });
        self.reason.iter().cloned().chain(found).collect()
    }
}

fn text(claims: &[Claim], rows: &[Row], machine: &Machine) -> String {
    let mut text = format!(
        "{HEADING}The ROM against the native model, on every well-formed input{HEADING:#}\n"
    );
    text += &image_field(machine.image.name(), &machine.image.sha256());
    for (claim, row) in claims.iter().zip(rows) {
        let (verdict, details) = (row.verdict, row.details());
        let inputs = if claim.arity() == 1 { "all 1.1e12 inputs" } else { "all 1.2e24 pairs" };
        text += &match details.split_first() {
            None => field(row.function, format!("{GOOD}{verdict}{GOOD:#} for {inputs}")),
            Some((first, _)) => field(row.function, format!("{BAD}{verdict}{BAD:#}: {first}")),
        };
        // A command is left whole, to be copied.
        text.extend(details.iter().skip(1).map(|detail| format!("{:13}{detail}\n", "")));
    }
    text + &format!("\n{QUIET}{}{QUIET:#}\n", indented(OUTSIDE).trim_end())
}

/// An undecided claim fails, since it has not been checked.
fn suite(rows: &[Row], text: &str, time: Duration) -> Suite {
    let case = |row: &Row| Case {
        name: format!("{}: the ROM equals the model on every input", row.function.to_uppercase()),
        failure: (row.verdict != "proved")
            .then(|| format!("{}: {}", row.verdict, row.details().join("; "))),
    };
    Suite {
        name: "prove".into(),
        class: "spectrum-sin.prove".into(),
        time,
        properties: rows.iter().take(1).map(|row| ("rom_sha256", row.rom_sha256.clone())).collect(),
        cases: rows.iter().map(case).collect(),
        text: anstream::adapter::strip_str(text).to_string(),
    }
}
