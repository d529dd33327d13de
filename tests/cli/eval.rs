//! `eval` and `rom`.

use serde_json::json;

use crate::{Folder, SIN_COEFFICIENT, json, run};

#[test]
fn a_row_has_the_promised_columns() {
    let csv = run("eval 0.5 --format csv").exits(0).stdout;
    let header =
        "x,x_bytes,rom,rom_bytes,native,native_bytes,agree,exact,error_ulp,printed,tstates";
    assert_eq!(csv.lines().next(), Some(header));
    let row = json("eval 0.5").json();
    assert_eq!([&row["rom_bytes"], &row["native_bytes"]], ["0x7F757743A3"; 2]);
    assert_eq!([&row["printed"], &row["tstates"]], [&json!("0.47942554"), &json!(137_014)]);
    let error = (row["rom"].as_f64().unwrap() - 0.5_f64.sin()) * 2_f64.powi(33);
    assert!((row["error_ulp"].as_f64().unwrap() - error).abs() < 1e-5);
}

#[test]
fn negative_values_need_no_separator() {
    let bytes = json("eval -1e-3 -pi/4 -.5 -30deg --fn cos -2").column("x_bytes");
    assert_eq!(
        bytes,
        ["0x7783126E98", "0x80C90FDAA2", "0x8080000000", "0x80860A91C1", "0x00FFFEFF00"]
    );
}

#[test]
fn typed_uses_the_roms_parser_and_plain_eval_says_when_that_matters() {
    assert_eq!(
        json("eval --typed 0.5 -0.5 pi").column("x_bytes"),
        ["0x7F7FFFFFFF", "0x7FFFFFFFFF", "0x82490FDAA2"]
    );
    assert!(run("eval 0.5").stdout.contains("becomes 0x7F7FFFFFFF"));
    assert!(!run("eval 2").stdout.contains("Typed"));
    assert!(!run("eval 0.5 --typed").stdout.contains("Typed"));
}

#[test]
fn a_report_is_a_result() {
    let row = json("eval -411780").json();
    assert_eq!([&row["rom_bytes"], &row["native_bytes"]], ["error:6"; 2]);
    assert_eq!(
        [&row["rom"], &row["error_ulp"], &row["agree"]],
        [&json!(null), &json!(null), &json!(true)]
    );
}

#[test]
fn a_difference_exits_1() {
    let ran = Folder::new().patch_rom("x.rom", SIN_COEFFICIENT, &[0]).run("eval 0.5 --rom x.rom");
    assert!(ran.exits(1).stdout.contains("DIFFERS"));
}

#[test]
fn an_exported_image_is_recognised() {
    let folder = Folder::new();
    assert!(folder.run("rom --export 48.rom").exits(0).stdout.contains("Amstrad"));
    let described = folder.run("rom --rom 48.rom --format json").exits(0).json();
    assert_eq!(described["name"], "ZX Spectrum 48K");
    assert_eq!(described["rom_sha256"], json("rom").json()["rom_sha256"]);
}
