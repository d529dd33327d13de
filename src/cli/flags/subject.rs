//! Flags that say what is to be run: which function, on which image.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::choice;
use crate::cli::files::Files;
use crate::differential::inputs::reader::Reader;
use crate::differential::runs::findings::{Example, Side};
use crate::rom::{Answer, Calculator, Fault, Image, Routine};
use crate::{Function, Number};

/// More than any image or snapshot; we stop reading there.
const LARGEST_ROM_FILE: u64 = 1 << 20;

/// An image is refused if its function comes back from none of these.
const PROBES: [f64; 8] = [0.3, -0.9, 1.0, 0.0, 2.5, -40.0, 1e-9, 1e9];

#[derive(clap::Args)]
pub struct SubjectFlags {
    /// The function
    #[arg(long = "fn", value_name = "FN", default_value = "sin", ignore_case = true)]
    #[arg(value_parser = choice(Function::ALL, Function::name))]
    function: Function,
    /// Read decimals with the ROM's own parser, as if typed on a Spectrum
    #[arg(long)]
    typed: bool,
    #[command(flatten)]
    rom: RomFlag,
}

/// A function, and an image that can run it.
pub struct Subject {
    pub function: Function,
    pub image: Image,
    pub typed: bool,
    pub path: Option<PathBuf>,
}

impl SubjectFlags {
    pub fn open(&self, files: &mut Files) -> Result<Subject> {
        let (function, image, path) = (self.function, self.rom.image(files)?, self.rom.rom.clone());
        if let Some(path) = &path {
            probe(&image, function).with_context(|| cannot_use(path))?;
        }
        Ok(Subject { function, image, typed: self.typed, path })
    }
}

impl Subject {
    pub fn reader(&self) -> Reader {
        Reader::new(self.typed.then_some(&self.image))
    }

    /// A command that shows `example` again.
    pub fn reproduce(&self, Example { x_bytes: x, side, .. }: &Example) -> String {
        let mut line = match side {
            Side::Vector { .. } => format!("sweep --from {x} --to {x} --points 1"),
            Side::Lockstep { .. } => format!("eval {x} --core lockstep"),
            Side::Model { .. } | Side::Results { .. } => format!("eval {x}"),
        };
        if self.function != Function::Sin {
            line += &format!(" --fn {}", self.function.name());
        }
        if let Some(path) = self.path.as_deref().map(Path::to_string_lossy) {
            line += &format!(" --rom {}", shlex::try_quote(&path).unwrap_or_default());
        }
        format!("spectrum-sin {line}")
    }
}

#[derive(clap::Args)]
pub struct RomFlag {
    /// Use this image (16K, or a 32K or 64K set) in place of the built-in 48K ROM
    #[arg(long, value_name = "FILE")]
    pub rom: Option<PathBuf>,
}

impl RomFlag {
    pub fn image(&self, files: &mut Files) -> Result<Image> {
        let Some(path) = &self.rom else { return Ok(Image::published()) };
        read_image(path, files).with_context(|| cannot_use(path))
    }
}

fn cannot_use(path: &Path) -> String {
    format!("cannot use --rom {}", path.display())
}

fn read_image(path: &Path, files: &mut Files) -> Result<Image> {
    let mut bytes = Vec::new();
    files.open(path)?.take(LARGEST_ROM_FILE).read_to_end(&mut bytes)?;
    ensure!((bytes.len() as u64) < LARGEST_ROM_FILE, "it is far larger than a ROM set's 64K");
    Ok(Image::from_bytes(&bytes)?)
}

fn probe(image: &Image, function: Function) -> Result<()> {
    let (mut calculator, routine) = (Calculator::new(image), Routine::function(function));
    let mut stuck = Fault::Hang;
    for x in PROBES.into_iter().filter_map(Number::from_f64) {
        match calculator.call(&routine, x) {
            Answer::Fault(fault @ (Fault::Hang | Fault::Halt)) => stuck = fault,
            _ => return Ok(()),
        }
    }
    bail!("its {function} gave no answer on any input tried: {stuck}")
}
