//! `--plot`.

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::cli::output::extension;
use crate::cli::staged::Staged;
use crate::plot::{Figure, Format, render};

#[derive(clap::Args)]
pub struct PlotFlag {
    /// Also draw a picture, in a .svg or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

/// A picture's file, opened before the work so that a bad name costs nothing.
pub struct Plot {
    file: Staged,
    format: Format,
}

impl PlotFlag {
    pub fn open(&self) -> Result<Option<Plot>> {
        let Some(path) = &self.plot else { return Ok(None) };
        let format = match extension(path).as_str() {
            "png" => Format::Png,
            "svg" => Format::Svg,
            _ => bail!(
                "cannot tell the format of --plot {}; end it with .svg or .png",
                path.display()
            ),
        };
        Ok(Some(Plot { file: Staged::create(path)?, format }))
    }
}

impl Plot {
    pub fn draw(mut self, figure: &impl Figure) -> Result<Staged> {
        self.file.write(&render(figure, self.format)?)?;
        Ok(self.file)
    }
}
