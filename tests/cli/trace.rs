//! `trace`.

use spectrum_sin::Function;

use crate::{Folder, json, run};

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
}

#[test]
fn a_report_leaves_its_literals_unfinished() {
    let steps = json("trace -1 --fn ln").rows();
    assert!(steps[0]["stack"].is_null() && steps[0]["rom_bytes"] == "error:A");
    assert!(steps[1]["stack"].is_array());
}
