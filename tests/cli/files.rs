//! Output goes where it is sent, and nothing else is lost on the way.

use crate::Folder;

#[test]
fn no_file_is_both_written_and_used_otherwise() {
    let folder = Folder::new();
    folder.write("a.csv", "0,0\n").patch_rom("a.rom", 0, &[]);
    for line in [
        "verify --results a.csv --output ./a.csv",
        "sweep --input a.csv --column 1 --output a.csv",
        "sweep --from 0 --to 1 --points 2 --plot a.svg --output a.svg",
        "rom --rom a.rom --export a.rom",
    ] {
        folder.run(line).refused(&["would write over"]);
    }
    assert_eq!((folder.read("a.csv"), folder.names().len()), ("0,0\n".into(), 2));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_that_replaces_no_file() {
    for command in ["sweep --from 0 --to 1 --points 3 --plot", "verify --samples 9 --junit"] {
        let folder = Folder::new();
        let ran = folder.write("a.svg", "precious").run(&format!("{command} a.svg -o /dev/full"));
        ran.refused(&["/dev/full", "No space"]);
        assert_eq!(folder.read("a.svg"), "precious");
    }
}

#[test]
#[cfg(unix)]
fn nor_is_one_that_a_stream_reads_or_writes() {
    let folder = Folder::new();
    folder.write("in.csv", "1\n");
    for line in [
        "sweep --input - -o in.csv < in.csv",
        "sweep --input /dev/stdin -o in.csv < in.csv",
        "sweep --input in.csv >> in.csv",
    ] {
        folder.shell(&format!("$SS {line}")).refused(&["would write over"]);
    }
    assert_eq!(folder.read("in.csv"), "1\n");
}

#[test]
#[cfg(unix)]
fn a_path_that_names_an_open_stream_is_written_as_that_stream() {
    for (flag, redirection) in [
        ("/dev/stdout", ">>"),
        ("/dev/fd/1", ">>"),
        ("/dev/stderr", "2>>"),
        ("/dev/fd/7", "7>>"),
        ("link", ">>"),
        ("log", ">>"),
    ] {
        let folder = Folder::new();
        let script = format!("ln -s /dev/stdout link; $SS eval 1 -o {flag} {redirection} log");
        folder.write("log", "keep\n").shell(&script).exits(0);
        assert!(folder.read("log").starts_with("keep\nSIN 1\n"), "{flag}");
    }
    let folder = Folder::new();
    folder.shell("{ echo a; $SS eval 1 -o /dev/stdout; echo z; } > log").exits(0);
    let log = folder.read("log");
    assert!(log.starts_with("a\nSIN 1\n") && log.ends_with("T-states)\nz\n"), "{log}");
}

#[test]
#[cfg(unix)]
fn a_link_is_followed_even_to_nothing() {
    let folder = Folder::new();
    folder.shell("mkdir d; ln -s ../new.csv d/link.csv; $SS eval 1 -o d/link.csv").exits(0);
    assert!(folder.path("d/link.csv").is_symlink() && folder.read("new.csv").starts_with("x,"));
    folder.shell("ln -s loop loop; $SS eval 1 -o loop").refused(&["loop", "symbolic links"]);
}

#[test]
fn a_name_that_looks_like_a_number_is_kept() {
    let folder = Folder::new();
    folder.run("eval -2 -o -1").exits(0);
    assert_eq!(folder.names(), ["-1"]);
    assert!(folder.read("-1").starts_with("SIN -2\n"));
}
