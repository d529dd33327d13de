//! Telling what a file is: by its checksum, or by the marks of its kind.

use std::ops::Range;

use sha2::{Digest, Sha256};

use super::container::container;
use super::{ImageError, PAGE, PUBLISHED};

/// A SHA-256 and a name on each line. A page of a set is named `set, ROM n`.
const KNOWN: &str = include_str!("../../../roms/checksums.txt");
/// What ends the name of a set's page that has the calculator.
const BASIC: &str = "BASIC)";

/// Where Sinclair has the arithmetic and the calculator.
const CALCULATOR: Range<usize> = 0x2D4F..0x386E;

/// Code at the start or at `RST 8`. Padded and patched copies keep one or the other.
const MARKS: [(usize, &[u8], ImageError); 5] = [
    // OUT ($FD),A, which turns off the NMI generator.
    (0, &[0xD3, 0xFD], ImageError::Zx81),
    // LD HL,($4016); LD ($4018),HL
    (8, &[0x2A, 0x16, 0x40, 0x22, 0x18, 0x40], ImageError::Zx81),
    // LD HL,$7FFF; LD A,$3F
    (0, &[0x21, 0xFF, 0x7F, 0x3E, 0x3F], ImageError::Zx80),
    // POP HL; LD L,(HL); BIT 7,(IY+0)
    (8, &[0xE1, 0x6E, 0xFD, 0xCB, 0x00, 0x7E], ImageError::Zx80),
    // POP HL; LD (IY+$7C),0
    (0, &[0xE1, 0xFD, 0x36, 0x7C, 0x00], ImageError::Interface1),
];

pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn name(bytes: &[u8]) -> Option<&'static str> {
    let sha256 = sha256(bytes);
    KNOWN.lines().find_map(|line| line.strip_prefix(&sha256)).map(str::trim)
}

/// The page with the calculator, in the set of the page that has this `name`.
pub fn basic_beside(name: &str) -> &'static str {
    let set = name.split(", ROM").next();
    let names = KNOWN.lines().filter_map(|line| Some(line.split_once("  ")?.1));
    let mut pages =
        names.filter_map(|name| name.split_once(", ").filter(|(other, _)| set == Some(other)));
    pages.find(|(_, page)| page.ends_with(BASIC)).map_or("its 48 BASIC", |(_, page)| page)
}

/// What `bytes` are, given that they have no working calculator.
pub fn something_else(bytes: &[u8]) -> Option<ImageError> {
    // Padding may come first.
    let start = bytes.chunks(PAGE / 4).find(|part| part.iter().any(|&byte| byte != part[0]));
    let start = start.unwrap_or_default();
    let is_marked = |at: usize, code| start.get(at..).is_some_and(|rest| rest.starts_with(code));
    let marked = MARKS.into_iter().find(|&(at, code, _)| is_marked(at, code));
    (name(bytes).map(ImageError::OtherPage))
        .or_else(|| container(bytes))
        .or(marked.map(|(.., kind)| kind))
}

/// Whether most of Sinclair's calculator is in `page`, even if it has been broken.
pub fn resembles_calculator(page: &[u8; PAGE]) -> bool {
    let pairs = page[CALCULATOR].iter().zip(&PUBLISHED[CALCULATOR]);
    pairs.filter(|(its, sinclairs)| its == sinclairs).count() > CALCULATOR.len() / 2
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spare_page_is_pointed_to_the_page_of_its_set_that_has_basic() {
        let error = ImageError::OtherPage("ZX Spectrum +2A/+3 v4.0, ROM 1 (the syntax checker)");
        assert!(KNOWN.contains("+3 v4.0, ROM 1 (the syntax checker)"));
        assert!(error.to_string().ends_with("give ROM 3 (48 BASIC), or the whole set"), "{error}");
    }

    #[test]
    fn no_page_has_two_names() {
        let sums = std::collections::BTreeSet::from_iter(KNOWN.lines().map(|line| &line[..66]));
        assert_eq!(sums.len(), KNOWN.lines().count());
    }
}
