//! `--rom`.

use spectrum_sin::rom::Image;

use crate::{Folder, NEEDS_Z80N};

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
    let padded = |code: &[u8]| [code, &[0xFF; 0x4000][code.len()..]].concat();
    let zx81 = [0xD3, 0xFE, 1, 0xFF, 0x7F, 0xC3, 0, 0, 0x2A, 0x16, 0x40, 0x22, 0x18, 0x40];
    folder.write("padded.rom", padded(&zx81));
    folder.write("zx80.rom", &padded(&[0x21, 0xFF, 0x7F, 0x3E, 0x3F])[..0x1000]);
    folder.write("if1.rom", &padded(&[0xE1, 0xFD, 0x36, 0x7C, 0x00])[..0x2000]);
    folder.write("part.rom", vec![0xFF; 0x6000]);
    // NEXTREG, where the Z80 would take the operands for a loop.
    folder.patch_rom("nextreg.rom", 0x28, &[0xED, 0x91, 0x18, 0xFE]);
    folder.patch_rom("sin.rom", 0x37B5, &[0x18, 0xFE]);
    for (name, cause) in [
        ("short.rom", "9999 bytes"),
        ("game.sna", "snapshot"),
        ("zx81.rom", "ZX81"),
        ("padded.rom", "ZX81"),
        ("zx80.rom", "ZX80"),
        ("if1.rom", "Interface 1"),
        ("part.rom", "cut short"),
        ("nextreg.rom", "Next's hardware"),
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
fn the_page_taken_is_told_even_when_it_is_the_first_of_24k() {
    let folder = Folder::new();
    folder.write("24k.rom", [&Image::published().bytes()[..], &[0xFF; 0x2000]].concat());
    assert!(folder.run("rom --rom 24k.rom").exits(0).stdout.contains("0 of 2"));
    assert!(folder.run("eval 1 --rom 24k.rom").exits(0).stderr.contains("in page 0"));
    folder.write("twice.rom", Image::published().bytes().repeat(2));
    let said = folder.run("eval 1 --rom twice.rom").exits(0).stderr;
    assert!(said.contains("in page 1; page 0 has one too"), "{said}");
}

#[test]
fn a_calculator_may_test_for_room_against_ramtop() {
    let folder = Folder::new();
    // LD DE,(RAMTOP); SBC HL,DE; RET C; and then report 4.
    folder.patch_rom("x.rom", 0x1F0B, &[0xED, 0x5B, 0xB2, 0x5C, 0xED, 0x52, 0xD8, 0, 0, 0]);
    folder.run("verify --samples 500 --rom x.rom").exits(0);
}

#[test]
fn an_image_runs_on_a_z80n_only_if_it_needs_one() {
    let folder = Folder::new();
    folder.rom_with("next.rom", &NEEDS_Z80N);
    // ABS begins with two bytes that do nothing on a Z80, and are MUL D,E on a Z80N.
    let harmless = [0xED, 0x30, 0x06, 0xFF, 0xC3, 0x74, 0x34];
    folder.rom_with("plain.rom", &[(0x346A, &[0xC3, 0x00, 0x39]), (0x3900, &harmless)]);
    for (name, processor) in [("next.rom", "Z80N"), ("plain.rom", "Z80")] {
        assert_eq!(
            folder.run(&format!("rom --rom {name} --format json")).json()["processor"],
            processor
        );
        folder.run(&format!("verify --samples 64 --rom {name}")).exits(0);
    }
    let ran = folder.run("verify --fn all --samples 200 --rom next.rom --format json").exits(0);
    assert!(ran.column("fallbacks").iter().all(|count| count == 0) && ran.stderr.contains("Z80N"));
}

#[test]
fn a_parser_and_a_print_that_have_moved_are_found() {
    let (folder, published) = (Folder::new(), Image::published());
    let (parser, print) = (&published.bytes()[0x2C9B..0x2D1B], &published.bytes()[0x2DE3..0x2F8B]);
    folder.rom_with(
        "x.rom",
        &[(0x2C9B, &[0xC9]), (0x3900, parser), (0x2DE3, &[0xC9]), (0x3A00, print)],
    );
    let described = folder.run("rom --rom x.rom --format json").json();
    assert!(described["parser_address"] == "0x3900" && described["print_address"] == "0x3A00");
    assert_eq!(
        folder.run("eval 0.5 --typed --rom x.rom --format json").exits(0).json()["printed"],
        "0.47942554"
    );
}

#[test]
fn a_parser_or_a_print_that_cannot_be_called_is_named_as_the_cause() {
    let folder = Folder::new();
    folder.rom_with("x.rom", &[(0x2C9B, &[0xC9]), (0x2DE3, &[0xC9])]);
    folder.run("eval 0.5 --typed --rom x.rom").refused(&["parser cannot be called at $2C9B"]);
    let text = folder.run("eval 0.5 --rom x.rom").exits(0).stdout;
    assert!(text.contains("fails: it prints nothing") && !text.contains("Typed"), "{text}");
    let ran = folder.run("eval 0.5 --rom x.rom --format json").exits(0);
    assert!(ran.json()["printed"].is_null() && ran.stderr.contains("prints nothing"));
    assert!(folder.run("print PI --rom x.rom").exits(1).stdout.contains("PRINT fails"));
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

#[test]
fn an_archive_a_listing_a_tape_and_a_snapshot_are_each_named() {
    let rom = Image::published().bytes().to_vec();
    let hex = ":10000000F3AF11FFFFC3CB112A5D5C225F5C184385\r\n:00000001FF\r\n";
    let tap = [&[19, 0, 0, 0][..], b"0123456789", &[0; 6], &[1]].concat();
    let z80 = [&[0; 30][..], &[54, 0], &[7; 9000]].concat();
    // The last of each kind has the size of an image, which must not hide what it is.
    let padded = |start: &[u8]| [start, &[0xFF; 0x4000][start.len()..]].concat();
    for (name, bytes, cause) in [
        ("a.rom", [b"PK\x03\x04", &rom[..]].concat(), "zip archive"),
        ("a.rom", padded(b"PK\x03\x04"), "zip archive"),
        ("a.rom", vec![0x1F, 0x8B, 8, 0], "gzip"),
        ("a.rom", padded(&[0x1F, 0x8B, 8, 0]), "gzip"),
        ("a.rom", hex.into(), "Intel HEX"),
        ("a.rom", format!("\u{FEFF}; the ROM\n{hex}").into(), "Intel HEX"),
        ("a.rom", b"<html>Not found</html>".into(), "text"),
        ("a.rom", b"ZXTape!\x1A\x01\x14".into(), "tape (TZX)"),
        ("a.rom", tap.clone(), "tape (TAP)"),
        ("a.rom", padded(&tap), "tape (TAP)"),
        ("a.tap", vec![1; 99], "tape (TAP)"),
        ("a.rom", vec![7; 49_179], "snapshot"),
        ("a.rom", vec![7; 131_103], "snapshot"),
        ("a.rom", z80, "snapshot"),
        ("a.rom", b"ZXST\x01\x04\x01\0".into(), "snapshot"),
        ("a.Z80", vec![7; 99], "snapshot"),
    ] {
        let folder = Folder::new();
        folder.write(name, bytes);
        for command in ["eval 1 --rom", "diff"] {
            folder.run(&format!("{command} {name}")).refused(&[name, cause]);
        }
    }
}
