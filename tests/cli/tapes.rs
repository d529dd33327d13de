//! Tapes, in `run` and in `verify --results`.

use super::*;

const PRINT: u8 = 0xF5;
/// One half, as the ROM reads `.5` and as most encoders do.
const TYPED_HALF: [u8; 5] = [0x7F, 0x7F, 0xFF, 0xFF, 0xFF];
const TRUE_HALF: [u8; 5] = [0x80, 0, 0, 0, 0];

fn number(digits: &[u8], hidden: [u8; 5]) -> Vec<u8> {
    [digits, &[0x0E], &hidden].concat()
}

fn small(value: u8) -> [u8; 5] {
    [0, 0, value, 0, 0]
}

fn block(flag: u8, data: &[u8]) -> Vec<u8> {
    let checksum = data.iter().fold(flag, |sum, byte| sum ^ byte);
    [&(data.len() as u16 + 2).to_le_bytes()[..], &[flag], data, &[checksum]].concat()
}

/// A program whose `lines` are numbered 10, 20 and so on, with its saved `variables`.
fn program(name: &str, start: u16, lines: &[Vec<u8>], variables: &[u8]) -> Vec<u8> {
    let stored = (1..).zip(lines).flat_map(|(count, line)| {
        [&[0, 10 * count][..], &(line.len() as u16 + 1).to_le_bytes(), line, &[0x0D]].concat()
    });
    let stored = Vec::from_iter(stored);
    let words = [(stored.len() + variables.len()) as u16, start, stored.len() as u16];
    let header =
        [format!("\0{name:10}").as_bytes(), words.map(u16::to_le_bytes).as_flattened()].concat();
    [block(0, &header), block(0xFF, &[&stored, variables].concat())].concat()
}

/// PRINT 1/2-.5, with these hidden bytes for its half.
fn halves(name: &str, half: [u8; 5]) -> Vec<u8> {
    let parts = [
        vec![PRINT],
        number(b"1", small(1)),
        vec![b'/'],
        number(b"2", small(2)),
        vec![b'-'],
        number(b".5", half),
    ];
    program(name, 0x8000, &[parts.concat()], &[])
}

#[test]
fn a_tape_runs_with_its_hidden_numbers_as_they_are() {
    let folder = Folder::new();
    folder.write("a.tap", [halves("typed", TYPED_HALF), halves("true\x1B", TRUE_HALF)].concat());
    folder.run("run a.tap").refused(&["2 programs", "1 'typed', 2 'true'", "--program"]);
    folder.run("run a.tap --program 3").refused(&["--program 3", "'typed'"]);
    for (choice, output) in [("1", "2.3283064E-10\n"), ("TRUE", "0\n")] {
        let ran = folder.run(&format!("run a.tap --program {choice} --format json"));
        assert_eq!(ran.exits(0).json()["output"], output);
    }
}

#[test]
fn a_program_that_starts_by_itself_keeps_its_variables_and_loads_what_follows() {
    let (load_code, peek) = (vec![0xEF, b'"', b'"', 0xAF], 0xBE);
    let lines = [
        vec![0xE2],
        load_code,
        [&[PRINT, b'a', b';', peek][..], &number(b"4E4", [0, 0, 0x40, 0x9C, 0])].concat(),
    ];
    let code = [block(0, b"\x03code      \x01\x00\x40\x9C\x00\x80"), block(0xFF, &[42])].concat();
    let tape = [program("loader", 20, &lines, &[&b"a"[..], &small(7)].concat()), code].concat();
    let found = Folder::new().pipe(tape, "run - --format json").exits(0).json();
    assert!(found["output"].as_str().unwrap().ends_with("\n742\n"), "{found}");
}

#[test]
fn damage_is_named_with_its_offset() {
    let (folder, good) = (Folder::new(), halves("a", TYPED_HALF));
    let mut bad = good.clone();
    bad[30] ^= 1;
    for (bytes, words) in [
        (&bad[..], ["offset 23", "checksum"]),
        (&good[..good.len() - 2], ["offset 23", "cut short"]),
        (&good[..21], ["offset 2", "no block of data"]),
        (&block(0xFF, b"data"), ["a.tap", "no BASIC program"]),
        (&[], ["a.tap", "no BASIC program"]),
    ] {
        folder.write("a.tap", bytes).run("run a.tap").refused(&words);
        folder.run("verify --results a.tap").refused(&words);
    }
}

#[test]
fn each_hidden_number_is_checked_against_the_roms_parser() {
    let folder = Folder::new();
    let right =
        folder.write("a.tap", halves("a", TYPED_HALF)).run("verify --results a.tap --format json");
    assert_eq!(right.exits(0).json()["checked"], 3);

    let lines = [
        [&[PRINT][..], &number(b"\xC4101", small(5)), b":\xF5", &number(b"0", small(9))].concat(),
        [
            &[PRINT][..],
            &number(b"\xC411", small(3)),
            b";\"1\";",
            &number(b"2", [0x82, 0, 0, 0, 0]),
            b";7:\xEA8",
        ]
        .concat(),
    ];
    folder.write("a.tap", [halves("a", TRUE_HALF), program("b", 0x8000, &lines, &[])].concat());
    let found = folder.run("verify --results a.tap --junit a.xml -o a.json").exits(1);
    assert!(
        found.stdout.is_empty()
            && junit::failures(&folder.read("a.xml")) == ["4 mismatches in 8 inputs"]
    );
    let found = folder.run("merge a.json --format json").exits(1).json();
    assert_eq!(
        found["kinds"],
        serde_json::json!({"fault": 1, "other-form": 1, "disguised": 1, "parser-drift": 1})
    );
    let [half, disguised, ..] = &found["examples"].as_array().unwrap()[..] else { panic!() };
    assert_eq!(
        [&half["x"], &half["rom_bytes"], &half["result"]],
        [".5", "0x7F7FFFFFFF", "0x8000000000"]
    );
    assert!(half["line"] == 10 && half["difference_ulp"] == 1.0);
    assert!(
        disguised["program"] == "b"
            && disguised["statement"] == 2
            && disguised["kind"] == "disguised"
    );
}

#[test]
fn a_flag_is_honoured_on_a_tape_or_refused() {
    let folder = Folder::new();
    folder
        .write("a.tap", halves("a", TRUE_HALF))
        .run("verify --results a.tap --tolerance 1 --expect 3")
        .exits(0);
    for flag in [
        "--fn sin",
        "--printed",
        "--typed",
        "--column 1",
        "--result-column 1",
        "--core lockstep",
        "--expect 2",
    ] {
        folder
            .run(&format!("verify --results a.tap {flag}"))
            .refused(&[flag.split(' ').next().unwrap()]);
    }
    folder
        .write("a.tap", program("a", 0x8000, &[vec![PRINT]], &[]))
        .run("verify --results a.tap")
        .refused(&["no numbers"]);
}
