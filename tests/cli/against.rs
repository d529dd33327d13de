//! `prove --against` and `--except`, and what a counterexample says of itself.

use super::*;

const MENDED_INT: (usize, &[u8]) = (0x3223, &[0x18]);
const MESSAGE: (usize, &[u8]) = (0x1392, b"X");

/// What follows the program's name in a `command` that the tool has printed.
fn arguments(command: &str) -> &str {
    command.trim().strip_prefix("spectrum-sin ").unwrap()
}

#[test]
fn diff_ends_with_a_command_that_proves_what_its_samples_could_not() {
    let folder = Folder::new();
    folder.rom_with("old.rom", &[MENDED_INT]).rom_with("my new.rom", &[MENDED_INT, MESSAGE]);
    let ran = folder.run("diff old.rom 'my new.rom' --samples 50").exits(0);
    let command = arguments(ran.stdout.lines().last().unwrap());
    let quote = if cfg!(windows) { '"' } else { '\'' };
    assert_eq!(command, format!("prove --fn all --rom {quote}my new.rom{quote} --against old.rom"));
    let ran = folder.run(&format!("{command} --format json --junit a.xml")).exits(0);
    assert_eq!(ran.column("verdict"), ["proved"; 27]);
    let old = folder.run("rom --rom old.rom --format json").json();
    assert_eq!(ran.rows()[0]["against_sha256"], old["rom_sha256"]);
    assert!(folder.read("a.xml").contains("SIN: the ROM equals the old image on every input"));

    folder.rom_with("div.rom", &[MENDED_DIVISION]);
    let ran = folder.run("diff div.rom --fn div,abs,typed,sgn --samples 50").exits(1);
    let command = arguments(ran.stdout.lines().last().unwrap());
    assert_eq!(command, "prove --fn abs,sgn --rom div.rom --against published");
    folder.run(command).exits(0);
}

#[test]
fn a_counterexample_against_an_image_is_explained_and_can_be_seen_again() {
    let folder = Folder::new();
    folder.rom_with("new.rom", &[MENDED_INT]);
    folder.rom_with("old.rom", &[MENDED_INT, (SIN_COEFFICIENT - 2, &[0])]);
    let row = folder.run("prove --rom new.rom --against old.rom --format json").exits(1).json();
    let (found, operation) = (&row["counterexample"], &row["counterexample"]["operation"]);
    assert!(found["native_bytes"].is_null() && found["x"].is_f64() && found["against"].is_f64());
    assert_eq!([&operation["name"], &operation["inside"]], ["stk-data", "series-06"]);
    assert_eq!([&operation["routine"], &operation["changed"][0]["from"]], ["sin", "0x37D4"]);

    let command = arguments(found["reproduce"].as_str().unwrap());
    let again = folder.run(&format!("{command} --format json")).exits(1).json();
    for key in ["x_bytes", "rom_bytes", "against_bytes"] {
        assert_eq!(again[key], found[key]);
    }
    folder.run("eval 1 --rom old.rom --against old.rom").exits(0);
}

#[test]
fn a_counterexample_names_its_operation_its_bytes_and_its_quirk() {
    let folder = Folder::new();
    // Only the first of these changes has any part in TAN.
    folder.rom_with("my.rom", &[MENDED_DIVISION, MESSAGE, (0x3492, &[0xC9])]);
    let row = folder.run("prove --fn div --rom my.rom --format json").exits(1).json();
    let found = &row["counterexample"];
    assert_eq!([&found["kind"], &found["nearer"]], ["division-bit", "rom"]);
    assert_eq!(found["operation"]["changed"].as_array().unwrap().len(), 1);

    let text = folder.run("prove --fn tan --rom my.rom").exits(1).stdout;
    for words in ["at division", "$3200 ($E1 → $DA): division", "--except division-bit"] {
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn a_proof_says_what_it_has_left_out() {
    let folder = Folder::new();
    let prove = "prove --fn int --rom my.rom";
    let row = folder.rom_with("my.rom", &[MENDED_INT]).run(&format!("{prove} --format json"));
    let row = row.exits(1).json();
    assert!(row["counterexample"]["try_except"] == "minus-65536" && row.get("except").is_none());

    let ran = folder.run(&format!("{prove} --except minus-65536 --junit a.xml")).exits(0);
    assert!(
        ran.stdout.contains("proved for all inputs but those that meet minus-65536"),
        "{ran:?}"
    );
    assert!(folder.read("a.xml").contains("on every input apart from minus-65536"));
    let line = format!("{prove} --against published --except underflow,MINUS-65536 --format json");
    assert_eq!(folder.run(&line).exits(0).json()["except"], "minus-65536,underflow");
}

#[test]
fn what_cannot_be_honoured_is_refused() {
    for (flags, words) in [
        ("--except addition-rounding", ["addition-rounding", "nearly every sum"]),
        ("--except parser-drift", ["parser-drift", "outside the proof"]),
        ("--except large", ["large", "give minus-65536"]),
        ("--against missing.rom", ["--against", "missing.rom"]),
        ("--old-page 1", ["--old-page", "--against"]),
        ("--against published --old-page 1", ["--old-page", "a file"]),
    ] {
        run(&format!("prove {flags}")).refused(&words);
    }
    let folder = Folder::new();
    folder.rom_with("old.rom", &[]).run("prove --against old.rom -o old.rom").refused(&["old.rom"]);
}
