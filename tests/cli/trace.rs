//! `trace`.

use serde_json::Value;
use spectrum_sin::rom::Image;
use spectrum_sin::{Function, Number, native};

use crate::{Folder, MENDED_DIVISION, json, run};

#[test]
fn sin_passes_through_its_stages_and_its_time_adds_up() {
    let steps = json("trace 0.5").rows();
    let stages: Vec<_> = steps.iter().filter_map(|step| step["stage"].as_str()).collect();
    let rounds = (1..=6).map(|round| format!("round {round}")).collect::<Vec<_>>().join(",");
    assert_eq!(stages.join(","), format!("result,reduce,argument,sum,{rounds},product"));
    assert_eq!(
        [&steps[1]["address"], &steps[1]["name"], &steps[1]["stack_bytes"][0]],
        ["0x37B6", "get-argt", "0x7F22F9836E"]
    );

    let time = |depth| {
        steps
            .iter()
            .filter(|step| step["depth"] == depth)
            .map(|step| step["tstates"].as_u64().unwrap())
            .sum::<u64>()
    };
    let whole = json("eval 0.5").json()["tstates"].as_u64().unwrap();
    // What is missing at each depth is the way in through RST 28h, and then end-calc too.
    assert!((100..300).contains(&(whole - time(0))));
    assert!((400..800).contains(&(time(0) - time(1))));
}

#[test]
fn every_function_fits_80_columns() {
    for function in Function::ALL {
        let text = run(&format!("trace 1.234567891e-5 --fn {function}")).exits(0).stdout;
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
        assert!(text.contains("agrees at every stage"));
    }
}

#[test]
fn a_changed_constant_is_followed_to_its_round() {
    let ran = Folder::new().patch_rom("x.rom", 0x37C7, &[0]).run("trace 1 --rom x.rom").exits(1);
    assert!(ran.stdout.contains("The first stage that differs is round 3"), "{}", ran.stdout);
    assert!(ran.stdout.contains("wrong operation is constant c3 at $37C4"), "{}", ran.stdout);
}

#[test]
fn the_first_wrong_operation_is_the_innermost() {
    for (patch, command, name, address) in [
        (MENDED_DIVISION, "0.6 --fn tan", "division", "0x37DF"),
        // The last byte of 1/2π, and of LN's 0.8.
        ((0x378A, &[0]), "3", "stk-data", "0x3785"),
        ((0x3731, &[0]), "3 --fn ln", "stk-data", "0x372C"),
        // SIN takes a half from 2w², and not 1.
        ((0x37BC, &[0xA2]), "1", "sin", "0x80FE"),
    ] {
        let folder = Folder::new();
        let trace = format!("trace {command} --rom x.rom");
        let text = folder.rom_with("x.rom", &[patch]).run(&trace).exits(1).stdout;
        let verdict = text.rsplit("T-states.").next().unwrap();
        assert!(
            verdict.contains(&format!("operation is {name} ")) && !verdict.contains("$80F"),
            "{verdict}"
        );
        let mut rows = folder.run(&format!("{trace} --format json")).rows();
        rows.retain(|row| row["first_wrong"] == true);
        assert!(
            matches!(&rows[..], [row] if row["name"] == name && row["address"] == address),
            "{rows:?}"
        );
    }
}

#[test]
fn code_at_another_functions_address_raises_no_alarm() {
    let folder = Folder::new();
    // SIN is copied over ATN, and its place in the table of routines is pointed there.
    let sin = &Image::published().bytes()[0x37B5..0x37DA].to_vec();
    folder.rom_with("x.rom", &[(0x37F8, sin), (0x32D7 + 2 * 0x1F, &[0xF8, 0x37])]);
    let text = folder.run("trace 0.5 --rom x.rom").exits(0).stdout;
    assert!(text.contains("$37FA") && text.contains("Round 6") && !text.contains("DIFFERS"));
}

#[test]
fn a_port_can_replay_each_row_from_the_one_before() {
    let rows = json("trace 0.5").rows();
    let number = |bytes: &Value| bytes.as_str().unwrap().parse::<Number>().unwrap();
    for pair in rows.windows(2).filter(|pair| pair[1]["name"] == "addition") {
        let [.., a, b] = &pair[0]["stack_bytes"].as_array().unwrap()[..] else { panic!() };
        let sum = pair[1]["stack_bytes"].as_array().unwrap().last().unwrap();
        assert_eq!(native::add(number(a), number(b)), Ok(number(sum)));
    }
    let constants = rows.iter().filter(|row| !row["term"].is_null());
    assert!(constants.map(|row| row["address"].clone()).eq(json("series").column("address")));
}

#[test]
fn a_report_leaves_its_literals_unfinished() {
    let steps = json("trace -1 --fn ln").rows();
    assert!(steps[0]["stack"].is_null() && steps[0]["rom_bytes"] == "error:A");
    assert!(steps[1]["stack"].is_array());
}
