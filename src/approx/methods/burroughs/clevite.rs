//! SIN and COS from Knuth's program for Clevite, on the Burroughs 205. They take degrees.

use super::word::{WHOLE, Word};
use crate::approx::{Angle, Machine, Sample, Wave};

const MINUS_ONE_DEGREE: Word = Word::new(-27_777_778, -3);
const NINETY: Word = Word::new(90_000_000, 1);
/// A zero that is not normalised. Adding it shifts a number's fraction off the end.
const DROP_FRACTION: Word = Word { mantissa: 0, exponent: WHOLE };

/// One polynomial for a whole turn either way, highest term first.
const TERMS: [Word; 9] = [
    Word::new(60_675_276, -2),
    Word::new(-64_069_755, -1),
    Word::new(37_414_651, 0),
    Word::new(-15_046_596, 1),
    Word::new(42_040_797, 1),
    Word::new(-76_701_934, 1),
    Word::new(81_604_783, 1),
    Word::new(-41_341_677, 1),
    Word::new(62_831_849, 0),
];

pub struct Clevite;

impl Machine for Clevite {
    fn run(&mut self, wave: Wave, angles: &[Angle]) -> Vec<Sample> {
        let sample = |angle: &Angle| {
            let x = Word::nearest(angle.degrees);
            let result = Ok(sin(if wave == Wave::Cos { x + NINETY } else { x }).to_f64());
            Sample { argument: x.to_f64().to_radians(), exact: exact(wave, x), result }
        };
        angles.iter().map(sample).collect()
    }
}

/// Each digit of whole turns costs one of the fraction, and from 3.6e9 degrees none is left.
/// Nothing warns of it.
fn sin(degrees: Word) -> Word {
    let negated_turns = degrees * MINUS_ONE_DEGREE;
    let u = (negated_turns + DROP_FRACTION) - negated_turns;
    (u * u).horner(TERMS[0], &TERMS[1..]) * u
}

/// The true function. The turns come off the decimal itself, which an `f64` may not hold.
fn exact(wave: Wave, degrees: Word) -> f64 {
    let (mantissa, places) = (degrees.mantissa, WHOLE - degrees.exponent);
    // An angle in units of 1/`one` degrees, so that every step up to the last is exact.
    let (units, one) = match u32::try_from(places) {
        Ok(12..) => return wave.of(degrees.to_f64().to_radians()),
        Ok(places) => (mantissa, 10_i64.pow(places)),
        Err(_) => ((places..0).fold(mantissa, |angle, _| angle * 10 % 360), 1),
    };
    let from_trough =
        (units + if wave == Wave::Cos { 180 * one } else { 90 * one }).rem_euclid(360 * one);
    let folded = 90 * one - (from_trough - 180 * one).abs();
    libm::sin((folded as f64 / one as f64).to_radians())
}
