//! A pipe that closes early does not turn a mismatch, or work left undone, into a pass.

use std::process::Stdio;

use crate::{Folder, Ran, SIN_COEFFICIENT};

/// Runs a command whose standard output is a pipe that nothing reads any more.
fn unread(folder: &Folder, line: &str) -> Ran {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    folder.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap().into()
}

#[test]
fn a_mismatch_exits_1_though_nothing_reads_the_output() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]).write("a.csv", "1,1\n");
    folder.write("inputs.txt", "1\n".repeat(100_000) + "junk\n");
    for line in [
        "sweep --from 1 --to 2 --points 3 --rom x.rom",
        "sweep --from 1 --to 2 --points 1e12 --rom x.rom",
        "sweep --from 1 --to 2 --points 1e12 --rom x.rom --plot a.svg",
        "sweep --input inputs.txt --rom x.rom",
        "eval 1 --rom x.rom",
        "print SIN1 --rom x.rom",
        "trace 1 --rom x.rom",
        "verify --samples 100 --rom x.rom",
        "verify --samples 100 --rom x.rom --junit /dev/stdout",
        "verify --results a.csv",
        "diff x.rom --fn sin --samples 100",
    ] {
        assert_eq!(unread(&folder, line).code, 1, "{line}");
    }
}

#[test]
fn a_sweep_of_another_image_does_not_pass_unfinished() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", 0x3900, &[0]);
    let line = "sweep --from 1 --to 2 --points 1e12";
    unread(&folder, line).exits(0);
    unread(&folder, &format!("{line} --rom x.rom")).refused(&["closed early", "not checked"]);
    unread(&folder, &format!("{line} --plot a.svg")).refused(&["closed early", "no plot"]);
}

#[test]
fn a_mismatch_outranks_a_port_that_died_part_way() {
    let ran = Folder::new().pipe("0,0\n1,0.2\n", "verify --results - --expect 10").exits(1);
    assert!(ran.stdout.contains("1 mismatch") && ran.stderr.contains("--expect is 10"), "{ran:?}");
}
