//! `--typed`, mostly on an image whose parser is not the model's.

use crate::{BROKEN_PARSER, Folder, json, junit, run};

fn folder() -> Folder {
    let folder = Folder::new();
    folder.rom_with("x.rom", &[BROKEN_PARSER]).write("in.txt", "50\n0.5\n");
    folder
}

#[test]
fn a_parse_that_differs_is_a_difference_in_every_command() {
    let folder = folder();
    for command in [
        "eval 0.5",
        "sweep --input in.txt",
        "sweep --from 0.5 --to 60 --points 3",
        "verify --from 0.5 --to 60 --samples 9",
        "vectors --from 0.5 --to 60 --samples 9",
        "survey --from 0.5 --to 50",
        "trace 0.5",
        "series 1 --coeffs 0.5",
        "compare --method rom --at 0.5",
    ] {
        let ran = folder.run(&format!("{command} --typed --rom x.rom")).exits(1);
        let said = (ran.stdout + &ran.stderr).replace("\n            ", "");
        assert!(said.contains("'0.5' is 0x0000320000 on this ROM and 0x7F7FFFFFFF"), "{said}");
    }
    folder.run("eval 50 --typed --rom x.rom").exits(0);
}

#[test]
fn its_row_has_each_sides_own_result() {
    let ran = folder().run("sweep --input in.txt --typed --rom x.rom --format json").exits(1);
    assert_eq!(ran.column("agree"), [true, false]);
    assert_eq!(ran.column("native_bytes")[1], "0x7F757743A1");
}

#[test]
fn it_survives_a_merge_and_reaches_the_junit() {
    let folder = folder();
    folder.run("verify --from 0.5 --to 60 --samples 9 --typed --rom x.rom -o a.json").exits(1);
    folder.run("merge a.json --junit a.xml").exits(1);
    assert_eq!(junit::failures(&folder.read("a.xml")).len(), 1);
}

#[test]
fn an_angle_is_what_basic_makes_of_it() {
    assert_eq!(json("eval --typed '162*PI/180'").json()["printed"], "0.309017");
    let typed = json("eval --typed 3pi/2 -π/4 1/3 -.1*3").column("x_bytes");
    assert_eq!(typed, json("print 3*PI/2 -PI/4 1/3 -.1*3").column("rom_bytes"));
    run("eval --typed 30deg").refused(&["no degrees", "30*PI/180"]);
}
