//! The five bytes that are hidden after each number in a stored program, and are all that a run uses.

use std::collections::HashMap;

use super::Trouble;
use crate::basic::ENTER;
use crate::basic::stored::Numeral;
use crate::basic::tape::Program;
use crate::explain::exact::error_ulp;
use crate::rom::{Answer, Calculator, Image};

/// Hidden bytes that are further than this part of its value from a number's digits are not an
/// attempt at that number.
const FAR: f64 = 1e-6;
/// The most bytes of digits that are put to the parser.
const LONGEST: usize = 0x4000;

/// A number that is written in a program on a tape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HiddenNumber {
    /// The name of its program.
    pub program: String,
    /// The number of its line.
    pub line: u16,
    /// Which statement of that line it is in, from 1.
    pub statement: u32,
    /// Its digits, as they are listed.
    pub digits: String,
    /// The five bytes that are hidden after them, unless those are missing.
    pub hidden: Option<Answer>,
    /// What the ROM's parser makes of the digits.
    pub rom: Answer,
}

impl HiddenNumber {
    /// Whether it has the bytes that it would have been given if it had been typed.
    pub fn is_right(&self) -> bool {
        self.hidden == Some(self.rom)
    }

    /// The hidden value less the ROM's, in units of the ROM's last place.
    pub fn difference_ulp(&self) -> Option<f64> {
        self.values().and_then(|(hidden, rom)| error_ulp(hidden, rom))
    }

    /// Whether its hidden value is an attempt at its digits. One that is far from them is an old
    /// trick to save memory.
    pub fn is_near(&self) -> bool {
        self.values().is_some_and(|(hidden, rom)| (hidden - rom).abs() <= FAR * rom.abs())
    }

    fn values(&self) -> Option<(f64, f64)> {
        Some((self.hidden?.number()?.to_f64(), self.rom.number()?.to_f64()))
    }
}

/// The numbers in `programs`. Each is put to the parser only when it is asked for.
pub fn of<'a>(
    programs: &[Program<'a>],
    image: &Image,
) -> Result<impl ExactSizeIterator<Item = HiddenNumber> + use<'a>, Trouble> {
    let mut numerals: Vec<(usize, Numeral<'a>)> = Vec::new();
    for (index, program) in programs.iter().enumerate() {
        numerals.extend(program.numerals()?.into_iter().map(|numeral| (index, numeral)));
    }
    let names = Vec::from_iter(programs.iter().map(|program| program.name.clone()));
    let (mut calculator, mut known) = (Calculator::new(image), HashMap::new());
    Ok(numerals.into_iter().map(move |(index, numeral)| {
        let digits = &numeral.digits[..numeral.digits.len().min(LONGEST)];
        HiddenNumber {
            program: names[index].clone(),
            line: numeral.line,
            statement: numeral.statement,
            digits: numeral.text(),
            hidden: numeral.hidden.map(Answer::of),
            rom: *known
                .entry(digits)
                .or_insert_with(|| calculator.parsed(&[digits, &[ENTER]].concat())),
        }
    }))
}
