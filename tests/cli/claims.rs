//! A list of results passes only if every row, and every result in a row, has been checked.

use std::collections::BTreeSet;

use serde_json::json;

use crate::{Folder, Ran, json, run};

fn check(results: &str, flags: &str) -> Ran {
    Folder::new().pipe(results, &format!("verify --results - --format json {flags}"))
}

#[test]
fn a_row_with_an_input_and_a_result_is_never_taken_for_a_total() {
    for (results, flags) in [
        ("x,result,notes\n0,0,ok\n1,0.2,sum\n", ""),
        ("notes,x,result\nok,0,0\nTotal,1,0.2\n", ""),
        ("x;name;result\n0;a;0\n1;Mean (n=3);0,2\n", ""),
        ("name,x_bytes,result_bytes\na,0x0000000000,0\nsum,0x0000010000,0x0000010000\n", ""),
        ("name,x,printed\na,0,0\nsum,1,2\n", "--printed"),
        ("name,in,out\na,0,0\naverage,1,0.2\n", "--column in --result-column out"),
        ("a,0,0\nsum,1,0.2\n", "--column 2 --result-column 3"),
        ("op,x,y,result\na,0,0,0\nsum,1,2,4\n", "--fn add"),
        ("{\"x\":0,\"result\":0}\n{\"notes\":\"total\",\"x\":1,\"result\":0.2}\n", ""),
    ] {
        let report = check(results, flags).exits(1).json();
        assert!(report["checked"] == 2 && report["mismatches"] == 1, "{results}");
    }
    check("x,result\n0,0\n1,sum\n", "").refused(&["line 3", "bad result 'sum'"]);
    check("x,result,notes\n0,0,ok\n1,,sum\n", "").refused(&["line 3", "no result"]);
    assert!(check("x,result\n0,0\nTotal,0.2\n", "").exits(0).stderr.contains("as a total"));
}

#[test]
fn a_right_column_does_not_vouch_for_a_wrong_one() {
    for (results, flags, blamed) in [
        ("x,result,result_bytes\n0,5,0x0000000000\n", "", "result=5"),
        ("x,result,result_bytes\n0,0,0x0000050000\n", "", "0x0000050000"),
        ("x,Result,RESULT_BYTES\n0,error:6,0x0000000000\n", "", "result=error:6"),
        ("x,result,result_bytes\n1,0.8415001,0x80576AA477\n", "", "result=0.8415001"),
        ("x,result,result_bytes\n0,5,0x0000000000\n", "--tolerance 4", "result=5"),
        ("x,result,result_bytes\n0,0,\n0,0,0x0000050000\n", "", "result_bytes=0x0000050000"),
        ("x,result,printed\n0,0,5\n", "--printed", "printed=5"),
        ("x,result,printed\n0,0,5\n", "", "printed=5"),
        ("x,result,printed\n0.01,0.01,0.01\n", "--fn abs", "printed=0.01"),
        ("x,rom,rom_bytes\n0,5,0x0000000000\n", "", "rom=5"),
        (
            "x,rom_bytes,native_bytes\n0,0x0000000000,0x0000050000\n",
            "",
            "native_bytes=0x0000050000",
        ),
        ("{\"x\":0,\"result\":0}\n{\"x\":0,\"result\":0,\"printed\":\"5\"}\n", "", "printed=5"),
    ] {
        let report = check(results, flags).exits(1).json();
        assert!(report["mismatches"] == 1 && report["examples"][0]["result"] == blamed, "{report}");
    }
}

#[test]
fn a_second_result_that_cannot_be_checked_is_refused_unless_a_column_is_picked() {
    for (results, flags, words) in [
        ("x,result,result_bytes\n0,junk,0x0000000000\n", "", ["'junk'", "--result-column"]),
        ("x,result,result\n0,0,5\n", "", ["two columns", "--result-column"]),
        ("x,printed,result_bytes\n0,0,5\n", "--printed", ["'result_bytes'", "--result-column"]),
        ("x,result,text\n0,0,5\n", "--printed", ["'text'", "--result-column"]),
        ("x,result,result2\n0,0,a\n0,0,b\n0,0,5\n", "", ["'result2'", "--result-column"]),
    ] {
        check(results, flags).refused(&words);
    }
    check("x,result,result_bytes\n0,5,0x0000000000\n", "--result-column result_bytes").exits(0);
}

#[test]
fn columns_that_agree_pass() {
    check("x,result,result_bytes,printed\n1,0.841471,0x80576AA477,0.84147098\n", "").exits(0);
    for subject in ["0.01 --fn abs", "0.01 --fn print", "0.01 --fn typed", "1 2 --fn lt"] {
        let rows = run(&format!("eval {subject} --format csv")).exits(0).stdout;
        check(&rows, &subject[subject.find("--").unwrap()..]).exits(0);
    }
    let saved_again = run("eval 0.01 --fn abs --format csv").stdout.replace(",.01,", ",0.01,");
    check(&saved_again, "--fn abs").exits(0);
}

#[test]
fn a_port_that_only_copies_its_input_does_not_pass() {
    for format in ["csv", "json"] {
        let inputs = run(&format!("vectors --fn all --samples 20 --inputs --format {format}"));
        assert!(!inputs.stdout.contains("result"));
        check(&inputs.exits(0).stdout, "--fn all --expect 340").refused(&["no result"]);
    }
}

#[test]
fn the_inputs_alone_are_those_of_the_full_vectors() {
    let mut rows = json("vectors --fn all --samples 20").rows();
    rows.iter_mut().for_each(|row| _ = row.as_object_mut().unwrap().remove("result"));
    assert_eq!(json("vectors --fn all --samples 20 --inputs").rows(), rows);
}

#[test]
fn expect_counts_distinct_inputs() {
    check(&"0,0\n".repeat(10_000), "--expect 10000").refused(&["only 1 distinct input"]);
    check("0,0\n0.0,0\n0x0000000000,0\n", "--expect 3").refused(&["only 1 distinct input"]);
    check("0,0\n0,0\n", "--expect 1").exits(0);
    check("function,x,result\nsin,0,0\ntan,0,0\n", "--expect 2").exits(0);
    check("1,2,3\n2,1,3\n", "--fn add --expect 2").exits(0);
    check("1,2,3\n1,2,3\n", "--fn add --expect 2").refused(&["only 1 distinct input"]);
}

#[test]
fn vectors_repeat_no_input_so_that_their_count_can_be_expected() {
    // The second range has few values beyond the 40 that are taken, so most draws are repeats.
    for (flags, count) in
        [("--fn all --seed 7", 170_000), ("--from 1 --to 1.00000002 --samples 40", 40)]
    {
        let inputs = run(&format!("vectors --inputs {flags}")).exits(0).stdout;
        assert_eq!(BTreeSet::from_iter(inputs.lines().skip(1)).len(), count);
    }
}

#[test]
fn a_y_column_with_no_operator_is_named_as_the_cause() {
    for results in
        ["x,y,result\n1,2,3\n", "x_bytes,y_bytes,result\n1,2,3\n", r#"{"x":1,"y":2,"result":3}"#]
    {
        check(results, "").refused(&["line 1", "only an operator", "--fn add"]);
        check(results, "--fn add").exits(0);
        let swept = Folder::new().pipe(results, "sweep --input -").exits(0);
        assert!(swept.stderr.contains("only an operator"), "{swept:?}");
    }
}

#[test]
fn text_that_is_no_number_is_not_called_the_same_value() {
    for junk in ["NaN", "inf", "oops", "0.8414709B"] {
        for (x, flags) in [(1, "--printed"), (1, "--fn print"), (-1, "--fn ln --printed")] {
            let report = check(&format!("{x},{junk}\n"), flags).exits(1).json();
            assert_eq!(report["kinds"], json!({"not-a-number": 1}), "{junk} {flags}");
        }
    }
}
