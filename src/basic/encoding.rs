//! The encodings in which listings are saved.
//!
//! `encoding_rs` would bring the tables of every other encoding with it, which are a fifth of the
//! size of the WebAssembly module.

/// What Windows-1252 has from $80 to $9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// The text in `bytes`, which may be UTF-8, UTF-16 or Windows-1252. It is `None` if they are no text.
pub fn decoded(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, 0, 1..=0xFF, ..] => utf_16(bytes, u16::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, 1..=0xFF, 0, ..] => utf_16(bytes, u16::from_le_bytes),
        [0xEF, 0xBB, 0xBF, ..] => String::from_utf8_lossy(bytes).into(),
        _ => {
            String::from_utf8(bytes.into()).unwrap_or_else(|_| bytes.iter().map(windows).collect())
        }
    };
    // DOS ends a file of text with Ctrl-Z.
    let text = text.trim_end_matches(['\x1A', '\0']).replace('\u{FEFF}', "");
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let units = pairs.iter().copied().map(unit).chain(odd.iter().map(|_| 0xFFFD));
    String::from_utf16_lossy(&Vec::from_iter(units))
}

fn windows(&byte: &u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|place| WINDOWS_1252.chars().nth(place.into()));
    special.unwrap_or(byte.into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn windows_1252_is_as_the_standard_has_it() {
        let bytes = Vec::from_iter(b' '..=0xFF);
        assert_eq!(super::decoded(&bytes).unwrap(), encoding_rs::WINDOWS_1252.decode(&bytes).0);
    }
}
