//! ROM images: the published one, and other people's.

mod container;
mod dialect;
mod recognise;

use std::fmt;
use std::sync::Arc;

use super::{Fault, Processor};
use dialect::Dialect;

const PAGE: usize = 0x4000;

/// Checked against its published SHA-256 by the build script.
static PUBLISHED: &[u8; PAGE] = include_bytes!(concat!(env!("OUT_DIR"), "/48.rom"));

/// A 16K ROM with a working calculator. Cheap to clone.
#[derive(Clone)]
pub struct Image {
    bytes: Arc<[u8; PAGE]>,
    page: usize,
    pages: usize,
    dialect: Dialect,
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
    #[error(
        "it has {0} bytes, and a Spectrum's image has 16384, 24576, 32768 or 65536; is it cut \
        short, or for another machine?"
    )]
    Size(usize),
    /// They are a known page of a set, and not the one with the calculator.
    #[error("it is \"{0}\", which has no calculator; give {page}, or the whole set", page = recognise::basic_beside(.0))]
    OtherPage(&'static str),
    /// No page can add two numbers.
    #[error(
        "it has no working calculator: asked for 1 + 2 through RST 28h, {0}. If it is one page of \
        a set, give the whole set"
    )]
    NoCalculator(Fault),
    /// They are a ZX80's ROM.
    #[error(
        "it is a ZX80 ROM, which has only whole numbers and no calculator; give a Spectrum ROM"
    )]
    Zx80,
    /// They are the ROM of the ZX Interface 1.
    #[error(
        "it is an Interface 1 ROM, which has no calculator and calls the Spectrum's; give that"
    )]
    Interface1,
    /// They are an archive or a compressed file, of the kind described.
    #[error("it is {0}; unpack it, and give the ROM image that is inside")]
    Archive(&'static str),
    /// They are a tape, in the format named.
    #[error("it is a tape ({0}), which holds programs to load and no ROM; give a ROM image")]
    Tape(&'static str),
    /// They are text, of the kind described.
    #[error(
        "it is {0}, and an image is the ROM's raw bytes; give a binary file, as an assembler or \
        objcopy -O binary writes it"
    )]
    Text(&'static str),
    /// The page that was asked for is not among the whole pages of the set.
    #[error("it has no such page; its whole pages are numbered from 0 to {last}")]
    NoSuchPage {
        /// The number of the last whole page.
        last: usize,
    },
    /// Several pages of the set have a calculator, and none was chosen.
    #[error(
        "pages {} each have a calculator, and they are not the same; take each in turn",
        listed(*.pages)
    )]
    SeveralCalculators {
        /// Whether each page has one.
        pages: [bool; 4],
    },
}

/// The numbers of those `pages` that are true, as in `0, 1 and 3`.
fn listed(pages: [bool; 4]) -> String {
    let mut numbers =
        Vec::from_iter((0..4).filter(|&page| pages[page]).map(|page| page.to_string()));
    let last = numbers.pop().unwrap_or_default();
    format!("{} and {last}", numbers.join(", "))
}

impl Image {
    /// Amstrad's acknowledgement, which must go with the published image.
    pub const CREDIT: &str = "The ZX Spectrum ROM is copyright Amstrad, who kindly allow it to be \
        passed on with emulators and keep that copyright. It may not be sold.";

    /// The published 48K ROM, which is built in.
    pub fn published() -> Self {
        Self { bytes: Arc::new(*PUBLISHED), page: 0, pages: 1, dialect: Dialect::SINCLAIRS }
    }

    /// A 16K image, or the page that has the calculator in a 24K, 32K or 64K set.
    ///
    /// The calculator has to work, but not to give the right answers. If several pages have one,
    /// the last is taken: [`Image::calculator_pages`] tells whether there is a choice.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ImageError> {
        let mut error = ImageError::Size(bytes.len());
        // The 128K machines keep 48 BASIC last.
        for (tried, (page, whole)) in whole_pages(bytes).iter().enumerate().rev().enumerate() {
            match Self::called(bytes, page, whole) {
                Ok(image) => return Ok(image),
                // 24K with no calculator is most likely part of a larger set.
                Err(fault) if tried == 0 && bytes.len().is_multiple_of(PAGE) => {
                    error = ImageError::NoCalculator(fault);
                }
                Err(_) => {}
            }
        }
        Err(recognise::something_else(bytes).unwrap_or(error))
    }

    /// The `page` that is asked for, or else the only page that has a calculator.
    ///
    /// Unlike [`Image::from_bytes`], it refuses to choose between two different calculators, since
    /// checking one says nothing of the other.
    pub fn from_set(set: &[u8], page: Option<usize>) -> Result<Self, ImageError> {
        if let Some(page) = page {
            return Self::from_page(set, page);
        }
        let image = Self::from_bytes(set)?;
        let found = if image.pages > 1 { Self::calculator_pages(set) } else { Vec::new() };
        let pages = std::array::from_fn(|page| found.contains(&page));
        if found.len() > 1 { Err(ImageError::SeveralCalculators { pages }) } else { Ok(image) }
    }

    /// One page of a set, counting from 0. A 16K image is a set of one page.
    pub fn from_page(set: &[u8], page: usize) -> Result<Self, ImageError> {
        let whole = whole_pages(set);
        let Some(last) = whole.len().checked_sub(1) else { return Self::from_bytes(set) };
        let bytes = whole.get(page).ok_or(ImageError::NoSuchPage { last })?;
        Self::called(set, page, bytes).map_err(|fault| {
            recognise::something_else(bytes).unwrap_or(ImageError::NoCalculator(fault))
        })
    }

    /// The pages of a set that have a calculator, whether it works or is a broken copy of
    /// Sinclair's. Of pages that are the same in every byte, only the last is given.
    pub fn calculator_pages(set: &[u8]) -> Vec<usize> {
        let whole = whole_pages(set);
        let has_own = |&page: &usize| {
            let bytes = &whole[page];
            !whole[page + 1..].contains(bytes)
                && (recognise::resembles_calculator(bytes)
                    || Self::called(set, page, bytes).is_ok())
        };
        (0..whole.len()).filter(has_own).collect()
    }

    /// The `bytes` of a `page` of `set` as an image, or what they do in place of adding two numbers.
    fn called(set: &[u8], page: usize, bytes: &[u8; PAGE]) -> Result<Self, Fault> {
        let pages = set.len().div_ceil(PAGE);
        Self { bytes: Arc::new(*bytes), page, pages, dialect: Dialect::SINCLAIRS }.in_own_dialect()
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

    /// How many pages its set has, of which the last may be a half. It is 1 for an image alone.
    pub fn pages(&self) -> usize {
        self.pages
    }

    /// The processor that it is written for, and is run on.
    pub fn processor(&self) -> Processor {
        self.dialect.processor
    }

    /// Where its decimal parser is called.
    pub fn parser(&self) -> u16 {
        self.dialect.parser
    }

    /// Where its PRINT of a number is called.
    pub fn printer(&self) -> u16 {
        self.dialect.printer
    }

    /// The SHA-256 of the 16K, in lower-case hexadecimal.
    pub fn sha256(&self) -> String {
        recognise::sha256(self.bytes())
    }

    /// The image's name, if it is a known one.
    pub fn name(&self) -> Option<&'static str> {
        recognise::name(self.bytes())
    }
}

/// The 16K pages of a set. There are none unless it has the size of one.
fn whole_pages(set: &[u8]) -> &[[u8; PAGE]] {
    if matches!(set.len(), 0x4000 | 0x6000 | 0x8000 | 0x1_0000) { set.as_chunks().0 } else { &[] }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({})", self.sha256())
    }
}
