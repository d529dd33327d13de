//! What is peculiar to Windows.

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::process::CommandExt;
use std::process::Command;

use crate::{Folder, Ran, SIN_COEFFICIENT, binary};

const FILE_SHARE_READ: u32 = 1;

#[test]
fn a_file_that_a_spreadsheet_holds_is_refused_and_kept() {
    let folder = Folder::new();
    let path = folder.write("a.csv", "precious").path("a.csv");
    let held = File::options().read(true).share_mode(FILE_SHARE_READ).open(path).unwrap();
    folder.run("eval 1 -o a.csv").refused(&["a.csv", "another program has it open"]);
    assert_eq!((folder.read("a.csv"), folder.names().len()), ("precious".into(), 1));
    drop(held);
    folder.run("eval 1 -o a.csv").exits(0);
    assert!(folder.read("a.csv").starts_with("x,"));
}

#[test]
fn the_null_device_takes_output() {
    let folder = Folder::new();
    assert_eq!(folder.run("eval 1 -o NUL").exits(0).stdout, "");
    assert!(folder.names().is_empty());
}

#[test]
fn a_command_to_reproduce_a_mismatch_can_be_pasted_into_cmd() {
    let folder = Folder::new();
    folder.patch_rom("my (new) & best.rom", SIN_COEFFICIENT, &[0]);
    let line =
        "verify --expr 'SIN x^2*(x<9)' --from 1 --to 2 --samples 9 --rom 'my (new) & best.rom'";
    let found = folder.run(&format!("{line} --format json")).exits(1).json();
    let command = found["examples"][0]["reproduce"].as_str().unwrap();
    let command = command.replacen("spectrum-sin", &format!("\"{}\"", binary().display()), 1);
    let mut cmd = Command::new("cmd");
    cmd.raw_arg(format!("/s /c \"{command}\"")).current_dir(folder.path(""));
    let ran = Ran::from(cmd.output().unwrap()).exits(1);
    assert!(ran.stdout.contains("SIN x^2*(x<9)") && ran.stdout.contains("DIFFERS"), "{ran:?}");
}
