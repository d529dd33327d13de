//! The ROM and the model against answers taken from other emulators.

use spectrum_sin::rom::{Answer, Routine};
use spectrum_sin::{Function, Operator, native};

use crate::{calculator, number};

fn rows<const N: usize>(csv: &str) -> Vec<[&str; N]> {
    let cells = |line| str::split(line, ',').collect::<Vec<_>>().try_into().unwrap();
    let rows: Vec<_> = csv.lines().skip(1).map(cells).collect();
    assert!(rows.len() > 100);
    rows
}

#[test]
fn functions() {
    let mut rom = calculator();
    for row @ [name, x, result, tstates] in rows(include_str!("../vectors/functions.csv")) {
        let (function, x) = (Function::from_name(name).unwrap(), number(x));
        assert_eq!(Answer::from(native::call(function, x)).to_string(), result, "{row:?}");
        assert_eq!(rom.call(&Routine::function(function), x).to_string(), result, "{row:?}");
        if !tstates.is_empty() {
            assert_eq!(rom.tstates().to_string(), tstates, "{row:?}");
        }
    }
}

#[test]
fn arithmetic() {
    let mut rom = calculator();
    for row @ [name, a, b, result] in rows(include_str!("../vectors/arithmetic.csv")) {
        let operator = *Operator::ALL.iter().find(|operator| operator.name() == name).unwrap();
        let (a, b) = (number(a), number(b));
        assert_eq!(Answer::from(native::operate(operator, a, b)).to_string(), result, "{row:?}");
        assert_eq!(rom.operate(operator, a, b).to_string(), result, "{row:?}");
    }
}

#[test]
fn typed() {
    let mut rom = calculator();
    for [text, result] in rows(include_str!("../vectors/typed.csv")) {
        assert_eq!(Answer::from(native::typed(text)).to_string(), result, "{text}");
        assert_eq!(rom.typed(text).to_string(), result, "{text}");
    }
}

#[test]
fn printed() {
    let mut rom = calculator();
    for [x, text] in rows(include_str!("../vectors/printed.csv")) {
        assert_eq!(rom.print(number(x)).unwrap(), text, "{x}");
        assert_eq!(&*native::print(number(x)), text, "{x}");
    }
}
