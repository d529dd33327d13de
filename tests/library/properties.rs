//! Each operation of the model against the ROM, on seeded inputs.

use std::cell::RefCell;

use proptest::prelude::*;
use spectrum_sin::rom::{Answer, Routine};
use spectrum_sin::{Function, Operator, native};

use crate::calculator;
use crate::strategies::{check, number, pair};

fn operator_matches(operator: Operator, cases: u32) {
    let rom = RefCell::new(calculator());
    check(cases, pair(), |(a, b)| {
        let model = Answer::from(native::operate(operator, a, b));
        prop_assert_eq!(model, rom.borrow_mut().operate(operator, a, b));
        Ok(())
    });
}

fn function_matches(function: Function, cases: u32) {
    let (rom, routine) = (RefCell::new(calculator()), Routine::function(function));
    check(cases, number(), |x| {
        let model = Answer::from(native::call(function, x));
        prop_assert_eq!(model, rom.borrow_mut().call(&routine, x));
        Ok(())
    });
}

macro_rules! equals_the_rom {
    ($($name:ident: $test:expr;)*) => { $(#[test] fn $name() { $test })* };
}

equals_the_rom! {
    add: operator_matches(Operator::Add, 30_000);
    sub: operator_matches(Operator::Sub, 30_000);
    mul: operator_matches(Operator::Mul, 30_000);
    div: operator_matches(Operator::Div, 30_000);
    pow: operator_matches(Operator::Pow, 2000);
    int: function_matches(Function::Int, 10_000);
    sin: function_matches(Function::Sin, 1000);
    cos: function_matches(Function::Cos, 1000);
    tan: function_matches(Function::Tan, 500);
    asn: function_matches(Function::Asn, 500);
    acs: function_matches(Function::Acs, 500);
    atn: function_matches(Function::Atn, 500);
    ln: function_matches(Function::Ln, 500);
    exp: function_matches(Function::Exp, 1000);
    sqr: function_matches(Function::Sqr, 500);
}

#[test]
fn series_with_any_constants() {
    let rom = RefCell::new(calculator());
    let tame = (-2.0..2.0).prop_map(|z| spectrum_sin::Number::from_f64(z).unwrap());
    check(
        1000,
        (prop_oneof![number(), tame], prop::collection::vec(number(), 1..=31)),
        |(z, c)| {
            let answer = rom.borrow_mut().call(&Routine::series(&c).unwrap(), z);
            prop_assert_eq!(Answer::from(native::series(z, &c)), answer);
            Ok(())
        },
    );
}

#[test]
fn typed_decimals_and_nonsense() {
    let rom = RefCell::new(calculator());
    let decimal = "[-+]?[0-9]{0,12}(\\.[0-9]{0,45})?([eE][-+]?[0-9]{1,2})?";
    let text = prop_oneof![4 => decimal, 1 => "[0-9]{30,45}", 1 => "1e-?[0-9]{2,45}", 3 => "[-+.eE0-9 x]{0,7}"];
    check(3000, text, |text| {
        prop_assert_eq!(Answer::from(native::typed(&text)), rom.borrow_mut().typed(&text));
        Ok(())
    });
}

#[test]
fn print() {
    let rom = RefCell::new(calculator());
    check(3000, number(), |x| {
        prop_assert_eq!(native::print(x).to_string(), rom.borrow_mut().print(x).unwrap());
        Ok(())
    });
}

#[test]
fn no_call_affects_the_next() {
    let used = RefCell::new(calculator());
    let function = prop::sample::select(Function::ALL);
    check(100, (function, number(), pair()), |(function, x, (a, b))| {
        let (mut used, mut fresh) = (used.borrow_mut(), calculator());
        used.operate(Operator::Pow, a, b);
        used.print(a).unwrap();
        let routine = Routine::function(function);
        prop_assert_eq!(used.call(&routine, x), fresh.call(&routine, x));
        prop_assert_eq!(used.tstates(), fresh.tstates());
        Ok(())
    });
}
