//! The inputs on which two images' accuracy and speed are judged.
//!
//! Over all inputs the worst error is always some billions of ulp, from underflow, cancellation,
//! a zero of the function or a vast angle. That would hide what a patch has done.

use super::plan::single;
use crate::differential::subject::{Input, Subject};
use crate::explain::span::Span;
use crate::{Function, Number, Operator};

#[derive(Clone, Copy)]
pub struct Window {
    pub ends: [f64; 2],
    /// Whether the ends are magnitudes, of either sign and on a log scale.
    pub is_by_size: bool,
    /// For a sum of everyday operands, the sign given to the second. Those that cancel are left out.
    addend_sign: Option<f64>,
}

impl Window {
    /// The `span` asked for, or else the everyday operands of `subject`.
    pub fn new(subject: &Subject, span: Option<Span>) -> Self {
        let most = match subject {
            Subject::Function(Function::Sin | Function::Cos | Function::Tan) => 1.5,
            Subject::Function(Function::Asn | Function::Acs) => 0.9,
            _ => 16.0,
        };
        let ends = span.map(|span| [span.first(), span.last()].map(Number::to_f64));
        let addend_sign = match (subject, span) {
            (Subject::Operator(Operator::Add), None) => Some(1.0),
            (Subject::Operator(Operator::Sub), None) => Some(-1.0),
            _ => None,
        };
        Self { ends: ends.unwrap_or([1.0 / 16.0, most]), is_by_size: span.is_none(), addend_sign }
    }

    /// How far along the first operand is, from 0 to 1, if all the operands are inside.
    pub fn place(self, input: &Input) -> Option<f64> {
        let x = input.x()?;
        let cancels =
            |y: f64| self.addend_sign.is_some_and(|sign| (x + sign * y).abs() < x.abs() / 2.0);
        let is_inside = |y: f64| self.place_of(y).is_some() && !cancels(y);
        self.place_of(x).filter(|_| input.y_bytes().map(Number::to_f64).is_none_or(is_inside))
    }

    fn place_of(self, x: f64) -> Option<f64> {
        let ([low, high], x) = (self.ends, if self.is_by_size { x.abs() } else { x });
        (low..=high).contains(&x).then(|| match self.is_by_size {
            true => libm::log(x / low) / libm::log(high / low),
            false if low < high => (x - low) / (high - low),
            false => 0.5,
        })
    }

    /// `count` inputs spread evenly across it. It should be a power of two.
    pub fn grid(self, subject: &Subject, count: u32) -> impl Iterator<Item = Input> {
        let [low, high] = self.ends;
        let point = move |index: u32| {
            let place = (f64::from(index % count) + 0.5) / f64::from(count);
            let x = if self.is_by_size {
                low * libm::pow(high / low, place)
            } else {
                low + (high - low) * place
            };
            Number::from_f64(x).unwrap_or_default()
        };
        (0..count).map(move |index| match subject.takes_pairs() {
            true => Input::Pair([point(index), point(37 * index + 11)]),
            false => single(subject, point(index)),
        })
    }
}
