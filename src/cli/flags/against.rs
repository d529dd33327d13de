//! The flags that put another image in the model's place.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::read_image;
use crate::cli::files::Files;
use crate::cli::text::shell_word;
use crate::rom::Image;

/// The word that stands for the built-in image. A file of that name is `./published`.
const PUBLISHED: &str = "published";

#[derive(clap::Args)]
pub struct AgainstFlag {
    /// Compare with this image in place of the model; `published` is the built-in 48K ROM
    #[arg(long, value_name = "OLD")]
    against: Option<PathBuf>,
    /// Which 16K page of OLD to use, counting from 0 [default: the one with a calculator]
    #[arg(long, value_name = "N")]
    old_page: Option<usize>,
}

/// An image that takes the model's place.
pub struct Against {
    pub image: Image,
    /// The file that it came from, unless it is the built-in one.
    pub path: Option<PathBuf>,
}

impl AgainstFlag {
    pub fn open(&self, files: &mut Files) -> Result<Option<Against>> {
        let Some(path) = &self.against else { return Ok(None) };
        if path.as_os_str() == PUBLISHED {
            anyhow::ensure!(
                self.old_page.is_none(),
                "--old-page picks a page of a file, and the built-in image has only one; drop it"
            );
            return Ok(Some(Against { image: Image::published(), path: None }));
        }
        let image = read_image(path, self.old_page, "--old-page", files)
            .with_context(|| format!("cannot use --against {}", path.display()))?;
        Ok(Some(Against { image, path: Some(path.clone()) }))
    }
}

impl Against {
    /// What to add to a command to get this image.
    pub fn flag(&self) -> String {
        let file = |path: &Path| match path.as_os_str() == PUBLISHED {
            true => format!("./{PUBLISHED}"),
            false => shell_word(&path.to_string_lossy()),
        };
        let page = (self.image.pages() > 1).then(|| format!(" --old-page {}", self.image.page()));
        let name = self.path.as_deref().map_or(PUBLISHED.into(), file);
        format!(" --against {name}{}", page.unwrap_or_default())
    }
}
