//! One expression on both sides, and the place at which it parts from the true value.

use std::fmt;
use std::ops::Range;

use super::exact::error_ulp;
use super::operation;
use super::true_value::{self, Departure};
use crate::native::expression::{Action, Constant, Expression};
use crate::native::{self, Printed};
use crate::rom::{Answer, Calculator, Fault, Routine};
use crate::words::decimal;
use crate::{Number, Outcome, Report};

/// What the ROM and the model make of an expression, and why that is not the true value.
///
/// ```
/// use spectrum_sin::explain::Explanation;
/// use spectrum_sin::native::Expression;
/// use spectrum_sin::rom::{Calculator, Image};
///
/// let mut spectrum = Calculator::new(&Image::published());
/// let found = Explanation::new(&mut spectrum, &Expression::parse("1/2-.5")?, 0.into());
/// assert_eq!(found.printed, Some(Ok("2.3283064E-10".into())));
/// assert_eq!((found.agrees(), found.exact), (true, Some(0.0)));
/// assert_eq!(found.origin.map(|origin| origin.word), Some(".5".into()));
/// # Ok::<(), spectrum_sin::native::SyntaxError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The ROM's answer.
    pub rom: Answer,
    /// The model's.
    pub native: Outcome,
    /// What the ROM's PRINT shows, if its answer is a number.
    pub printed: Option<Result<String, Fault>>,
    /// The same for the model.
    pub native_printed: Option<Printed>,
    /// The true value, with each decimal taken at its word, where that is defined.
    pub exact: Option<f64>,
    /// The ROM's answer less the true value, in units of the true value's last place. There is none
    /// for a truth value, or against a true value of zero.
    pub error_ulp: Option<f64>,
    /// How long the ROM took to read the expression and work it out, without printing it.
    pub tstates: u64,
    /// Where the report or the error starts. The model finds this, so there is none where the ROM
    /// gives another answer.
    pub origin: Option<Origin>,
}

/// The part of an expression that raises its report, or makes the first error that lasts to its
/// result. It is displayed as a sentence that says so.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// Its bytes in the expression's text.
    pub at: Range<usize>,
    /// The number, keyword or sign that is there, in capitals.
    pub word: String,
    /// What happens there.
    pub kind: OriginKind,
}

/// What happens at an [`Origin`]. A value comes with the true value that it should have had.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum OriginKind {
    /// This report is raised, for a reason that can follow the word "because".
    Report(Report, &'static str),
    /// A decimal is read as this number.
    Decimal(Number, f64),
    /// PI is held as this number.
    Constant(Number, f64),
    /// An operation on true values gives this number.
    Operation(Number, f64),
    /// The result is rightly -65536, but has the malformed bytes that the ROM itself cannot read.
    Malformed,
}

impl Calculator {
    /// What the ROM's VAL makes of `expression`, when its variable has the value `x`.
    pub fn evaluate(&mut self, expression: &Expression, x: Number) -> Answer {
        self.call(&Routine::expression(expression.text()), x)
    }
}

impl Explanation {
    /// Puts `expression` to `calculator` and to the model. `x` is the value of its variable, if it
    /// has one.
    pub fn new(calculator: &mut Calculator, expression: &Expression, x: Number) -> Self {
        let (rom, tstates) = (calculator.evaluate(expression, x), calculator.tstates());
        let (native, exact) = (expression.evaluate(x), true_value::precisely(expression, x));
        let measured = rom.number().zip(exact).filter(|_| !expression.is_logical());
        let found = match native {
            _ if rom != native.into() => None,
            Ok(result) => departure(expression, x).or_else(|| malformation(expression, result)),
            Err(report) => {
                raiser(expression, x).map(|(at, why)| (at, OriginKind::Report(report, why)))
            }
        };
        Self {
            rom,
            native,
            printed: rom.number().map(|result| calculator.print(result)),
            native_printed: native.ok().map(native::print),
            exact,
            error_ulp: measured.and_then(|(result, exact)| error_ulp(result.to_f64(), exact)),
            tstates,
            origin: found.map(|(at, kind)| {
                let word = expression.text()[at.clone()].to_uppercase();
                Origin { at, word, kind }
            }),
        }
    }

    /// Whether the two sides give the same bytes, and print them in the same way.
    pub fn agrees(&self) -> bool {
        let printed = self.printed.as_ref().map(|printed| printed.as_deref());
        self.rom == self.native.into() && printed == self.native_printed.as_deref().map(Ok)
    }
}

fn departure(expression: &Expression, x: Number) -> Option<(Range<usize>, OriginKind)> {
    let Departure { step, value, true_value } = true_value::departure(expression, x)?;
    let kind = match step.action {
        Action::Constant(Constant::Decimal, _) => OriginKind::Decimal,
        Action::Constant(..) => OriginKind::Constant,
        _ => OriginKind::Operation,
    };
    Some((step.at, kind(value, true_value)))
}

fn malformation(expression: &Expression, result: Number) -> Option<(Range<usize>, OriginKind)> {
    let last = expression.fold(|step, _| Ok::<_, ()>(step.at.clone())).ok()?;
    (result == Number::small(-65536)).then_some((last, OriginKind::Malformed))
}

/// The place in `expression` that gives its report, and why.
fn raiser(expression: &Expression, x: Number) -> Option<(Range<usize>, &'static str)> {
    // The ROM reads every number before it works anything out.
    let unreadable = expression.fold(|step, _| match step.action {
        Action::Constant(Constant::Decimal, Err(_)) => {
            Err((step.at.clone(), "the ROM's parser overflows as it reads that"))
        }
        Action::Constant(_, Err(_)) => Err((step.at.clone(), "BIN takes at most 16 bits")),
        _ => Ok(()),
    });
    let failed = || {
        expression.fold(|step, operands| {
            step.action.apply(operands, x).map_err(|_| {
                let literal = match step.action {
                    Action::Unary(function) => function.into(),
                    Action::Binary(operator) => operator.into(),
                    _ => return None,
                };
                Some((step.at.clone(), operation::reason(literal, operands)?))
            })
        })
    };
    unreadable.err().or_else(|| failed().err()?)
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, truth) = (&self.word, |value: f64| decimal(value, 15));
        let found = |value: Number| format!("{} ({value})", truth(value.to_f64()));
        let what = match self.kind {
            OriginKind::Report(report, why) => {
                return write!(f, "Report {} comes from `{word}`, because {why}.", report.code());
            }
            OriginKind::Malformed => {
                "gives -65536 there in a malformed way, as 0x00FF000000. PRINT \
                shows that as -1E-38, and most operations take it for 0"
                    .into()
            }
            OriginKind::Decimal(value, _) => format!("reads it as {}", found(value)),
            OriginKind::Constant(value, due) => {
                format!("holds it as {}, not {}", found(value), truth(due))
            }
            OriginKind::Operation(value, due) => {
                format!("gets {} there, not {}", found(value), truth(due))
            }
        };
        write!(f, "The error starts at `{word}`: the ROM {what}.")
    }
}
