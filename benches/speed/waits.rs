//! The two longest waits in CI: checking a list of results, and a proof of everything.

use std::fs;
use std::path::Path;
use std::time::Instant;

use spectrum_sin::Number;
use spectrum_sin::rom::Image;

use crate::{Contender, Outcome, binary, on_z80emu, race, scattered};

/// `verify --results` on the very inputs that `verify` makes for itself.
pub fn lists() -> Outcome<()> {
    let vectors = String::from_utf8(binary("vectors --samples 2e6").output()?.stdout)?;
    let rows = || vectors.lines().filter_map(|line| line.split_once(',')?.1.split_once(','));
    let decimal =
        |bytes: &str| bytes.parse().map_or(bytes.into(), |x: Number| format!("{:?}", x.to_f64()));
    let files = [
        ("vectors.csv", vectors.clone()),
        ("bytes.csv", rows().map(|(x, result)| format!("{x},{result}\n")).collect()),
        ("decimals.csv", rows().map(|(x, result)| format!("{x},{}\n", decimal(result))).collect()),
    ];
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))?;

    let contenders = [
        ("verify", "verify --samples 2e6 --threads 1"),
        ("a list of bytes", "verify --results bytes.csv --threads 1"),
        ("the same, with a function column", "verify --results vectors.csv --threads 1"),
        ("a list with decimal results", "verify --results decimals.csv --threads 1"),
    ];
    let contenders = contenders.map(|(name, line)| Contender::command(name, line, "checked"));
    let rates = race("2,000,000 inputs, on one thread", contenders.into())?;
    let times = Vec::from_iter(rates[1..].iter().map(|rate| format!("{:.2}", rates[0] / rate)));
    println!("  the lists take {} times as long as verify", times.join(", "));
    Ok(files.iter().try_for_each(|(name, _)| fs::remove_file(folder.join(name)))?)
}

/// The best of a few proofs, as the sines that z80emu works out in that time at its best.
pub fn proof() -> Outcome<()> {
    let (inputs, mut seconds, mut rate) = (scattered(2000), f64::MAX, 0.0_f64);
    for _ in 0..3 {
        for _ in 0..5 {
            let start = Instant::now();
            rate = rate.max(
                on_z80emu(&Image::published(), &inputs)? as f64 / start.elapsed().as_secs_f64(),
            );
        }
        let start = Instant::now();
        let is_proved = binary("prove --fn all --threads 2").output()?.status.success();
        seconds = is_proved
            .then(|| seconds.min(start.elapsed().as_secs_f64()))
            .ok_or("it was not proved")?;
    }
    println!(
        "\nprove --fn all takes {seconds:.1} s on two threads, or {:.0} of z80emu's sines",
        seconds * rate
    );
    Ok(())
}
