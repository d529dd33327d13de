//! Flags that mean the same in every command.

use std::fs::File;
use std::io::Read;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use dashu_ratio::Relaxed;

use super::operand::{Reader, unmask_minus};
use crate::differential::plan::Plan;
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::span::Span;
use crate::differential::verify::Witness;
use crate::number::parse::Written;
use crate::rom::{Answer, Calculator, Fault, Image, Routine};
use crate::{Function, Number};

/// More than any image or snapshot; we stop reading there.
const LARGEST_ROM_FILE: u64 = 1 << 20;
const MAX_THREADS: u64 = 1024;

#[derive(clap::Args)]
pub struct FunctionFlag {
    /// The function
    #[arg(long = "fn", value_name = "FN", default_value = "sin", ignore_case = true)]
    #[arg(value_parser = one_of(Function::ALL))]
    pub function: Function,
}

/// Reads the name of one of `functions`.
pub fn one_of(functions: &[Function]) -> impl TypedValueParser<Value = Function> + use<> {
    PossibleValuesParser::new(functions.iter().map(|function| function.name()))
        .try_map(|name| Function::from_name(&name).context("no such function"))
}

#[derive(clap::Args)]
pub struct TypedFlag {
    /// Read decimals with the ROM's own parser, as if typed on a Spectrum
    #[arg(long)]
    pub typed: bool,
}

impl TypedFlag {
    pub fn reader(&self, image: &Image) -> Reader {
        Reader::new(self.typed.then_some(image))
    }
}

#[derive(clap::Args)]
pub struct RomFlag {
    /// Use this image (16K, or a 32K or 64K set) in place of the built-in 48K ROM
    #[arg(long, value_name = "FILE")]
    pub rom: Option<PathBuf>,
}

impl RomFlag {
    pub fn image(&self) -> Result<Image> {
        let Some(path) = &self.rom else { return Ok(Image::published()) };
        read_image(path).with_context(|| format!("cannot use --rom {}", path.display()))
    }

    /// The image, once `function` has been seen to come back from at least one input.
    pub fn image_for(&self, function: Function) -> Result<Image> {
        let image = self.image()?;
        let Some(path) = &self.rom else { return Ok(image) };
        let (mut calculator, routine) = (Calculator::new(&image), Routine::function(function));
        let mut stuck = Fault::Hang;
        for x in [0.3, -0.9, 1.0, 0.0, 2.5, -40.0, 1e-9, 1e9].into_iter().flat_map(Number::from_f64)
        {
            match calculator.call(&routine, x) {
                Answer::Fault(fault @ (Fault::Hang | Fault::Halt)) => stuck = fault,
                _ => return Ok(image),
            }
        }
        bail!(
            "cannot use --rom {}: its {function} gave no answer on any input tried: {stuck}",
            path.display()
        )
    }

    /// Writes the commands that reproduce a mismatch of `function` with this image.
    pub fn witness(&self, function: Function) -> Witness {
        let mut flags = String::new();
        if function != Function::Sin {
            flags += &format!(" --fn {}", function.name());
        }
        if let Some(path) = self.rom.as_deref().map(Path::to_string_lossy) {
            flags += &format!(" --rom {}", shlex::try_quote(&path).unwrap_or_default());
        }
        Witness { function, flags }
    }
}

fn read_image(path: &Path) -> Result<Image> {
    ensure!(!path.is_dir(), "it is a directory; give the image file");
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LARGEST_ROM_FILE).read_to_end(&mut bytes))
        .map_err(super::staged::advise)?;
    ensure!((bytes.len() as u64) < LARGEST_ROM_FILE, "it is far larger than a ROM set's 64K");
    Ok(Image::from_bytes(&bytes)?)
}

#[derive(clap::Args)]
pub struct CoreFlag {
    /// The Z80 that runs the ROM [default: iz80 for a few inputs, lockstep for many]
    #[arg(long, value_enum, ignore_case = true)]
    core: Option<CoreName>,
}

impl CoreFlag {
    /// How to run `routine` on about `count` inputs.
    pub fn rom_side(&self, image: &Image, routine: Routine, count: u64) -> RomSide {
        RomSide {
            image: image.clone(),
            routine,
            core: self.core.unwrap_or(CoreName::best_for(count)),
        }
    }
}

#[derive(clap::Args)]
pub struct ThreadsFlag {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_THREADS))]
    threads: Option<u64>,
}

impl ThreadsFlag {
    pub fn count(&self) -> NonZeroUsize {
        let asked = self.threads.and_then(|threads| NonZeroUsize::new(threads as usize));
        asked.or_else(|| std::thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }
}

/// Reads a count, which may be written `1000000`, `1_000_000` or `1e6`.
pub fn count(text: &str) -> Result<NonZeroU64> {
    let whole = match text.replace('_', "").parse() {
        Ok(Written::Decimal(value)) if value.fract().is_zero() => u64::try_from(value.trunc()).ok(),
        _ => None,
    };
    let whole = whole.context("write a whole number from 1 up, as in 1000 or 1e6")?;
    NonZeroU64::new(whole).context("that leaves nothing to do; give 1 or more")
}

#[derive(clap::Args)]
pub struct RangeFlags {
    /// The start of the range
    #[arg(long, value_name = "A", requires = "to", allow_hyphen_values = true)]
    pub from: Option<String>,

    /// The end of the range, which is included
    #[arg(long, value_name = "B", requires = "from", allow_hyphen_values = true)]
    pub to: Option<String>,
}

/// A range that runs upwards.
pub struct Range {
    /// The ends as five bytes, and exactly as written.
    pub ends: [(Number, Relaxed); 2],
    pub span: Span,
}

impl RangeFlags {
    pub fn read(&self, reader: &mut Reader) -> Result<Option<Range>> {
        let (Some(from), Some(to)) = (&self.from, &self.to) else { return Ok(None) };
        let start = reader.exact(from).context("--from")?;
        let end = reader.exact(to).context("--to")?;
        match Span::new(start.0, end.0) {
            Some(span) => Ok(Some(Range { ends: [start, end], span })),
            None => {
                let (from, to) = (unmask_minus(from), unmask_minus(to));
                bail!("the range is reversed: --from {from} is above --to {to}; swap them")
            }
        }
    }
}

/// Which inputs `verify` takes.
#[derive(clap::Args)]
pub struct PlanFlags {
    #[command(flatten)]
    range: RangeFlags,
    #[arg(long, value_name = "N", value_parser = count)]
    samples: Option<NonZeroU64>,
    /// Chooses the random inputs, which are the same on any machine
    #[arg(long, value_name = "S", default_value_t = 1982)]
    seed: u64,
    /// Take every representable value in the range
    #[arg(long, requires = "from", conflicts_with_all = ["samples", "seed"])]
    exhaustive: bool,
}

impl PlanFlags {
    pub fn samples_help(default: NonZeroU64) -> String {
        format!("How many inputs to take; up to half are edge cases [default: {default}]")
    }

    pub fn read(
        &self,
        function: Function,
        default_samples: NonZeroU64,
        reader: &mut Reader,
    ) -> Result<Plan> {
        Ok(match self.range.read(reader)?.map(|range| range.span) {
            Some(span) if self.exhaustive => Plan::Exhaustive(span),
            span => {
                Plan::sampled(function, span, self.samples.unwrap_or(default_samples), self.seed)
            }
        })
    }
}
