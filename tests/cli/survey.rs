//! `survey`.

use crate::{Folder, MENDED_DIVISION, SIN_COEFFICIENT, assert_near, json};

#[test]
fn it_finds_the_worst_case_known_between_a_half_and_one() {
    let report = json("survey --from 0x8003400000 --to 0x80034FFFFF").json();
    assert_eq!(report["count"], 1 << 20);
    assert_eq!(report["max_error_at"], "0x800344C0AF");
    assert!((report["max_error_ulp"].as_f64().unwrap() - 3.01176).abs() < 1e-5);
    assert_eq!(report["rom_bytes"], json("eval 0x800344C0AF").json()["rom_bytes"]);
    let bins = report["histogram"].as_array().unwrap();
    assert_eq!(bins.iter().map(|bin| bin["count"].as_u64().unwrap()).sum::<u64>(), 1 << 20);
}

#[test]
fn it_counts_reports_and_results_above_one() {
    assert_eq!(json("survey --from -411790 --to -411760").json()["reports"], 102_943);
    assert_eq!(json("survey --from 0x81490FB1B2 --to 0x81490FB1B2").json()["above_one"], 1);
    let undefined = json("survey --from 0x8180000005 --to -1 --fn ln").json();
    assert!(undefined["reports"] == 6 && undefined["max_error_ulp"].is_null());
}

#[test]
fn another_image_is_measured_and_not_the_model() {
    let folder = Folder::new();
    let range = "--fn tan --from 0.6 --to 0.60001 --rom div.rom --format json";
    let found =
        folder.rom_with("div.rom", &[MENDED_DIVISION]).run(&format!("survey {range}")).json();
    assert_eq!(found["measured"], "rom");
    assert_near(&found["correctly_rounded_share"], 0.3919, 2e-4);
    let worst = format!("eval {} --fn tan --rom div.rom --format json", found["max_error_at"]);
    let error = folder.run(&worst).json()["error_ulp"].as_f64().unwrap();
    assert_near(&found["max_error_ulp"], error.abs(), 1e-5);
}

#[test]
fn the_published_rom_measures_as_the_model_does() {
    let survey = "survey --from -411771.8 --to -411771.6";
    let [model, rom] = ["", "--core lockstep"].map(|core| json(&format!("{survey} {core}")).json());
    assert_eq!([&model["measured"], &rom["measured"]], ["model", "rom"]);
    for key in ["reports", "max_error_at", "rom_bytes", "histogram"] {
        assert_eq!(model[key], rom[key]);
    }
}

#[test]
fn a_worst_case_that_is_not_the_models_exits_1_and_so_does_a_hang() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]).patch_rom("hangs.rom", 0x31AD, &[0x18, 0xFE]);
    let ran = folder.run("survey --from 1 --to 1.000001 --rom x.rom");
    assert!(ran.exits(1).stdout.contains("but the model gives"));
    let ran = folder.run("survey --from -411780 --to -411780 --rom hangs.rom --format json");
    assert_eq!(ran.exits(1).json()["faults"], 1);
}
