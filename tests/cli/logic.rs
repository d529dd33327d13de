//! Signs, logic and comparisons as subjects; lists in `--fn`; and what `all` leaves out.

use serde_json::{Value, json};

use crate::{Folder, Ran, json, run};

const LOGIC: &str = "abs,sgn,neg,not,and,or,eq,ne,lt,le,gt,ge";

/// The routine for every comparison, and then the one for SGN, returns at once.
const BROKEN: [(usize, &[&str]); 2] =
    [(0x353B, &["eq", "ne", "lt", "le", "gt", "ge"]), (0x3492, &["sgn"])];

/// The functions whose count under `key` is not 0.
fn failing(ran: Ran, key: &str) -> Vec<Value> {
    let rows = ran.exits(1).rows().into_iter();
    rows.filter(|row| row[key] != 0).map(|row| row["function"].clone()).collect()
}

#[test]
fn each_gives_the_answers_of_basic_in_a_sweep() {
    for (subject, expected) in [
        ("abs", [2, 0, 2]),
        ("sgn", [-1, 0, 1]),
        ("neg", [2, 0, -2]),
        ("not", [0, 1, 0]),
        ("and --y 5", [-2, 0, 2]),
        ("and --y 0", [0, 0, 0]),
        ("or --y 5", [1, 1, 1]),
        ("or --y 0", [-2, 0, 2]),
        ("eq --y 0", [0, 1, 0]),
        ("ne --y 0", [1, 0, 1]),
        ("lt --y 0", [1, 0, 0]),
        ("le --y 0", [1, 1, 0]),
        ("gt --y 0", [0, 0, 1]),
        ("ge --y 0", [0, 1, 1]),
    ] {
        let ran = json(&format!("sweep --from -2 --to 2 --step 2 --fn {subject}"));
        assert_eq!(ran.column("rom"), expected.map(f64::from), "{subject}");
    }
}

#[test]
fn an_image_that_breaks_one_fails_every_check_of_all() {
    for (address, broken) in BROKEN {
        let folder = Folder::new();
        folder.patch_rom("x.rom", address, &[0xC9]);
        let run = |line: &str| folder.run(&format!("{line} --format json"));
        let verify = "verify --fn all --samples 100 --rom x.rom";
        assert_eq!(failing(run(verify), "mismatches"), broken);
        assert_eq!(failing(run("diff x.rom --samples 100"), "differ"), broken);

        let shards = [1, 2].map(|shard| run(&format!("{verify} --shard {shard}/2")).stdout);
        folder.write("shards.json", shards.concat());
        assert_eq!(failing(run("merge shards.json"), "mismatches"), broken);

        folder.run(&format!("vectors --fn {LOGIC} --samples 100 --rom x.rom -o port.csv")).exits(0);
        assert_eq!(failing(run("verify --results port.csv"), "mismatches"), broken);
        run("verify --results port.csv --rom x.rom --expect 1200").exits(0);
    }
}

#[test]
fn a_list_of_functions_is_taken_in_its_order_and_each_once() {
    let folder = Folder::new();
    folder.rom_with("x.rom", &[]);
    for command in ["verify", "vectors", "diff x.rom"] {
        let line = format!("{command} --samples 1 --format json --fn");
        let ran = folder.run(&format!("{line} lt,ADD,mul,add")).exits(0);
        assert_eq!(ran.column("function"), ["lt", "add", "mul"]);
        folder.run(&format!("{line} add,sinh")).refused(&["'sinh'", "possible values"]);
        folder.run(&format!("{line} add,")).refused(&["--fn"]);
        folder.run(&format!("{line} add --fn mul")).refused(&["--fn", "multiple times"]);
    }
    run("eval 1 --fn sin,cos").refused(&["'sin,cos'"]);
    let results = "function,x,y,result\nadd,1,2,3\nlt,1,2,1\n";
    folder.pipe(results, "verify --results - --fn lt,add").exits(0);
    folder.pipe(results, "verify --results - --fn lt,add,mul").refused(&["no rows for mul"]);
    folder.pipe(results, "verify --results - --fn add,mul").refused(&["line 3", "'lt'"]);
}

#[test]
fn for_ports_all_is_still_the_seventeen() {
    let vectors = json("vectors --fn all --samples 1");
    assert_eq!(vectors.rows().len(), 17);
    let ran = Folder::new().pipe(vectors.stdout, "verify --results - --fn all --format json");
    let left_out = ran.exits(0).rows()[16]["not_covered"].to_string();
    assert!(
        left_out.contains("abs, sgn, neg, not, and, or, eq, ne, lt, le, gt or ge"),
        "{left_out}"
    );
    assert_eq!(json("vectors --fn all,abs,lt --samples 1").rows().len(), 19);
}

#[test]
fn a_pass_of_all_names_what_it_did_not_cover() {
    let folder = Folder::new();
    folder.rom_with("x.rom", &[]).run("verify --fn all --samples 4 -o all.json").exits(0);
    for line in ["verify --fn all --samples 4", "diff x.rom --samples 4", "merge all.json"] {
        let text = folder.run(line).exits(0).stdout;
        assert!(text.contains("does not cover operations on strings"), "{text}");
        assert!(text.contains("sgn") && text.lines().all(|l| l.chars().count() <= 80), "{text}");
        let said = folder.run(&format!("{line} --format json")).exits(0).column("not_covered");
        assert!(said.len() == 29 && said[0].as_str().unwrap().contains("USR"), "{line}");
    }
    assert!(json("verify --fn add,lt --samples 4").rows()[0].get("not_covered").is_none());
}

#[test]
fn a_wrong_truth_value_has_no_error_in_ulp_and_is_never_tolerated() {
    for (results, subject) in
        [("1,2,0\n", "--fn lt"), ("0,1.0000000005\n", "--fn not"), ("1,0\n", "--expr x>0")]
    {
        let line = format!("verify --results - {subject} --tolerance 1e30");
        let report = Folder::new().pipe(results, &format!("{line} --format json")).exits(1).json();
        assert_eq!(report["kinds"], json!({"truth": 1}));
        assert!(report["examples"][0]["difference_ulp"].is_null(), "{report}");
        assert!(report["max_difference_ulp"].is_null(), "{report}");
    }
}
