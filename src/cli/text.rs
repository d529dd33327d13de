//! The pieces from which text output is made.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use crate::Number;

pub const HEADING: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const QUIET: Style = Style::new().dimmed();

/// Enough significant digits to tell any two Spectrum numbers apart.
pub const DIGITS: usize = 11;

const PARAGRAPH_WIDTH: usize = 80;

/// The most of a user's text that a message quotes.
const LONGEST_QUOTE: usize = 60;

/// `value` to at most `digits` significant digits, with a power of ten only if it needs one.
pub fn decimal(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let Some((mantissa, power)) = scientific.split_once('e') else { return scientific };
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    match power.parse::<i32>().map(|power| (power, usize::try_from(digits as i32 - 1 - power))) {
        Ok((-3.., Ok(places))) => trimmed(&format!("{value:.places$}")),
        _ => format!("{}e{power}", trimmed(mantissa)),
    }
}

/// The shortest decimal that reads as `x`.
pub fn shortest(x: Number) -> String {
    let value = x.to_f64();
    let rounded = (0..DIGITS).flat_map(|places| format!("{value:.places$e}").parse());
    let mut same =
        rounded.filter(|&near| Number::from_f64(near).is_some_and(|near| near.to_f64() == value));
    decimal(same.next().unwrap_or(value), DIGITS)
}

/// An error in ulp, with its sign.
pub fn ulps(error: f64) -> String {
    if error.abs() < 1e5 { format!("{error:+.2}") } else { format!("{error:+.2e}") }
}

/// `1234567` as `1,234,567`.
pub fn grouped(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// `1 input`, `2 inputs`, `3 mismatches`.
pub fn counted(count: u64, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

/// `text` with escapes for the characters that could steer a terminal, or that XML forbids.
pub fn printable(text: &str) -> String {
    let steers = |c: char| {
        c.is_control() || matches!(c as u32, 0x202A..=0x202E | 0x2066..=0x2069 | 0xFFFE | 0xFFFF)
    };
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// A user's text in quotes, shortened if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("'{}…'", &text[..cut]),
        None => format!("'{text}'"),
    }
}

/// A paragraph broken into lines that fit a terminal.
pub fn wrapped(paragraph: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < PARAGRAPH_WIDTH => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

/// An indented line with a label.
pub fn field(label: &str, value: impl std::fmt::Display) -> String {
    format!("  {QUIET}{label:<10}{QUIET:#} {value}\n")
}

/// Indented columns, each as wide as its widest cell, under a header.
pub fn table<const N: usize>(
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let rows: Vec<_> = std::iter::once(header.map(String::from)).chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let mut text = String::new();
    for (index, row) in rows.iter().enumerate() {
        let line: String =
            row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        let style = if index == 0 { QUIET } else { Style::new() };
        let _ = writeln!(text, "{style}{}{style:#}", line.trim_end());
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_short_and_plain_where_they_can_be() {
        let shown = [0.0, 100.0, -0.5, 0.00125, 0.000125, 99999.6, 1e38].map(|x| decimal(x, 5));
        assert_eq!(shown, ["0", "100", "-0.5", "0.00125", "1.25e-4", "1e5", "1e38"]);
    }
}
