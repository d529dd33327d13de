//! The binary, run as its users run it.

#![cfg(test)]

mod against;
mod claims;
mod code;
mod compare;
mod diff;
mod docs;
mod eval;
mod files;
mod fit;
mod flags;
mod images;
mod junit;
mod lists;
mod logic;
mod merge;
mod pages;
mod pipes;
mod plots;
mod ports;
mod print;
mod prove;
mod results;
mod run;
mod series;
#[cfg(target_os = "linux")]
mod signals;
mod subjects;
mod survey;
mod sweep;
mod tapes;
mod trace;
mod typed;
mod usage;
mod used;
mod verify;
#[cfg(windows)]
mod windows;

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;
use spectrum_sin::rom::Image;
use tempfile::TempDir;

/// The last byte of SIN's last constant.
const SIN_COEFFICIENT: usize = 0x37D6;

/// Where the division jumps to the wrong place, and the byte that mends it.
const MENDED_DIVISION: (usize, &[u8]) = (0x3200, &[0xDA]);
/// A change to the parser that multiplies the place value by ten, where it should divide.
const BROKEN_PARSER: (usize, &[u8]) = (0x2CE3, &[0x04]);
/// PRINT writes its exponent after a D.
const BROKEN_PRINT: (usize, &[u8]) = (0x2F74, b"D");
/// LD A,I is not on the lockstep core. This puts it in ABS, which SIN calls.
const FALLBACK: [(usize, &[u8]); 2] =
    [(0x346A, &[0xC3, 0x00, 0x39]), (0x3900, &[0xED, 0x57, 0x06, 0xFF, 0xC3, 0x74, 0x34])];

/// Has the calculator's dispatch use the Z80N's `SWAPNIB` and `ADD HL,nn`, as the Next's does.
const NEEDS_Z80N: [(usize, &[u8]); 2] =
    [(0x3374, &[0xED, 0x23, 0, 0]), (0x338E, &[0x26, 0x00, 0xED, 0x34, 0xD7, 0x32])];

/// `SPECTRUM_SIN` may name a program to run in place of the binary, such as one that starts an emulator.
fn binary() -> PathBuf {
    std::env::var_os("SPECTRUM_SIN").unwrap_or(env!("CARGO_BIN_EXE_spectrum-sin").into()).into()
}

/// An empty folder in which commands run.
struct Folder(TempDir);

/// How a command ended.
#[derive(Debug)]
struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Writes the published ROM with `code` at `address`.
    fn patch_rom(&self, name: &str, address: usize, code: &[u8]) -> &Self {
        self.rom_with(name, &[(address, code)])
    }

    fn rom_with(&self, name: &str, patches: &[(usize, &[u8])]) -> &Self {
        let mut bytes = *Image::published().bytes();
        for &(address, code) in patches {
            bytes[address..][..code.len()].copy_from_slice(code);
        }
        self.write(name, bytes)
    }

    fn command(&self, line: &str) -> std::process::Command {
        let mut command = std::process::Command::new(binary());
        command.args(shlex::split(line).unwrap()).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command
    }

    fn run(&self, line: &str) -> Ran {
        self.pipe("", line)
    }

    fn pipe(&self, stdin: impl Into<Vec<u8>>, line: &str) -> Ran {
        Command::from_std(self.command(line)).write_stdin(stdin).output().unwrap().into()
    }

    /// Runs a shell script, in which `$SS` is the binary.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Ran {
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("SS", binary());
        shell.current_dir(&self.0).output().unwrap().into()
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Ran { code: output.status.code().unwrap(), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    /// Checks that the command was refused in these words, and wrote no data.
    #[track_caller]
    fn refused(self, words: &[&str]) {
        let said = words.iter().all(|word| self.stderr.contains(word));
        assert!(self.code == 2 && said && self.stdout.is_empty(), "wanted {words:?}: {self:#?}");
    }

    fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The one JSON object written.
    #[track_caller]
    fn json(&self) -> Value {
        let [object] = self.rows().try_into().unwrap();
        object
    }

    fn column(&self, key: &str) -> Vec<Value> {
        self.rows().iter().map(|row| row[key].clone()).collect()
    }
}

/// Checks that a JSON number is within a `share` of the `expected` one.
#[track_caller]
fn assert_near(found: &Value, expected: f64, share: f64) {
    assert!(
        (found.as_f64().unwrap() / expected - 1.0).abs() <= share,
        "{found} is not {expected:e}"
    );
}

fn run(line: &str) -> Ran {
    Folder::new().run(line)
}

/// Runs a command that must succeed, in the JSON format.
#[track_caller]
fn json(line: &str) -> Ran {
    run(&format!("{line} --format json")).exits(0)
}
