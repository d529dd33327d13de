//! The Spectrum's character set, which is ASCII but for three signs, and then has graphics.

/// The sixteen block graphics, from $80. Bits 0 to 3 of each code are the quarters at the top right,
/// the top left, the bottom right and the bottom left.
const BLOCKS: [char; 16] =
    [' ', '▝', '▘', '▀', '▗', '▐', '▚', '▜', '▖', '▞', '▌', '▛', '▄', '▟', '▙', '█'];
pub const FIRST_BLOCK: u8 = 0x80;
/// The user-defined graphics are named A to U. They are shown as those letters in circles.
pub const FIRST_GRAPHIC: u8 = 0x90;
const LAST_GRAPHIC: u8 = 0xA4;
const CIRCLED_A: u32 = 'Ⓐ' as u32;

/// How the character with this `code` looks. A control code or a token has no look of its own.
pub fn shown(code: u8) -> Option<char> {
    match code {
        b'^' => Some('↑'),
        b'`' => Some('£'),
        0x7F => Some('©'),
        0x20..0x7F => Some(code.into()),
        FIRST_BLOCK..FIRST_GRAPHIC => Some(BLOCKS[usize::from(code - FIRST_BLOCK)]),
        FIRST_GRAPHIC..=LAST_GRAPHIC => char::from_u32(CIRCLED_A + u32::from(code - FIRST_GRAPHIC)),
        _ => None,
    }
}

/// The code of `character`, or of the plain one that a word processor has put it in place of.
pub fn code(character: char) -> Option<u8> {
    match character {
        ' '..='~' => Some(character as u8),
        '\t' | '\u{A0}' => Some(b' '),
        '“' | '”' | '„' => Some(b'"'),
        '‘' | '’' => Some(b'\''),
        '−' | '–' | '—' => Some(b'-'),
        '×' => Some(b'*'),
        '÷' => Some(b'/'),
        _ => (b'^'..=LAST_GRAPHIC).find(|&code| shown(code) == Some(character)),
    }
}

/// Stored `bytes` as text, with their keywords spelt out and their control codes left out.
pub fn text(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        text.extend(shown(byte));
        text.extend(super::keywords::spelling(byte).into_iter().flat_map(|keyword| [keyword, " "]));
    }
    text.trim().into()
}

/// How many bytes follow a control `code` as its operands. The six colours have one, and AT and TAB two.
pub fn operands(code: u8) -> usize {
    match code {
        0x10..=0x15 => 1,
        0x16 | 0x17 => 2,
        _ => 0,
    }
}
