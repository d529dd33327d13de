//! `prove`. That it cannot be made to lie is tested beside its source.

use super::*;

#[test]
fn the_mended_division_changes_tan_and_not_sin() {
    let folder = Folder::new();
    folder.rom_with("my.rom", &[MENDED_DIVISION]);
    let sin = folder.run("prove --rom my.rom --format json").exits(0).json();
    assert_eq!([&sin["function"], &sin["verdict"]], ["sin", "proved"]);
    assert!(sin["counterexample"].is_null() && sin["reason"].is_null());

    let tan = folder.run("prove --fn tan --rom my.rom --format json").exits(1).json();
    let found = &tan["counterexample"];
    assert_eq!([&tan["verdict"], &found["function"]], ["differs", "tan"]);
    let command = found["reproduce"].as_str().unwrap().strip_prefix("spectrum-sin ").unwrap();
    let again = folder.run(&format!("{command} --format json")).exits(1).json();
    for key in ["x_bytes", "rom_bytes", "native_bytes"] {
        assert_eq!(again[key], found[key]);
    }
}

#[test]
fn what_is_proved_says_what_is_left_out() {
    let folder = Folder::new();
    let ran = folder.run("prove --fn int --junit proof.xml --cnf proof.cnf").exits(0);
    assert!(ran.stdout.contains("proved") && ran.stdout.contains("outside the proof"), "{ran:?}");
    assert!(folder.read("proof.xml").contains(r#"failures="0""#));
    assert!(folder.read("proof.cnf").starts_with("p cnf "));
    run("prove --fn print").refused(&["print", "--fn"]);
    run("prove --time-limit 0").refused(&["seconds above 0"]);
}

#[test]
fn a_proof_that_is_cut_short_is_no_pass() {
    let folder = Folder::new();
    let ran =
        folder.run("prove --fn all --time-limit 1e-9 --junit proof.xml --format json").exits(3);
    assert_eq!(ran.column("verdict"), ["undecided"; 27]);
    assert!(ran.column("reason").iter().all(|reason| reason.to_string().contains("time limit")));
    assert!(folder.read("proof.xml").contains(r#"failures="27""#));
}

#[test]
fn an_instruction_that_cannot_be_followed_is_named() {
    let ran =
        Folder::new().rom_with("my.rom", &FALLBACK).run("prove --rom my.rom --samples 0").exits(3);
    assert!(ran.stdout.contains("undecided") && ran.stdout.contains("$3900"), "{ran:?}");
}

#[test]
fn a_list_of_functions_gets_a_verdict_for_each() {
    let folder = Folder::new();
    folder.patch_rom("my.rom", 0x3492, &[0xC9]);
    let ran = folder.run("prove --fn abs,SGN,not --rom my.rom --format json").exits(1);
    assert_eq!(ran.column("function"), ["abs", "sgn", "not"]);
    assert_eq!(ran.column("verdict"), ["proved", "differs", "proved"]);
}
