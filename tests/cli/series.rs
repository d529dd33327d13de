//! `series`.

use crate::{Folder, SIN_COEFFICIENT, json, run};

#[test]
fn each_table_is_close_to_its_ideal() {
    for (function, count) in [("sin", 6), ("exp", 8), ("ln", 12), ("atn", 12)] {
        let differences = json(&format!("series --fn {function}")).column("difference");
        assert_eq!(differences.len(), count);
        assert!(
            differences.iter().all(|d| (1e-15..3e-10).contains(&d.as_f64().unwrap().abs())),
            "{differences:?}"
        );
    }
    let first = &json("series").rows()[0];
    assert_eq!(
        [&first["address"], &first["packed"], &first["bytes"]],
        ["0x37BF", "0x14E6", "0x64E6000000"]
    );
}

#[test]
fn the_table_is_the_images_and_the_model_keeps_its_own() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0x11]);
    assert_eq!(
        folder.run("series --rom x.rom --format json").exits(0).column("bytes")[5],
        "0x81235D1B11"
    );
    folder.run("series 0.5 --rom x.rom").exits(1);
}

#[test]
fn the_generator_gives_the_sum_that_sin_uses() {
    let steps = json("trace 0.5").rows();
    let value = |stage: &str| {
        steps.iter().find(|step| step["stage"] == stage).unwrap()["rom_bytes"].clone()
    };
    let row = json(&format!("series {}", value("argument"))).json();
    assert_eq!([&row["rom_bytes"], &row["native_bytes"]], [&value("sum"); 2]);
}

#[test]
fn your_own_constants_go_highest_term_first() {
    // 1 + 2(−0.25·T₁ − 0.125·T₂), on both cores.
    for core in ["iz80", "lockstep"] {
        let ran = json(&format!("series 0.5 -1 --coeffs -0.125,-0.25,1 --core {core}"));
        assert_eq!([ran.column("rom"), ran.column("exact")], [[0.875, 1.25]; 2]);
    }
    assert_eq!(json("series 1e30 --coeffs 1e30,1e30").json()["rom_bytes"], "error:6");
}

#[test]
fn what_cannot_be_packed_is_refused() {
    run(&format!("series 0 --coeffs {}", ["1"; 32].join(","))).refused(&["1 to 31", "not 32"]);
    run("series 0 --coeffs ''").refused(&["1 to 31", "not 0"]);
    run("series 0 --coeffs 1,1e39").refused(&["constant 2", "'1e39'"]);
    run("series 0 --coeffs 1,,2").refused(&["constant 2", "''"]);
    run("series --fn tan").refused(&["sin, exp, ln, atn"]);
}
