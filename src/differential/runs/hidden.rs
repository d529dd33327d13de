//! The hidden bytes of each number on a tape, against what the ROM's parser makes of its digits.

use rustc_hash::FxHashMap;

use super::findings::{Closeness, Findings, MAX_LINES, Side};
use crate::basic::ENTER;
use crate::basic::stored::Numeral;
use crate::differential::cause::Cause;
use crate::differential::exact::error_ulp;
use crate::differential::subject::{Input, Reply, Subject};
use crate::rom::{Answer, Calculator, Image};

/// Hidden bytes that are further than this part of its value from a number's digits are not an
/// attempt at that number.
const FAR: f64 = 1e-6;
/// The most bytes of digits that are put to the parser.
const LONGEST: usize = 0x4000;

/// Checks `numerals`, each of which comes with the name of its program. Bytes within `tolerance` ulp
/// of the ROM's are accepted.
pub fn check<'a>(
    image: &Image,
    numerals: impl Iterator<Item = (&'a str, &'a Numeral<'a>)>,
    tolerance: Option<f64>,
) -> Findings {
    let (mut calculator, mut known) = (Calculator::new(image), FxHashMap::default());
    let (mut findings, mut closeness) = (Findings::default(), Closeness::default());
    for (program, numeral) in numerals {
        let digits = &numeral.digits[..numeral.digits.len().min(LONGEST)];
        let rom =
            *known.entry(digits).or_insert_with(|| calculator.parsed(&[digits, &[ENTER]].concat()));
        let hidden = numeral.hidden.map(Answer::of);
        findings.checked += 1;
        if hidden == Some(rom) {
            closeness.identical += 1;
            continue;
        }
        let values = hidden
            .and_then(Answer::number)
            .zip(rom.number())
            .map(|(a, b)| (a.to_f64(), b.to_f64()));
        let difference_ulp = values.and_then(|(hidden, rom)| error_ulp(hidden, rom));
        difference_ulp.inspect(|ulp| closeness.add_difference(ulp.abs()));
        if difference_ulp.zip(tolerance).is_some_and(|(ulp, most)| ulp.abs() <= most) {
            continue;
        }
        let (input, mut rom) = (Input::Text(numeral.text().into()), Reply::Answer(rom));
        let is_near = values.is_some_and(|(hidden, rom)| (hidden - rom).abs() <= FAR * rom.abs());
        let cause = match hidden {
            Some(hidden) if is_near => {
                Cause::of(&Subject::Typed, &input, &rom, &Reply::Answer(hidden))
            }
            Some(Answer::Number(_)) => Cause::Disguised,
            _ => Cause::Fault,
        };
        let side = Side::Results {
            line: numeral.line.into(),
            result: hidden.map_or("none".into(), |hidden| hidden.to_string()),
            difference_ulp,
            program: Some(program.into()),
            statement: Some(numeral.statement),
        };
        findings.judge(&input, &mut rom, |_| (), |_| Some((cause, side.clone())));
        closeness
            .mismatch_lines
            .extend((findings.mismatches <= MAX_LINES as u64).then_some(u64::from(numeral.line)));
    }
    Findings { closeness: Some(Closeness { tolerance_ulp: tolerance, ..closeness }), ..findings }
}
