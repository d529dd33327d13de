//! `trace --code`, and packed constants.

use super::*;

/// The stack that `code` leaves of the `operands`.
#[track_caller]
fn leaves(code: &str, operands: &str) -> Value {
    json(&format!("trace --code '{code}' {operands}")).rows().pop().unwrap()["stack"].clone()
}

#[test]
fn code_is_read_in_every_notation() {
    for code in [
        "01 32 02",
        "EF 01 32 02 38",
        "013202",
        "0xEF01320238",
        "1,50,2",
        "[0x01, 0x32, 0x02]",
        "DEFB $01,$32,$02",
        "RST 28h\n  DEFB 01h ; exchange\n\n  db 50, 2\n  DEFB $38\n  RET",
    ] {
        assert_eq!(leaves(code, "3 7"), serde_json::json!([1.0]), "{code}");
    }
    let rows = json("trace --code '01 32 02' 3 7").rows();
    assert_eq!(rows[0]["stack_bytes"], serde_json::json!(["0x0000070000", "0x0000030000"]));
    assert_eq!(rows.last().unwrap()["stack_bytes"], serde_json::json!(["0x0000010000"]));
}

#[test]
fn jumps_constants_and_series_run_as_on_the_machine() {
    // duplicate, less-0, jump-true past an early end-calc to negate.
    let size = "31 36 00 02 38 1B";
    assert_eq!(
        [leaves(size, "-5"), leaves(size, "5")],
        [serde_json::json!([5.0]), serde_json::json!([5.0])]
    );
    // duplicate, addition, dec-jr-nz back to the start.
    assert_eq!(leaves("31 0F 35 FD", "1 --breg 4")[0], 16.0);
    assert_near(&leaves("34 F1 38 AA 3B 29", "")[0], std::f64::consts::LOG2_E, 1e-9);
    assert_eq!(
        leaves("83 2E 00 2F 80 31 00", "0.5")[0],
        json("series 0.5 --coeffs 0.125,-0.25,1").json()["rom"]
    );
    assert_eq!([leaves("0D", "1 2")[0].clone(), leaves("0C", "1 2")[0].clone()], [1.0, 0.0]);
    assert!(run("trace --code 05 1 0").exits(0).stdout.contains("report 6"));
}

#[test]
fn a_wrong_literal_is_named() {
    let folder = Folder::new();
    folder.rom_with("my.rom", &[MENDED_DIVISION]).run("trace --code 04 1 3 --rom my.rom").exits(0);
    let ran = folder.run("trace --code '01 05' 3 1 --rom my.rom").exits(1);
    assert!(ran.stdout.contains("The first wrong operation is division"), "{ran:?}");
}

#[test]
fn code_that_cannot_run_is_refused_at_its_place() {
    for (line, words) in [
        ("'01 3F' 1 2", ["offset 1", "not a literal"]),
        ("'34 F1 38'", ["offset 0", "needs more bytes"]),
        ("'31 33 10' 1", ["offset 1", "jumps out"]),
        ("'31 0F 0F' 1", ["offset 2", "only one"]),
        ("'33 FF'", ["does not come to its end", "loops"]),
        ("'A1 33 FE'", ["offset", "more than 48 values"]),
        ("'01,32,02' 3 7", ["decimal or hexadecimal", "--code"]),
        ("multiply 3 7", ["is not bytes", "--code"]),
        ("01 1 2 --fn sin", ["--fn", "--code"]),
    ] {
        run(&format!("trace --code {line}")).refused(&words);
    }
    run("trace 1 2").refused(&["one X"]);
}

#[test]
fn a_packed_constant_has_a_notation_and_a_note() {
    let x = |text: &str| json(&format!("eval '{text}' --fn abs"));
    assert_eq!(x("packed:F1 38 AA 3B 29").json()["x_bytes"], "0x8138AA3B29");
    assert_eq!(x("PACKED: DEFB $30,$00").json()["x"], 0.5);
    let plain = x("F1 38 AA 3B 29");
    assert!(
        plain.json()["x_bytes"] == "0xF138AA3B29" && plain.stderr.contains("packed:"),
        "{plain:?}"
    );
    assert!(x("0xF138AA3B29").stderr.is_empty() && x("81 38 AA 3B 29").stderr.is_empty());
    run("eval 'packed:F1 38 AA'").refused(&["as many bytes"]);
}
