//! `sweep`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::Value;

use crate::{Folder, SIN_COEFFICIENT, json};

#[test]
fn points_include_both_ends_and_are_what_eval_reads() {
    let tenths = json("eval 0 .1 .2 .3 .4 .5 .6 .7 .8 .9 1").column("x_bytes");
    assert_eq!(json("sweep --from 0 --to 1 --points 11").column("x_bytes"), tenths);
    assert_eq!(json("sweep --from 0 --to 1 --step 0.1").column("x_bytes"), tenths);
    assert_eq!(json("sweep --from 0 --to 1.05 --step 0.1").column("x_bytes"), tenths);
    let angles = json("eval -pi -pi/2 0 pi/2 pi").column("x_bytes");
    assert_eq!(json("sweep --from -pi --to pi --step 90deg").column("x_bytes"), angles);
}

#[test]
fn rows_keep_their_order_on_any_number_of_threads() {
    let list: String = (0..9000).map(|i| format!("{}\n", i * 7919 % 9000)).collect();
    let sweep = |threads| {
        let line = format!("sweep --input - --no-rom --format json --threads {threads}");
        Folder::new().pipe(list.clone(), &line).exits(0)
    };
    let inputs: String =
        sweep(5).column("x").iter().map(|x| format!("{}\n", x.as_f64().unwrap())).collect();
    assert_eq!(inputs, list);
    assert_eq!(sweep(1).stdout, sweep(5).stdout);
}

#[test]
fn without_the_rom_its_columns_are_empty() {
    let row = json("sweep --from 1 --to 1 --points 1 --no-rom").json();
    assert_eq!([&row["rom"], &row["rom_bytes"], &row["agree"]], [&Value::Null; 3]);
    assert_eq!(row["error_ulp"], json("eval 1").json()["error_ulp"]);
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = Folder::new();
    for (name, start) in
        [("a.CSV", "x,x_bytes,rom,"), ("a.jsonl", "{\"x\":0.0,"), ("a.txt", "    ")]
    {
        let ran = folder.run(&format!("sweep --from 0 --to 1 --points 3 --output {name}")).exits(0);
        assert!(ran.stdout.is_empty() && folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = Folder::new();
    folder.write("in.txt", "1\n".repeat(20_000) + "one\n").write("out.csv", "precious");
    folder
        .run("sweep --input in.txt --no-rom --output out.csv")
        .refused(&["in.txt, line 20001", "'one'"]);
    assert_eq!(folder.read("out.csv"), "precious");
    assert_eq!(folder.names(), ["in.txt", "out.csv"]);
}

#[test]
fn a_closed_pipe_ends_an_endless_sweep_quietly() {
    let folder = Folder::new();
    let mut command = folder.command("sweep --from 0 --to 1 --points 1e15 --no-rom");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().nth(2).unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_difference_exits_1() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]);
    let ran = folder.run("sweep --from 0 --to 1 --points 2 --rom x.rom --format json").exits(1);
    assert_eq!(ran.column("agree"), [true, false]);
}

#[test]
fn typed_changes_only_the_ends_of_a_range() {
    for spacing in ["--points 3", "--step 0.25"] {
        let inputs = json(&format!("sweep --from 0.5 --to 1 {spacing} --typed")).column("x_bytes");
        assert_eq!(inputs, ["0x7F7FFFFFFF", "0x8040000000", "0x0000010000"]);
    }
}
