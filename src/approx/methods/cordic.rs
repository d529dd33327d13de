//! CORDIC: turn a vector towards the angle by ever smaller rotations, each two shifts and adds.
//!
//! The words have 64 bits. A coordinate has 62 after the point, and an angle is a fraction of a
//! turn, so whole turns drop off the top.

use crate::approx::real::{HALF_PI, Real, real};
use crate::approx::{Angle, Machine, Sample, Wave};

/// The most rotations: their error, about 2^-47, is as small as an `f64` can measure.
pub const MOST: u32 = 48;

const POINT: isize = 62;
const QUARTER_TURN: i64 = 1 << 62;

pub struct Cordic {
    /// atan 2^-i for each rotation.
    angles: Vec<i64>,
    /// The length that the rotations stretch to 1.
    start: i64,
    /// Turns in a radian, times 2^65.
    turns: i64,
}

impl Cordic {
    pub fn new(rotations: u32) -> Self {
        let fixed = |value: Real| {
            i64::try_from((value << POINT).round().to_int().value()).unwrap_or(i64::MAX)
        };
        let slopes = || (0..rotations as isize).map(|i| real(1) >> i);
        let stretch =
            slopes().fold(real(1), |stretch, slope| stretch * (real(1) + slope.sqr()).sqrt());
        Self {
            angles: slopes().map(|slope| fixed(slope.atan() / &*HALF_PI)).collect(),
            start: fixed(real(1) / stretch),
            turns: fixed(real(2) / &*HALF_PI),
        }
    }

    /// `radians` as a fraction of a turn, from minus a half to a half.
    fn phase(&self, radians: f64) -> i64 {
        let (fraction, exponent) = libm::frexp(radians);
        let product = libm::scalbn(fraction, 53) as i128 * i128::from(self.turns);
        match u32::try_from(exponent - 54) {
            Ok(left) => product.unbounded_shl(left) as i64,
            Err(_) => product.unbounded_shr((54 - exponent).unsigned_abs()) as i64,
        }
    }

    fn sine(&self, phase: i64) -> f64 {
        // Beyond a quarter turn, reflect: take the angle from half a turn.
        let is_beyond = phase.unsigned_abs() > QUARTER_TURN.unsigned_abs();
        let mut left = if is_beyond { i64::MIN.wrapping_sub(phase) } else { phase };
        let (mut x, mut y) = (self.start, 0);
        for (i, angle) in self.angles.iter().enumerate() {
            let way = left >> 63 | 1;
            (x, y, left) = (x - way * (y >> i), y + way * (x >> i), left - way * angle);
        }
        libm::scalbn(y as f64, -POINT as i32)
    }
}

impl Machine for Cordic {
    fn run(&mut self, wave: Wave, angles: &[Angle]) -> Vec<Sample> {
        let ahead = if wave == Wave::Cos { QUARTER_TURN } else { 0 };
        let sample = |&Angle { radians, .. }| Sample {
            argument: radians,
            exact: wave.of(radians),
            result: Ok(self.sine(self.phase(radians).wrapping_add(ahead))),
        };
        angles.iter().map(sample).collect()
    }
}
