//! What earlier work has left in the machine when a call starts.

use std::fmt;
use std::str::FromStr;

use super::Image;
use super::address::{CALCULATOR_STACK, MEMBOT};
use super::variables::fresh_memory;
use crate::z80::memory::RAM;
use crate::z80::{Memory, Pairs};

/// The names of the register [`Pairs`]. IY has none, because the caller always sets it.
const PAIRS: [&str; 10] =
    ["bc", "de", "hl", "af", "ix", "", "alt-bc", "alt-de", "alt-hl", "alt-af"];
/// How many memories the calculator has.
const MEMORIES: u16 = 6;

/// The registers, the RAM and the calculator's stack that a call finds.
///
/// The default is a *fresh* machine, which has an empty stack and holds zero wherever the caller
/// sets nothing. Any other is a *used* machine, as a real Spectrum always is. A state is written
/// as the items in which it differs from a fresh machine, with commas between them:
///
/// | item | means |
/// |---|---|
/// | `mem-2=0x8100000000` | one of the calculator's memories, 0 to 5, holds these five bytes |
/// | `depth=3` | three values lie below the operands on the calculator's stack |
/// | `below-1=0x8140000000` | the value directly below the operands is this; `below-2` is the next |
/// | `ix=0x1234` | a register pair holds this: `af`, `bc`, `de`, `hl`, `ix`, or an alternate such as `alt-hl` |
/// | `0x5CB0=0x01FF` | RAM holds these bytes, starting at this address |
///
/// ```
/// use spectrum_sin::rom::{Answer, Calculator, Image, Routine, State};
/// use spectrum_sin::{Function, native};
///
/// let mut spectrum = Calculator::new(&Image::published());
/// spectrum.set_state(&"below-1=0x8140000000,mem-2=0x8100000000".parse::<State>()?);
/// let answer = spectrum.call(&Routine::function(Function::Sin), 1.into());
/// assert_eq!(answer, Answer::from(native::sin(1.into())));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    pub(crate) pairs: Pairs,
    /// How many values lie below the operands. Their bytes are among those of `ram`.
    pub(crate) depth: u16,
    /// Bytes of RAM, in the order of their addresses.
    pub(crate) ram: Vec<(u16, u8)>,
}

/// Why some text does not describe a [`State`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{item:?} {cause}")]
pub struct StateError {
    item: String,
    cause: &'static str,
}

impl State {
    /// The most values that can lie below the operands.
    pub(crate) const DEEPEST: u16 = 1000;

    /// Whether this is the default state.
    pub fn is_fresh(&self) -> bool {
        *self == Self::default()
    }

    /// The address of the first operand on the calculator's stack.
    pub(crate) fn top(&self) -> u16 {
        CALCULATOR_STACK + 5 * self.depth
    }

    /// The whole address space, before a routine and its operands are loaded.
    pub(crate) fn memory(&self, image: &Image) -> Box<Memory> {
        let mut memory = fresh_memory(image);
        self.ram.iter().for_each(|&(address, byte)| memory[usize::from(address)] = byte);
        memory
    }

    /// The bytes of the values below the operands, from the bottom of the stack up.
    pub(super) fn below(&self) -> Vec<u8> {
        (CALCULATOR_STACK..self.top()).map(|address| self.byte(address)).collect()
    }

    fn byte(&self, address: u16) -> u8 {
        let found = self.ram.binary_search_by_key(&address, |&(address, _)| address);
        found.map_or(0, |index| self.ram[index].1)
    }

    /// The names of the places that hold a five-byte value, each with its address.
    fn values(&self) -> impl Iterator<Item = (String, u16)> {
        let memories = (0..MEMORIES).map(|number| (format!("mem-{number}"), MEMBOT + 5 * number));
        memories
            .chain((1..=self.depth).map(|down| (format!("below-{down}"), self.top() - 5 * down)))
    }

    /// Takes in one item other than the depth, which must already be set.
    fn set(&mut self, name: &str, value: &str) -> Result<(), &'static str> {
        let bytes = hexadecimal(value).ok_or("needs whole bytes in hexadecimal, as in 0x01FF")?;
        if let Some(index) = PAIRS.iter().position(|&pair| pair == name && !name.is_empty()) {
            let bytes = bytes.try_into().map_err(|_| "needs two bytes, as in 0x1234")?;
            self.pairs[index] = u16::from_be_bytes(bytes);
            return Ok(());
        }
        let named = self.values().find(|(other, _)| other == name);
        let start = match (named, hexadecimal(name).as_deref()) {
            (Some((_, address)), _) if bytes.len() == 5 => address,
            (Some(_), _) => return Err("needs five bytes, as in 0x8100000000"),
            (None, Some(&[high, low])) => u16::from_be_bytes([high, low]),
            _ => return Err(UNKNOWN),
        };
        if start < RAM || usize::from(start) + bytes.len() > size_of::<Memory>() {
            return Err("is not wholly in RAM, which runs from 0x4000 to 0xFFFF");
        }
        for (address, byte) in (start..=u16::MAX).zip(bytes) {
            let place = self.ram.binary_search_by_key(&address, |&(address, _)| address);
            self.ram.insert(place.err().ok_or(REPEATED)?, (address, byte));
        }
        Ok(())
    }
}

const REPEATED: &str = "sets something that an earlier item has set";
const UNKNOWN: &str = "names no part of the machine; give mem-0 to mem-5, depth, below-1 and so \
    on down to the depth, a register pair such as ix or alt-hl, or an address such as 0x5CB0";

fn hexadecimal(text: &str) -> Option<Vec<u8>> {
    let digits = text.strip_prefix("0x")?.chars().map(|digit| digit.to_digit(16));
    match digits.collect::<Option<Vec<_>>>()?.as_chunks() {
        (pairs @ [_, ..], []) => Some(pairs.iter().map(|[a, b]| (16 * a + b) as u8).collect()),
        _ => None,
    }
}

impl FromStr for State {
    type Err = StateError;

    fn from_str(text: &str) -> Result<Self, StateError> {
        let text = text.to_ascii_lowercase();
        let error = |item: &str, cause| StateError { item: item.into(), cause };
        let mut items: Vec<(&str, &str, &str)> = Vec::new();
        for item in text.split(',').map(str::trim) {
            let (name, value) = item
                .split_once('=')
                .ok_or_else(|| error(item, "is not a name and a value, as in ix=0x1234"))?;
            if items.iter().any(|&(_, earlier, _)| earlier == name) {
                return Err(error(item, REPEATED));
            }
            items.push((item, name, value));
        }

        // The depth settles where the values below lie. Unless it is given, it just holds them.
        let count = |text: &str| text.parse().ok().filter(|&count: &u16| count <= Self::DEEPEST);
        let lowest = items.iter().filter_map(|(_, name, _)| count(name.strip_prefix("below-")?));
        let mut state = Self { depth: lowest.max().unwrap_or(0), ..Self::default() };
        for (item, _, value) in items.extract_if(.., |(_, name, _)| *name == "depth") {
            state.depth = count(value).ok_or_else(|| error(item, "needs a count up to 1000"))?;
        }
        for (item, name, value) in items {
            state.set(name, value).map_err(|cause| error(item, cause))?;
        }
        Ok(state)
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let item = |name: &str, bytes: &mut dyn Iterator<Item = u8>| {
            format!("{name}=0x{}", String::from_iter(bytes.map(|byte| format!("{byte:02X}"))))
        };
        let mut items = Vec::from_iter((self.depth > 0).then(|| format!("depth={}", self.depth)));
        let mut rest = self.ram.clone();
        for (name, start) in self.values() {
            let addresses = start..start + 5;
            if rest.extract_if(.., |(address, _)| addresses.contains(address)).count() > 0 {
                items.push(item(&name, &mut addresses.map(|address| self.byte(address))));
            }
        }
        let pairs = PAIRS.into_iter().zip(self.pairs).filter(|&(_, value)| value != 0);
        items.extend(pairs.map(|(name, value)| item(name, &mut value.to_be_bytes().into_iter())));
        for run in rest.chunk_by(|(address, _), (next, _)| address + 1 == *next) {
            items
                .push(item(&format!("0x{:04X}", run[0].0), &mut run.iter().map(|&(_, byte)| byte)));
        }
        f.pad(&if items.is_empty() { "depth=0".into() } else { items.join(",") })
    }
}
