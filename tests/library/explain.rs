//! Expressions, traces and programs, as data.

use proptest::prelude::*;
use spectrum_sin::explain::{self, Ending, Explanation, OriginKind, ProgramFile, Script, Trace};
use spectrum_sin::native::{self, Expression};
use spectrum_sin::rom::{Calculator, Image, ImageError};
use spectrum_sin::{Function, Number, Report};

use crate::strategies::check;
use crate::{calculator, number, patched};

fn explained(calculator: &mut Calculator, text: &str) -> Explanation {
    Explanation::new(calculator, &Expression::parse(text).unwrap(), number("0.5"))
}

/// An image whose SIN has one constant changed.
fn wrong_sine() -> Image {
    Image::from_bytes(&patched(0x37D6, &[0xFA])).unwrap()
}

#[test]
fn an_expression_gives_the_same_with_and_without_an_allocator() {
    let words =
        ["1", ".5", "1e39", "0", "-", "+", "*", "/", "^", "(", ")", "LN", "NOT", "<", "RND", "é"];
    check(20_000, prop::collection::vec(prop::sample::select(words.to_vec()), 0..9), |words| {
        let text = words.join(" ");
        let kept = Expression::parse(&text).map(|expression| expression.evaluate(Number::ZERO));
        prop_assert_eq!(native::evaluate(&text), kept);
        Ok(())
    });
}

#[test]
fn the_longest_and_deepest_expressions_fit() {
    let negations = format!("{}1", "-".repeat(999));
    let nested = format!("{}1{}", "0OR 1=1+1*1^(".repeat(71), ")".repeat(71));
    assert_eq!(native::evaluate(&negations), Ok(Ok((-1).into())));
    assert_eq!(native::evaluate(&nested), Ok(Ok(0.into())));
    assert_eq!(native::evaluate(&format!("-{negations}")).unwrap_err().column(), 1001);
    assert_eq!(native::evaluate(&"(".repeat(101)).unwrap_err().column(), 101);
    assert_eq!(
        native::evaluate("π*x").unwrap_err().to_string(),
        "at column 3: x has no value here"
    );
}

#[test]
fn text_is_a_decimal_exactly_when_the_parser_finds_no_nonsense_in_it() {
    check(20_000, prop::collection::vec(prop::sample::select(&b"01.eE+- x"[..]), 0..7), |bytes| {
        let text = String::from_utf8(bytes).unwrap();
        if native::typed(&text) != Err(Report::NUMBER_TOO_BIG) {
            prop_assert_eq!(native::is_decimal(&text), native::typed(&text).is_ok(), "{:?}", text);
        }
        Ok(())
    });
    assert!(native::is_decimal("1e99") && !native::is_decimal("1e99x"));
}

#[test]
fn an_explanation_points_at_the_first_error_or_at_the_report() {
    let found = explained(&mut calculator(), "2*x+SIN x");
    let origin = found.origin.unwrap();
    assert_eq!((origin.at, &*origin.word), (4..7, "SIN"));
    assert_eq!(origin.kind, OriginKind::Operation(number("0x7F757743A3"), 0.479425538604203));

    let origin = explained(&mut calculator(), "1+LN (x-1)").origin.unwrap();
    assert!(matches!(origin.kind, OriginKind::Report(Report::INVALID_ARGUMENT, _)));
    assert_eq!(origin.at, 2..4);
    assert_eq!(
        explained(&mut calculator(), "-65535-1").origin.unwrap().kind,
        OriginKind::Malformed
    );
    assert_eq!(explained(&mut calculator(), "x+x").origin, None);
}

#[test]
fn a_wrong_image_is_not_agreed_with_or_explained() {
    let found = explained(&mut Calculator::new(&wrong_sine()), "SIN x");
    assert!(!found.agrees() && found.origin.is_none());

    let trace = Trace::new(&wrong_sine(), Function::Sin, number("0.5")).unwrap();
    assert!(!trace.agrees());
    assert_eq!(trace.name(&trace.steps()[trace.first_wrong().unwrap()]), "constant c0");
}

#[test]
fn a_sweep_keeps_its_ends_and_takes_each_value_of_a_narrow_range() {
    let inputs = |from, to, count| {
        let points = explain::sweep(Function::Sin, number(from), number(to), count).points;
        Vec::from_iter(points.iter().map(|point| point.x))
    };
    assert_eq!(inputs("-1e38", "1e38", 3), ["-1e38", "0", "1e38"].map(number));
    assert_eq!(
        inputs("0x807FFFFFFF", "0x8100000001", 9),
        ["0x807FFFFFFF", "0x8100000000", "0x8100000001"].map(number)
    );
    assert_eq!(inputs("1", "0", 9), []);
    // Here many of the evenly spaced inputs are the same, because they are too small for the format.
    let tiny = explain::sweep(Function::Sin, Number::ZERO, number("1e-38"), 100);
    assert!(tiny.points.len() < 100 && !tiny.is_every_value);
}

#[test]
fn a_script_answers_a_program_and_can_stop_it() {
    let file = ProgramFile::read(b"10 INPUT a: PRINT a*2\n20 GO TO 20").unwrap();
    let mut script = Script::new(vec!["21".into()], |progress, _| progress.place().line != 20);
    let finished = file.run(None, &Image::published(), &mut script).unwrap();
    assert_eq!(script.output, "42\n");
    assert_eq!(finished.ending, Ending::Stopped { wants_key: false });
    assert!(!finished.is_complete());
}

#[test]
fn a_rejected_line_has_its_place() {
    let file = ProgramFile::read(b"\n10 PRINT 1+*2").unwrap();
    let error = file.run(None, &Image::published(), &mut Script::new(vec![], |_, _| true)).err();
    assert_eq!(error.unwrap().place(), Some((2, "10 PRINT 1+*2", 11)));
}

#[test]
fn a_set_with_two_calculators_needs_a_choice() {
    let set = [&wrong_sine().bytes()[..], Image::published().bytes()].concat();
    let pages = [true, true, false, false];
    assert_eq!(Image::from_set(&set, None).err(), Some(ImageError::SeveralCalculators { pages }));
    assert!(Image::from_set(&set, Some(1)).unwrap().is_published());
}
