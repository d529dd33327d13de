//! Every flag against every mode of its command: a flag changes the outcome, or stops the run.
//!
//! The flags are read from `--help`, so a new one fails here until it has a value to be tried with.
//! `prove` is left to its own tests, because each run of it takes seconds, and so is `run`, whose
//! flags each need a program to suit.

use std::collections::BTreeSet;
use std::fs;

use spectrum_sin::rom::Image;

use crate::{Folder, MENDED_DIVISION, SIN_COEFFICIENT, run};

/// These choose how the work is done, and by design no result depends on them.
const UNSEEN: [&str; 2] = ["--threads", "--core"];

const LIST: &str = "--column --y-column --decimal";
const RESULTS: &str = "--results --tolerance --printed --expect --result-column";

/// The value with which `flag` is tried on a `line`, or "" if it takes none.
fn value(line: &str, flag: &str) -> &'static str {
    match (line.split(' ').next().unwrap(), flag) {
        (_, "--typed" | "--exhaustive" | "--printed" | "--no-rom" | "--inputs") => "",
        ("compare", "--fn") => "cos",
        (_, "--fn") if line.contains("--fn add") => "mul",
        (_, "--fn") => "exp",
        (_, "--expr") => "1/x",
        (_, "--rom") if line.contains("--page") => "other-set.rom",
        (_, "--rom") if line.contains("--fn add") => "add.rom",
        (_, "--rom") => "sin.rom",
        (_, "--page" | "--old-page") => "0",
        (_, "--core") => "iz80",
        (_, "--threads") => "1",
        (_, "--format") => "csv",
        (_, "--output" | "--export") => "out.txt",
        (_, "--plot") => "out.svg",
        (_, "--junit") => "out.xml",
        ("compare", "--error") => "relative",
        (_, "--error") => "absolute",
        (_, "--scale") => "linear",
        (_, "--from") => "0.499999999",
        (_, "--to") => "0.500000002",
        (_, "--points" | "--samples" | "--seed" | "--degree" | "--y" | "--tolerance") => "7",
        (_, "--step") => "0.125",
        (_, "--shard") => "1/2",
        (_, "--input" | "--results") => "other.csv",
        (_, "--column") => "id",
        (_, "--y-column" | "--result-column") => "n",
        (_, "--decimal") => "point",
        (_, "--expect") => "5",
        (_, "--coeffs") => "0.5,3",
        (_, "--method") => "taylor-5",
        (_, "--arithmetic") => "spectrum",
        (_, "--at") => "0.25",
        (_, "--against") if line.contains("--old-page") => "other-set.rom",
        (_, "--against") => "sin.rom",
        (_, "--code") => "01",
        (_, "--breg") => "2",
        (_, "--state") => "used-1",
        (_, "--kind") => "chebyshev",
        _ => panic!("give {flag} a value here, and say which modes it stops"),
    }
}

/// The flags that a command's help lists.
fn flags_of(command: &str) -> Vec<String> {
    let help = run(&format!("{command} --help")).exits(0).stdout;
    let lines = help.lines().filter(|line| line.starts_with("      --") || line.starts_with("  -"));
    let flags = lines.filter_map(|line| line.split(' ').find(|word| word.starts_with("--")));
    flags.filter(|&flag| flag != "--help").map(String::from).collect()
}

/// `line` with `flag` added, or with another value if the line has the flag already.
fn with(line: &str, flag: &str) -> String {
    let mut words = Vec::from_iter(line.split(' '));
    match words.iter().position(|&word| word == flag) {
        Some(at) => words[at + 1] = value(line, flag),
        None if matches!(flag, "--from" | "--to") => {
            words.extend(["--from", value(line, "--from"), "--to", value(line, "--to")]);
        }
        None => words.extend([flag, value(line, flag)]),
    }
    words.join(" ")
}

/// A folder with every file that a mode reads.
fn stocked() -> Folder {
    let folder = Folder::new();
    folder.patch_rom("sin.rom", SIN_COEFFICIENT, &[0]).rom_with("div.rom", &[MENDED_DIVISION]);
    // The calculator's table sends addition to the routine that multiplies.
    folder.patch_rom("add.rom", 0x32F5, &[0xCA, 0x30]);
    let [sin, div] = ["sin.rom", "div.rom"].map(|name| fs::read(folder.path(name)).unwrap());
    let published = Image::published().bytes().to_vec();
    folder.write("set.rom", [&sin[..], &published].concat());
    folder.write("other-set.rom", [&div[..], &sin].concat());
    // 1,375 is another number with --decimal point, and has other bytes with --typed.
    folder.write("list.csv", "x;result;id;n;key\n1,375;1;2;3;4\n");
    folder.write("other.csv", "x,result,key\n2,3,4\n");
    folder
}

/// The exit code, standard output, standard error and every file written.
fn outcome(folder: &Folder, line: &str) -> (i32, String, String, Vec<Vec<u8>>) {
    let before = folder.names();
    let ran = folder.run(line);
    let written = folder.names().into_iter().filter(|name| !before.contains(name)).map(|name| {
        let bytes = fs::read(folder.path(&name)).unwrap();
        fs::remove_file(folder.path(&name)).unwrap();
        [name.into_bytes(), bytes].concat()
    });
    (ran.code, ran.stdout, ran.stderr, written.collect())
}

/// Each mode is a command line, and the flags that must stop it with a message that names them.
/// Every other flag must change what the line does.
fn check(folder: &Folder, modes: &[(&str, &[&str])]) {
    let mut wrong = Vec::new();
    for &(line, stoppers) in modes {
        let stoppers = BTreeSet::from_iter(stoppers.iter().flat_map(|flags| flags.split(' ')));
        let (plain, flags) = (outcome(folder, line), flags_of(line.split(' ').next().unwrap()));
        assert!(plain.0 < 2, "{line}: {}", plain.2);
        assert!(stoppers.iter().all(|&flag| flags.contains(&flag.into())), "{line}");
        let is_the_mode = |flag: &str| value(line, flag).is_empty() && line.contains(flag);
        for flag in flags.iter().map(String::as_str).filter(|flag| !is_the_mode(flag)) {
            let tried = outcome(folder, &with(line, flag));
            let is_right = match stoppers.contains(flag) {
                true => tried.0 == 2 && tried.1.is_empty() && tried.2.contains(flag),
                false => tried.0 < 2 && (tried != plain || UNSEEN.contains(&flag)),
            };
            if !is_right {
                wrong.push(format!("{line}, with {flag}, exits {}: {}", tried.0, tried.2));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn verify() {
    let not_for_a_list = "--from --to --samples --seed --exhaustive --shard --page";
    check(
        &stocked(),
        &[
            ("verify --samples 10", &[LIST, RESULTS, "--exhaustive --typed --page"]),
            ("verify --samples 10 --from 0.1 --to 1", &[LIST, RESULTS, "--exhaustive --page"]),
            (
                "verify --from 0.5 --to 0.50000001 --exhaustive",
                &[LIST, RESULTS, "--samples --seed --page"],
            ),
            (
                "verify --samples 10 --rom set.rom --page 1",
                &[LIST, RESULTS, "--exhaustive --typed"],
            ),
            ("verify --results list.csv", &[not_for_a_list, "--y-column"]),
            ("verify --results list.csv --printed", &[not_for_a_list, "--y-column --tolerance"]),
            ("verify --results list.csv --fn add --y-column key", &[not_for_a_list, "--expr"]),
        ],
    );
}

#[test]
fn sweep() {
    let for_a_range = "--from --to --points --step --y --page --error";
    check(
        &stocked(),
        &[
            ("sweep --from 0.1 --to 1 --points 3", &[LIST, "--input --step --y --page --error"]),
            ("sweep --from 0.1 --to 1 --step 0.25", &[LIST, "--input --points --y --page --error"]),
            (
                "sweep --from 0.1 --to 1 --points 3 --no-rom",
                &[LIST, "--input --step --y --page --error --rom --core"],
            ),
            (
                "sweep --from 0.1 --to 1 --points 3 --fn add --y 5",
                &[LIST, "--input --step --expr --page --error"],
            ),
            (
                "sweep --from 0.1 --to 1 --points 3 --plot a.svg",
                &[LIST, "--input --step --y --page"],
            ),
            ("sweep --input list.csv", &[for_a_range, "--y-column"]),
            ("sweep --input list.csv --fn add --y-column key", &[for_a_range, "--expr"]),
        ],
    );
}

#[test]
fn vectors_and_diff() {
    check(
        &stocked(),
        &[
            ("vectors --samples 10 --format json", &["--exhaustive --typed --page"]),
            (
                "vectors --samples 10 --inputs --format json",
                &["--exhaustive --typed --page --rom --core"],
            ),
            (
                "vectors --from 0.5 --to 0.50000001 --exhaustive --format json",
                &["--samples --seed --page"],
            ),
            (
                "diff other-set.rom --page 1 --fn sin --samples 40",
                &["--exhaustive --expr --old-page"],
            ),
            (
                "diff set.rom other-set.rom --old-page 1 --page 1 --fn sin --samples 40",
                &["--exhaustive --expr"],
            ),
        ],
    );
}

#[test]
fn survey_and_merge() {
    let folder = stocked();
    let survey = "survey --from 0.5 --to 0.50000001";
    folder.run(&format!("{survey} --output survey.json")).exits(0);
    folder.run("verify --samples 10 --output verify.json").exits(0);
    check(
        &folder,
        &[
            (survey, &["--page --error"]),
            (&format!("{survey} --plot a.svg"), &["--page"]),
            ("merge verify.json", &["--plot --error"]),
            ("merge survey.json", &["--junit --error"]),
            ("merge survey.json --plot a.svg", &["--junit"]),
        ],
    );
}

#[test]
fn compare() {
    let range = "compare --method rom,sinclair --samples 10";
    check(
        &stocked(),
        &[
            (&format!("{range} --from 0.1 --to 1"), &["--at --error --scale --page"]),
            (&format!("{range} --from 0.1 --to 1 --plot a.svg"), &["--at --page"]),
            (
                "compare --method rom,sinclair --at 0.5",
                &["--from --to --samples --plot --error --scale --page"],
            ),
        ],
    );
}

#[test]
fn the_commands_that_take_a_few_numbers() {
    check(
        &stocked(),
        &[
            ("eval 0.5", &["--page --old-page"]),
            ("eval 0.5 0.1 0.7 2 0.3 5 --fn add", &["--expr --page --old-page"]),
            ("eval 0.5 --rom set.rom --page 1", &["--old-page"]),
            ("eval 0.5 --against set.rom --old-page 1", &["--page"]),
            ("print SIN1", &["--page"]),
            ("trace 0.5 --fn sin", &["--page --code --breg"]),
            ("series", &["--typed --core --page"]),
            ("series 0.5", &["--page"]),
            ("series --coeffs 0.1,2", &["--fn --core --rom --page"]),
            ("fit --degree 3", &[]),
            ("rom", &["--page"]),
        ],
    );
}
