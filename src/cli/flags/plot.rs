//! `--plot`.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::choice;
use crate::cli::files::{Files, Staged};
use crate::cli::output::extension;
use crate::plot::{Figure, Format, Unit, render};

#[derive(clap::Args)]
pub struct PlotFlag {
    /// Also draw a picture, in a .svg or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct UnitFlag {
    /// The error to plot
    #[arg(long, default_value = "ulp", ignore_case = true)]
    #[arg(value_parser = choice(&Unit::ALL, Unit::name))]
    pub error: Unit,
}

/// A picture's file, opened before the work so that a bad name costs nothing.
pub struct Plot {
    file: Staged,
    format: Format,
}

impl PlotFlag {
    pub fn open(&self, files: &mut Files) -> Result<Option<Plot>> {
        let Some(path) = &self.plot else { return Ok(None) };
        let format = match extension(path).as_str() {
            "png" => Format::Png,
            "svg" => Format::Svg,
            _ => bail!(
                "cannot tell the format of --plot {}; end it with .svg or .png",
                path.display()
            ),
        };
        Ok(Some(Plot { file: files.create(path)?, format }))
    }
}

impl Plot {
    pub fn draw(self, figure: &impl Figure) -> Result<Staged> {
        self.file.holding(&render(figure, self.format)?)
    }
}
