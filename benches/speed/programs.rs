//! `run`, with every operation checked, beside iz80 alone on the same instructions.

use std::io::Write;
use std::process::{Command, Stdio};

use iz80::{Cpu, Machine};
use spectrum_sin::rom::Image;

use crate::{Contender, Outcome, race};

/// One is nearly all arithmetic, and the other has a literal to check at every turn. `%` stands for
/// the count of rounds.
const PROGRAMS: [(&str, &str, u32); 2] = [
    ("functions", "10 FOR i=1 TO %: LET a=SQR i*SIN i: NEXT i", 300),
    ("whole numbers", "10 FOR i=1 TO %: LET a=i+i-1>i: NEXT i", 12_000),
];
const TSTATES_PER_SECOND: f64 = 3_500_000.0;

pub fn compare() -> Outcome<()> {
    for (name, listing, rounds) in PROGRAMS {
        let line = &listing.replace('%', &rounds.to_string());
        // The same program takes the same instructions on both, so each is credited with iz80's count.
        let (instructions, tstates) = (on_iz80(line)?, checked(line)?.0);
        let contenders = vec![
            Contender::new("bare iz80", || on_iz80(line)),
            Contender::new("whole run, with checking", || checked(line).map(|_| instructions)),
        ];
        let rates = race(&format!("Instructions of a program on {name}"), contenders)?;
        let speed = rates[1] * tstates / instructions as f64 / TSTATES_PER_SECOND;
        println!("  that is {speed:.0} times a Spectrum");
        if let (Some(short), Some(long)) =
            (checked(line)?.1, checked(&listing.replace('%', &(20 * rounds).to_string()))?.1)
        {
            println!("  a run 20 times as long takes {:.2} times the memory", long / short);
        }
    }
    Ok(())
}

/// Runs the binary. It gives the program's T-states and, on Linux, the peak of the memory.
fn checked(listing: &str) -> Outcome<(f64, Option<f64>)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spectrum-sin"));
    command.args(["run", "-", "--format", "json"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn()?;
    child.stdin.take().ok_or("no pipe")?.write_all(listing.as_bytes())?;
    let mut peak = None;
    while child.try_wait()?.is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
        peak = line.and_then(|kilobytes| kilobytes.parse().ok()).or(peak);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    let report: serde_json::Value = serde_json::from_slice(&child.wait_with_output()?.stdout)?;
    let tstates =
        report["tstates"].as_f64().filter(|_| report["report"] == "0" && report["mismatches"] == 0);
    Ok((tstates.ok_or_else(|| format!("the run failed: {report}"))?, peak))
}

/// A Spectrum's memory, and nothing else.
struct Bare(Box<[u8; 0x1_0000]>);

impl Machine for Bare {
    fn peek(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn poke(&mut self, address: u16, value: u8) {
        if address >= 0x4000 {
            self.0[usize::from(address)] = value;
        }
    }

    fn port_in(&mut self, _: u16) -> u8 {
        0xFF
    }

    fn port_out(&mut self, _: u16, _: u8) {}
}

/// Boots, types the line and RUN, and gives the count of instructions up to the report.
fn on_iz80(line: &str) -> Outcome<usize> {
    const WAIT_KEY: u16 = 0x15D4;
    const REPORT: u16 = 0x1303;
    const KEYS: [(&str, char); 7] = [
        ("FOR ", '\u{EB}'),
        (" TO ", '\u{CC}'),
        ("LET ", '\u{F1}'),
        ("SQR ", '\u{BB}'),
        ("SIN ", '\u{B2}'),
        ("NEXT ", '\u{F3}'),
        ("RUN", '\u{F7}'),
    ];
    let text = KEYS
        .iter()
        .fold(format!("{line}\rRUN\r"), |text, (word, key)| text.replace(word, &key.to_string()));
    let (mut keys, mut cpu, mut bus) =
        (text.chars(), Cpu::new_z80(), Bare(Box::new([0; 0x1_0000])));
    bus.0[..0x4000].copy_from_slice(Image::published().bytes());
    for instructions in 0.. {
        match cpu.immutable_registers().pc() {
            // The key goes in LAST_K, and bit 5 of FLAGS says that it is there.
            WAIT_KEY => {
                bus.0[0x5C08] = keys.next().ok_or("the line was rejected")? as u8;
                bus.0[0x5C3B] |= 0x20;
            }
            REPORT if bus.0[0x5C3A] == 0xFF => return Ok(instructions),
            REPORT => break,
            _ => {}
        }
        cpu.execute_instruction(&mut bus);
    }
    Err("the program gave a report".into())
}
