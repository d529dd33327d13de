//! The bytes in which one image differs from another, as they are shown.

use serde::Serialize;

use crate::rom::Image;
use crate::rom::layout::Patch;
use crate::words::counted;

/// A patch, with the keys that scripts read.
#[derive(Serialize)]
pub struct Changed {
    from: String,
    to: String,
    bytes: usize,
    routine: Option<String>,
}

impl From<&Patch> for Changed {
    fn from(Patch { addresses, changed, routine }: &Patch) -> Self {
        Self {
            from: format!("0x{:04X}", addresses.start),
            to: format!("0x{:04X}", addresses.end - 1),
            bytes: *changed,
            routine: routine.clone(),
        }
    }
}

/// A patch in words, as in `$3200 ($E1 → $DA): division`.
pub fn described(Patch { addresses, changed, routine }: &Patch, images: [&Image; 2]) -> String {
    let routine = routine.as_deref().unwrap_or("in no known routine");
    let (first, last) = (addresses.start, addresses.end - 1);
    let [was, is] = images.map(|image| image.bytes()[usize::from(first)]);
    match changed {
        1 => format!("${first:04X} (${was:02X} → ${is:02X}): {routine}"),
        _ => format!("${first:04X}-${last:04X} ({}): {routine}", counted(*changed as u64, "byte")),
    }
}
