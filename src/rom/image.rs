//! ROM images: the published one, and other people's.

use std::fmt;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::{Answer, Calculator, Fault};
use crate::Operator;

const PAGE: usize = 0x4000;

/// Checked against its published SHA-256 by the build script.
static PUBLISHED: &[u8; PAGE] = include_bytes!(concat!(env!("OUT_DIR"), "/48.rom"));

/// A SHA-256 and a name on each line.
const KNOWN: &str = include_str!("../../roms/checksums.txt");

/// A 16K ROM with a working calculator. Cheap to clone.
#[derive(Clone)]
pub struct Image {
    bytes: Arc<[u8; PAGE]>,
    page: usize,
}

/// Why some bytes are not a usable ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// They are a ZX81's ROM.
    #[error("it is a ZX81 ROM, whose calculator has other literals; give a Spectrum ROM")]
    Zx81,
    /// They are a snapshot of a running machine.
    #[error("it is a snapshot, which holds RAM and no ROM; give a ROM image")]
    Snapshot,
    /// There are too few or too many.
    #[error("it has {0} bytes, and a ROM image has 16384, 32768 or 65536; is it cut short?")]
    Size(usize),
    /// They are a known page of a set, and not the one with the calculator.
    #[error("it is \"{0}\", which has no calculator; give the set's other page, or the whole set")]
    OtherPage(&'static str),
    /// No page can add two numbers.
    #[error("it has no working calculator: asked for 1 + 2 through RST 28h, {0}")]
    NoCalculator(Fault),
}

impl Image {
    /// Amstrad's acknowledgement, which must go with the published image.
    pub const CREDIT: &str = "The ZX Spectrum ROM is copyright Amstrad, who kindly allow it to be \
        passed on with emulators and keep that copyright. It may not be sold.";

    /// The published 48K ROM, which is built in.
    pub fn published() -> Self {
        Self { bytes: Arc::new(*PUBLISHED), page: 0 }
    }

    /// A 16K image, or the page that has the calculator in a 32K or 64K set.
    ///
    /// The calculator has to work, but not to give the right answers.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ImageError> {
        match bytes.len() {
            // A ZX81 starts by turning off its NMI generator: OUT ($FD),A.
            _ if bytes.starts_with(&[0xD3, 0xFD]) => Err(ImageError::Zx81),
            0x4000 | 0x8000 | 0x1_0000 => Self::find_calculator(bytes.as_chunks().0),
            _ if is_snapshot(bytes) => Err(ImageError::Snapshot),
            size => Err(ImageError::Size(size)),
        }
    }

    /// Tries the last page first, since that is where the 128K machines keep 48 BASIC.
    fn find_calculator(pages: &[[u8; PAGE]]) -> Result<Self, ImageError> {
        let mut first_error = None;
        for (page, bytes) in pages.iter().enumerate().rev() {
            let image = Self { bytes: Arc::new(*bytes), page };
            let fault = match Calculator::new(&image).operate(Operator::Add, 1.into(), 2.into()) {
                Answer::Number(_) | Answer::Fault(Fault::Malformed(_)) => return Ok(image),
                Answer::Report(_) => Fault::StrayReport,
                Answer::Fault(fault) => fault,
            };
            first_error.get_or_insert(
                image.name().map_or(ImageError::NoCalculator(fault), ImageError::OtherPage),
            );
        }
        Err(first_error.unwrap_or(ImageError::Size(0)))
    }

    /// The 16K.
    pub fn bytes(&self) -> &[u8; PAGE] {
        &self.bytes
    }

    /// Whether it is the published 48K ROM.
    pub fn is_published(&self) -> bool {
        *self.bytes == *PUBLISHED
    }

    /// Which page of its set this is, counting from 0.
    pub fn page(&self) -> usize {
        self.page
    }

    /// The SHA-256 of the 16K, in lower-case hexadecimal.
    pub fn sha256(&self) -> String {
        Sha256::digest(&self.bytes[..]).iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// The image's name, if it is a known one.
    pub fn name(&self) -> Option<&'static str> {
        let sha256 = self.sha256();
        KNOWN.lines().find_map(|line| line.strip_prefix(&sha256)).map(str::trim)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({})", self.sha256())
    }
}

/// SNA files are known by their sizes, SZX by a signature, and Z80 by the marks of a header
/// (versions 2 and 3) or of the end (version 1).
fn is_snapshot(bytes: &[u8]) -> bool {
    matches!(bytes.len(), 49_179 | 131_103 | 147_487)
        || bytes.starts_with(b"ZXST")
        || matches!((bytes.get(6..8), bytes.get(30..32)), (Some([0, 0]), Some([23 | 54 | 55, 0])))
        || bytes.ends_with(&[0x00, 0xED, 0xED, 0x00])
}
