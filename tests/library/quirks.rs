//! The ROM's oddities, each shown on the ROM and in the model.

use spectrum_sin::rom::{Answer, Routine};
use spectrum_sin::{Function, Number, Operator, Outcome, Report, native};

use crate::{calculator, number};

/// The model's outcome, once the ROM has agreed with it.
fn call(function: Function, x: &str) -> Outcome {
    let outcome = native::call(function, number(x));
    assert_eq!(calculator().call(&Routine::function(function), number(x)), outcome.into());
    outcome
}

fn operate(a: &str, operator: Operator, b: &str) -> Number {
    let outcome = native::operate(operator, number(a), number(b));
    assert_eq!(calculator().operate(operator, number(a), number(b)), outcome.into());
    outcome.unwrap()
}

#[test]
fn addition_rounds_ties_up_not_away_from_zero() {
    assert_eq!(operate("1", Operator::Add, "0x6100000000"), number("0x8100000001"));
    assert_eq!(operate("-1", Operator::Sub, "0x6100000000"), number("0x8180000000"));
    assert_ne!(call(Function::Sin, "-5.5"), call(Function::Sin, "5.5").map(native::neg));
}

#[test]
fn division_loses_its_last_bit() {
    assert_eq!(operate("1", Operator::Div, "10"), number("0x7D4CCCCCCC"));
    assert_eq!(number("0.1"), number("0x7D4CCCCCCD"));
}

#[test]
fn the_binade_below_the_range_becomes_the_smallest_number() {
    assert_eq!(operate("0x0100000000", Operator::Mul, "0.5"), Number::MIN_POSITIVE);
    assert_eq!(operate("0x0100000000", Operator::Mul, "0.49"), Number::ZERO);
}

#[test]
fn minus_65536_is_malformed() {
    let malformed = operate("-65535", Operator::Sub, "1");
    assert_eq!(malformed, number("0x00FF000000"));
    assert_eq!(calculator().print(malformed).unwrap(), "-1E-38");
    assert_eq!(call(Function::Int, "-65536").map(Number::to_f64), Ok(-1.0));
}

#[test]
fn sin_overflows_in_one_window() {
    for inside in ["0x93C90F761B", "0x93C9110839"] {
        assert_eq!(call(Function::Sin, inside), Err(Report::NUMBER_TOO_BIG));
    }
    for outside in ["0x93C90F761A", "0x93C911083A"] {
        assert!(call(Function::Sin, outside).is_ok());
    }
}

#[test]
fn sin_can_exceed_one_but_not_at_half_pi() {
    assert_eq!(call(Function::Sin, "pi/2"), Ok(number("0x807FFFFFFF")));
    assert_eq!(call(Function::Sin, "0x81490FB1B2"), Ok(number("0x8100000001")));
}

#[test]
fn exp_is_huge_and_negative_in_one_window() {
    assert_eq!(call(Function::Exp, "-45425"), Ok(Number::ZERO));
    assert!(call(Function::Exp, "-45426.5").unwrap().to_f64() < -1e28);
    assert_eq!(call(Function::Exp, "-45427"), Ok(Number::ZERO));
}

#[test]
fn a_typed_half_is_not_a_half() {
    let mut rom = calculator();
    let typed = rom.typed(".5").number().unwrap();
    let difference = operate("0x8000000000", Operator::Sub, &typed.to_string());
    assert_eq!(rom.print(difference).unwrap(), "2.3283064E-10");
}

/// Ahl's benchmark (Creative Computing, March 1984), for n from 1 to 100:
/// take SQR ten times, then ↑2 ten times, and sum to S. The figure is ABS (1010 - S/5).
fn ahl(mut step: impl FnMut(Option<Operator>, Number, Number) -> Answer) -> String {
    let mut apply = |operator, a, b: Number| step(operator, a, b).number().unwrap();
    let mut sum = Number::ZERO;
    for n in 1..=100 {
        let root = (0..10).fold(n.into(), |a, _| apply(None, a, Number::ZERO));
        let square = (0..10).fold(root, |a, _| apply(Some(Operator::Pow), a, 2.into()));
        sum = apply(Some(Operator::Add), sum, square);
    }
    let fifth = apply(Some(Operator::Div), sum, 5.into());
    calculator().print(native::abs(apply(Some(Operator::Sub), 1010.into(), fifth))).unwrap()
}

#[test]
fn ahls_benchmark_gives_the_published_accuracy() {
    let mut rom = calculator();
    let on_the_rom = ahl(|operator, a, b| match operator {
        Some(operator) => rom.operate(operator, a, b),
        None => rom.call(&Routine::function(Function::Sqr), a),
    });
    let natively = ahl(|operator, a, b| {
        operator.map_or_else(|| native::sqr(a), |o| native::operate(o, a, b)).into()
    });
    assert_eq!([on_the_rom, natively], [".0006685257"; 2]);
}
