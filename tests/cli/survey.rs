//! `survey`.

use crate::{Folder, SIN_COEFFICIENT, json};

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
fn a_worst_case_that_the_rom_does_not_confirm_exits_1() {
    let folder = Folder::new();
    let ran = folder
        .patch_rom("x.rom", SIN_COEFFICIENT, &[0])
        .run("survey --from 1 --to 1.000001 --rom x.rom");
    assert!(ran.exits(1).stdout.contains("but the ROM gives"));
}
