//! Signals, and threads that cannot start.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use crate::{Folder, Ran, junit};

/// Waits until `child` has `count` threads: the main one, the signals' and then any others.
fn await_threads(child: &Child, count: usize) {
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < count {
        std::thread::yield_now();
    }
}

fn kill(child: &Child, signal: &str) {
    let line = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

#[test]
fn an_interrupted_run_prints_what_it_had_and_keeps_the_output_file() {
    for command in ["verify --exhaustive", "survey"] {
        let folder = Folder::new();
        folder.write("out.json", "precious");
        let mut command =
            folder.command(&format!("{command} --from 0 --to 1e9 --threads 2 --output out.json"));
        let child = command.stdout(Stdio::piped()).spawn().unwrap();
        await_threads(&child, 3);
        kill(&child, "TERM");
        let ran = Ran::from(child.wait_with_output().unwrap()).exits(130);
        assert_eq!(ran.json()["complete"], false);
        assert_eq!((folder.read("out.json"), folder.names().len()), ("precious".into(), 1));
        folder.pipe(ran.stdout, "merge -").refused(&["incomplete"]);
    }
}

#[test]
fn so_does_one_that_is_waiting_for_results() {
    let folder = Folder::new();
    let mut command = folder.command("verify --results - --format json --junit a.xml");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    // More than the pipe holds, so that most has been read; and the last row is unfinished.
    stdin.write_all(("0,0\n".repeat(100_000) + "1,0.8").as_bytes()).unwrap();
    kill(&child, "TERM");
    let summary = Ran::from(child.wait_with_output().unwrap()).exits(130).json();
    assert!(summary["complete"] == false && summary["mismatches"] == 0);
    assert!(summary["checked"].as_u64().unwrap() > 10_000 && folder.names().is_empty());
}

#[test]
fn a_pass_in_a_junit_file_does_not_outlive_an_interrupted_rerun() {
    let folder = Folder::new();
    folder.run("verify --samples 10 --junit a.xml").exits(0);
    let mut command =
        folder.command("verify --exhaustive --from 0 --to 1e9 --threads 2 --junit a.xml");
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    await_threads(&child, 3);
    kill(&child, "TERM");
    Ran::from(child.wait_with_output().unwrap()).exits(130);
    assert_eq!(junit::failures(&folder.read("a.xml")), ["the run was interrupted"]);
}

#[test]
fn an_interrupted_diff_prints_the_functions_that_are_finished() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", 0x3492, &[0xC9]).write("out.json", "precious");
    // The range has 4,295 values, so SGN is soon done. POW takes them in 18 million pairs.
    let line = "diff x.rom --fn sgn,pow --from 2 --to 2.000004 --exhaustive --threads 2";
    let interrupted_after = |seconds: u64| {
        let mut command = folder.command(&format!("{line} --output out.json"));
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        await_threads(&child, 3);
        std::thread::sleep(std::time::Duration::from_secs(seconds));
        kill(&child, "TERM");
        Ran::from(child.wait_with_output().unwrap()).exits(130)
    };
    // Nothing shows from outside when SGN is done, so a busy machine is given longer.
    let mut runs = [1, 4, 16].into_iter().map(interrupted_after);
    let ran = runs.find(|ran| !ran.stdout.is_empty()).unwrap();
    let row = ran.json();
    assert!(row["function"] == "sgn" && row["differ"] != 0 && row["complete"] == false, "{row}");
    assert!(ran.stderr.contains("1 of 2 functions") && folder.read("out.json") == "precious");
}

#[test]
fn an_interrupted_proof_prints_the_verdicts_that_are_finished() {
    let folder = Folder::new();
    folder.write("out.json", "precious");
    let interrupted_after = |seconds: u64| {
        let mut command = folder.command("prove --fn abs,pow,acs --threads 2 --output out.json");
        let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        await_threads(&child, 3);
        std::thread::sleep(std::time::Duration::from_secs(seconds));
        kill(&child, "TERM");
        Ran::from(child.wait_with_output().unwrap()).exits(130)
    };
    let mut runs = [1, 2, 6, 16].into_iter().map(interrupted_after);
    let rows = runs.find(|ran| ran.rows()[0]["verdict"] == "proved").unwrap().rows();
    assert!(rows[2]["reason"].as_str().unwrap().contains("interrupted"), "{rows:?}");
    assert_eq!(folder.read("out.json"), "precious");
}

#[test]
fn an_interrupted_program_tells_what_it_has_printed_and_its_line() {
    let folder = Folder::new();
    let mut command =
        folder.write("p.bas", "10 PRINT 7\n20 INPUT a").command("run p.bas --format json");
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.unwrap();
    let _stdin = child.stdin.take();
    // The third thread is the one that waits for an answer.
    await_threads(&child, 3);
    kill(&child, "TERM");
    let found = Ran::from(child.wait_with_output().unwrap()).exits(3).json();
    assert!(
        found["output"] == "7\n" && found["line"] == 20 && found["complete"] == false,
        "{found}"
    );
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for signal in ["HUP", "INT"] {
        let script = format!("trap '' {signal}; exec \"$0\" verify --results - --format json");
        let mut command = Command::new("sh");
        command.args(["-c", &script]).arg(crate::binary());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        await_threads(&child, 3);
        kill(&child, signal);
        child.stdin.take().unwrap().write_all(b"0,0\n").unwrap();
        assert_eq!(Ran::from(child.wait_with_output().unwrap()).exits(0).json()["checked"], 1);
    }
}

#[test]
fn too_many_threads_for_the_memory_are_an_error() {
    let folder = Folder::new();
    let ran = folder.shell("ulimit -v 400000; $SS verify --threads 500 -o a.json");
    ran.refused(&["cannot start", "fewer --threads"]);
    assert!(folder.names().is_empty());
}
