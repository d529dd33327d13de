//! `fit`.

use crate::{assert_near, json, run};

#[test]
fn it_reproduces_harts_polynomials() {
    let fitted = json("fit --degree 9").json();
    assert_near(&fitted["max_error"], 5.314e-9, 1e-4);
    // 3341 as GW-BASIC's source quotes it, for whole turns.
    for (k, quoted) in [6.283_185_272, -41.341_677_47, 81.602_231_19, -76.574_983_78, 39.710_917_66]
        .into_iter()
        .enumerate()
    {
        assert_near(&fitted["coefficients"][k], quoted / 4_f64.powi(2 * k as i32 + 1), 3e-7);
    }

    let fitted = json("fit --degree 11").json();
    assert_near(&fitted["max_error"], 2.115e-11, 1e-4);
    // 3342 as Sollya solves it.
    let solved = [
        1.570_796_326_761_67,
        -0.645_964_095_264_469,
        0.079_692_601_259_893_2,
        -0.004_681_651_016_371_06,
        0.000_160_247_028_870_044,
        -3.428_790_746_523_66e-6,
    ];
    solved
        .into_iter()
        .enumerate()
        .for_each(|(k, solved)| assert_near(&fitted["coefficients"][k], solved, 1e-14));
}

#[test]
fn every_degree_converges_and_beats_both_the_last_and_the_expansion() {
    for error in ["relative", "absolute"] {
        let mut last = 1.0;
        for degree in (1..=31).step_by(2) {
            let [minimax, chebyshev] = ["minimax", "chebyshev"].map(|kind| {
                let fitted =
                    json(&format!("fit --degree {degree} --kind {kind} --error {error}")).json();
                fitted["max_error"].as_f64().unwrap()
            });
            assert!(
                minimax < last / 4.0 && minimax < chebyshev && chebyshev < 3.0 * minimax,
                "{degree} {error}"
            );
            last = minimax;
        }
    }
}

#[test]
fn both_forms_are_one_polynomial_and_its_command_runs_on_the_rom() {
    for kind in ["minimax", "chebyshev"] {
        let fitted = json(&format!("fit --degree 7 --kind {kind}")).json();
        let coefficients = fitted["coefficients"].as_array().unwrap().iter();
        let sum = coefficients.rfold(0.0, |sum, term| sum * 0.25 + term.as_f64().unwrap());
        let command =
            fitted["series_command"].as_str().unwrap().strip_prefix("spectrum-sin").unwrap();
        assert_near(&json(command).json()["rom"], sum, 1e-9);
    }
}

#[test]
fn the_expansion_rounds_to_the_roms_leading_constants() {
    let (fitted, table) =
        (json("fit --degree 11 --kind chebyshev").json(), json("series").column("bytes"));
    assert_eq!(fitted["series_bytes"].as_array().unwrap()[3..], table[3..]);
    assert!(fitted["max_error_series_rounded"].as_f64() > fitted["max_error"].as_f64());
}

#[test]
fn other_degrees_are_refused() {
    for degree in ["0", "10", "33", "x"] {
        run(&format!("fit --degree {degree}")).refused(&[degree, "odd degree from 1 to 31"]);
    }
}
