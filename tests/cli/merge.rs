//! Shards, saved reports and `merge`.

use serde_json::{Value, json};

use crate::{Folder, SIN_COEFFICIENT};

const VERIFY: &str = "verify --samples 1000 --rom x.rom";
const SURVEY: &str = "survey --from -1.5708 --to -1.5707";

/// A folder with `command` run as three shards, in 1.json to 3.json.
fn sharded(command: &str) -> Folder {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]);
    for i in 1..=3 {
        assert!(folder.run(&format!("{command} --shard {i}/3 --output {i}.json")).code < 2);
    }
    folder
}

#[test]
fn merged_shards_are_the_whole_run() {
    for (command, code) in
        [(VERIFY, 1), (SURVEY, 0), ("verify --from 1 --to 1.00001 --exhaustive", 0)]
    {
        let folder = sharded(command);
        let [mut merged, mut whole] = ["merge 3.json 1.json 2.json", command]
            .map(|line| folder.run(&format!("{line} --format json")).exits(code).json());
        // Each shard has a sample of its own checked on iz80.
        (merged["rechecked"], whole["rechecked"]) = (Value::Null, Value::Null);
        assert_eq!(merged, whole);
    }
}

#[test]
fn reports_may_be_joined_reindented_or_resaved() {
    let folder = sharded(SURVEY);
    let expected = folder.run("merge 1.json 2.json 3.json").exits(0).stdout;
    let pretty = format!("{:#}", folder.read("3.json").parse::<Value>().unwrap());
    let all = [folder.read("1.json"), folder.read("2.json"), pretty].concat().replace('\n', "\r\n");
    let utf16: Vec<_> =
        format!("\u{FEFF}{all}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(folder.pipe(utf16, "merge -").exits(0).stdout, expected);
}

#[test]
fn merge_names_what_is_wrong() {
    let folder = sharded(VERIFY);
    let third = folder.read("3.json");
    folder.run(&format!("{VERIFY} --shard 3/3 --seed 2 --output seed.json"));
    folder.run(&format!("{VERIFY} --shard 3/4 --output quarter.json"));
    folder.run(&format!("{SURVEY} --shard 3/3 --output survey.json"));
    folder.run("verify --samples 1000 --shard 3/3 --output rom.json");
    folder.write("stopped.json", third.replace("\"complete\":true", "\"complete\":false"));
    folder.write("short.json", third.replace("\"checked\":334", "\"checked\":333"));
    folder.write("future.json", third.replace("\"format_version\":1", "\"format_version\":99"));
    folder.write("keyless.json", third.replace("\"mismatches\"", "\"other\""));
    folder.write("cut.json", &third[..99]).write("empty.json", "").write("list.json", "[1]");
    for (last, words) in [
        ("", ["shard 3/3", "missing"]),
        ("2.json 3.json", ["shard 2/3 is repeated", "2.json"]),
        ("seed.json", ["seed.json", "its seed is 2, not 1982"]),
        ("rom.json", ["rom.json", "rom_sha256"]),
        ("quarter.json", ["quarter.json is shard 3/4", "1.json"]),
        ("survey.json", ["survey.json", "its kind"]),
        ("stopped.json", ["stopped.json", "incomplete"]),
        ("short.json", ["short.json", "333 of its 334"]),
        ("future.json", ["future.json", "version 99"]),
        ("keyless.json", ["keyless.json is damaged", "mismatches"]),
        ("cut.json", ["cut.json", "not a report"]),
        ("list.json", ["list.json", "not a report"]),
        ("empty.json", ["empty.json", "empty"]),
        ("none.json", ["none.json", "check the path"]),
    ] {
        folder.run(&format!("merge 1.json 2.json {last}")).refused(&words);
    }
}

#[test]
fn a_report_that_contradicts_itself_is_refused() {
    let bins = json!([{"from": 0.0, "to": 0.25, "count": 1}]);
    let stretch = &crate::json("survey --from 1 --to 1").json()["stretches"][0];
    let exhaustive = "verify --from 1 --to 1.0000001 --exhaustive";
    let results = "verify --results a.csv";
    for (command, changes, words) in [
        (VERIFY, json!({"mismatches": 0}), "0 mismatches but 20 examples"),
        (VERIFY, json!({"mismatches": 1001}), "1001 mismatches in 1000"),
        (VERIFY, json!({"core_disagreements": 1}), "1 core_disagreements but 0"),
        (VERIFY, json!({"from": "0x8100000000", "to": "0x8200000000"}), "outside its range"),
        (exhaustive, json!({"total": 999, "checked": 999}), "does not fit its range"),
        (exhaustive, json!({"total": 0, "checked": 0}), "total is 0"),
        (results, json!({"mismatches": 0, "examples": [], "kinds": {}}), "do not make 2 checked"),
        (results, json!({"identical": "all"}), "do not fit its kind"),
        (SURVEY, json!({"histogram": bins}), "sum to 1"),
        (SURVEY, json!({"total": 1e6 as u64, "count": 1e6 as u64}), "does not fit its range"),
        (SURVEY, json!({"correctly_rounded": 1}), "correctly_rounded is not"),
        (SURVEY, json!({"stretches": [stretch]}), "stretches do not add up"),
        (SURVEY, json!({"max_error_ulp": 0.1}), "last bin"),
        (SURVEY, json!({"max_error_at": "0x8100000000"}), "outside its range"),
    ] {
        let folder = Folder::new();
        folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]).write("a.csv", "0,0\n1,1\n");
        let mut saved = folder.run(&format!("{command} --format json")).json();
        assert!(folder.pipe(saved.to_string(), "merge -").code < 2);
        saved.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        folder.pipe(saved.to_string(), "merge -").refused(&["stdin contradicts itself", words]);
    }
}

#[test]
fn a_large_seed_survives_being_held_in_a_double() {
    let folder = Folder::new();
    for seed in [(1 << 53) + 1, u64::MAX] {
        let mut saved = crate::json(&format!("verify --samples 9 --seed {seed}")).json();
        assert_eq!(saved["seed"], seed);
        saved["seed"] = json!(seed as f64);
        assert_eq!(folder.pipe(saved.to_string(), "merge - --format json").json()["seed"], seed);
        saved["seed"] = json!(7);
        folder.pipe(saved.to_string(), "merge -").refused(&["seed_text"]);
    }
}

/// Each file in tests/reports holds the shards of a run as a release saved them, and then the
/// report that they merged to. They are never regenerated.
#[test]
fn reports_of_every_format_version_open_whole() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reports")).unwrap();
    let files: Vec<_> =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    assert!(files.len() >= 2);
    for saved in files {
        let (shards, whole) = saved.trim_end().rsplit_once('\n').unwrap();
        for input in [shards, whole] {
            let merged = Folder::new().pipe(input, "merge - --format json").json();
            for (key, value) in whole.parse::<Value>().unwrap().as_object().unwrap() {
                assert_eq!(&merged[key], value, "{key}");
            }
        }
    }
}
