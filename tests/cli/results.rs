//! `verify --results` and `vectors`.

use serde_json::json;

use crate::{Folder, Ran, SIN_COEFFICIENT, assert_near, json, run};

fn check(results: &str, flags: &str) -> Ran {
    Folder::new().pipe(results, &format!("verify --results - --format json {flags}"))
}

#[test]
fn our_own_output_reads_back_in_every_format() {
    for command in [
        "sweep --from -3 --to 3 --points 100",
        "sweep --from -1 --to 1 --points 100 --no-rom",
        "vectors --samples 100",
    ] {
        for format in ["text", "csv", "json"] {
            let rows = run(&format!("{command} --fn ln --format {format}")).exits(0).stdout;
            let report = check(&rows, "--fn ln").exits(0).json();
            assert_eq!(
                [&report["checked"], &report["identical"]],
                [100, 100],
                "{command} {format}"
            );
        }
    }
}

#[test]
fn results_may_be_bytes_decimals_or_reports_with_or_without_a_header() {
    for results in [
        "0.5,0x7F757743A3\n-411780,error:6\n",
        "7F 7F FF FF FF,7F 75 77 43 A1\n0,0\n",
        "0,5;0,47942553868\n−411780;ERROR:6\n",
        "0.5 4.7942553868E-01\npi/2   0x807FFFFFFF\n",
        "Result\tX\n0x7F757743A3\t0.5\n0\t0\n",
        "{\"x\":0.5,\"result\":0.47942553868}\n{\"x\":\"-411780\",\"result\":\"error:6\"}\n",
    ] {
        assert_eq!(check(results, "--expect 2").exits(0).json()["checked"], 2, "{results}");
    }
    check("angle,mine\n0.5,0x7F757743A1\n", "--typed --column angle --result-column 2").exits(0);
}

#[test]
fn each_mismatch_has_its_line_and_its_size() {
    let results =
        "x,result\n0.5,0x7F757743A3\n\n0.5,0x7F757743A1\n1,error:6\n-411780,0.9\n0,0x0001000000\n";
    let report = check(results, "").exits(1).json();
    assert_eq!(report["mismatch_lines"], json!([4, 5, 6, 7]));
    assert_eq!(
        [&report["examples"][0]["line"], &report["examples"][0]["difference_ulp"]],
        [&json!(4), &json!(-2.0)]
    );
    assert_eq!(check(results, "--tolerance 2").exits(1).json()["mismatch_lines"], json!([5, 6, 7]));
    assert_eq!(check(results, "--tolerance 1.9").exits(1).json()["mismatches"], 4);
    check("0.5,1e300\n0.5,-1e999\n", "--tolerance 1e300").exits(1);
}

#[test]
fn a_port_on_host_floats_fails_exactly_and_passes_with_a_tolerance() {
    let results: String =
        (1..=5000).map(|i| f64::from(i) / 4096.0).map(|x| format!("{x},{}\n", x.sin())).collect();
    let exact = check(&results, "").exits(1).json();
    assert_eq!(exact["mismatch_lines"].as_array().unwrap().len(), exact["mismatches"]);

    let tolerant = check(&results, "--tolerance 4").exits(0).json();
    let errors = json("sweep --from 0 --to 1.220703125 --points 5001").column("error_ulp");
    assert_near(
        &tolerant["max_difference_ulp"],
        errors.iter().map(|e| e.as_f64().unwrap().abs()).fold(0.0, f64::max),
        1e-5,
    );
    let counts = tolerant["differences"]
        .as_array()
        .unwrap()
        .iter()
        .map(|bin| bin["count"].as_u64().unwrap());
    assert_eq!(counts.sum::<u64>(), exact["mismatches"]);
}

#[test]
fn the_other_form_of_a_number_is_a_mismatch_only_in_bytes() {
    check("1.5,0x8100000000\n", "--fn int").exits(1);
    check("1.5,0x8100000000\n", "--fn int --tolerance 0").exits(0);
    check("1.5,1.0\n", "--fn int").exits(0);
}

#[test]
fn mistakes() {
    for (results, flags, words) in [
        ("", "", ["stdin", "no rows"]),
        ("x,result\n", "", ["stdin", "no rows"]),
        ("x,y\n1,2\n", "", ["line 1", "--result-column"]),
        ("1,2,3\n", "", ["3 cells", "--column"]),
        ("0.5\n", "", ["line 1", "no result"]),
        ("0,0\n1,oops\n", "", ["line 2", "bad result 'oops'"]),
        ("0,0\n1,nan\n", "", ["line 2", "error:6"]),
        ("function,x,result\ncos,0,1\n", "--fn sin", ["line 2", "--fn"]),
        ("function,x,result\ncosh,0,1\n", "", ["line 2", "'cosh' is no function"]),
        ("function,x,result\nadd,0,0\n", "", ["line 2", "no y"]),
        ("function,x,result,y\nsin,0,0,1\n", "", ["line 2", "takes no y"]),
        ("x,y,result\n0,1,0\n", "", ["'y'", "--result-column"]),
        ("function,x,result\ncos,0,1\n", "--fn all", ["no rows for add", "--fn all"]),
        ("0,0\n", "--printed --tolerance 1", ["--printed", "cannot be used"]),
        ("0,0\n", "--tolerance -1", ["'-1'", "from 0 up"]),
        ("0,0\n", "--expect 2", ["stdin has 1 row", "--expect is 2"]),
        ("0,0\n1,1\n", "--expect 1", ["stdin has 2 rows", "--expect is 1"]),
        ("0,0\n", "--shard 1/2", ["--shard", "cannot be used"]),
    ] {
        check(results, flags).refused(&words);
    }
    run("verify --tolerance 1").refused(&["--results"]);
}

#[test]
fn vectors_are_verifys_inputs() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]);
    let flags = "--from 1 --to 2 --samples 15 --seed 3 --rom x.rom --format json";
    let report = folder.run(&format!("verify {flags}")).exits(1).json();
    let examples = report["examples"].as_array().unwrap().iter();
    let vectors = folder.run(&format!("vectors {flags}")).exits(0).rows();
    assert!(
        examples
            .map(|e| (&e["x_bytes"], &e["rom_bytes"]))
            .eq(vectors.iter().map(|v| (&v["x"], &v["result"])))
    );
}

#[test]
#[cfg(unix)]
fn a_users_text_stays_text() {
    let (folder, name) = (Folder::new(), "=<b>&\u{1B}[31m.csv");
    folder.write(name, "1,1\n").write("bad.csv", "1,\u{1B}[2J\u{7}\n");
    let ran = folder.run(&format!("verify --results '{name}' --junit a.xml")).exits(1);
    assert!(
        ran.stdout.contains("=<b>&\\u{1b}[31m.csv")
            && folder.read("a.xml").contains("=&lt;b&gt;&amp;\\u{1b}[31m")
    );
    assert!(
        folder.run(&format!("verify --results '{name}' --format csv")).stdout.contains(",'=<b>")
    );
    folder.run("verify --results bad.csv").refused(&["\\u{1b}[2J\\u{7}"]);
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = Folder::new();
    folder.write("a.xml", "one").write("a.json", "two");
    folder
        .pipe("0,0\n".repeat(9000) + "0,?", "verify --results - --junit a.xml --output a.json")
        .refused(&["line 9001"]);
    assert!(folder.read("a.json") == "two" && folder.read("a.xml").contains("line 9001"));
    assert_eq!(folder.names().len(), 2);
}
