//! Reading a ROM image from a file, which may be a set of several 16K pages.

use std::io::Read;
use std::path::Path;

use anyhow::{Result, anyhow};

use crate::cli::files::Files;
use crate::cli::note;
use crate::cli::output::extension;
use crate::rom::{Image, ImageError, Processor};

/// More than any image or snapshot; we stop reading there.
const LARGEST_FILE: usize = 1 << 20;

/// The image in a file, with a note of whatever had to be chosen in order to run it.
///
/// `page` is what the user gave with `page_flag`. It is needed if pages have different calculators,
/// since checking one of them says nothing of the others.
pub fn read_image(
    path: &Path,
    page: Option<usize>,
    page_flag: &str,
    files: &mut Files,
) -> Result<Image> {
    let mut bytes = Vec::new();
    files.open(path)?.take(LARGEST_FILE as u64).read_to_end(&mut bytes)?;
    let image = Image::from_set(&bytes, page).map_err(|error| match (error, page) {
        (ImageError::SeveralCalculators { .. }, _) => anyhow!("{error} with {page_flag} N"),
        (_, Some(page)) => explain(error, path).context(format!("{page_flag} {page}")),
        (_, None) => explain(error, path),
    })?;
    let file = path.display();
    if page.is_none() && image.pages() > 1 {
        let (pages, page) = (bytes.chunks(image.bytes().len()), image.page());
        let copies = pages.take(page).enumerate().filter(|(_, other)| other == image.bytes());
        let copies = String::from_iter(
            copies.map(|(copy, _)| format!("; page {copy} has one too, byte for byte the same")),
        );
        let last = image.pages() - 1;
        note(format_args!(
            "{file} has pages 0 to {last}; using the calculator in page {page}{copies}"
        ));
    }
    if image.processor() == Processor::Z80N {
        note(format_args!("{file} needs the Next's Z80N, and is run on that"));
    }
    Ok(image)
}

/// Where only the size is known to be wrong, the file's name may say more.
fn explain(error: ImageError, path: &Path) -> anyhow::Error {
    match (error, extension(path).as_str()) {
        (ImageError::Size(_), "sna" | "z80" | "szx" | "sp") => ImageError::Snapshot.into(),
        (ImageError::Size(_), "tap") => ImageError::Tape("TAP").into(),
        (ImageError::Size(LARGEST_FILE), _) => {
            anyhow!("it is far larger than a ROM set's 64K")
        }
        _ => error.into(),
    }
}
