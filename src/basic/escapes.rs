//! The ways in which zmakebas and bas2tap let a listing hold bytes that a keyboard has no key for.

use super::characters::{FIRST_BLOCK, FIRST_GRAPHIC};
use super::keywords::token;

/// bas2tap's names for the control codes, from $10.
const CONTROLS: [&str; 8] = ["INK", "PAPER", "FLASH", "BRIGHT", "INVERSE", "OVER", "AT", "TAB"];
/// The most characters between a pair of braces.
const LONGEST: usize = 16;

/// The bytes of the escape that `text` starts with, and the text after it.
pub fn read(text: &str) -> Option<(Vec<u8>, &str)> {
    match text.strip_prefix('\\') {
        Some(escape) => zmakebas(escape).map(|(byte, rest)| (vec![byte], rest)),
        None => braced(text).and_then(|(inside, rest)| Some((bas2tap(inside)?, rest))),
    }
}

fn braced(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('{')?;
    let end = text.bytes().take(LONGEST + 1).position(|byte| byte == b'}')?;
    Some((&text[..end], &text[end + 1..]))
}

/// What follows a backslash: `a` to `u`, `*`, `@`, another backslash, a block drawn in two
/// characters such as `':`, or a code such as `{42}` or `{0x2A}`.
fn zmakebas(text: &str) -> Option<(u8, &str)> {
    // The left half of a block has bits 1 and 3, and the right half bits 0 and 2.
    let half = |drawn: u8| {
        [b' ', b'\'', b'.', b':'].iter().position(|&it| it == drawn).map(|it| [0, 1, 4, 5][it])
    };
    match *text.as_bytes() {
        [b'{', ..] => {
            let (digits, rest) = braced(text)?;
            let code = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
                Some(digits) => u8::from_str_radix(digits, 16),
                None => u8::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
            };
            Some((code.ok()?, rest))
        }
        [b'*', ..] => Some((0x7F, &text[1..])),
        [sign @ (b'\\' | b'@'), ..] => Some((sign, &text[1..])),
        [letter, ..] if letter.is_ascii_alphabetic() => Some((graphic(letter)?, &text[1..])),
        [left, right, ..] => Some((FIRST_BLOCK + 2 * half(left)? + half(right)?, &text[2..])),
        _ => None,
    }
}

/// What stands between braces: `A` to `U`, two hexadecimal digits, the key of a block such as `-3`
/// or with shift `+3`, `(C)`, or a control such as `INK 2` or `AT 3,4`.
fn bas2tap(text: &str) -> Option<Vec<u8>> {
    let byte = match *text.to_ascii_uppercase().as_bytes() {
        [letter] => graphic(letter)?,
        [b'-', key @ b'1'..=b'8'] => FIRST_BLOCK + (key - b'0') % 8,
        [b'+', key @ b'1'..=b'8'] => FIRST_BLOCK + 15 - (key - b'0') % 8,
        [high, _] if high.is_ascii_hexdigit() => u8::from_str_radix(text, 16).ok()?,
        [b'(', b'C', b')'] => 0x7F,
        [b'C', b'O', b'D', b'E'] => token("CODE"),
        [b'C', b'A', b'T'] => token("CAT"),
        _ => return control(text),
    };
    Some(vec![byte])
}

fn control(text: &str) -> Option<Vec<u8>> {
    let (name, operands) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
    let code = 0x10 + CONTROLS.iter().position(|it| it.eq_ignore_ascii_case(name))? as u8;
    let operands: Vec<u8> =
        operands.split(',').map(|it| it.trim().parse::<u8>().ok()).collect::<Option<_>>()?;
    match (code, &operands[..]) {
        (0x16, &[row, column]) => Some(vec![code, row, column]),
        (0x17, &[column]) => Some(vec![code, column, 0]),
        (..0x16, &[colour]) => Some(vec![code, colour]),
        _ => None,
    }
}

fn graphic(letter: u8) -> Option<u8> {
    let letter = letter.to_ascii_uppercase();
    (b'A'..=b'U').contains(&letter).then(|| FIRST_GRAPHIC + letter - b'A')
}
