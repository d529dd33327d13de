//! `verify`.

use crate::{Folder, SIN_COEFFICIENT, json};

#[test]
fn the_published_rom_has_no_mismatches() {
    let report = json("verify --samples 400 --seed 5 --fn cos").json();
    assert_eq!(
        [&report["checked"], &report["edge_cases"], &report["mismatches"], &report["seed"]],
        [400, 200, 0, 5]
    );
    assert_eq!(report["function"], "cos");
    assert_eq!(report["rom_sha256"], json("rom").json()["rom_sha256"]);
}

#[test]
fn one_changed_coefficient_byte_fails_with_commands_that_reproduce_it() {
    let folder = Folder::new();
    folder.patch_rom("my rom", SIN_COEFFICIENT, &[0xEB]);
    let report =
        folder.run("verify --samples 300 --fn cos --rom 'my rom' --format json").exits(1).json();
    let examples = report["examples"].as_array().unwrap();
    assert!(report["mismatches"].as_u64().unwrap() > 20 && examples.len() == 20);
    for example in &examples[..3] {
        let command = example["reproduce"].as_str().unwrap().strip_prefix("spectrum-sin").unwrap();
        let row = folder.run(&format!("{command} --format json")).exits(1).json();
        for key in ["x_bytes", "rom_bytes", "native_bytes"] {
            assert_eq!(row[key], example[key]);
        }
    }
}

#[test]
fn the_inputs_depend_on_the_seed_and_not_on_the_threads() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]);
    let verify = |flags| {
        let line = format!("verify --from 1 --to 2 --samples 30 --rom x.rom --format json {flags}");
        folder.run(&line).exits(1).json()["examples"].clone()
    };
    assert_eq!(verify("--threads 1"), verify("--threads 7"));
    assert_ne!(verify("--seed 1"), verify("--seed 2"));
}

#[test]
fn exhaustive_takes_both_ends_and_all_between() {
    assert_eq!(json("verify --from 0x807FFFFFF0 --to 1 --exhaustive").json()["checked"], 17);
    assert_eq!(json("verify --from 0x0180000001 --to 0x0100000001").json()["checked"], 5);
}
