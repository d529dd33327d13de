//! The hidden bytes of each number on a tape, against what the ROM's parser makes of its digits.

use super::findings::{Closeness, Findings, MAX_LINES, Side};
use crate::differential::cause::Cause;
use crate::differential::subject::{Input, Reply, Subject};
use crate::explain::HiddenNumber;
use crate::rom::Answer;

/// Checks `numbers`. Bytes within `tolerance` ulp of the ROM's are accepted.
pub fn check(numbers: impl Iterator<Item = HiddenNumber>, tolerance: Option<f64>) -> Findings {
    let (mut findings, mut closeness) = (Findings::default(), Closeness::default());
    for number in numbers {
        findings.checked += 1;
        if number.is_right() {
            closeness.identical += 1;
            continue;
        }
        let (difference_ulp, is_near) = (number.difference_ulp(), number.is_near());
        let HiddenNumber { program, line, statement, digits, hidden, rom } = number;
        difference_ulp.inspect(|ulp| closeness.add_difference(ulp.abs()));
        if difference_ulp.zip(tolerance).is_some_and(|(ulp, most)| ulp.abs() <= most) {
            continue;
        }
        let (input, mut rom) = (Input::Text(digits.into()), Reply::Answer(rom));
        let cause = match hidden {
            Some(hidden) if is_near => {
                Cause::of(&Subject::Typed, &input, &rom, &Reply::Answer(hidden))
            }
            Some(Answer::Number(_)) => Cause::Disguised,
            _ => Cause::Fault,
        };
        let side = Side::Results {
            line: line.into(),
            result: hidden.map_or("none".into(), |hidden| hidden.to_string()),
            difference_ulp,
            program: Some(program),
            statement: Some(statement),
        };
        findings.judge(&input, &mut rom, |_| (), |_| Some((cause, side.clone())));
        closeness
            .mismatch_lines
            .extend((findings.mismatches <= MAX_LINES as u64).then_some(u64::from(line)));
    }
    Findings { closeness: Some(Closeness { tolerance_ulp: tolerance, ..closeness }), ..findings }
}
