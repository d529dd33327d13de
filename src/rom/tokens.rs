//! Text as a Spectrum holds it once it has been typed, with a byte for each keyword.

/// The numeric keywords, and the signs that are not ASCII's.
const TOKENS: [(&str, u8); 26] = [
    ("RND", 0xA5),
    ("PI", 0xA7),
    ("Π", 0xA7),
    ("SIN", 0xB2),
    ("COS", 0xB3),
    ("TAN", 0xB4),
    ("ASN", 0xB5),
    ("ACS", 0xB6),
    ("ATN", 0xB7),
    ("LN", 0xB8),
    ("EXP", 0xB9),
    ("INT", 0xBA),
    ("SQR", 0xBB),
    ("SGN", 0xBC),
    ("ABS", 0xBD),
    ("NOT", 0xC3),
    ("BIN", 0xC4),
    ("OR", 0xC5),
    ("AND", 0xC6),
    ("<=", 0xC7),
    (">=", 0xC8),
    ("<>", 0xC9),
    ("↑", b'^'),
    ("−", b'-'),
    ("–", b'-'),
    ("X", b'x'),
];

/// Spaces are left out. Whether the rest makes sense is for the ROM to say.
pub fn tokenised(text: &str) -> Vec<u8> {
    let text: String = text.to_uppercase().split_whitespace().collect();
    let (mut rest, mut line) = (text.as_str(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let keyword =
            TOKENS.iter().find_map(|&(word, token)| Some((token, rest.strip_prefix(word)?)));
        let plain = || {
            (if first.is_ascii_graphic() { first as u8 } else { b'?' }, &rest[first.len_utf8()..])
        };
        let (byte, after) = keyword.unwrap_or_else(plain);
        line.push(byte);
        rest = after;
    }
    line
}
