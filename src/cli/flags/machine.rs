//! Flags that say which Spectrum is to be run, and how numbers get into it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::read_image;
use crate::Number;
use crate::cli::files::Files;
use crate::cli::note;
use crate::cli::text::shell_word;
use crate::differential::entry::Entry;
use crate::differential::inputs::reader::{Reader, Reading};
use crate::differential::subject::{Reply, Subject};
use crate::rom::{Answer, Calculator, Fault, Image};
use crate::words::image_name;

/// An image is refused if its function comes back from none of these.
const PROBES: [f64; 8] = [0.3, -0.9, 1.0, 0.0, 2.5, -40.0, 1e-9, 1e9];

#[derive(clap::Args)]
pub struct MachineFlags {
    /// Read decimals and angles with the ROM's own parser, as if typed on a Spectrum
    #[arg(long)]
    typed: bool,
    #[command(flatten)]
    rom: RomFlag,
}

pub struct Machine {
    pub image: Image,
    pub typed: bool,
    pub path: Option<PathBuf>,
}

impl MachineFlags {
    /// A machine that can run `subjects`.
    pub fn open(&self, files: &mut Files, subjects: &[Subject]) -> Result<Machine> {
        let (image, path) = (self.rom.image(files)?, self.rom.rom.clone());
        if let Some(path) = &path {
            subjects
                .iter()
                .try_for_each(|subject| probe(&image, subject))
                .with_context(|| cannot_use(path))?;
        }
        Ok(Machine { image, typed: self.typed, path })
    }
}

impl Machine {
    pub fn reader(&self) -> Reader {
        Reader::new(self.typed.then_some(&self.image))
    }

    /// The image, as a picture names it.
    pub fn name(&self) -> String {
        image_name(self.image.name(), &self.image.sha256())
    }

    /// What to add to a command to get its image.
    pub fn flag(&self) -> String {
        let flag = |path: &Path| format!(" --rom {}", shell_word(&path.to_string_lossy()));
        let page = (self.image.pages() > 1).then(|| format!(" --page {}", self.image.page()));
        self.path.as_deref().map(flag).into_iter().chain(page).collect()
    }
}

#[derive(clap::Args)]
pub struct RomFlag {
    /// Use this image (16K, or a set of 24K, 32K or 64K) in place of the built-in 48K ROM
    #[arg(long, value_name = "FILE")]
    pub rom: Option<PathBuf>,
    /// Which 16K page of that set to use, counting from 0 [default: the one with a calculator]
    #[arg(long, value_name = "N")]
    page: Option<usize>,
}

impl RomFlag {
    pub fn image(&self, files: &mut Files) -> Result<Image> {
        let Some(path) = &self.rom else { return Ok(Image::published()) };
        read_image(path, self.page, "--page", files).with_context(|| cannot_use(path))
    }
}

fn cannot_use(path: &Path) -> String {
    format!("cannot use --rom {}", path.display())
}

/// Refuses an image whose `subject` never returns. Any other failure is a result to compare.
fn probe(image: &Image, subject: &Subject) -> Result<()> {
    let (mut calculator, entry, mut stuck) =
        (Calculator::new(image), Entry::from(subject), Fault::Hang);
    if *subject == Subject::Typed {
        calculator.parser_failure().inspect(|failure| note(format_args!("{failure}")));
    }
    for x in PROBES.into_iter().filter_map(Number::from_f64).map(Reading::from) {
        let input = x.input(subject, subject.takes_pairs().then_some(x)).rom;
        match entry.on_iz80(&mut calculator, &input) {
            Reply::Answer(Answer::Fault(fault @ (Fault::Hang | Fault::Halt))) => stuck = fault,
            _ => return Ok(()),
        }
    }
    bail!("its {subject} gave no answer on any input tried: {stuck}")
}
