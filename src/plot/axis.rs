//! An axis: how values are spread along it, and where it is labelled.

use std::f64::consts::PI;
use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::Function;
use crate::differential::subject::Subject;
use crate::words::decimal;

/// The most labels that an axis gets.
const TICKS: f64 = 10.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spread {
    Linear,
    Log,
    /// Linear near zero, and ever more compressed away from it both ways.
    Symmetric,
}

#[derive(Clone)]
pub struct Axis {
    pub name: String,
    ends: [f64; 2],
    spread: Spread,
    ticks: Vec<(f64, String)>,
    pub has_grid: bool,
    /// The fewest characters that its labels are given room for.
    room: u32,
}

/// What x is, and so how its axis is labelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Abscissa {
    Number,
    Radians,
    /// It is still held in radians.
    Degrees,
}

impl Abscissa {
    pub fn of(subject: &Subject, was_given_in_degrees: bool) -> Self {
        match subject {
            _ if was_given_in_degrees => Self::Degrees,
            Subject::Function(Function::Sin | Function::Cos | Function::Tan) => Self::Radians,
            _ => Self::Number,
        }
    }

    pub(super) fn axis(self, ends: [f64; 2]) -> Axis {
        match self {
            Self::Number => Axis::linear("x", ends),
            Self::Radians => Axis::angle("x, in radians", ends),
            Self::Degrees => Axis::degrees("x, in degrees", ends.map(f64::to_degrees)).in_radians(),
        }
    }

    /// For ends that are positive and far apart.
    pub(super) fn log_axis(self, ends: [f64; 2]) -> Axis {
        match self {
            Self::Number => Axis::log("x", ends),
            Self::Radians => Axis::log("x, in radians", ends),
            Self::Degrees => Axis::log("x, in degrees", ends.map(f64::to_degrees)).in_radians(),
        }
    }
}

impl Axis {
    pub fn labelled(name: &str, ends: [f64; 2], ticks: Vec<(f64, String)>) -> Self {
        Self { name: name.into(), ends, spread: Spread::Linear, ticks, has_grid: true, room: 0 }
    }

    /// With ticks 1, 2 or 5 times a power of ten apart.
    pub fn linear(name: &str, [low, high]: [f64; 2]) -> Self {
        let margin = if low < high { 0.0 } else { low.abs().max(1e-300) / 10.0 };
        let [low, high] =
            if low == 0.0 && high == 0.0 { [-1.0, 1.0] } else { [low - margin, high + margin] };
        let size = low.abs().max(high.abs());
        // Long labels need more room each.
        let ticks = if size / (high - low) > 1e3 { TICKS / 2.0 } else { TICKS };
        let step = round_step((high - low) / ticks);
        let digits = ((size / step).log10() as usize + 2).min(15);
        let label = |x: f64| {
            if (1e-3..1e6).contains(&size) || x == 0.0 {
                decimal(x, digits.max(6))
            } else {
                scientific(x, digits)
            }
        };
        Self::labelled(
            name,
            [low, high],
            multiples(step, [low, high]).map(|k| (k * step, label(k * step))).collect(),
        )
    }

    /// For angles: in multiples of π if the range is from an eighth of a turn to a few dozen.
    pub fn angle(name: &str, ends @ [low, high]: [f64; 2]) -> Self {
        if high - low < PI / 4.01 || low.abs().max(high.abs()) > 65.0 * PI {
            return Self::linear(name, ends);
        }
        let step = ((high - low) / PI / (TICKS - 1.0)).log2().ceil().exp2();
        let ticks = multiples(step * PI, ends).map(|k| (k * step * PI, multiple_of_pi(k * step)));
        Self::labelled(name, ends, ticks.collect())
    }

    /// In simple fractions of a turn, if the range is from an eighth of one to a few dozen.
    fn degrees(name: &str, ends @ [low, high]: [f64; 2]) -> Self {
        let mut steps = [15.0, 30.0, 45.0, 90.0, 180.0, 360.0, 720.0, 1440.0].into_iter();
        match steps.find(|step| high - low < (TICKS - 1.0) * step) {
            Some(step) if high - low > 44.0 && low.abs().max(high.abs()) < 1e5 => {
                let ticks = multiples(step, ends).map(|k| (k * step, format!("{}°", k * step)));
                Self::labelled(name, ends, ticks.collect())
            }
            _ => Self::linear(name, ends),
        }
    }

    /// An axis of degrees, with the same labels, for values that are in radians.
    fn in_radians(mut self) -> Self {
        self.ticks.iter_mut().for_each(|(value, _)| *value = value.to_radians());
        Self { ends: self.ends.map(f64::to_radians), ..self }
    }

    /// For positive values, with ticks at powers of ten.
    pub fn log(name: &str, ends: [f64; 2]) -> Self {
        let powers = ends.map(f64::log10);
        let step = round_step((powers[1] - powers[0]) / (1.4 * TICKS)).max(1.0);
        let ticks =
            multiples(step, powers).map(|k| (libm::exp10(k * step), power_of_ten(k * step)));
        Self { spread: Spread::Log, ..Self::labelled(name, ends, ticks.collect()) }
    }

    /// For values of either sign, a few of which dwarf the rest.
    pub fn symmetric(name: &str, size: f64) -> Self {
        let labels = ["0", "1", "3", "10", "100", "1e4", "1e6", "1e9", "1e20", "1e50", "1e130"];
        let signed = labels.into_iter().flat_map(|label| [label.into(), format!("-{label}")]);
        let ticks = signed.filter_map(|label: String| Some((label.parse::<f64>().ok()?, label)));
        let ticks = ticks.filter(|(value, label)| value.abs() <= size && label != "-0");
        Self { spread: Spread::Symmetric, ..Self::labelled(name, [-size, size], ticks.collect()) }
    }

    /// With a little room at each end, so that nothing hides behind the frame.
    pub fn padded(self) -> Self {
        Self { ends: [self.value_at(-0.012), self.value_at(1.012)], ..self }
    }

    /// With at most `most` of its labels, for a small chart.
    pub fn sparse(mut self, most: usize) -> Self {
        let step = self.ticks.len().div_ceil(most).max(1);
        let zero = self.ticks.iter().position(|tick| tick.0 == 0.0).unwrap_or(0);
        self.ticks = self.ticks.into_iter().skip(zero % step).step_by(step).collect();
        self
    }

    /// With other labels, each of which is its own value.
    pub fn at(self, values: impl Iterator<Item = f64>) -> Self {
        Self { ticks: values.map(|value| (value, decimal(value, 4))).collect(), ..self }
    }

    pub fn unnamed(self) -> Self {
        Self { name: String::new(), ..self }
    }

    /// With the same room for their labels, so that charts above each other line up.
    pub fn aligned(axes: [Self; 2]) -> [Self; 2] {
        let room = axes[0].longest_label().max(axes[1].longest_label());
        axes.map(|axis| Self { room, ..axis })
    }

    pub fn without_grid(self) -> Self {
        Self { has_grid: false, ..self }
    }

    pub fn is_log(&self) -> bool {
        self.spread == Spread::Log
    }

    /// How many characters the longest label has.
    pub fn longest_label(&self) -> u32 {
        self.ticks.iter().map(|(_, label)| label.chars().count() as u32).fold(self.room, u32::max)
    }

    /// The value that is `fraction` of the way along.
    pub fn value_at(&self, fraction: f64) -> f64 {
        let [low, high] = self.ends.map(|end| self.place(end));
        let place = low + (high - low) * fraction;
        match self.spread {
            Spread::Linear => place,
            Spread::Log => place.exp(),
            Spread::Symmetric => place.sinh().sinh(),
        }
    }

    fn place(&self, value: f64) -> f64 {
        match self.spread {
            Spread::Linear => value,
            Spread::Log => value.ln(),
            Spread::Symmetric => value.asinh().asinh(),
        }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    /// A value past an end is drawn at that end.
    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let [low, high] = self.ends.map(|end| self.place(end));
        let fraction = ((self.place(*value) - low) / (high - low)).clamp(0.0, 1.0);
        start + (fraction * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks
            .iter()
            .map(|tick| tick.0)
            .filter(|_| !hint.weight().allow_light_points())
            .collect()
    }

    fn range(&self) -> Range<f64> {
        self.ends[0]..self.ends[1]
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks
            .iter()
            .find(|tick| tick.0 == *value)
            .map(|tick| tick.1.clone())
            .unwrap_or_default()
    }
}

/// The least of 1, 2 or 5 times a power of ten that is not below `least`.
fn round_step(least: f64) -> f64 {
    let unit = libm::exp10(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|k| k * unit).find(|&step| step >= least).unwrap_or(10.0 * unit)
}

/// The whole numbers k for which k · `step` is in a range, or misses it only by rounding.
fn multiples(step: f64, [low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    let [first, last] = [(low / step - 1e-6).ceil() as i64, (high / step + 1e-6).floor() as i64];
    (first..=last).take(4 * TICKS as usize).map(|k| k as f64)
}

fn scientific(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    format!("{rounded:e}")
}

fn power_of_ten(power: f64) -> String {
    if (0.0..=3.0).contains(&power) { libm::exp10(power).to_string() } else { format!("1e{power}") }
}

/// `3π/4` for 0.75. The multiple has a power of two as its denominator.
fn multiple_of_pi(multiple: f64) -> String {
    let below =
        (0..8).map(|power| f64::from(1 << power)).find(|below| (multiple * below).fract() == 0.0);
    let above = match multiple * below.unwrap_or(1.0) {
        0.0 => return "0".into(),
        1.0 => "π".into(),
        -1.0 => "-π".into(),
        above => format!("{above}π"),
    };
    below.filter(|&below| below > 1.0).map_or(above.clone(), |below| format!("{above}/{below}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> String {
        Vec::from_iter(axis.ticks.into_iter().map(|tick| tick.1)).join(" ")
    }

    #[test]
    fn labels_are_round_and_tell_the_ticks_apart() {
        assert_eq!(labels(Axis::angle("", [-PI, PI])), "-π -3π/4 -π/2 -π/4 0 π/4 π/2 3π/4 π");
        assert_eq!(labels(Axis::angle("", [0.1, 0.5])), "0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5");
        assert_eq!(
            labels(Axis::linear("", [1.0, 1.000_000_004])),
            "1 1.000000001 1.000000002 1.000000003 1.000000004"
        );
        assert_eq!(
            labels(Axis::linear("", [-3e-10, 3e-10])),
            "-3e-10 -2e-10 -1e-10 0 1e-10 2e-10 3e-10"
        );
        assert_eq!(labels(Axis::log("", [0.05, 2e4])), "1e-1 1 10 100 1000 1e4");
        assert_eq!(labels(Abscissa::Degrees.axis([0.0, PI])), "0° 30° 60° 90° 120° 150° 180°");
    }
}
