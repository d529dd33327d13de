//! `cargo bench`: both cores beside z80emu, and the model beside the C library's `sin`.
//! `cargo bench -- NAME` takes only one part: `programs`, `cores`, `models`, `lists` or `proof`.
//!
//! Each figure is the best of several rounds, and the rounds of all the contenders are
//! interleaved, so that a busy moment on the machine does not favour one of them.

mod programs;
mod waits;

use std::collections::BinaryHeap;
use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use spectrum_sin::rom::{Calculator, Core, Image, Lockstep, Routine};
use spectrum_sin::{Function, Isa, Number, native};
use z80emu::{Cpu, Prefix, Z80NMOS, host::TsCounter};

const ROUNDS: usize = 15;

type Outcome<T> = Result<T, Box<dyn Error>>;
type Part = fn() -> Outcome<()>;

/// Something to time. It returns how many inputs it dealt with.
struct Contender<'a>(String, Box<dyn FnMut() -> Outcome<usize> + 'a>);

impl<'a> Contender<'a> {
    fn new(name: impl Into<String>, work: impl FnMut() -> Outcome<usize> + 'a) -> Self {
        Self(name.into(), Box::new(work))
    }

    fn command(name: &str, line: &'a str, key: &'a str) -> Self {
        Self::new(name, move || run(line, key))
    }
}

/// A command of the binary, in a folder for the benchmark's own files.
fn binary(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spectrum-sin"));
    command.args(line.split(' ')).current_dir(env!("CARGO_TARGET_TMPDIR"));
    command
}

/// A whole run of the binary, which must succeed. `key` is where it reports its count.
fn run(line: &str, key: &str) -> Outcome<usize> {
    let output = binary(line).args(["--format", "json"]).output()?;
    let report: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    let count = report[key].as_u64().filter(|_| output.status.success());
    Ok(count.ok_or_else(|| format!("{line} failed: {report}"))? as usize)
}

fn main() -> Outcome<()> {
    let named = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    let parts: [(&str, Part); 5] = [
        ("programs", programs::compare),
        ("cores", both_cores),
        ("models", all_models),
        ("lists", waits::lists),
        ("proof", waits::proof),
    ];
    let is_wanted = |name: &str| named.is_empty() || named.iter().any(|other| other == name);
    parts.into_iter().filter(|(name, _)| is_wanted(name)).try_for_each(|(_, part)| part())
}

fn both_cores() -> Outcome<()> {
    let verify = "verify --from 0.0625 --to 16 --samples 4e6 --threads";
    cores("random inputs from 1/16 to 16", &scattered(1 << 16), verify)?;
    let verify = "verify --from 0x8040000000 --to 0x80405FFFFF --exhaustive --threads";
    cores("consecutive inputs from 0.75", &consecutive(0.75, 1 << 16), verify)
}

fn all_models() -> Outcome<()> {
    let (middling, tiny) = (consecutive(0.75, 1 << 16), consecutive(2_f64.powi(-20), 1 << 16));
    models("random inputs from 1/16 to 16", &scattered(1 << 16), None)?;
    let survey = "survey --from 0x8040000000 --to 0x8047FFFFFF --threads 1";
    models("consecutive inputs from 0.75", &middling, Some(survey))?;
    let survey = "survey --from 0x6D00000000 --to 0x6D07FFFFFF --threads 1";
    models("consecutive inputs from 2^-20", &tiny, Some(survey))?;
    functions(&middling)?;
    surveys(&middling)
}

fn c_library(inputs: &[Number]) -> Contender<'static> {
    let values = Vec::from_iter(inputs.iter().map(|x| x.to_f64()));
    Contender::new("the C library's sin", move || {
        in_slices(300, &values, |slice| Vec::from_iter(slice.iter().map(|x| x.sin())))
    })
}

/// Some `work` on all the `inputs` so many `times`, in slices whose results stay in the cache, as
/// the commands' do.
fn in_slices<T, U>(times: usize, inputs: &[T], work: impl Fn(&[T]) -> U) -> Outcome<usize> {
    for slice in (0..times).flat_map(|_| inputs.chunks(4096)) {
        black_box(work(black_box(slice)));
    }
    Ok(times * inputs.len())
}

fn functions(inputs: &[Number]) -> Outcome<()> {
    let mut contenders = vec![c_library(inputs)];
    for function in [Function::Exp, Function::Ln, Function::Atn, Function::Sqr] {
        let scalar =
            move |slice: &[_]| Vec::from_iter(slice.iter().map(|&x| native::call(function, x)));
        contenders.push(Contender::new(format!("{function}, scalar"), move || {
            in_slices(2, inputs, scalar)
        }));
        for isa in Isa::available() {
            let vector = move |slice: &[_]| native::batch::call_with_isa(function, slice, isa);
            contenders.push(Contender::new(format!("{function}, {isa}"), move || {
                in_slices(10, inputs, vector)
            }));
        }
    }
    race("Other functions, on consecutive inputs from 0.75", contenders).map(drop)
}

/// SIN in the slowest of all its binades, and three more functions from 0.5 to 1.
fn surveys(inputs: &[Number]) -> Outcome<()> {
    let slowest = slowest_binade()?;
    let others = [Function::Exp, Function::Ln, Function::Atn].map(|function| (function, 128));
    let mut contenders = vec![c_library(inputs)];
    for (function, exponent) in [(Function::Sin, slowest)].into_iter().chain(others) {
        let name = format!("{function} from 2^{}", i32::from(exponent) - 129);
        contenders.push(Contender::new(name, move || survey_across(function, exponent, 1 << 22)));
    }
    race("Whole surveys of a binade, on one thread", contenders).map(drop)
}

/// Its exponent byte. The slowest so far is timed again until it has stayed so for all the rounds,
/// or it would be just the one that met the most noise.
fn slowest_binade() -> Outcome<u8> {
    let mut queue = BinaryHeap::from_iter((1..=255).map(|exponent| (Duration::MAX, exponent, 0)));
    loop {
        let (best, exponent, rounds) = queue.pop().ok_or("no binades")?;
        if rounds == ROUNDS {
            return Ok(exponent);
        }
        let start = Instant::now();
        survey_across(Function::Sin, exponent, 1 << 19)?;
        queue.push((best.min(start.elapsed()), exponent, rounds + 1));
    }
}

/// Four surveys of `length` values, spread across the binade with this `exponent` byte.
fn survey_across(function: Function, exponent: u8, length: u64) -> Outcome<usize> {
    let firsts = [1, 3, 5, 7].map(|eighths| u64::from(exponent) << 32 | eighths << 28);
    let survey = |first: u64| {
        let (name, last) = (function.name(), first + length - 1);
        run(
            &format!("survey --fn {name} --from 0x{first:010X} --to 0x{last:010X} --threads 1"),
            "count",
        )
    };
    firsts.into_iter().map(survey).sum()
}

fn cores(title: &str, inputs: &[Number], verify: &str) -> Outcome<()> {
    let (image, sin) = (&Image::published(), &Routine::function(Function::Sin));
    let few = &inputs[..2000];
    let (one_thread, two_threads) = (format!("{verify} 1"), format!("{verify} 2"));
    let mut contenders = vec![
        Contender::new("z80emu", || on_z80emu(image, few)),
        Contender::new("iz80", || Ok(Calculator::new(image).call_each(sin, few).len())),
    ];
    for isa in Isa::available() {
        let mut core = Lockstep::with_isa(image, isa);
        let work = move || Ok((0..8).map(|_| core.call_each(sin, inputs).len()).sum());
        contenders.push(Contender::new(format!("lockstep, {isa}"), work));
    }
    contenders.push(Contender::command("whole verify, one thread", &one_thread, "checked"));
    contenders.push(Contender::command("whole verify, two threads", &two_threads, "checked"));
    let rates = race(&format!("The ROM's SIN, on {title}"), contenders)?;
    if let [.., one, two] = rates[..] {
        println!("  two threads give {:.2} times one", two / one);
    }
    Ok(())
}

fn models(title: &str, inputs: &[Number], survey: Option<&str>) -> Outcome<()> {
    let scalar = |slice: &[_]| Vec::from_iter(slice.iter().map(|&x| native::sin(x)));
    let mut contenders =
        vec![c_library(inputs), Contender::new("scalar model", || in_slices(10, inputs, scalar))];
    for isa in Isa::available() {
        let vector = move |slice: &[_]| native::batch::call_with_isa(Function::Sin, slice, isa);
        contenders.push(Contender::new(format!("vector kernel, {isa}"), move || {
            in_slices(300, inputs, vector)
        }));
    }
    contenders
        .extend(survey.map(|line| Contender::command("whole survey, one thread", line, "count")));
    race(&format!("Native SIN, on {title}"), contenders).map(drop)
}

/// Prints each contender's rate, and its ratio to the first one's.
fn race(title: &str, mut contenders: Vec<Contender>) -> Outcome<Vec<f64>> {
    let mut rates = vec![0.0_f64; contenders.len()];
    for _ in 0..ROUNDS {
        for (Contender(_, work), rate) in contenders.iter_mut().zip(&mut rates) {
            let start = Instant::now();
            *rate = rate.max(work()? as f64 / start.elapsed().as_secs_f64());
        }
    }
    println!("\n{title:<50} {:>12} {:>8}", "per second", "ratio");
    for (Contender(name, _), rate) in contenders.iter().zip(&rates) {
        println!("  {name:<48} {rate:>12.0} {:>8.2}", rate / rates[0]);
    }
    Ok(rates)
}

fn consecutive(first: f64, count: u64) -> Vec<Number> {
    // An `f64` has 21 more bits.
    let values = (0..count).map(|i| f64::from_bits(first.to_bits() + (i << 21)));
    values.filter_map(Number::from_f64).collect()
}

/// Spread evenly over the eight binades from 1/16 to 16, in no order.
fn scattered(count: usize) -> Vec<Number> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let fractions =
        std::iter::successors(Some(1982), next).map(|state| state as f64 / u64::MAX as f64);
    fractions.filter_map(|t| Number::from_f64((8.0 * t - 4.0).exp2())).take(count).collect()
}

/// 64K of memory for z80emu, with a write-protected ROM.
struct Bus(Box<[u8; 0x1_0000]>);

impl Bus {
    fn store(&mut self, address: usize, bytes: &[u8]) {
        self.0[address..][..bytes.len()].copy_from_slice(bytes);
    }
}

impl z80emu::Io for Bus {
    type Timestamp = i32;
    type WrIoBreak = ();
    type RetiBreak = ();
}

impl z80emu::Memory for Bus {
    type Timestamp = i32;

    fn read_debug(&self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn write_mem(&mut self, address: u16, value: u8, _: i32) {
        if address >= 0x4000 {
            self.0[usize::from(address)] = value;
        }
    }
}

/// SIN by z80emu's fastest entry point, with no RAM reset between calls. Each answer is checked.
fn on_z80emu(image: &Image, inputs: &[Number]) -> Outcome<usize> {
    const STACK: usize = 0x5CCE;
    let mut bus = Bus(Box::new([0; 0x1_0000]));
    bus.store(0, image.bytes());
    // RST 28h, sin, end-calc, HALT; then STKBOT and MEM.
    bus.store(0x8000, &[0xEF, 0x1F, 0x38, 0x76]);
    bus.store(0x5C63, &0x5CCE_u16.to_le_bytes());
    bus.store(0x5C68, &0x5C92_u16.to_le_bytes());
    for &x in inputs {
        bus.store(STACK, &x.to_bytes());
        bus.store(0x5C65, &0x5CD3_u16.to_le_bytes());
        let mut cpu = Z80NMOS::default();
        cpu.set_pc(0x8000);
        cpu.set_sp(0xFF50);
        cpu.set_index16(Prefix::Yfd, 0x5C3A);
        let halted =
            cpu.execute_with_limit(&mut bus, &mut TsCounter::default(), 1_000_000).is_err();
        if !halted || bus.0[STACK..][..5] != native::sin(x)?.to_bytes() {
            return Err(format!("z80emu gives another SIN for {x}").into());
        }
    }
    Ok(inputs.len())
}
