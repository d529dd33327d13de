//! SIN and COS from the library of BALGOL, the Burroughs 220's compiler. They take radians.

use super::word::{LIMIT, WHOLE, Word};
use crate::approx::{Angle, Machine, Refusal, Sample, Wave};

const ONE_OVER_PI: Word = Word::new(31_830_989, -1);
const QUARTER_PI: Word = Word::new(78_539_816, -1);
const TWO: Word = Word::new(20_000_000, 0);

/// Hastings' polynomial for a quarter turn, highest term first. The last is stored less 1.
const HASTINGS: [Word; 5] = [
    Word::new(15_148_419, -4),
    Word::new(-46_737_656, -3),
    Word::new(79_689_679, -2),
    Word::new(-64_596_371, -1),
    Word::new(57_079_632, -1),
];

pub struct Balgol;

impl Machine for Balgol {
    fn run(&mut self, wave: Wave, angles: &[Angle]) -> Vec<Sample> {
        let sample = |angle: &Angle| {
            let x = Word::nearest(angle.radians);
            let result = sin(if wave == Wave::Cos { x + QUARTER_PI + QUARTER_PI } else { x });
            let result = result.map(Word::to_f64).ok_or(Refusal::IllDefined(wave));
            Sample { argument: x.to_f64(), exact: wave.of(x.to_f64()), result }
        };
        angles.iter().map(sample).collect()
    }
}

fn sin(x: Word) -> Option<Word> {
    let (half_turns, fraction) = half_turns(Word { mantissa: x.mantissa.abs(), ..x })?;
    let mut y = fraction + fraction;
    if y.exponent > WHOLE - 8 {
        y = TWO - y;
    }
    if (x.mantissa < 0) != (half_turns % 2 == 1) {
        y = -y;
    }
    Some((y * y).horner(HASTINGS[0], &HASTINGS[1..]) * y + y)
}

/// The whole half turns in a positive angle, and the fraction of one, up to ten million.
///
/// The product keeps all sixteen digits, so the fraction has eight places however many turns
/// there are. What decays is 1/π, which has only eight.
fn half_turns(x: Word) -> Option<(i64, Word)> {
    let product = x.mantissa * ONE_OVER_PI.mantissa;
    let places = u32::try_from(2 * WHOLE - x.exponent - ONE_OVER_PI.exponent).ok()?;
    let Some(one) = 10_i64.checked_pow(places).filter(|&one| product >= one) else {
        return Some((0, x * ONE_OVER_PI));
    };
    let whole = Some(product / one).filter(|&whole| whole < 10_000_000)?;
    Some((whole, Word { mantissa: product % one / (one / LIMIT), exponent: WHOLE - 8 }))
}
