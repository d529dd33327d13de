//! `--rom`.

use spectrum_sin::rom::Image;

use crate::Folder;

#[test]
fn what_is_no_working_rom_is_refused_with_the_cause_on_either_core() {
    let folder = Folder::new();
    folder
        .write("short.rom", &Image::published().bytes()[..9999])
        .write("game.sna", vec![0; 49_179]);
    folder
        .write("zx81.rom", [&[0xD3, 0xFD], &[0; 8190][..]].concat())
        .write("huge.rom", vec![0; 2 << 20]);
    folder.patch_rom("loops.rom", 0x28, &[0x18, 0xFE]).patch_rom("halts.rom", 0x28, &[0x76]);
    folder.patch_rom("sin.rom", 0x37B5, &[0x18, 0xFE]);
    for (name, cause) in [
        ("short.rom", "9999 bytes"),
        ("game.sna", "snapshot"),
        ("zx81.rom", "ZX81"),
        ("huge.rom", "larger"),
        (".", "directory"),
        ("loops.rom", "loops without end"),
        ("halts.rom", "halts"),
        ("sin.rom", "its SIN gave no answer"),
    ] {
        for core in ["iz80", "lockstep"] {
            folder.run(&format!("verify --rom {name} --core {core}")).refused(&[name, cause]);
        }
    }
}

#[test]
fn a_set_is_searched_for_its_calculator() {
    let folder = Folder::new();
    folder.write("128.rom", [&[0xFF; 0x4000], &Image::published().bytes()[..]].concat());
    let described = folder.run("rom --rom 128.rom --format json").exits(0).json();
    assert!(described["page"] == 1 && described["name"] == "ZX Spectrum 48K");
}

#[test]
fn a_hang_on_some_inputs_is_a_mismatch_on_either_core() {
    let folder = Folder::new();
    // Report 6 becomes an endless loop.
    folder.patch_rom("x.rom", 0x31AD, &[0x18, 0xFE]);
    let [iz80, lockstep] = ["iz80", "lockstep"].map(|core| {
        folder
            .run(&format!("verify --samples 100 --rom x.rom --core {core} --format json"))
            .exits(1)
            .json()
    });
    assert_eq!(iz80["examples"], lockstep["examples"]);
    assert!(
        iz80["examples"][0]["rom_bytes"] == "fault:hang"
            && iz80["mismatches"].as_u64().unwrap() < 20
    );
}
