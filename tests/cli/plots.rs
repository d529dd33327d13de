//! `--plot`.

use crate::{Folder, SIN_COEFFICIENT};

#[test]
fn each_command_draws_its_picture_in_both_formats() {
    let folder = Folder::new();
    for (command, words) in [
        ("compare --method sinclair,taylor-9", ["taylor-9", "3π/8", "size of the absolute error"]),
        (
            "compare --method cordic-9 --scale linear --error relative --samples 100",
            ["cordic-9", "π/2", "relative error"],
        ),
        ("sweep --from -pi --to pi --points 100", ["100 inputs", "-π/2", "error in ulp"]),
        ("survey --from 1 --to 1.00001", ["from 1 to 1.00001", "0.25 to 0.5", "per cent"]),
    ] {
        folder.run(&format!("{command} --plot a.svg")).exits(0);
        assert!(words.iter().all(|word| folder.read("a.svg").contains(word)), "{command}");
        folder.run(&format!("{command} --plot a.PNG")).exits(0);
        assert!(std::fs::read(folder.path("a.PNG")).unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn a_long_sweep_gives_a_small_picture_with_its_mismatches() {
    let folder = Folder::new();
    folder.patch_rom("x.rom", SIN_COEFFICIENT, &[0]);
    folder
        .run("sweep --from 1 --to 2 --points 2e5 --rom x.rom --plot a.svg --output rows.csv")
        .exits(1);
    let svg = folder.read("a.svg");
    assert!(svg.contains("200,000 mismatches") && svg.len() < 600_000, "{}", svg.len());
}

#[test]
fn there_is_a_picture_even_with_little_or_nothing_to_draw() {
    for command in [
        "sweep --from 0 --to 0 --points 1",
        "sweep --from -2 --to -1 --points 9 --fn ln",
        "sweep --from -1e38 --to 1e38 --points 99 --fn exp",
        "survey --from -1 --to -1 --fn sqr",
        "compare --method balgol-220 --from 1e8 --to 1e9 --samples 100",
        "compare --method taylor-31 --from 0 --to 1e-38",
    ] {
        let folder = Folder::new();
        folder.run(&format!("{command} --plot a.svg")).exits(0);
        assert!(
            folder.read("a.svg").ends_with("</svg>\n") && !folder.read("a.svg").contains("NaN"),
            "{command}"
        );
    }
}

#[test]
fn a_bad_name_is_refused_before_the_work() {
    let sweep = "sweep --from 0 --to 1 --points 1e15";
    Folder::new().run(&format!("{sweep} --plot a.gif")).refused(&["a.gif", ".svg or .png"]);
    Folder::new()
        .run(&format!("{sweep} --plot none/a.svg"))
        .refused(&["none/a.svg", "check the path"]);
}
