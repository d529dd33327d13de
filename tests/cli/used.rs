//! Used machines, in `eval`, `verify`, `diff` and `prove`.

use super::*;

/// The series does not clear mem-2.
const DIRTY_SERIES: [(usize, &[u8]); 1] = [(0x3451, &[0xE2])];
/// SIN adds 1 to a byte of the value below its operand.
const SPOILS_BELOW: [(usize, &[u8]); 2] =
    [(0x3315, &[0x00, 0x39]), (0x3900, &[0x2B, 0x2B, 0x34, 0x23, 0x23, 0xC3, 0xB5, 0x37])];

/// Checks that the `reproduce` command of an example gives the ROM's bytes that it has.
#[track_caller]
fn assert_reproduces(folder: &Folder, example: &Value) {
    let command = example["reproduce"].as_str().unwrap().strip_prefix("spectrum-sin ").unwrap();
    assert!(command.contains(&format!("--state {}", example["state"].as_str().unwrap())));
    let again = folder.run(&format!("{command} --format json")).exits(1).json();
    assert_eq!(again["rom_bytes"], example["rom_bytes"]);
}

#[test]
fn an_image_that_is_right_only_on_a_fresh_machine_fails_every_check() {
    for patches in [&DIRTY_SERIES[..], &SPOILS_BELOW] {
        let folder = Folder::new();
        folder.rom_with("my.rom", patches).run("eval 1 --rom my.rom").exits(0);
        for flags in ["--samples 1 --from 1 --to 2", "--samples 5000"] {
            let found = folder.run(&format!("verify --rom my.rom {flags} --format json"));
            let found = found.exits(1).json();
            assert_eq!(found["kinds"]["used-machine"], found["mismatches"]);
            assert_reproduces(&folder, &found["examples"][0]);
        }
        let diff = folder.run("diff my.rom --fn sin --samples 100 --format json").exits(1).json();
        assert!(diff["examples"][0]["state"].as_str().unwrap().starts_with("used-"));

        let proof = folder.run("prove --rom my.rom --format json").exits(1).json();
        assert_eq!(proof["counterexample"]["kind"], "used-machine");
        assert_reproduces(&folder, &proof["counterexample"]);
    }
}

#[test]
fn the_published_image_is_right_on_used_machines() {
    let ran = json("verify --fn all --samples 4000");
    assert!(ran.column("on_used_machines").iter().all(|count| count == 145), "{ran:?}");
    json("verify --expr 'x*SIN x+.5' --samples 4000");
}

#[test]
fn shards_find_the_same_on_used_machines_as_one_run() {
    let folder = Folder::new();
    let verify = "verify --rom my.rom --samples 3000 --from 1 --to 2 --format json";
    let whole = folder.rom_with("my.rom", &DIRTY_SERIES).run(verify).exits(1).json();
    for shard in 1..=3 {
        folder.run(&format!("{verify} --shard {shard}/3 --output {shard}.json")).exits(1);
    }
    let merged = folder.run("merge 1.json 2.json 3.json --format json").exits(1).json();
    for key in ["mismatches", "on_used_machines", "examples"] {
        assert_eq!(merged[key], whole[key], "{key}");
    }
}

#[test]
fn eval_says_which_part_of_a_random_machine_matters() {
    let folder = Folder::new();
    let ran = folder.rom_with("my.rom", &DIRTY_SERIES).run("eval 1 --rom my.rom --state used-0");
    assert!(ran.exits(1).stdout.contains("--state mem-2=0x"));
    folder.run("eval 1 --rom my.rom --state mem-2=0x8100000000 --core lockstep").exits(1);
    folder.run("eval 1 --rom my.rom --state mem-3=0x8100000000").exits(0);
}

#[test]
fn a_state_that_cannot_be_honoured_is_refused() {
    for (state, cause) in [
        ("mem-6=0x8100000000", "names no part of the machine"),
        ("mem-1=0x81", "needs five bytes"),
        ("iy=0x1234", "names no part of the machine"),
        ("0x3000=0x01", "not wholly in RAM"),
        ("ix=0x0001,ix=0x0002", "an earlier item"),
        ("depth=1001", "up to 1000"),
        ("0x5CCE=0x01", "the operands"),
        ("0x5C65=0x01", "the ends of the calculator's stack"),
        ("used-x", "as in used-5"),
    ] {
        run(&format!("eval 1 --state {state}")).refused(&["--state", cause]);
    }
}

#[test]
fn an_image_is_called_with_the_iy_that_it_sets() {
    let folder = Folder::new();
    assert_eq!(json("rom").json()["iy"], "0x5C3A");
    // LD IY,$5C80, where the ROM starts up.
    folder.patch_rom("my.rom", 0x1232, &[0x80, 0x5C]);
    assert_eq!(folder.run("rom --rom my.rom --format json").exits(0).json()["iy"], "0x5C80");
}
