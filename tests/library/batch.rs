//! The vector kernel against the scalar model.

use std::f64::consts::{FRAC_PI_4, TAU};

use spectrum_sin::{Function, Isa, Number, native};

use crate::strategies::{number, sample};

fn check_every_path(inputs: &[Number]) {
    for function in [Function::Sin, Function::Cos] {
        let scalar: Vec<_> = inputs.iter().map(|&x| native::call(function, x)).collect();
        for isa in Isa::available() {
            let vector = native::batch::call_with_isa(function, inputs, isa);
            assert_eq!(vector.len(), inputs.len());
            for ((x, vector), scalar) in inputs.iter().zip(vector).zip(&scalar) {
                assert_eq!(vector, *scalar, "{function} {x} on {isa}");
            }
        }
    }
}

#[test]
fn any_inputs() {
    check_every_path(&sample(200_000, number()));
}

#[test]
fn any_count_of_inputs() {
    let inputs = sample(130, number());
    (0..inputs.len()).for_each(|count| check_every_path(&inputs[..count]));
}

/// Eighths of a turn bring z near 0, w near 0 or 1, and the turns near a half.
#[test]
fn inputs_closing_in_on_each_place_where_the_kernel_declines() {
    let eighths = (1..=40).map(f64::from).chain((6..36).map(|power| 2_f64.powi(power) - 4.0));
    let bug = (0..8).map(|i| (65534.5 + f64::from(i) / 2.0) * TAU);
    let places = eighths.map(|k| k * FRAC_PI_4).chain(bug).chain([1e-37, 2e-38]);
    let offsets =
        || (8..34).flat_map(|power| (-9..=9).map(move |k| f64::from(k) / 2_f64.powi(power)));
    let values = places.flat_map(|place| offsets().map(move |offset| place * (1.0 + offset)));
    check_every_path(&Vec::from_iter(values.flat_map(|x| [x, -x]).filter_map(Number::from_f64)));
}

#[test]
fn functions_with_no_kernel() {
    let inputs = [4, -4].map(Number::from);
    assert_eq!(native::batch::call(Function::Sqr, &inputs), inputs.map(native::sqr));
}
