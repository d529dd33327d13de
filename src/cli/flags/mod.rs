//! Flags that mean the same in every command.

mod against;
mod image;
mod junit;
mod list;
mod machine;
mod needs;
mod plot;
mod range;
mod state;
mod subject;

use std::num::{NonZeroU64, NonZeroUsize};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::differential::runner::{CoreName, RomSide};
use crate::differential::subject::Subject;
use crate::number::parse::Written;
pub use against::{Against, AgainstFlag};
pub use image::read_image;
pub use junit::{JunitFlag, record_error, record_interrupt};
pub use list::ListFlags;
pub use machine::{Machine, MachineFlags, RomFlag};
pub use needs::check_needs;
pub use plot::{Plot, PlotFlag, UnitFlag};
pub use range::{PlanFlags, RangeFlags};
pub use state::StateFlag;
pub use subject::{FunctionFlag, SubjectFlags};

const MAX_THREADS: u64 = 1024;

#[derive(clap::Args)]
pub struct CoreFlag {
    /// The Z80 that runs the ROM [default: iz80 for a few inputs, lockstep for many]
    #[arg(long, ignore_case = true, value_parser = choice(&CoreName::ALL, CoreName::name))]
    pub core: Option<CoreName>,
}

impl CoreFlag {
    /// How to run `subject` on at least `count` inputs.
    pub fn rom_side(&self, subject: &Subject, machine: &Machine, count: u64) -> RomSide {
        let (image, entry) = (machine.image.clone(), subject.into());
        RomSide { image, entry, core: self.core.unwrap_or(CoreName::best_for(count)) }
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

/// Reads one of `choices` by its `name`.
pub fn choice<T: Copy + Send + Sync>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().copied().map(name)).try_map(move |given| {
        let is_meant = |&choice: &T| name(choice).eq_ignore_ascii_case(&given);
        choices.iter().copied().find(is_meant).context("no such choice")
    })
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

/// Reads a time limit.
pub fn seconds(text: &str) -> Result<Duration> {
    let seconds: f64 = text.parse().unwrap_or(f64::NAN);
    ensure!(seconds > 0.0 && seconds <= 1e9, "give a number of seconds above 0, as in 60");
    Ok(Duration::from_secs_f64(seconds))
}
