//! Files that people give in place of a ROM image: archives, tapes, snapshots and listings of bytes.

use super::ImageError::{self, Archive, Snapshot, Tape, Text};
use super::PAGE;

/// Where each format has its signature, and what that is.
const SIGNATURES: [(usize, &[u8], ImageError); 16] = [
    (0, b"PK\x03\x04", Archive("a zip archive")),
    (0, b"PK\x05\x06", Archive("an empty zip archive")),
    (0, b"\x1F\x8B", Archive("compressed with gzip")),
    (0, b"BZh", Archive("compressed with bzip2")),
    (0, b"\xFD7zXZ", Archive("compressed with xz")),
    (0, b"\x28\xB5\x2F\xFD", Archive("compressed with zstd")),
    (0, b"7z\xBC\xAF", Archive("a 7z archive")),
    (0, b"Rar!", Archive("a RAR archive")),
    (257, b"ustar", Archive("a tar archive")),
    (0, b"ZXTape!", Tape("TZX")),
    (0, b"PZXT", Tape("PZX")),
    (0, b"Compressed Square Wave", Tape("CSW")),
    (8, b"WAVEfmt", Tape("WAV")),
    (0, b"ZXST", Snapshot),
    (0, b"RZX!", Snapshot),
    (0, b"SP\x00\xC0", Snapshot),
];

/// What kind of file `bytes` are, or begin, if it is one of these.
pub fn container(bytes: &[u8]) -> Option<ImageError> {
    let has = |at: usize, mark| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let signed = SIGNATURES.into_iter().find(|&(at, mark, _)| has(at, mark));
    (signed.map(|(.., kind)| kind))
        .or_else(|| text(bytes).map(Text))
        .or_else(|| is_tap(bytes).then_some(Tape("TAP")))
        .or_else(|| is_snapshot(bytes).then_some(Snapshot))
}

/// The kind of text that `bytes` are, if they are text.
fn text(bytes: &[u8]) -> Option<&'static str> {
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
    let has_record = |mark: &[u8]| {
        let mut lines = bytes.split(|byte| b"\r\n".contains(byte)).take(16);
        lines.any(|line| {
            let digits = line.trim_ascii().strip_prefix(mark).unwrap_or_default();
            digits.len() >= 9 && digits.iter().all(u8::is_ascii_hexdigit)
        })
    };
    let is_plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    match () {
        _ if has_record(b":") => Some("Intel HEX text"),
        _ if has_record(b"S") => Some("Motorola S-record text"),
        _ => (!bytes.is_empty() && bytes.iter().all(is_plain)).then_some("text"),
    }
}

/// A TAP file has no signature. Its first block is a length, a flag that says whether a header or
/// data follows, and bytes whose exclusive or is 0.
fn is_tap(bytes: &[u8]) -> bool {
    let [low, high, rest @ ..] = bytes else { return false };
    let block = rest.get(..usize::from(u16::from_le_bytes([*low, *high]))).unwrap_or_default();
    let is_flagged = matches!((block.first(), block.len()), (Some(0), 19) | (Some(0xFF), 2..));
    is_flagged && block.iter().fold(0, |sum, byte| sum ^ byte) == 0
}

/// SNA files and unpacked Z80 files are known by their sizes. Other Z80 files are known by the
/// marks of a header (versions 2 and 3) or of the end (version 1), which a ROM could have by chance.
fn is_snapshot(bytes: &[u8]) -> bool {
    let is_marked =
        matches!((bytes.get(6..8), bytes.get(30..32)), (Some([0, 0]), Some([23 | 54 | 55, 0])))
            || bytes.ends_with(&[0x00, 0xED, 0xED, 0x00]);
    matches!(bytes.len(), 16_411 | 49_179 | 49_182 | 65_563 | 131_103 | 147_487)
        || is_marked && !bytes.len().is_multiple_of(PAGE)
}
