//! `sweep`: a row for each of many inputs, as a stream.

use std::num::NonZeroU64;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use crate::cli::files::Files;
use crate::cli::flags::{
    self, CoreFlag, ListFlags, MachineFlags, PlotFlag, RangeFlags, SubjectFlags, ThreadsFlag,
    UnitFlag,
};
use crate::cli::output::{Format, OutputFlags};
use crate::cli::row::Row;
use crate::cli::stream::{Extent, Piece, stream};
use crate::cli::{Status, note};
use crate::differential::inputs::grid::Grid;
use crate::differential::inputs::plan::chunks;
use crate::differential::inputs::reader::{Reader, Reading};
use crate::differential::runner::RomSide;
use crate::differential::subject::{Input, Subject};
use crate::lists::{self, List, Wanted};
use crate::plot::Abscissa;
use crate::plot::scatter::Scatter;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin sweep --from 0 --to 90deg --step 15deg
  spectrum-sin sweep --from -pi --to pi --points 100000 --output sin.csv --plot sin.png
  spectrum-sin sweep --input angles.csv --format json
  spectrum-sin sweep --expr 'SIN (x*PI/180)' --from 1 --to 360 --step 1
  spectrum-sin sweep --fn pow --from 1 --to 10 --step 1 --y 2";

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
    /// For an operator, the second operand at every point of the range
    #[arg(long, value_name = "Y", allow_hyphen_values = true)]
    y: Option<String>,
    /// Take the inputs from this list; - is standard input
    #[arg(long, value_name = "FILE", id = "list")]
    #[arg(conflicts_with_all = ["from", "to", "points", "step", "y"])]
    input: Option<PathBuf>,
    #[command(flatten)]
    list: ListFlags,
    /// Run the native model alone
    #[arg(long, conflicts_with = "core")]
    no_rom: bool,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    plot: PlotFlag,
    #[command(flatten)]
    unit: UnitFlag,
    #[command(flatten)]
    output: OutputFlags,
}

/// Where the inputs come from.
enum Source {
    /// With the second operand, for an operator.
    Grid(Grid, Option<Reading>),
    List(Box<List>),
}

/// Some inputs, still to be turned into numbers.
enum Job<'a> {
    Points(&'a Grid, Option<Reading>, Range<u64>),
    Listed(lists::Batch),
}

impl Sweep {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let subject = &self.subject.one()?;
        let machine = &self.machine.open(files, std::slice::from_ref(subject))?;
        ensure!(
            !self.no_rom || machine.typed || machine.path.is_none(),
            "--no-rom would leave the image in --rom unused; drop one of them"
        );
        let mut reader = machine.reader();
        let mut source = self.source(subject, &mut reader, files)?;
        let (mut output, plot) = (self.output.open(files)?, self.plot.open(files)?);

        let (total, at_least) = match &source {
            Source::Grid(grid, _) => (Some(grid.count), grid.count),
            Source::List(list) => (None, list.rows_in_sight),
        };
        let side = (!self.no_rom).then(|| self.core.rom_side(subject, machine, at_least));
        let size = side.as_ref().map_or(NATIVE_JOB, |side| side.core.job_size());
        let (format, is_plotted) = (output.format, plot.is_some());
        let new_worker = || {
            let mut reader = machine.reader();
            let mut runner = side.as_ref().map(RomSide::runner);
            move |job: Job, is_first| {
                let inputs = job.inputs(subject, &mut reader)?;
                let rows = Row::all(subject, &inputs, runner.as_mut());
                let bytes = match format {
                    Format::Text => Row::lines(&rows, is_first).into_bytes(),
                    _ => format.encode(&rows, is_first)?,
                };
                let agree = !rows.iter().any(Row::differs);
                let plotted = if is_plotted { rows } else { Vec::new() };
                let extra = (agree, plotted, std::mem::take(&mut reader.misreadings));
                Piece::new(bytes, inputs.len(), runner.as_mut(), extra)
            }
        };

        let (abscissa, unit) = (Abscissa::of(subject, self.range.is_in_degrees()), self.unit.error);
        let whose = if self.no_rom {
            "The native model of the published 48K ROM".into()
        } else {
            format!("The ROM: {}", machine.name())
        };
        let (mut all_agree, mut scatter) = (true, Scatter::new(subject, whose, abscissa, unit));
        let keep = |(agree, plotted, misreadings): (bool, Vec<Row>, _)| {
            all_agree &= agree;
            for (x, row) in plotted.iter().filter_map(|row| Some((row.x_bytes?, row))) {
                scatter.add(x.to_f64(), row.error(unit), row.differs());
            }
            reader.remember(misreadings);
        };
        let outcome =
            stream(&mut output, &self.threads, total, source.jobs(size), new_worker, keep);
        if let Source::List(list) = &mut source {
            ListFlags::tell(list);
        }
        let (extent, status) = (outcome?, Status::from_agreement(all_agree));
        let status = status.with_misreadings(&reader);
        if extent == Extent::Whole {
            output.attach(plot.map(|plot| plot.draw(&scatter)))?;
            return output.finish().map(|()| status);
        }
        // On the published ROM a sweep is a table, of which `head` may take what it likes. On any
        // other image it is also a test, which must not pass unfinished.
        let loss = match plot {
            Some(_) => "there is no plot",
            None if machine.image.is_published() => return Ok(status),
            None => "the later inputs were not checked on this image",
        };
        let message = format!("the output was closed early, so {loss}");
        ensure!(status == Status::Differ, "{message}; to have it all, give --output FILE");
        note(format_args!("{message}"));
        Ok(status)
    }

    fn source(&self, subject: &Subject, reader: &mut Reader, files: &mut Files) -> Result<Source> {
        if let Some(path) = &self.input {
            let list = self.list.open(
                files.source(path)?,
                Wanted {
                    has_y: subject.takes_pairs(),
                    lacks_function: !self.subject.is_given(),
                    ..Wanted::default()
                },
            )?;
            return Ok(Source::List(Box::new(list)));
        }
        let range = self.range.read(reader)?.context(
            "there is nothing to sweep; give --from A --to B --points N, or --input FILE",
        )?;
        ensure!(
            self.y.is_some() == subject.takes_pairs(),
            "an operator needs --y for its second operand, and nothing else takes it"
        );
        let y = self.y.as_ref().map(|y| reader.reading(y).context("--y")).transpose()?;
        let grid = match (self.points, &self.step) {
            (Some(points), _) => Grid::with_points(range, points)?,
            (None, Some(step)) => (reader.exact(step))
                .and_then(|(_, step)| Grid::with_step(range, step))
                .with_context(|| format!("--step {step}"))?,
            (None, None) => bail!("the range has no spacing; add --points N or --step S"),
        };
        if matches!(subject, Subject::Expression(_)) && self.step.is_some() && !grid.is_whole() {
            note(format_args!(
                "each x is the nearest to its place; a FOR loop would add up its step's error"
            ));
        }
        Ok(Source::Grid(grid, y))
    }
}

impl Source {
    fn jobs(&mut self, size: usize) -> Box<dyn Iterator<Item = Result<Job<'_>>> + '_> {
        match self {
            Self::Grid(grid, y) => {
                let (grid, y) = (&*grid, *y);
                Box::new(
                    chunks(0..grid.count, size).map(move |chunk| Ok(Job::Points(grid, y, chunk))),
                )
            }
            Self::List(list) => {
                Box::new(list.batches(size, size).map(|batch| batch.map(Job::Listed)))
            }
        }
    }
}

impl Job<'_> {
    fn inputs(self, subject: &Subject, reader: &mut Reader) -> Result<Vec<Reading<Input>>> {
        match self {
            Self::Points(grid, y, indices) => {
                Ok(indices.map(|index| grid.point(index).input(subject, y)).collect())
            }
            Self::Listed(rows) => rows
                .rows()
                .map(|row| reader.listed(subject, &row).with_context(|| row.place.to_string()))
                .collect(),
        }
    }
}
