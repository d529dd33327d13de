//! `diff`.

use serde_json::{Value, json};

use crate::{BROKEN_PRINT, FALLBACK, Folder, MENDED_DIVISION, SIN_COEFFICIENT, assert_near};

fn line_for<'a>(rows: &'a [Value], function: &str) -> &'a Value {
    rows.iter().find(|row| row["function"] == function).unwrap()
}

#[test]
fn the_mended_division_only_gets_better_and_changes_tan_but_not_sin() {
    let folder = Folder::new();
    folder.rom_with("div.rom", &[MENDED_DIVISION]);
    let rows = folder.run("diff div.rom --samples 4000 --format json").exits(1).rows();
    assert!(rows.len() == 29 && rows.iter().all(|row| row["checked"] == 4000));
    let [sin, div, tan] = ["sin", "div", "tan"].map(|function| line_for(&rows, function));
    assert!(sin["differ"] == 0 && sin["old_tstates"] == sin["new_tstates"]);
    assert_near(&sin["old_tstates"], 138_000.0, 0.03);
    assert!(div["differ"] != 0 && div["better"] == div["differ"] && div["worse"] == 0);
    let worst = ["old_max_error_ulp", "new_max_error_ulp"].map(|key| div[key].as_f64().unwrap());
    assert!(worst[0] > 0.5 && worst[1] <= 0.5, "{worst:?}");
    assert!(tan["better"] != 0 && tan["worse"] != 0);
    let place = json!([{"from": "0x3200", "to": "0x3200", "bytes": 1, "routine": "division"}]);
    assert_eq!(div["changed"], place);

    let example = &tan["examples"][0];
    let eval = format!("eval {} --fn tan --format json", example["x_bytes"]);
    assert_eq!(folder.run(&eval).json()["rom_bytes"], example["old_bytes"]);
    assert_eq!(
        folder.run(&format!("{eval} --rom div.rom")).json()["rom_bytes"],
        example["new_bytes"]
    );
}

#[test]
fn with_two_images_the_first_is_the_old() {
    let folder = Folder::new();
    folder.rom_with("div.rom", &[MENDED_DIVISION]).rom_with("48.rom", &[]);
    let row =
        folder.run("diff div.rom 48.rom --fn div --samples 999 --format json").exits(1).json();
    assert!(row["worse"] == row["differ"] && row["better"] == 0);
    let text = folder.run("diff div.rom div.rom --fn div --samples 999").exits(0).stdout;
    assert!(text.contains("no byte"), "{text}");
    folder.run("diff 48.rom none.rom").refused(&["none.rom", "check the path"]);
    folder.run("diff 48.rom 48.rom div.rom").refused(&["div.rom"]);
}

#[test]
fn a_hang_is_worse_and_so_is_text_that_is_no_number() {
    let folder = Folder::new();
    folder.rom_with("x.rom", &[(0x37DA, &[0x18, 0xFE])]).rom_with("d.rom", &[BROKEN_PRINT]);
    let tan = folder.run("diff x.rom --fn tan --samples 200 --format json").exits(1).json();
    assert!(tan["worse"] == 200 && tan["new_tstates"].is_null() && tan["old_tstates"].is_number());
    let print = folder.run("diff d.rom --fn print --samples 200 --format json").exits(1).json();
    assert!(print["differ"] != 0 && print["better"] == 0);
}

#[test]
fn an_image_that_needs_the_slow_core_gets_fewer_inputs_and_its_own_time() {
    let folder = Folder::new();
    let row = folder
        .rom_with("x.rom", &FALLBACK)
        .run("diff x.rom --fn sin --format json")
        .exits(0)
        .json();
    assert!(row["checked"].as_u64().unwrap() < 2000);
    assert!(row["new_tstates"].as_f64() > row["old_tstates"].as_f64());
}

#[test]
fn many_changes_still_fit_a_screen() {
    let folder = Folder::new();
    let unused = [0x34A6, 0x34BD, 0x359D, 0x35CA, 0x3620, 0x36A1, 0x3900, 0x3A00];
    let mut patches = Vec::from_iter(unused.iter().map(|&at| (at, &[0_u8][..])));
    patches.extend([MENDED_DIVISION, BROKEN_PRINT, (SIN_COEFFICIENT, &[0])]);
    let text = folder.rom_with("x.rom", &patches).run("diff x.rom --samples 500").exits(1).stdout;
    // A command is left whole, to be copied.
    let fits = |line: &str| line.chars().count() <= 80 || line.starts_with("  spectrum-sin ");
    assert!(text.lines().count() <= 53 && text.lines().all(fits), "{text}");
    assert!(text.contains("division") && text.contains("2 bytes in no known routine"), "{text}");
}
