//! `compare`: the Spectrum's sine among its peers.

mod points;
mod range;

use std::num::NonZeroU64;

use anyhow::{Result, ensure};
use clap::builder::Resettable::Reset;

use crate::Function;
use crate::approx::methods::{Arithmetic, FAMILIES, Method};
use crate::approx::real::{HALF_PI, Real, from_ratio};
use crate::approx::{Metric, Wave};
use crate::cli::files::Files;
use crate::cli::flags::PlotFlag;
use crate::cli::flags::{self, FunctionFlag, MachineFlags, RangeFlags, ThreadsFlag, choice};
use crate::cli::output::OutputFlags;
use crate::cli::{Status, note, note_doubts};
use crate::differential::subject::Subject;
use crate::number::parse::Written;
use crate::plot::curves::Scale;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin compare
  spectrum-sin compare --method sinclair --method hart-3342 --arithmetic spectrum
  spectrum-sin compare --method rom,balgol-220,clevite-205 --from 1 --to 1e9 --plot decay.png
  spectrum-sin compare --method clevite-205 --at 7245deg";

const WAVES: &[Function] = &[Function::Sin, Function::Cos];

const MICROSOFT: &str =
    "ms-basic has Microsoft's constants alone; commodore has its arithmetic too.";

/// Compare the error of the Spectrum's sine with that of other methods
#[derive(clap::Args)]
#[command(after_help = help())]
#[command(mut_arg("function", |function| function.value_parser(choice(WAVES, Function::name))))]
#[command(mut_arg("from", |from| from.default_value("0").requires(Reset)))]
#[command(mut_arg("to", |to| to.default_value("pi/2").requires(Reset)))]
pub struct Compare {
    /// A method from the list below; repeat it for more [default: one of each]
    #[arg(long = "method", value_name = "M", value_delimiter = ',')]
    methods: Vec<Method>,
    /// What formulas are worked out in: exactly, or in the ROM's 40-bit arithmetic. A machine's
    /// own routine keeps its own [default: exact]
    #[arg(long, ignore_case = true)]
    #[arg(value_parser = choice(&Arithmetic::ASKED, Arithmetic::name))]
    arithmetic: Option<Arithmetic>,
    #[command(flatten)]
    range: RangeFlags,
    /// Give each method's result at these angles, in place of its worst over a range
    #[arg(long, value_name = "X", num_args = 1.., conflicts_with_all = ["from", "to", "plot", "samples"])]
    at: Vec<String>,
    /// How many samples to take of each method that rounds; more find higher peaks [default: 1000000]
    #[arg(long, value_name = "N", value_parser = flags::count)]
    samples: Option<NonZeroU64>,
    #[command(flatten)]
    plot: PlotFlag,
    /// The error to plot
    #[arg(long, default_value = "absolute", ignore_case = true)]
    #[arg(value_parser = choice(&Metric::ALL, Metric::name))]
    error: Metric,
    /// The plot's scale: log shows the error's size, and linear its sign too
    #[arg(long, default_value = "log", ignore_case = true)]
    #[arg(value_parser = choice(&Scale::ALL, Scale::name))]
    scale: Scale,
    #[command(flatten)]
    function: FunctionFlag,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    output: OutputFlags,
}

fn help() -> String {
    let lines = FAMILIES.iter().map(|family| {
        let limit = family.parameter.map(|n| format!("; N is {} up to {}", n.meaning, n.most));
        format!(
            "  {:18}{}, {}{}\n",
            family.to_string(),
            family.origin,
            family.year,
            limit.unwrap_or_default()
        )
    });
    format!("Methods:\n{}\n{MICROSOFT}\n\n{EXAMPLES}", String::from_iter(lines))
}

impl Compare {
    pub fn run(mut self, files: &mut Files) -> Result<Status> {
        if self.methods.is_empty() {
            self.methods.extend(Method::usual());
        }
        let function = self.function.function;
        let machine = self.machine.open(files, &[Subject::Function(function)])?;
        let output = self.output.open(files)?;
        ensure!(
            machine.path.is_none()
                || machine.typed
                || self.methods.iter().any(Method::runs_the_image),
            "none of these methods runs an image; add --method rom, or drop --rom"
        );
        self.note_unused_flags();
        note_doubts(&self.at);
        let mut reader = machine.reader();
        match self.at.is_empty() {
            true => self.over_range(&machine, &mut reader, self.plot.open(files)?, output)?,
            false => self.at_points(&machine, &mut reader, output)?,
        }
        Ok(Status::Agree.with_misreadings(&reader))
    }

    fn arithmetic(&self) -> Arithmetic {
        self.arithmetic.unwrap_or(Arithmetic::Exact)
    }

    fn samples(&self) -> u64 {
        self.samples.map_or(1_000_000, NonZeroU64::get)
    }

    /// Each of these flags holds for one sort of method, and the run may have none of that sort.
    /// That is no error, so that a script can give the same flags with each method in turn.
    fn note_unused_flags(&self) {
        let used = || self.methods.iter().map(|method| method.arithmetic(self.arithmetic()));
        if self.arithmetic.is_some_and(|asked| used().all(|used| used != asked)) {
            note(format_args!(
                "--arithmetic is for formulas, and each of these methods keeps its own"
            ));
        }
        if self.samples.is_some() && used().all(|used| used == Arithmetic::Exact) {
            note(format_args!(
                "--samples is for methods that round; these have their peaks found exactly"
            ));
        }
    }

    fn wave(&self) -> Wave {
        if self.function.function == Function::Cos { Wave::Cos } else { Wave::Sin }
    }
}

fn quarter_turns(written: &Written) -> Real {
    match written {
        Written::HalfTurns(multiple) => from_ratio(multiple) << 1,
        _ => from_ratio(&written.value()) / &*HALF_PI,
    }
}
