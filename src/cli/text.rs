//! The pieces from which text output is made.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

pub const HEADING: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const QUIET: Style = Style::new().dimmed();

/// The columns of a terminal.
pub const WIDTH: usize = 80;
const LABEL_WIDTH: usize = 10;

/// `text` with escapes for the characters that could steer a terminal, or that XML forbids.
pub fn printable(text: &str) -> String {
    let steers = |c: char| {
        c.is_control() || matches!(c as u32, 0x202A..=0x202E | 0x2066..=0x2069 | 0xFFFE | 0xFFFF)
    };
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// `text` as one word of a command, for this system's shells.
pub fn shell_word(text: &str) -> String {
    if cfg!(windows) {
        windows_word(text)
    } else {
        shlex::try_quote(text).unwrap_or_default().into()
    }
}

/// Both cmd and PowerShell take double quotes. Where those would not keep a character as it is, this
/// uses PowerShell's single quotes, since cmd has no way to write some of them.
fn windows_word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._/".contains(c);
    let is_quote = |c: char| "'‘’‚‛".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.into()
    } else if text.contains(['$', '`', '%', '"', '“', '”', '„']) {
        let doubled =
            text.chars().flat_map(|c| std::iter::repeat_n(c, 1 + usize::from(is_quote(c))));
        format!("'{}'", String::from_iter(doubled))
    } else {
        format!("\"{text}\"")
    }
}

/// A paragraph broken into lines that fit a terminal.
pub fn wrapped(paragraph: &str) -> String {
    broken(paragraph, WIDTH).join("\n")
}

/// The same, indented and with its line ended.
pub fn indented(paragraph: &str) -> String {
    broken(paragraph, WIDTH - 2).iter().map(|line| format!("  {line}\n")).collect()
}

fn broken(paragraph: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if columns(line) + columns(word) < width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// How much room `text` takes up.
fn columns(text: &str) -> usize {
    anstream::adapter::strip_str(text).map(|plain| plain.chars().count()).sum()
}

/// An indented line with a label, or as many lines as it needs.
pub fn field(label: &str, value: impl std::fmt::Display) -> String {
    let indent = LABEL_WIDTH + 3;
    let value = broken(&value.to_string(), WIDTH - indent).join(&format!("\n{:indent$}", ""));
    format!("  {QUIET}{label:<LABEL_WIDTH$}{QUIET:#} {value}\n")
}

/// Indented columns, each as wide as its widest cell, under a header.
pub fn table<Row: IntoIterator<Item = String>>(
    header: impl IntoIterator<Item = &'static str>,
    rows: impl IntoIterator<Item = Row>,
) -> String {
    let header = Vec::from_iter(header.into_iter().map(String::from));
    lay_out(&Vec::from_iter([header].into_iter().chain(rows.into_iter().map(Vec::from_iter))))
}

fn lay_out(rows: &[Vec<String>]) -> String {
    let width = |column| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| columns(cell)).max()
    };
    let widths = Vec::from_iter((0..).map_while(width));
    let mut text = String::new();
    for (index, row) in rows.iter().enumerate() {
        let line: String = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("  {cell}{}", " ".repeat(width - columns(cell))))
            .collect();
        let style = if index == 0 { QUIET } else { Style::new() };
        let _ = writeln!(text, "{style}{}{style:#}", line.trim_end());
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_word_for_windows_is_quoted_only_as_far_as_it_needs() {
        let words =
            ["0x7F7FFFFFFF", r"my roms\a.rom", "x^2<1", "it's $5.rom"].map(super::windows_word);
        assert_eq!(words, ["0x7F7FFFFFFF", r#""my roms\a.rom""#, r#""x^2<1""#, "'it''s $5.rom'"]);
    }
}
