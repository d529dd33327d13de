//! `sweep`: a row for each of many inputs, as a stream.

use std::num::NonZeroU64;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use crate::Number;
use crate::cli::flags::PlotFlag;
use crate::cli::flags::{self, CoreFlag, ListFlags, RangeFlags, SubjectFlags, ThreadsFlag};
use crate::cli::output::{Format, OutputFlags};
use crate::cli::row::Row;
use crate::cli::{Status, is_closed_pipe, note, progress};
use crate::differential::inputs::grid::Grid;
use crate::differential::inputs::plan::chunks;
use crate::differential::inputs::reader::{Reader, unmask_minus};
use crate::differential::pipeline::in_order;
use crate::differential::runner::RomSide;
use crate::lists::{self, List, Wanted};
use crate::plot::scatter::Scatter;
use crate::words::counted;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin sweep --from 0 --to 90deg --step 15deg
  spectrum-sin sweep --from -pi --to pi --points 100000 --output sin.csv --plot sin.png
  spectrum-sin sweep --input angles.csv --format json";

/// How many inputs make a job when the ROM is not run.
const NATIVE_JOB: usize = 4096;

/// Write a row for each input in a range or a list
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Sweep {
    #[command(flatten)]
    range: RangeFlags,
    /// How many evenly spaced points to take from the range
    #[arg(long, value_name = "N", value_parser = flags::count, conflicts_with = "step")]
    points: Option<NonZeroU64>,
    /// The distance between points
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    step: Option<String>,
    /// Take the inputs from this list; - is standard input
    #[arg(long, value_name = "FILE", id = "list")]
    #[arg(conflicts_with_all = ["from", "to", "points", "step"])]
    input: Option<PathBuf>,
    #[command(flatten)]
    list: ListFlags,
    /// Run the native model alone
    #[arg(long, conflicts_with = "core")]
    no_rom: bool,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    plot: PlotFlag,
    #[command(flatten)]
    output: OutputFlags,
}

/// Where the inputs come from.
enum Source {
    Grid(Grid),
    List(Box<List>),
}

/// Some inputs, still to be turned into numbers.
enum Job<'a> {
    Points(&'a Grid, Range<u64>),
    Listed(Vec<lists::Row>),
}

/// Their rows, ready to write.
struct Done {
    bytes: Vec<u8>,
    count: u64,
    all_agree: bool,
    /// Kept only for a plot.
    rows: Vec<Row>,
    fallbacks: u64,
}

impl Sweep {
    pub fn run(self) -> Result<Status> {
        let subject = &self.subject.open()?;
        let function = subject.function;
        let mut source = self.source(&mut subject.reader())?;
        let (mut output, plot) = (self.output.open()?, self.plot.open()?);

        let (total, at_least) = match &source {
            Source::Grid(grid) => (Some(grid.count), grid.count),
            Source::List(list) => (None, list.rows_in_sight),
        };
        let side = (!self.no_rom).then(|| self.core.rom_side(subject, at_least));
        let size = side.as_ref().map_or(NATIVE_JOB, |side| side.core.job_size());
        let (format, is_plotted) = (output.format, plot.is_some());
        let new_worker = || {
            let mut reader = subject.reader();
            let mut runner = side.as_ref().map(RomSide::runner);
            move |(first, job): (bool, Job)| {
                let rows = Row::all(function, &job.inputs(&mut reader)?, runner.as_mut())?;
                let mut bytes = match format {
                    Format::Text => Row::lines(&rows, first).into_bytes(),
                    _ => format.encode(&rows, first)?,
                };
                bytes.shrink_to_fit();
                let (count, all_agree) = (rows.len() as u64, !rows.iter().any(Row::differs));
                let rows = if is_plotted { rows } else { Vec::new() };
                let fallbacks = runner.as_mut().map_or(0, |runner| runner.take_audit().fallbacks);
                Ok(Done { bytes, count, all_agree, rows, fallbacks })
            }
        };

        let jobs = source.jobs(size).enumerate().map(|(index, job)| Ok((index == 0, job?)));
        let (bar, mut all_agree, mut fallbacks) = (progress::bar(total), true, 0);
        let mut scatter = Scatter::new(function);
        let outcome = in_order(self.threads.count(), jobs, new_worker, |done| {
            all_agree &= done.all_agree;
            done.rows.iter().for_each(|row| scatter.add(row.x, row.error_ulp, row.differs()));
            fallbacks += done.fallbacks;
            bar.inc(done.count);
            output.write_under(&bar, &done.bytes)
        });
        drop(bar);
        match (plot, &outcome) {
            (plot, Ok(())) => output.attach(plot.map(|plot| plot.draw(&scatter)))?,
            (Some(_), Err(error)) if is_closed_pipe(error) => {
                note(format_args!("the output was closed early, so there is no plot"));
            }
            _ => {}
        }
        output.finish(outcome)?;
        if fallbacks > 0 {
            note(format_args!("the lockstep core handed {} to iz80", counted(fallbacks, "input")));
        }
        Ok(Status::from_agreement(all_agree))
    }

    fn source(&self, reader: &mut Reader) -> Result<Source> {
        if let Some(path) = &self.input {
            let (name, source) = crate::cli::staged::source(path)?;
            return Ok(Source::List(Box::new(self.list.open(&name, source, Wanted::default())?)));
        }
        let range = self.range.read(reader)?.context(
            "there is nothing to sweep; give --from A --to B --points N, or --input FILE",
        )?;
        Ok(Source::Grid(match (self.points, &self.step) {
            (Some(points), _) => Grid::with_points(range, points)?,
            (None, Some(step)) => (reader.exact(step))
                .and_then(|(_, step)| Grid::with_step(range, step))
                .with_context(|| format!("--step {}", unmask_minus(step)))?,
            (None, None) => bail!("the range has no spacing; add --points N or --step S"),
        }))
    }
}

impl Source {
    fn jobs(&mut self, size: usize) -> Box<dyn Iterator<Item = Result<Job<'_>>> + '_> {
        match self {
            Self::Grid(grid) => {
                let grid = &*grid;
                Box::new(chunks(0..grid.count, size).map(|chunk| Ok(Job::Points(grid, chunk))))
            }
            Self::List(list) => Box::new(list.batches(size).map(|batch| batch.map(Job::Listed))),
        }
    }
}

impl Job<'_> {
    fn inputs(self, reader: &mut Reader) -> Result<Vec<Number>> {
        match self {
            Self::Points(grid, indices) => Ok(indices.map(|index| grid.point(index)).collect()),
            Self::Listed(rows) => rows
                .iter()
                .map(|row| row.x(|text| reader.number(text)).with_context(|| row.place.to_string()))
                .collect(),
        }
    }
}
