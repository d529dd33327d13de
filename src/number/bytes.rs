//! Five bytes as people write them: run together, as an assembler's line, or as a list of PEEKs.

use super::ParseError;

/// What BASIC puts before the five bytes of a number in a line.
const MARKER: u8 = 14;

const DIRECTIVES: [&str; 6] = ["defb", "db", ".db", ".byte", "byte", "data"];

type Found = Option<Result<[u8; 5], ParseError>>;

/// The bytes in `text`, which is trimmed and in lower case. `None` if it is not meant as bytes.
pub fn read(text: &str) -> Found {
    let is_list = text.contains(|c: char| c == ',' || c.is_whitespace());
    match marked_hex(text) {
        _ if is_list => list(text),
        Some(digits) => run_together(digits)
            .map(Ok)
            .or(text.starts_with(['0', '$']).then_some(Err(ParseError::ByteCount))),
        // Such as 8040000000 and 80400000e1.
        None if text.parse::<f64>().is_ok() => None,
        None => run_together(text).map(Ok),
    }
}

/// Only as the tool writes them. Long lists are mostly these, and they need no preparing.
pub fn read_usual(text: &str) -> Option<[u8; 5]> {
    run_together(text.strip_prefix("0x")?)
}

/// If `text` is read one way and may have been meant another: what to tell its writer.
#[cfg(feature = "cli")]
pub fn doubt(text: &str) -> Option<String> {
    let text = text.trim().to_lowercase();
    if run_together(&text).is_some() && read(&text).is_none() {
        return Some(format!("taking {text} as a decimal; if it is bytes, write 0x{text}"));
    }
    let items = items(&text);
    let [hex, decimal] = [16, 10].map(|radix| in_radix(&items, radix));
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

fn list(text: &str) -> Found {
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
        let bytes = marked.collect::<Option<Vec<_>>>().and_then(|bytes| five(&bytes));
        let starts_well = items.first().is_some_and(|first| {
            marked_hex(first).unwrap_or(first).starts_with(|c: char| c.is_ascii_hexdigit())
        });
        return bytes
            .map(Ok)
            .or((starts_well && items.len() > 2).then_some(Err(ParseError::ByteList)));
    }
    let hex = in_radix(&items, 16).filter(|_| items.iter().all(|item| item.len() <= 2));
    match (hex, in_radix(&items, 10)) {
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

fn in_radix(items: &[&str], radix: u32) -> Option<[u8; 5]> {
    five(&items.iter().map(|item| byte(item, radix)).collect::<Option<Vec<_>>>()?)
}

fn byte(digits: &str, radix: u32) -> Option<u8> {
    u8::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

fn five(bytes: &[u8]) -> Option<[u8; 5]> {
    bytes.try_into().ok().or_else(|| bytes.strip_prefix(&[MARKER])?.try_into().ok())
}
