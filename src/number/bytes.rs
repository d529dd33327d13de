//! Five bytes as people write them: run together, as an assembler's line, or as a list of PEEKs.

use super::packed::unpack;
use super::{Number, ParseError};

/// What BASIC puts before the five bytes of a number in a line.
const MARKER: u8 = 14;

const DIRECTIVES: [&str; 6] = ["defb", "db", ".db", ".byte", "byte", "data"];

/// What is put before a constant that is written as the ROM [packs](super::packed) it.
const PACKED: &str = "packed:";

/// The value of each byte as a hexadecimal digit, or else 16. A table needs no branch, which on
/// random digits would be mispredicted.
const DIGIT_VALUES: [u8; 256] = {
    let (mut values, mut byte) = ([16; 256], 0);
    while byte < 256 {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};

/// `None` if some text is not meant as bytes.
type Found<T = [u8; 5]> = Option<Result<T, ParseError>>;

/// The bytes in `text`, which is trimmed and in lower case. `None` if it is not meant as bytes.
pub fn read(text: &str) -> Found {
    if let Some(packed) = text.strip_prefix(PACKED) {
        let constant =
            read_any(packed.trim()).and_then(|bytes| unpacked(&bytes).ok_or(ParseError::Packed));
        return Some(constant.map(Number::to_bytes));
    }
    match marked_hex(text) {
        _ if is_list(text) => list(text, five),
        Some(digits) => run_together(digits)
            .map(Ok)
            .or(text.starts_with(['0', '$']).then_some(Err(ParseError::ByteCount))),
        // Such as 8040000000 and 80400000e1.
        None if text.parse::<f64>().is_ok() => None,
        None => run_together(text).map(Ok),
    }
}

/// The same, for any number of bytes.
pub fn read_any(text: &str) -> Result<Vec<u8>, ParseError> {
    let digits = marked_hex(text).unwrap_or(text);
    let pairs = digits.as_bytes().chunks(2).map(|pair| byte(str::from_utf8(pair).ok()?, 16));
    let found = match is_list(text) {
        true => list(text, |bytes| Some(bytes.to_vec())),
        false => pairs
            .collect::<Option<_>>()
            .filter(|_| digits.len().is_multiple_of(2) || digits.len() == 1)
            .map(Ok),
    };
    found.unwrap_or(Err(ParseError::Syntax))
}

/// The constant that `bytes` are in the packed form, if they are exactly one.
fn unpacked(bytes: &[u8]) -> Option<Number> {
    unpack(bytes).filter(|&(_, length)| length == bytes.len()).map(|(constant, _)| constant)
}

fn is_list(text: &str) -> bool {
    text.contains(|c: char| c == ',' || c.is_whitespace()) || text.starts_with(['[', '{'])
}

/// Only as the tool writes them. Long lists are mostly these, and they need no preparing.
pub fn read_usual(text: &str) -> Option<[u8; 5]> {
    let digits: &[u8; 10] = text.strip_prefix("0x")?.as_bytes().try_into().ok()?;
    let values = digits.map(|digit| DIGIT_VALUES[usize::from(digit)]);
    let is_whole = values.iter().fold(0, |all, value| all | value) < 16;
    is_whole.then(|| std::array::from_fn(|place| values[2 * place] << 4 | values[2 * place + 1]))
}

/// If `text` is read one way and may have been meant another: what to tell its writer.
pub fn doubt(text: &str) -> Option<String> {
    let text = text.trim().to_lowercase();
    if run_together(&text).is_some() && read(&text).is_none() {
        return Some(format!("taking {text} as a decimal; if it is bytes, write 0x{text}"));
    }
    // Bytes that start from $C1 are a number above 1e19, and also a packed constant of everyday size.
    if let Some(Ok(bytes @ [0xC1..=0xFF, ..])) =
        read(&text).filter(|_| read_usual(&text).is_none() && !text.starts_with(PACKED))
        && let Some(constant) = unpacked(&bytes)
    {
        return Some(format!(
            "taking {text} as five plain bytes; if it is a constant as stk-data packs it, which would be {constant}, put {PACKED} before it"
        ));
    }
    let items = items(&text);
    let [hex, decimal] = [16, 10].map(|radix| five(&in_radix(&items, radix)?));
    let is_padded = items.iter().any(|item| item.starts_with('0'));
    (are_pairs(&items) && hex.is_some() && decimal.is_some() && !is_padded).then(|| {
        match text.contains(',') {
            true => format!("taking {text} as decimal bytes; if they are hexadecimal, use spaces"),
            false => format!("taking {text} as hexadecimal bytes; if they are decimal, use commas"),
        }
    })
}

/// The digits of `$7f`, `0x7f`, `#7f`, `&7f`, `&h7f` or `7fh`.
fn marked_hex(text: &str) -> Option<&str> {
    let suffixed =
        || text.strip_suffix('h').filter(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()));
    ["0x", "$", "#", "&h", "&"]
        .into_iter()
        .find_map(|mark| text.strip_prefix(mark))
        .or_else(suffixed)
}

fn run_together(digits: &str) -> Option<[u8; 5]> {
    let is_whole = matches!(digits.len(), 10 | 12) && !digits.starts_with('+');
    let bytes = u64::from_str_radix(digits, 16).ok().filter(|_| is_whole)?.to_be_bytes();
    five(&bytes[8 - digits.len() / 2..])
}

/// The bytes of a list, as `shaped` takes them. It gives `None` if there are too few or too many.
fn list<T: PartialEq>(text: &str, shaped: impl Fn(&[u8]) -> Option<T>) -> Found<T> {
    let line = text.split_once(char::is_whitespace).filter(|(word, _)| DIRECTIVES.contains(word));
    let operands = line.map(|(_, operands)| operands.split(';').next().unwrap_or_default());
    let bracketed = [('[', ']'), ('{', '}')]
        .into_iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let items = items(operands.or(bracketed).unwrap_or(text));

    // In an assembler or an array, and beside any item marked as hexadecimal, the rest are decimal.
    let marked = items
        .iter()
        .map(|item| marked_hex(item).map_or_else(|| byte(item, 10), |digits| byte(digits, 16)));
    let is_marked = items.iter().any(|item| marked_hex(item).is_some());
    if is_marked || operands.or(bracketed).is_some() {
        let bytes = marked.collect::<Option<Vec<_>>>().and_then(|bytes| shaped(&bytes));
        let starts_well = items.first().is_some_and(|first| {
            marked_hex(first).unwrap_or(first).starts_with(|c: char| c.is_ascii_hexdigit())
        });
        return bytes
            .map(Ok)
            .or((starts_well && items.len() > 2).then_some(Err(ParseError::ByteList)));
    }
    let [hex, decimal] = [16, 10].map(|radix| shaped(&in_radix(&items, radix)?));
    match (hex.filter(|_| items.iter().all(|item| item.len() <= 2)), decimal) {
        (Some(hex), _) if are_pairs(&items) && !text.contains(',') => Some(Ok(hex)),
        (Some(hex), Some(decimal))
            if hex != decimal
                && are_pairs(&items)
                && items.iter().any(|item| item.starts_with('0')) =>
        {
            Some(Err(ParseError::Radix))
        }
        (hex, decimal) => decimal.or(hex).map(Ok),
    }
}

fn items(text: &str) -> Vec<&str> {
    match text.contains(',') {
        true => text.split(',').map(str::trim).collect(),
        false => text.split_whitespace().collect(),
    }
}

fn are_pairs(items: &[&str]) -> bool {
    items.iter().all(|item| item.len() == 2)
}

fn in_radix(items: &[&str], radix: u32) -> Option<Vec<u8>> {
    items.iter().map(|item| byte(item, radix)).collect()
}

fn byte(digits: &str, radix: u32) -> Option<u8> {
    u8::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

fn five(bytes: &[u8]) -> Option<[u8; 5]> {
    bytes.try_into().ok().or_else(|| bytes.strip_prefix(&[MARKER])?.try_into().ok())
}
