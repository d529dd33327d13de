//! Sets of pages in which more than one page has a calculator.

use std::fs;

use spectrum_sin::rom::Image;

use crate::{Folder, SIN_COEFFICIENT};

/// A folder with `set.rom`, in which each letter of `pages` is one page: `p` is the published ROM,
/// `s` has a wrong SIN, `h` halts in place of calculating, and `-` is blank.
fn with_set(pages: &str) -> Folder {
    let folder = Folder::new();
    folder.patch_rom("s", SIN_COEFFICIENT, &[0xFA]).patch_rom("h", 0x28, &[0x76]);
    folder.write("p", Image::published().bytes()).write("-", [0xFF; 0x4000]);
    let pages = pages.chars().flat_map(|page| fs::read(folder.path(&page.to_string())).unwrap());
    folder.write("set.rom", Vec::from_iter(pages));
    folder
}

#[test]
fn no_command_chooses_between_calculators_that_differ() {
    for (pages, named) in
        [("sp", "0 and 1"), ("ps", "0 and 1"), ("hp", "0 and 1"), ("s-hp", "0, 2 and 3")]
    {
        let folder = with_set(pages);
        for command in ["verify --rom", "eval 1 --rom", "prove --rom", "vectors --rom", "diff"] {
            folder.run(&format!("{command} set.rom")).refused(&["set.rom", named, "--page"]);
        }
        folder.run("diff set.rom p").refused(&[named, "--old-page"]);
    }
}

#[test]
fn the_page_that_is_asked_for_is_checked_and_its_mismatch_reproduces() {
    let folder = with_set("sp");
    let verify = "verify --samples 100 --rom set.rom --format json";
    folder.run(&format!("{verify} --page 1")).exits(0);
    let report = folder.run(&format!("{verify} --page 0")).exits(1).json();
    let command = report["examples"][0]["reproduce"].as_str().unwrap();
    folder.run(command.strip_prefix("spectrum-sin").unwrap()).exits(1);
    for (old, code) in [(0, 1), (1, 0)] {
        let diff = "diff set.rom set.rom --fn sin --samples 100 --page 1";
        folder.run(&format!("{diff} --old-page {old}")).exits(code);
    }
}

#[test]
fn a_page_that_is_missing_or_has_no_calculator_is_refused() {
    let folder = with_set("-p");
    folder.run("eval 1 --rom set.rom --page 2").refused(&["--page 2", "from 0 to 1"]);
    folder.run("eval 1 --rom set.rom --page 0").refused(&["--page 0", "no working calculator"]);
}
