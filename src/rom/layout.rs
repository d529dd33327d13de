//! Where two images differ, in terms of the calculator's routines.

use std::ops::Range;

use super::Image;
use super::literal::Literal;
use super::trace::routine_address;
use crate::{Function, Operator};

/// Where the published ROM's parser and calculator have each part, up to the next. Those that are
/// literals go by their literals' names.
#[rustfmt::skip]
const PUBLISHED: &[(u16, &str)] = &[
    (0x2C9B, "the parser"), (0x2D22, "stacking an integer"), (0x2D3B, "the parser"),
    (0x2D4F, "e-to-fp"), (0x2D7F, "fetching and storing integers"), (0x2DA2, "rounding to a register"),
    (0x2DE3, "PRINT"), (0x2F9B, "preparing to add"), (0x2FBA, "fetching two operands"),
    (0x2FDD, "aligning and rounding"), (0x300F, "subtract"), (0x3014, "addition"),
    (0x30A9, "preparing to multiply or divide"), (0x30CA, "multiply"), (0x3146, "normalising"),
    (0x31AF, "division"), (0x3214, "truncate"), (0x3293, "re-stack"), (0x32C5, "the five constants"),
    (0x32D7, "the table of routines"), (0x335B, "the calculator's loop"), (0x33A9, "making room"),
    (0x33C0, "duplicate"), (0x33C6, "stk-data"), (0x3406, "get-mem"), (0x341B, "stacking a constant"),
    (0x342D, "st-mem"), (0x343C, "exchange"), (0x3449, "the series generator"), (0x346A, "abs"),
    (0x346E, "negate"), (0x3492, "sgn"), (0x34A5, "in, peek and usr"), (0x34E9, "tests and logic"),
    (0x353B, "comparisons"), (0x359C, "strs-add"), (0x35BF, "the stack's pointers"), (0x35C9, "chr$"),
    (0x35DE, "val"), (0x361F, "str$, read-in, code and len"), (0x367A, "jumps and end-calc"),
    (0x36A0, "n-mod-m"), (0x36AF, "int"), (0x36C4, "exp"), (0x3713, "ln"), (0x3783, "get-argt"),
    (0x37AA, "cos"), (0x37B5, "sin"), (0x37DA, "tan"), (0x37E2, "atn"), (0x3833, "asn"),
    (0x3843, "acs"), (0x384A, "sqr"), (0x3851, "to-power"),
];
const PUBLISHED_END: u16 = 0x386E;

/// In another layout only entry points are known. None is taken to reach further than this.
const LONGEST_ROUTINE: u16 = 0x100;

/// Changed bytes that lie in one routine, or in none and close together.
pub struct Patch {
    /// From the first changed byte to the last.
    pub addresses: Range<u16>,
    pub changed: usize,
    pub routine: Option<String>,
}

/// The changes from `old` to `new` in order of address, named for the routines of `old`.
pub fn patches(old: &Image, new: &Image) -> Vec<Patch> {
    const NEAR: u16 = 16;
    let (routines, mut patches) = (routines(old), Vec::<Patch>::new());
    let bytes = (0..).zip(old.bytes().iter().zip(new.bytes()));
    for (address, _) in bytes.filter(|(_, (old, new))| old != new) {
        let routine = routines.iter().find(|(addresses, _)| addresses.contains(&address));
        let routine = routine.map(|(_, name)| name.clone());
        match patches.last_mut() {
            Some(last) if last.routine == routine && address - last.addresses.end < NEAR => {
                (last.addresses.end, last.changed) = (address + 1, last.changed + 1);
            }
            _ => patches.push(Patch { addresses: address..address + 1, changed: 1, routine }),
        }
    }
    patches
}

fn routines(image: &Image) -> Vec<(Range<u16>, String)> {
    let functions = Function::ALL.iter().map(|&function| Literal::from(function));
    let literals = functions.chain(Operator::ALL.iter().map(|&operator| operator.into()));
    let found = literals
        .filter_map(|literal| Some((routine_address(image, literal)?, literal.to_string())));
    let mut entries = Vec::from_iter(found);
    // A patch may point a few literals elsewhere and leave the rest.
    let is_published = |(at, name): &&(u16, String)| PUBLISHED.contains(&(*at, name));
    let is_sinclairs = 3 * entries.iter().filter(is_published).count() > 2 * entries.len();
    let reach = if is_sinclairs { PUBLISHED_END } else { LONGEST_ROUTINE };
    if is_sinclairs {
        entries = PUBLISHED.iter().map(|&(at, name)| (at, name.into())).collect();
    } else {
        entries.extend([(image.parser(), "the parser".into()), (image.printer(), "PRINT".into())]);
        entries.sort();
        entries.iter_mut().for_each(|(_, name)| *name = format!("in or after {name}"));
    }
    let last = if is_sinclairs { PUBLISHED_END } else { u16::MAX };
    let ends = Vec::from_iter(entries.iter().skip(1).map(|&(at, _)| at).chain([last]));
    let extent = |((at, name), end): ((u16, _), u16)| (at..end.min(at.saturating_add(reach)), name);
    entries.into_iter().zip(ends).map(extent).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_literal_in_the_table_is_where_the_running_rom_goes_for_it() {
        let (image, mut checked) = (Image::published(), 0);
        for literal in (1..=0x3D).map(Literal).filter(|&literal| literal != Literal::VAL) {
            if let Some(&(at, name)) =
                PUBLISHED.iter().find(|(_, name)| *name == literal.to_string())
            {
                // re-stack begins with a way in that does two operands.
                let at = if name == "re-stack" { at + 4 } else { at };
                assert_eq!(routine_address(&image, literal), Some(at), "{name}");
                checked += 1;
            }
        }
        assert!(checked > 25 && PUBLISHED.is_sorted_by_key(|&(at, _)| at));
    }
}
