//! `print` and `--expr`.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::{BROKEN_PARSER, BROKEN_PRINT, Folder, assert_near, json, run};

fn print(expressions: &[impl AsRef<str>]) -> Vec<Value> {
    let words = shlex::try_join(expressions.iter().map(AsRef::as_ref)).unwrap();
    let rows = run(&format!("print {words} --format json")).rows();
    assert_eq!(rows.len(), expressions.len());
    rows
}

#[test]
fn both_sides_give_what_a_booted_spectrums_val_does() {
    let lines = include_str!("../vectors/expressions.csv").lines().skip(1);
    let vectors = Vec::from_iter(lines.map(|line| Vec::from_iter(line.split(','))));
    for (vector, row) in vectors.iter().zip(print(&Vec::from_iter(vectors.iter().map(|v| v[0])))) {
        assert_eq!([&row["rom_bytes"], &row["native_bytes"]], [vector[1]; 2], "{row}");
        assert_eq!(row["printed"].as_str().unwrap_or(""), vector[2], "{row}");
        assert_eq!(row["agree"], true, "{row}");
    }
}

fn expression() -> impl Strategy<Value = String> {
    let words = |words: &'static str| select(Vec::from_iter(words.split(',')));
    let leaf = prop_oneof![
        "[0-9]{1,3}",
        "[0-9]{0,2}\\. ?[0-9]{1,4}([eE] ?[-+]?[0-3]?[0-9])?",
        "(BIN|bin) ?[01 ]{0,20}",
        words("PI,pi,π,RND,0,1,65535,65536,(-65535-1),1e38,1e-38").prop_map(String::from),
    ];
    let prefix =
        words("-,-,+,NOT ,not,SIN ,cos,Tan ,ASN ,ACS ,ATN ,LN ,EXP ,SQR ,INT ,int,ABS ,SGN ");
    let infix = words("+, + ,-,-,*,*,/,/,^,↑,=,<,>,<=,>=,<>,< >, AND ,and, OR ");
    leaf.prop_recursive(5, 16, 2, move |inner| {
        prop_oneof![
            2 => (prefix.clone(), inner.clone()).prop_map(|(word, a)| format!("{word}{a}")),
            4 => (inner.clone(), infix.clone(), inner.clone()).prop_map(|(a, sign, b)| a + sign + &b),
            1 => inner.prop_map(|a| format!("( {a})")),
        ]
    })
}

#[test]
fn the_sides_agree_on_random_expressions() {
    let (mut runner, strategy) = (TestRunner::deterministic(), expression());
    let expressions =
        Vec::from_iter((0..1000).map(|_| strategy.new_tree(&mut runner).unwrap().current()));
    let rows = print(&expressions);
    assert_eq!(rows.iter().find(|row| row["agree"] != true), None);
    assert!(rows.iter().filter(|row| row["rom"].is_number()).count() > 500);
}

#[test]
fn the_longest_and_the_deepest_are_run_and_no_more() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let longest = [
        "ACS.5+".repeat(166) + "1",
        "RND+".repeat(249) + "RND",
        "-".repeat(999) + "1",
        nested(100),
    ];
    assert!(print(&longest).iter().all(|row| row["agree"] == true && row["rom"].is_number()));
    run(&format!("print {}", nested(101))).refused(&["column 101", "limit of 100"]);
    run(&format!("print {}", "1".repeat(1001))).refused(&["limit of 1000 characters"]);
}

#[test]
fn a_mistake_is_pointed_at() {
    for (expression, column, cause) in [
        ("1+a", 3, "only variable is x"),
        ("-sinh 1", 2, "sinh is not"),
        ("1+x", 3, "eval --expr"),
        ("2↑\"a\"", 3, "strings"),
        ("LEN a$", 1, "LEN is not"),
        ("LET a=1", 1, "spectrum-sin run"),
        ("1:2", 2, "statement"),
        ("2*(1+3", 3, "never closed"),
        ("1)", 2, "never opened"),
        ("3PI", 2, "operator"),
        ("1+", 3, "number is needed"),
        ("1+1e", 3, "more digits"),
    ] {
        let mark = format!("\n    {}^", " ".repeat(column - 1));
        run(&format!("print '{expression}'")).refused(&[&format!("column {column}"), cause, &mark]);
    }
    run("verify --expr 1+1").refused(&["no x"]);
}

#[test]
fn the_screen_comes_first_and_the_departure_last() {
    for (expression, screen, words) in [
        ("1/2-.5", "2.3283064E-10", "starts at `.5`"),
        ("INT -65536", "-1", "at `INT`"),
        (".1*0+1/3", "0.33333333", "at `/`"),
        ("SIN PI", "0", "none"),
        ("1E39", "6 Number too big", "error:6"),
    ] {
        let text = run(&format!("print '{expression}'")).exits(0).stdout;
        assert!(text.lines().next() == Some(screen) && text.contains(words), "{text}");
    }
}

#[test]
fn the_true_value_is_not_an_f64s() {
    let rows =
        print(&[".1+.2-.3", "SIN (180*PI/180)", "INT (.1*3*10/3)", "1+1e-20-1", "(-2)^2", "1/0"]);
    let exact = Vec::from_iter(rows.iter().map(|row| row["exact"].clone()));
    assert_eq!(json!(exact), json!([0.0, 0.0, 1.0, 1e-20, 4.0, null]));
    assert_near(&json("eval --expr 'EXP -x/3' 1").json()["exact"], (-1_f64).exp() / 3.0, 1e-15);
}

#[test]
fn another_parser_or_print_is_a_difference() {
    for patch in [BROKEN_PARSER, BROKEN_PRINT] {
        Folder::new().rom_with("x.rom", &[patch]).run("print 1/3+.5 1e9 --rom x.rom").exits(1);
    }
}

#[test]
fn a_sweep_gives_what_the_basic_loop_gives() {
    let swept = json("sweep --expr 'SIN (x*PI/180)' --from 1 --to 360 --step 1");
    let looped = print(&Vec::from_iter((1..=360).map(|n| format!("SIN ({n}*PI/180)"))));
    assert!(swept.column("rom_bytes").iter().eq(looped.iter().map(|row| &row["rom_bytes"])));
    assert!(swept.stderr.is_empty(), "{}", swept.stderr);
}

#[test]
fn an_expression_is_verified_saved_and_reproduced() {
    let folder = Folder::new();
    let found = json("verify --expr '-x^2 < INT x OR SGN x' --samples 5000").json();
    assert!(found["checked"] == 5000 && found["fallbacks"] == 0);
    folder.rom_with("x.rom", &[BROKEN_PARSER]);
    folder.run("verify --expr '-x+.5' --samples 99 --rom x.rom -o a.json").exits(1);
    let merged = folder.run("merge a.json --format json").exits(1).json();
    let command = merged["examples"][0]["reproduce"].as_str().unwrap();
    folder.run(command.strip_prefix("spectrum-sin").unwrap()).exits(1);
}

#[test]
fn a_pasted_statement_gives_a_row_for_each_item() {
    let ran = json("print '10 PRINT 2**3, 1/4;SIN (0)'\\'' -1;' print.5");
    assert_eq!(ran.column("expression"), ["2**3", "1/4", "SIN (0)", "-1", ".5"]);
    assert_eq!(ran.column("printed"), ["8", "0.25", "0", "-1", "0.5"]);
    for (line, words) in [
        ("PRINT 1, 2+", ["column 12", "a number is needed"]),
        ("PRINT 1: PRINT 2", ["column 8", "spectrum-sin run"]),
        ("PRINT \"a\";1", ["column 7", "spectrum-sin run"]),
        ("PRINT RND,RND", ["column 11", "spectrum-sin run"]),
        ("PRINT 1\n20 PRINT 2", ["several lines", "spectrum-sin run"]),
        ("PRINT ;", ["column 6", "a number is needed"]),
    ] {
        run(&format!("print '{line}'")).refused(&words);
    }
}

#[test]
fn a_report_says_which_operation_raised_it_and_why() {
    for (expression, words) in [
        ("1+(-3)^2", "Report A comes from `^`, because the ROM takes LN of the left side"),
        ("SQR 4/0", "from `/`, because it divides by zero"),
        ("1/0+1E39", "from `1E39`, because the ROM's parser overflows"),
        ("ASN 2", "x must be from -1 to 1"),
        ("TAN (PI/2)", "its COS is 0"),
        ("SIN -411780", "-65536 turns"),
        ("1E38>-1E38", "compares by subtracting"),
        ("EXP 89", "above the largest number"),
    ] {
        let row = json(&format!("print '{expression}'")).json();
        assert!(row["reason"].as_str().unwrap().contains(words), "{row}");
    }
    assert!(json("print 1").json()["reason"].is_null());
}
