//! `series`: the series generator's tables, and the generator called directly.

use anyhow::{Context, Result, ensure};
use serde::Serialize;

use crate::approx::chebyshev::{self, TABULATED};
use crate::approx::real::{real, to_f64};
use crate::cli::evaluation::{Evaluation, publish};
use crate::cli::files::Files;
use crate::cli::flags::{CoreFlag, FunctionFlag, MachineFlags, choice};
use crate::cli::output::{Output, OutputFlags};
use crate::cli::text::{HEADING, table};
use crate::cli::{Status, note_doubts};
use crate::differential::entry::Entry;
use crate::differential::inputs::reader::Reader;
use crate::differential::runner::RomSide;
use crate::differential::subject::Input;
use crate::differential::subject::Subject;
use crate::native::{self, tables};
use crate::number::packed::pack;
use crate::rom::trace::series_table;
use crate::rom::{Image, Routine, State};
use crate::words::{DIGITS, counted, decimal};
use crate::{Function, Number};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin series
  spectrum-sin series --fn ln --format csv
  spectrum-sin series -1 0 0.5
  spectrum-sin series 0.5 --coeffs 0.125,-0.25,1";

/// Decode a series table from the ROM, or call the series generator on Z
///
/// The generator, at $3449, gives c0 + 2(c1 T1(Z) + c2 T2(Z) + ...), where the T are Chebyshev's
/// polynomials.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("function", |function| function.value_parser(choice(TABULATED, Function::name))))]
pub struct Series {
    /// Arguments for the generator, usually from -1 to 1. With none, the table is shown
    #[arg(value_name = "Z")]
    inputs: Vec<String>,
    /// Use these 1 to 31 constants, in the ROM's order: the highest term first
    #[arg(long, value_name = "A,B,...", allow_hyphen_values = true, conflicts_with = "function")]
    coeffs: Option<String>,
    #[command(flatten)]
    function: FunctionFlag,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    output: OutputFlags,
}

/// A row of a table. The user's own constants have no address and no ideal.
#[derive(Serialize)]
struct Term {
    term: usize,
    address: Option<String>,
    packed: String,
    bytes: Number,
    value: f64,
    ideal: Option<f64>,
    difference: Option<f64>,
}

impl Series {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let function = self.function.function;
        let machine = self.machine.open(files, &[Subject::Function(function)])?;
        let mut reader = machine.reader();
        let inputs = reader.inputs(&Subject::Function(function), &self.inputs)?;
        note_doubts(&self.inputs);
        let (name, entries, model) = match &self.coeffs {
            Some(list) => {
                let constants = read_constants(list, &mut reader)?;
                ("Your series".into(), own_entries(&constants), constants)
            }
            None => {
                let (entries, model) =
                    (rom_entries(&machine.image, function)?, tables::of(function));
                (format!("{}'s series", function), entries, model.to_vec())
            }
        };
        let constants: Vec<_> = entries.iter().map(|entry| entry.bytes).collect();
        let routine = Routine::series(&constants).context("--coeffs")?;
        let output = self.output.open(files)?;
        if inputs.is_empty() {
            ensure!(
                self.coeffs.is_none() || machine.typed || machine.path.is_none(),
                "a table of your own constants would leave the image in --rom unused; give a Z to \
                run them on it, or drop --rom"
            );
            return Ok(show_table(&name, &entries, output)?.with_misreadings(&reader));
        }

        let side = RomSide {
            entry: Entry::Calculator(routine),
            ..self.core.rom_side(&Subject::Function(function), &machine, inputs.len() as u64)
        };
        let terms: Vec<_> = constants.iter().map(|constant| real(constant.to_f64())).collect();
        let z = |input: &Input| input.x_bytes().unwrap_or_default();
        let exact = |input: &Input| {
            Some(to_f64(&chebyshev::sum(&terms, &real(z(input).to_f64()))))
                .filter(|sum| sum.is_finite())
        };
        let rows = Evaluation::all(
            &side,
            &State::default(),
            &inputs,
            |input| native::series(z(input), &model).into(),
            exact,
        )?;
        let status = publish(&rows, &format!("{name} at"), &self.inputs, |_| None, output)?;
        Ok(status.with_misreadings(&reader))
    }
}

fn read_constants(list: &str, reader: &mut Reader) -> Result<Vec<Number>> {
    let texts = list.split(',').filter(|_| !list.trim().is_empty()).zip(1..);
    texts
        .map(|(text, place)| {
            reader.number(text).with_context(|| format!("--coeffs, constant {place}"))
        })
        .collect()
}

fn own_entries(constants: &[Number]) -> Vec<Term> {
    let terms = constants.iter().zip((0..constants.len()).rev());
    terms.map(|(&value, term)| Term::new(term, value, &pack(value))).collect()
}

fn rom_entries(image: &Image, function: Function) -> Result<Vec<Term>> {
    let table = series_table(image, function).with_context(|| {
        format!("this image's {function} gives the series generator no table; use --coeffs")
    })?;
    let ideal = chebyshev::ideal(function, table.len()).unwrap_or_default();
    let terms = table.iter().zip(ideal).zip((0..table.len()).rev());
    let entries = terms.map(|((constant, ideal), term)| Term {
        address: Some(format!("0x{:04X}", constant.address)),
        ideal: Some(to_f64(&ideal)),
        difference: Some(to_f64(&(real(constant.value.to_f64()) - ideal))),
        ..Term::new(term, constant.value, &constant.packed)
    });
    Ok(entries.collect())
}

impl Term {
    fn new(term: usize, bytes: Number, packed: &[u8]) -> Self {
        let packed = packed.iter().fold("0x".into(), |hex, byte| format!("{hex}{byte:02X}"));
        Self {
            term,
            address: None,
            packed,
            bytes,
            value: bytes.to_f64(),
            ideal: None,
            difference: None,
        }
    }
}

fn show_table(name: &str, entries: &[Term], output: Output) -> Result<Status> {
    output.records(entries, || {
        let signed = |value: f64, digits| {
            format!("{}{}", if value < 0.0 { "" } else { " " }, decimal(value, digits))
        };
        let rows = entries.iter().map(|entry| {
            [
                format!("c{}", entry.term),
                entry.address.as_ref().map_or("-".into(), |address| address.replace("0x", "$")),
                entry.packed.clone(),
                entry.bytes.to_string(),
                signed(entry.value, DIGITS),
                entry.difference.map_or(" -".into(), |difference| format!("{difference:+.2e}")),
            ]
        });
        let header = ["term", "at", "packed", "five bytes", " value", "less the ideal"];
        let count = counted(entries.len() as u64, "constant");
        format!(
            "{HEADING}{name}: {count}, for c0 + 2 Σ ck·Tk(z){HEADING:#}\n{}",
            table(header, rows)
        )
    })?;
    Ok(Status::Agree)
}
