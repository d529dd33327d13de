//! SIN and COS of Commodore BASIC 2, bit for bit.

mod float;

use super::microsoft::LONG;
use super::spectrum::on_five_bytes;
use crate::Number;
use crate::approx::{Angle, Machine, Sample, Wave};
use crate::rom::Answer;
use float::{Accumulator, add, div, int, mul, sub};

const QUARTER: Number = Number::from_bits(0x7F_00000000); // 0.25
const HALF: Number = Number::from_bits(0x80_00000000); // 0.5
const HALF_PI: Number = Number::from_bits(0x81_490FDAA2); // 1.570796327
const TWO_PI: Number = Number::from_bits(0x83_490FDAA2); // 6.283185307

pub struct Commodore;

impl Machine for Commodore {
    fn run(&mut self, wave: Wave, angles: &[Angle]) -> Vec<Sample> {
        let result = |&x: &Number| Answer::Number(if wave == Wave::Sin { sin(x) } else { cos(x) });
        on_five_bytes(wave, angles, |inputs| inputs.iter().map(result).collect())
    }
}

fn cos(x: Number) -> Number {
    sin(add(HALF_PI, x.into()).stored())
}

/// t · P(t²) by Horner's rule, where t is the angle in whole turns.
fn sin(x: Number) -> Number {
    let t = turns(x).stored();
    let square = mul(t, t.into()).stored();
    let [lower @ .., next, highest] = LONG.map(Number::from_bits);
    let start = add(next, mul(highest, square.into()));
    mul(t, lower.into_iter().rfold(start, |sum, term| add(term, mul(square, sum)))).stored()
}

/// The angle within a quarter turn of zero that has the same sine.
///
/// Every angle is first taken from a quarter turn, so a small one keeps only 41 binary places.
fn turns(x: Number) -> Accumulator {
    let turns = div(x, TWO_PI).stored();
    let short_of_peak = sub(QUARTER, sub(turns, int(turns)));
    let from_peak = |distance: Accumulator| {
        add(QUARTER, if distance.negative { distance } else { distance.negated() })
    };
    match short_of_peak.negative {
        false => from_peak(short_of_peak),
        true => from_peak(add(HALF, short_of_peak)).negated(),
    }
}
