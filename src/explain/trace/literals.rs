//! Each literal of a trace against the model, on that literal's own operands. So an error is
//! charged to the operation that makes it, and not to those that pass it on.

use std::cmp::Reverse;

use crate::explain::operation;
use crate::native;
use crate::native::tables::*;
use crate::rom::Answer;
use crate::rom::literal::Literal;
use crate::rom::trace::{DEEPEST_STACK, Recording, Step};
use crate::{Function, Number, Outcome};

/// What a literal did, and what it should have done.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// How many values it takes from the stack.
    pub operands: usize,
    /// What the ROM leaves on top, or how it stops.
    pub rom: Option<Answer>,
    /// The same for the model.
    pub native: Option<Answer>,
    /// Whether they agree on the whole stack.
    pub agrees: bool,
}

/// A check for each step, unless the model has nothing to say of it.
pub fn check_each(trace: &Recording) -> Vec<Option<Check>> {
    (0..trace.steps.len()).map(|index| check(trace, index)).collect()
}

/// The first step to end with a wrong result. Nothing inside it is wrong.
pub fn first_wrong(trace: &Recording, checks: &[Option<Check>]) -> Option<usize> {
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

fn check(trace: &Recording, index: usize) -> Option<Check> {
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
fn effect(trace: &Recording, index: usize, stack: &[Number]) -> Option<(usize, Vec<Outcome>)> {
    let Step { literal, memory, b, .. } = trace.steps[index];
    let operands = &stack[stack.len().checked_sub(literal.operands())?..];
    let results = match (literal.memory(), literal.constants()) {
        // st-mem leaves the stack alone, so what it has stored must be what is there.
        (Some(_), _) => vec![Ok(memory?.number()?)],
        (_, Some(count)) => {
            let constants = trace.inside(index).filter(|&i| trace.steps[i].constant.is_some());
            let constants = Vec::from_iter(constants.filter_map(|i| top(&trace.steps[i])));
            vec![(count == constants.len()).then(|| native::series(operands[0], &constants))?]
        }
        _ if literal == Literal::STK_DATA => vec![Ok(own_constant(trace, index)?)],
        _ => match operation::model(literal, operands, b)? {
            Ok(results) => results.into_iter().flatten().map(Ok).collect(),
            Err(report) => vec![Err(report)],
        },
    };
    Some((operands.len(), results))
}

/// The model's constant for a `stk-data`, if the literal around it has as many as the model does.
fn own_constant(trace: &Recording, index: usize) -> Option<Number> {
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
