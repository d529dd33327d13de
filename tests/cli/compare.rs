//! `compare`.

use serde_json::Value;

use crate::{Folder, SIN_COEFFICIENT, assert_near, json, run};

#[test]
fn the_formulas_have_their_known_errors() {
    for (method, error) in [
        ("sinclair", 5.24e-11),
        ("sinclair-printed", 2.0e-9),
        ("chebyshev-9", 6.68e-9),
        ("chebyshev-11", 2.66e-11),
        ("hart-3341", 5.314e-9),
        ("hart-3342", 2.115e-11),
        ("ms-basic-32", 4.23e-8),
        ("ms-basic-40", 1.58e-10),
        ("taylor-1", std::f64::consts::FRAC_PI_2 - 1.0),
    ] {
        for function in ["sin", "cos"] {
            let row = json(&format!("compare --method {method} --fn {function}")).json();
            assert_near(&row["max_rel_error"], error, 1e-3);
        }
    }
}

#[test]
fn a_peak_is_found_wherever_the_range_puts_it() {
    // One step gives x − 4x³/27, and on this range that is furthest from sin x inside it.
    let error = |x: f64| x - 4.0 * x.powi(3) / 27.0 - x.sin();
    let places = (0..=1_000_000).map(|i| 0.5 + f64::from(i) / 1e6);
    let (highest, at) = places.map(|x| (error(x), x)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    assert!(0.6 < at && at < 1.49);
    let pi = std::f64::consts::PI;
    for (from, to, at) in
        [(0.5, 1.5, at), (-1.5, -0.5, -at), (101.0 * pi - 1.5, 400.0, 101.0 * pi - at)]
    {
        let row = json(&format!("compare --method triple-angle-1 --from {from} --to {to}")).json();
        assert_near(&row["max_abs_error"], highest, 1e-9);
        assert_near(&row["max_abs_error_at"], at, 1e-5);
    }
}

#[test]
fn sinclairs_formula_in_the_spectrums_arithmetic_is_the_rom() {
    for function in ["sin", "cos"] {
        let line = format!("--fn {function} 0.5 -2 1e6 -411780");
        let expected = json(&format!("eval {line}")).column("rom");
        for method in ["rom", "sinclair --arithmetic spectrum"] {
            let line = line.replace(" 0.5", " --at 0.5");
            assert_eq!(
                json(&format!("compare --method {method} {line}")).column("result"),
                expected
            );
        }
    }
}

#[test]
fn each_row_names_its_arithmetic() {
    let methods = "--method rom,taylor-9,cordic-20,balgol-220 --samples 1000";
    for (asked, used) in [("exact", "exact"), ("spectrum", "spectrum")] {
        let ran = json(&format!("compare {methods} --arithmetic {asked}"));
        assert_eq!(ran.column("arithmetic"), ["spectrum", used, "fixed-point", "decimal"]);
    }
    assert!(
        run("compare --samples 1000")
            .exits(0)
            .stdout
            .lines()
            .all(|line| line.chars().count() <= 100)
    );
}

#[test]
fn sampling_comes_close_to_the_peaks_that_trying_every_argument_gives() {
    for (function, errors) in [("sin", [1.20e-7, 2.53e-6]), ("cos", [2.47e-7, 2.53e-6])] {
        let ran = json(&format!(
            "compare --method balgol-220,clevite-205 --from 0 --to 2pi --fn {function}"
        ));
        ran.column("max_abs_error")
            .iter()
            .zip(errors)
            .for_each(|(found, error)| assert_near(found, error, 0.01));
    }
    // `survey --from 1 --to pi/2` finds 3.13635 ulp.
    assert_near(
        &json("compare --method rom").json()["max_abs_error"],
        3.13635 / 2_f64.powi(32),
        0.03,
    );
}

#[test]
fn cordic_leaves_its_last_rotation_as_the_error_even_on_large_angles() {
    for (rotations, range) in [(8, "0 --to pi/2"), (24, "-7 --to 7 --fn cos"), (30, "1e5 --to 1e6")]
    {
        let row =
            json(&format!("compare --method cordic-{rotations} --from {range} --samples 1e5"))
                .json();
        assert_near(&row["max_abs_error"], 2_f64.powi(1 - rotations), 0.02);
    }
}

#[test]
fn the_burroughs_routines_give_every_digit_that_their_emulators_do() {
    let rows: Vec<Vec<_>> = include_str!("../vectors/burroughs.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
        .collect();
    let mut checked = 0;
    for (method, unit) in [("balgol-220", ""), ("clevite-205", "deg")] {
        for function in ["sin", "cos"] {
            let rows: Vec<_> = rows.iter().filter(|row| row[..2] == [method, function]).collect();
            let angles: String = rows.iter().map(|row| format!(" {}{unit}", row[2])).collect();
            let ran = json(&format!("compare --method {method} --fn {function} --at{angles}"));
            for (row, found) in rows.iter().zip(ran.rows()) {
                assert_eq!(found["result"].as_f64(), row[3].parse().ok(), "{row:?}");
                let cause = format!("RESULT ILL-DEFINED FOR {}", function.to_uppercase());
                assert_eq!(found["error"] == cause, row[3] == "ill-defined", "{row:?}");
                checked += 1;
            }
        }
    }
    assert_eq!(checked, rows.len());
}

/// The vectors are from its code on the py65 core. The second file has the rare paths.
#[test]
fn commodore_gives_every_bit_that_its_basic_does_on_a_6502() {
    let files =
        [include_str!("../vectors/commodore.csv"), include_str!("../vectors/commodore-edges.csv")];
    let lines = files.iter().flat_map(|file| file.lines().skip(1));
    let rows = Vec::from_iter(lines.map(|line| Vec::from_iter(line.split(','))));
    for function in ["sin", "cos"] {
        let rows = Vec::from_iter(rows.iter().filter(|row| row[0] == function));
        let angles = Vec::from_iter(rows.iter().map(|row| row[1])).join(" ");
        let ran = json(&format!("compare --method commodore --fn {function} --at {angles}"));
        assert!(rows.len() > 200 && ran.rows().len() == rows.len());
        for (row, found) in rows.iter().zip(ran.column("result")) {
            let expected = row[2].parse::<spectrum_sin::Number>().unwrap().to_f64();
            assert_eq!(found.as_f64(), Some(expected), "{row:?}");
        }
    }
}

#[test]
fn the_205s_error_is_against_its_own_decimal() {
    let errors = json("compare --method clevite-205 --at 1e30deg 3.6e9deg").column("error");
    // 10^30 is 280 more than a multiple of 360.
    assert_near(&errors[0], -280_f64.to_radians().sin(), 1e-12);
    assert_eq!(errors[1], 0.0);
}

#[test]
fn the_widest_range_still_shows_what_happens_near_zero() {
    let rows = json("compare --method sinclair,balgol-220 --from -1e38 --to 1e38").rows();
    assert_eq!(
        rows[0]["max_abs_error_at"],
        json("compare --method sinclair --to 2").json()["max_abs_error_at"]
    );
    assert_near(&rows[1]["max_abs_error"], 0.37, 0.05);
}

#[test]
fn a_range_with_no_results_says_why() {
    let row = json("compare --method balgol-220 --from 1e8 --to 1e9 --samples 100").json();
    assert_eq!(
        [&row["max_abs_error"], &row["no_result"]],
        [&Value::Null, &"RESULT ILL-DEFINED FOR SIN".into()]
    );
}

#[test]
fn another_image_is_really_run() {
    let folder = Folder::new();
    let ran = folder
        .patch_rom("x.rom", SIN_COEFFICIENT, &[0])
        .run("compare --method rom --rom x.rom --samples 2e4 --format json");
    assert_near(&ran.json()["max_abs_error"], f64::from(0xEA) / 2_f64.powi(31), 0.02);
}

#[test]
fn mistakes() {
    run("compare --method taylor-4").refused(&["taylor-4", "odd degree from 1 to 31"]);
    run("compare --method cordic").refused(&["from 1 to 48", "cordic-32"]);
    run("compare --method newton").refused(&["newton", "balgol-220"]);
    run("compare --fn tan").refused(&["tan", "sin, cos"]);
    run("compare --from 1 --to 1").refused(&["empty", "--at 1"]);
    run("compare --at 1e45").refused(&["1e45", "too big"]);
    run("compare --method balgol-220 --at 1e49").refused(&["1e49", "too big"]);
}
