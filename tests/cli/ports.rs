//! Ports that are broken in known ways, and what is said of them.
//!
//! A port here is a changed image, or the model with a change to its results.

use serde_json::{Value, json};
use spectrum_sin::{Number, native};

use crate::{Folder, MENDED_DIVISION, json, run};

/// Addition's shift no longer rounds.
const CUTTING_ADDITION: (usize, &[u8]) = (0x2FF4, &[0xC9]);
/// Multiplication's guard bits are cleared.
const CUTTING_PRODUCT: (usize, &[u8]) = (0x3187, &[0x18]);
/// INT truncates negative numbers too.
const TRUNCATING_INT: (usize, &[u8]) = (0x36B3, &[0x01]);

#[test]
fn the_lowest_operation_that_fails_is_named() {
    for (patch, lowest) in [
        (CUTTING_ADDITION, &["add"][..]),
        (MENDED_DIVISION, &["div"]),
        (CUTTING_PRODUCT, &["mul", "div"]),
        (TRUNCATING_INT, &["int"]),
    ] {
        let folder = Folder::new();
        folder
            .rom_with("port.rom", &[patch])
            .run("vectors --fn all --samples 300 --rom port.rom -o port.csv")
            .exits(0);
        let rows = folder.run("verify --results port.csv --format json").exits(1).rows();
        let named = rows.iter().filter(|row| row["lowest_failure"] == row["function"]);
        assert_eq!(Vec::from_iter(named.map(|row| &row["function"])), lowest);

        let text = folder.run("verify --results port.csv").stdout;
        assert!(text.contains("The lowest operation") && text.lines().count() <= 40, "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    }
}

#[test]
fn the_roms_own_vectors_pass_in_both_formats() {
    for format in ["csv", "json"] {
        let vectors =
            run(&format!("vectors --fn all --samples 100 --format {format}")).exits(0).stdout;
        let ran =
            Folder::new().pipe(vectors, "verify --results - --fn all --expect 1700 --format json");
        assert!(ran.stderr.is_empty(), "{}", ran.stderr);
        assert_eq!(ran.exits(0).column("identical"), [100; 17]);
    }
}

/// What `verify` says, as JSON and as text, of a `port` that is given the ROM's vectors.
fn judged(function: &str, port: impl Fn(usize, [f64; 2], &str) -> String) -> (Value, String) {
    let vectors = json(&format!("vectors --fn {function}")).rows();
    let rows = vectors.into_iter().enumerate().map(|(index, mut row)| {
        let value = |key| row[key].as_str().map_or(0.0, |x| x.parse::<Number>().unwrap().to_f64());
        row["result"] =
            json!(port(index, [value("x"), value("y")], row["result"].as_str().unwrap()));
        row.to_string() + "\n"
    });
    let folder = Folder::new();
    folder.write("port.json", String::from_iter(rows));
    let verify =
        |format| folder.run(&format!("verify --results port.json --format {format}")).exits(1);
    (verify("json").json(), verify("text").stdout)
}

#[test]
fn a_quirk_is_named_and_does_not_hide_a_rare_fault() {
    let (found, text) = judged("sin", |index, [x, _], rom| match rom {
        "error:6" => x.sin().to_string(),
        _ if index == 9000 => "0.123".into(),
        _ => rom.into(),
    });
    let quirks = found["mismatches"].as_u64().unwrap() - 1;
    assert!(quirks > 20);
    assert_eq!(found["kinds"], json!({"large": 1, "minus-65536": quirks}));
    assert_eq!(found["examples"][19]["line"], 9001);
    assert!(text.contains("9001") && text.contains("the -65536 quirk"), "{text}");
}

#[test]
fn a_port_that_rounds_correctly_is_told_which_quirk_it_lacks_on_one_screen() {
    let nearest = |value: f64| {
        Number::from_f64(value).map_or("error:6".into(), |x| format!("{:e}", x.to_f64()))
    };
    type Operation = fn(f64, f64) -> f64;
    let operations: [(_, Operation, _); 3] = [
        ("add", |x, y| x + y, "addition-rounding"),
        ("mul", |x, y| x * y, "product-ties"),
        ("div", |x, y| x / y, "division-bit"),
    ];
    for (function, operation, quirk) in operations {
        let (found, text) = judged(function, |_, [x, y], _| nearest(operation(x, y)));
        assert!(found["kinds"][quirk].as_u64() > Some(20), "{}", found["kinds"]);
        assert!(text.lines().count() <= 24, "{text}");
    }
}

#[test]
fn results_may_be_given_as_print_shows_them() {
    let shown =
        |n: i16| native::ln(n.into()).map_or("error:A".into(), |y| native::print(y).to_string());
    let results = String::from_iter((-1..99).map(|n| format!("{n},{}\n", shown(n))));
    let check = |results: &str, flags| {
        Folder::new().pipe(results, &format!("verify --results - --fn ln --format json {flags}"))
    };
    check(&results, "--printed").exits(0);
    check(&results, "").exits(1);
    assert_eq!(
        check("2,.69314718\n3,1.0986122\n", "--printed").exits(1).json()["kinds"],
        json!({"digits": 1, "layout": 1})
    );
    check(&run("eval 2 --fn ln --format csv").stdout, "--printed").exits(0);
}
