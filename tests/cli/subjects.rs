//! The operators, the parser and PRINT, as subjects like SIN; and `--fn all`.

use serde_json::json;

use crate::{BROKEN_PARSER, BROKEN_PRINT, Folder, MENDED_DIVISION, json, junit, run};

#[test]
fn eval_takes_pairs_for_an_operator() {
    let csv = run("eval --fn div 1 10 -1 0 --format csv").exits(0).stdout;
    assert!(csv.starts_with("x,x_bytes,y,y_bytes,rom,rom_bytes,"), "{csv}");
    assert_eq!(json("eval --fn div 1 10 -1 0").column("rom_bytes"), ["0x7D4CCCCCCC", "error:6"]);
    run("eval --fn add 1 2 3").refused(&["'3'", "second operand"]);
}

#[test]
fn a_decimal_that_is_too_big_is_a_result() {
    let ran = json("eval --fn typed .5 1E39 -1e-70");
    assert_eq!(ran.column("x"), [".5", "1E39", "-1e-70"]);
    assert_eq!(ran.column("rom_bytes"), ["0x7F7FFFFFFF", "error:6", "error:6"]);
    run("eval --fn typed pi").refused(&["'pi'", "takes a decimal"]);
}

#[test]
fn print_is_compared_as_text() {
    assert_eq!(json("eval --fn print 0.01 1e8").column("native"), [".01", "1E+8"]);
    for (text, code) in [(".01", 0), ("0.01", 1), ("1E-2", 1)] {
        Folder::new().pipe(format!("0.01,{text}\n"), "verify --results - --fn print").exits(code);
    }
}

#[test]
fn sweep_takes_a_y_from_a_flag_or_a_list() {
    assert_eq!(
        json("sweep --fn mul --from 1 --to 3 --step 1 --y -2").column("rom"),
        [-2.0, -4.0, -6.0]
    );
    run("sweep --fn mul --from 1 --to 3 --step 1").refused(&["--y"]);
    run("sweep --from 1 --to 3 --step 1 --y 2").refused(&["--y"]);
    for list in ["5,2\n", "5 2\n", "y;x\n2,0;5\n", "{\"x\":5,\"y\":2}"] {
        let ran = Folder::new().pipe(list, "sweep --fn sub --input - --format json");
        assert_eq!(ran.exits(0).column("rom"), [3.0], "{list}");
    }
}

#[test]
fn every_subjects_rows_read_back_in_every_format() {
    for subject in ["--fn pow", "--fn typed", "--fn print", "--expr 1/x"] {
        let y = if subject == "--fn pow" { "--y 1.5" } else { "" };
        for command in [
            format!("sweep --from -1e10 --to 1e10 --points 101 {y}"),
            "vectors --samples 101".into(),
        ] {
            for format in ["text", "csv", "json"] {
                let rows = run(&format!("{command} {subject} --format {format}")).exits(0).stdout;
                Folder::new()
                    .pipe(rows, &format!("verify --results - {subject} --expect 101"))
                    .exits(0);
            }
        }
    }
}

#[test]
fn all_agree_with_no_fallbacks() {
    let ran = json("verify --fn all --samples 8000");
    assert_eq!(ran.column("checked"), [8000; 29]);
    assert_eq!(ran.column("fallbacks"), [0; 29]);
    assert_eq!(
        json("verify --fn add --from 1 --to 0x8100000009 --exhaustive").json()["checked"],
        100
    );
}

#[test]
fn all_catches_an_image_that_differs_in_one_thing() {
    for (patch, lowest) in
        [(BROKEN_PARSER, "typed"), (BROKEN_PRINT, "print"), (MENDED_DIVISION, "div")]
    {
        let folder = Folder::new();
        let line = "verify --fn all --samples 200 --rom x.rom --format json --junit a.xml";
        let rows = folder.rom_with("x.rom", &[patch]).run(line).exits(1).rows();
        let failing = Vec::from_iter(rows.iter().filter(|row| row["mismatches"] != 0));
        assert!(failing.iter().all(|row| row["lowest_failure"] == lowest), "{failing:?}");
        assert_eq!(junit::failures(&folder.read("a.xml")).len(), failing.len());
        let command = failing[0]["examples"][0]["reproduce"].as_str().unwrap();
        folder.run(command.strip_prefix("spectrum-sin").unwrap()).exits(1);
    }
}

#[test]
fn the_shards_of_all_merge_unless_a_function_is_missing() {
    let folder = Folder::new();
    let verify = "verify --fn all --samples 60 --core lockstep --rom x.rom --format json";
    folder.rom_with("x.rom", &[MENDED_DIVISION]);
    let shards =
        String::from_iter([2, 1].map(|i| folder.run(&format!("{verify} --shard {i}/2")).stdout));
    let [merged, whole] =
        [folder.pipe(&*shards, "merge - --format json"), folder.run(verify)].map(|ran| {
            let mut rows = ran.exits(1).rows();
            rows.iter_mut().for_each(|row| row["rechecked"] = json!(null));
            rows
        });
    assert_eq!(merged, whole);
    let others =
        String::from_iter(shards.lines().filter(|line| !line.contains("\"function\":\"div\"")));
    folder.pipe(others, "merge -").refused(&["div is missing"]);
}
