//! Each literal of a trace against the model, on that literal's own operands. So an error is
//! charged to the operation that makes it, and not to those that pass it on.

use std::cmp::Reverse;

use crate::native::arithmetic::truncate;
use crate::native::forms::{is_positive, restack};
use crate::native::logic::truth;
use crate::native::tables::*;
use crate::native::{self, quarter_turns};
use crate::rom::Answer;
use crate::rom::literal::Literal;
use crate::rom::trace::{DEEPEST_STACK, Step, Trace};
use crate::{Function, Number, Operator, Outcome};

/// What a literal did, and what it should have done.
pub struct Check {
    /// How many values it takes from the stack.
    pub operands: usize,
    /// What each side leaves on top, or how it stops.
    pub rom: Option<Answer>,
    pub native: Option<Answer>,
    /// On the whole stack.
    pub agrees: bool,
}

/// A check for each step, unless the model has nothing to say of it.
pub fn check_each(trace: &Trace) -> Vec<Option<Check>> {
    (0..trace.steps.len()).map(|index| check(trace, index)).collect()
}

/// The first step to end with a wrong result. Nothing inside it is wrong.
pub fn first_wrong(trace: &Trace, checks: &[Option<Check>]) -> Option<usize> {
    let wrong = (0..checks.len()).filter(|&index| is_wrong(&checks[index]));
    wrong.min_by_key(|&index| (trace.steps[index].last, Reverse(index)))
}

pub fn is_wrong(check: &Option<Check>) -> bool {
    check.as_ref().is_some_and(|check| !check.agrees)
}

/// The function whose series `literal` sums itself, with no other literal between.
pub fn series_of(literal: Literal) -> Option<Function> {
    match literal.function()? {
        Function::Sin | Function::Cos => Some(Function::Sin),
        Function::Exp | Function::Sqr => Some(Function::Exp),
        own @ (Function::Ln | Function::Atn) => Some(own),
        _ => None,
    }
}

fn check(trace: &Trace, index: usize) -> Option<Check> {
    let step = &trace.steps[index];
    let before: Vec<_> = step.before.iter().map(|value| value.number()).collect::<Option<_>>()?;
    if before.len() + 1 >= DEEPEST_STACK.into() {
        return None;
    }
    let (operands, results) = effect(trace, index, &before)?;
    let kept = before[..before.len() - operands].iter().copied().map(Ok);
    let expected: Result<Vec<_>, _> = kept.chain(results).map(|x| x.map(Answer::Number)).collect();
    let (expected, found) =
        (expected.map_err(Answer::Report), step.stack.clone().ok_or(trace.answer));
    let top = |side: &Result<Vec<Answer>, Answer>| {
        side.as_ref().map_or_else(|&stop| Some(stop), |stack| stack.last().copied())
    };
    Some(Check { operands, rom: top(&found), native: top(&expected), agrees: found == expected })
}

/// How many values the model takes from the `stack` for a step, and what it puts there.
fn effect(trace: &Trace, index: usize, stack: &[Number]) -> Option<(usize, Vec<Outcome>)> {
    let step = &trace.steps[index];
    let (literal, name) = (step.literal, step.literal.to_string());
    let operator = Operator::ALL.iter().find(|&&operator| literal == operator.into());
    let constant = |value| Some((0, vec![Ok(value)]));
    match (name.as_str(), stack, operator) {
        (_, &[.., a, b], Some(&operator)) => Some((2, vec![native::operate(operator, a, b)])),
        ("exchange", &[.., a, b], _) => Some((2, vec![Ok(b), Ok(a)])),
        ("duplicate", &[.., x], _) => Some((1, vec![Ok(x); 2])),
        ("delete" | "jump-true", [.., _], _) => Some((1, Vec::new())),
        ("stk-zero", ..) => constant(Number::ZERO),
        ("stk-one", ..) => constant(ONE),
        ("stk-half", ..) => constant(HALF),
        ("stk-pi/2", ..) => constant(HALF_PI),
        ("stk-ten", ..) => constant(TEN),
        ("stk-data", ..) => constant(own_constant(trace, index)?),
        _ if name.starts_with("get-mem") => constant(step.memory?.number()?),
        (_, &[.., x], _) => Some((1, vec![unary(trace, index, &name, x)?])),
        _ => None,
    }
}

fn unary(trace: &Trace, index: usize, name: &str, x: Number) -> Option<Outcome> {
    let Step { literal, memory, .. } = trace.steps[index];
    Some(match name {
        "less-0" => Ok(truth(x, x.is_negative())),
        "greater-0" => Ok(truth(x, is_positive(x))),
        "re-stack" => Ok(restack(x)),
        "truncate" => truncate(x),
        "get-argt" => quarter_turns(x).map(|reduced| reduced.w),
        // It leaves the stack alone, so what it has stored must be what is there.
        _ if name.starts_with("st-mem") => Ok(memory?.number()?),
        _ if name.starts_with("series") => {
            let constants = trace.inside(index).filter(|&i| trace.steps[i].constant.is_some());
            let constants = Vec::from_iter(constants.filter_map(|i| top(&trace.steps[i])));
            (literal.constants() == Some(constants.len())).then(|| native::series(x, &constants))?
        }
        _ => native::call(literal.function()?, x),
    })
}

/// The model's constant for a `stk-data`, if the literal around it has as many as the model does.
fn own_constant(trace: &Trace, index: usize) -> Option<Number> {
    let (step, parent) = (&trace.steps[index], trace.steps[index].parent?);
    let around = trace.steps[parent].literal;
    if let Some(place) = step.constant {
        let table = of(series_of(trace.steps[trace.steps[parent].parent?].literal)?);
        return table.get(place).copied().filter(|_| around.constants() == Some(table.len()));
    }
    let own: &[Number] = match series_of(around) {
        Some(Function::Exp) => &[ONE_OVER_LN_2],
        Some(Function::Ln) => &[EXPONENT_BIAS, FOUR_FIFTHS, LN_2, FIVE_HALVES],
        _ if around.to_string() == "get-argt" => &[ONE_OVER_TWO_PI],
        _ => &[],
    };
    let its =
        Vec::from_iter(trace.inside(parent).filter(|&i| trace.steps[i].literal == step.literal));
    // Another image may have them in another order, or in the other form.
    let is_own = |x: &Number| own.iter().any(|own| own.to_f64() == x.to_f64());
    let in_its_place = its.iter().zip(own).find(|&(&i, _)| i == index && its.len() == own.len());
    top(step).filter(is_own).or(in_its_place.map(|(_, &own)| own))
}

fn top(step: &Step) -> Option<Number> {
    step.stack.as_ref()?.last()?.number()
}
