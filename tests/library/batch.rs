//! The vector forms against the scalar model.

use std::f64::consts::{FRAC_PI_4, TAU};

use spectrum_sin::{Function, Isa, Number, native};

use crate::strategies::{float, number, sample};

fn check_every_path(functions: &[Function], inputs: &[Number]) {
    for &function in functions {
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

/// The first angle of a block chooses between two forms of the kernel.
fn check_both_forms(angles: &[Number]) {
    for first in [1.5, 1e7].map(|x| Number::from_f64(x).unwrap()) {
        let blocks = angles.chunks(15).flat_map(|angles| [&[first], angles].concat());
        check_every_path(&[Function::Sin, Function::Cos], &Vec::from_iter(blocks));
    }
}

#[test]
fn any_inputs() {
    check_both_forms(&sample(200_000, number()));
    check_every_path(Function::ALL, &sample(20_000, number()));
}

#[test]
fn any_count_of_inputs() {
    let inputs = sample(130, number());
    (0..inputs.len()).for_each(|count| check_every_path(Function::ALL, &inputs[..count]));
}

/// Short mantissas make ties and exact quotients, and the kernels change course at powers of two.
#[test]
fn short_mantissas_and_their_neighbours_in_every_binade() {
    let mantissas =
        (0..32_u32).flat_map(|top| [top << 27, (top << 27) + 1, (top << 27).wrapping_sub(1)]);
    let inputs =
        mantissas.flat_map(|mantissa| (1..=255).map(move |exponent| float(exponent, mantissa)));
    check_every_path(Function::ALL, &Vec::from_iter(inputs));
}

#[test]
fn large_angles() {
    let angles = (0..100_000).map(|i| (16.0 + f64::from(i) / 5000.0).exp2());
    check_both_forms(&Vec::from_iter(angles.flat_map(|x| [x, -x]).filter_map(Number::from_f64)));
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
    check_both_forms(&Vec::from_iter(values.flat_map(|x| [x, -x]).filter_map(Number::from_f64)));
}

/// A column of neighbours has much that is the same in every lane, and may straddle a branch, a
/// report or the edge of the ordinary numbers. Large angles have few bits left, and many ties.
#[test]
fn runs_of_neighbours() {
    let landmarks = [0.8, 1.0, 1.6, FRAC_PI_4, TAU, 88.029_69, 45_426.1, 65_536.0, 411_771.69];
    let binades = (-127..127).step_by(5).chain(16..36).map(|power| 1.3 * 2_f64.powi(power));
    let edges = [-47, -24, 47].map(|power| 2_f64.powi(power));
    for centre in landmarks.into_iter().chain(binades).chain(edges).flat_map(|x| [x, -x]) {
        // An `f64` has 21 more bits.
        let bits = (-100..156).map(|i| centre.to_bits().wrapping_add_signed(i << 21));
        let inputs = Vec::from_iter(bits.map(f64::from_bits).filter_map(Number::from_f64));
        check_every_path(Function::ALL, &inputs);
    }
}

/// Each number is also moved to a tie and to each side of one, and past the ends of the range.
#[test]
fn floats_are_rounded_as_one_at_a_time() {
    let nudged = |x: Number| {
        [0, (1 << 20) - 1, 1 << 20, (1 << 20) + 1].map(|low| x.to_f64().to_bits() + low)
    };
    let floats = sample(5000, number()).into_iter().flat_map(nudged).map(f64::from_bits);
    let floats =
        floats.chain([-0.0, 1e-300, 2e-39, 1.5e-39]).filter(|&x| Number::from_f64(x).is_some());
    let inputs = Vec::from_iter(floats);
    for &function in Function::ALL.iter().chain(Function::LOGIC) {
        let mut results = vec![0.0; inputs.len()];
        let reports = native::batch::call_on_floats(function, &inputs, &mut results).unwrap();
        assert_eq!(reports, results.iter().filter(|result| result.is_nan()).count());
        for (&x, result) in inputs.iter().zip(results) {
            let scalar = native::call(function, Number::from_f64(x).unwrap());
            assert_eq!(
                result.to_bits(),
                scalar.map_or(f64::NAN, Number::to_f64).to_bits(),
                "{function} {x}"
            );
        }
    }
    for bad in [f64::NAN, f64::from_bits(u64::MAX), f64::INFINITY, -2e38] {
        let inputs = [vec![1.5; 300], vec![bad]].concat();
        let found = native::batch::call_on_floats(Function::Sin, &inputs, &mut [0.0; 301]);
        assert_eq!(found.map_err(|error| error.index), Err(300));
    }
}
