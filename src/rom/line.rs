//! The line of text that the parser reads and that PRINT writes, as both cores treat it.

use super::address::LINE;
use super::routine::ENTER;
use super::{Answer, Fault};
use crate::Report;

/// The most text that is typed; the rest of RAM is the machine stack's.
const LONGEST: usize = 0x4000;

pub const NONSENSE: Answer = Answer::Report(Report::NONSENSE_IN_BASIC);

/// `text` with a minus or no sign and an ENTER, if BASIC would call the parser on it.
pub fn typed(text: &str) -> Option<Vec<u8>> {
    let text = text.trim_matches(' ');
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).trim_start_matches(' ');
    let is_fit = unsigned.starts_with(|c: char| c == '.' || c.is_ascii_digit())
        && !unsigned.contains(char::is_control)
        && unsigned.len() <= LONGEST;
    let sign = if text.starts_with('-') { "-" } else { "" };
    is_fit.then(|| [sign.as_bytes(), unsigned.as_bytes(), &[ENTER]].concat())
}

/// Whether a parser that has stopped at `ch_add` has come to the ENTER of `line`.
pub fn is_read(line: &[u8], ch_add: u16) -> bool {
    usize::from(ch_add.wrapping_sub(LINE)) + 1 >= line.len()
}

/// What has been printed, from the start of `line` up to the `cursor`, if `line` has it all.
pub fn printed(line: &[u8], cursor: u16) -> Option<Result<String, Fault>> {
    let bytes = line.get(..cursor.wrapping_sub(LINE).into())?;
    let shown = |&byte: &u8| if byte.is_ascii_graphic() { byte.into() } else { '?' };
    Some(if bytes.is_empty() { Err(Fault::Silent) } else { Ok(bytes.iter().map(shown).collect()) })
}

/// Why PRINT failed, if it ended early with this.
pub fn print_fault(stop: Answer) -> Fault {
    if let Answer::Fault(fault) = stop { fault } else { Fault::StrayReport }
}
