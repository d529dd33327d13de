//! `fit`: coefficients for a sine, ready to paste.

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::Number;
use crate::approx::Metric;
use crate::approx::measure::largest_error;
use crate::approx::polynomial::{Form, MAX_DEGREE, Polynomial};
use crate::approx::real::{to_decimal, to_f64};
use crate::approx::remez::minimax;
use crate::cli::Status;
use crate::cli::files::Files;
use crate::cli::flags::choice;
use crate::cli::output::OutputFlags;
use crate::cli::text::{HEADING, field, table};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin fit --degree 11
  spectrum-sin fit --degree 9 --error absolute
  spectrum-sin fit --degree 11 --kind chebyshev --format json";

/// The fewest digits shown, which are enough for an `f64`.
const FEWEST_DIGITS: usize = 17;
/// How many digits are shown beyond the error's, so that pasting them changes nothing.
const SPARE_DIGITS: usize = 6;

/// Derive an odd polynomial in t for sin(πt/2), from t = -1 to 1
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Fit {
    /// The degree: odd, from 1 to 31
    #[arg(long, value_name = "N", value_parser = degree)]
    degree: u32,
    /// minimax makes the largest error least; chebyshev cuts the expansion short, as the ROM does
    #[arg(long, value_enum, default_value = "minimax", ignore_case = true)]
    kind: Kind,
    /// The error to minimise and to report
    #[arg(long, default_value = "relative", ignore_case = true)]
    #[arg(value_parser = choice(&Metric::ALL, Metric::name))]
    error: Metric,
    #[command(flatten)]
    output: OutputFlags,
}

fn degree(text: &str) -> Result<u32> {
    let degree = text.parse().unwrap_or(0);
    ensure!(degree % 2 == 1 && degree <= MAX_DEGREE, "give an odd degree from 1 to {MAX_DEGREE}");
    Ok(degree)
}

#[derive(Clone, Copy, clap::ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Minimax,
    Chebyshev,
}

#[derive(Serialize)]
struct Fitted {
    degree: u32,
    kind: Kind,
    error: Metric,
    /// Of t, t³ and so on: as `f64`s, with every digit that matters, and as five bytes.
    coefficients: Vec<f64>,
    coefficients_decimal: Vec<String>,
    coefficients_bytes: Vec<Number>,
    /// The same for the series generator, highest term first.
    series: Vec<f64>,
    series_decimal: Vec<String>,
    series_bytes: Vec<Number>,
    series_command: String,
    max_error: f64,
    /// With each form's constants rounded to five bytes.
    max_error_coefficients_rounded: f64,
    max_error_series_rounded: f64,
}

impl Fit {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let Self { degree, kind, error, .. } = self;
        let output = self.output.open(files)?;
        let polynomial = match kind {
            Kind::Minimax => minimax(degree, error)?,
            Kind::Chebyshev => Polynomial::chebyshev(degree),
        };
        let [powers, series] = [Form::Powers, Form::Chebyshev].map(|form| polynomial.in_form(form));
        let max_error = largest_error(&polynomial, error);
        let digits = (-max_error.log10() as usize + SPARE_DIGITS).max(FEWEST_DIGITS);
        let decimals =
            |form: &Polynomial| form.terms.iter().map(|term| to_decimal(term, digits)).collect();
        let coeffs: Vec<_> = series.constants.iter().map(Number::to_string).collect();
        let fitted = Fitted {
            degree,
            kind,
            error,
            coefficients: powers.terms.iter().map(to_f64).collect(),
            coefficients_decimal: decimals(&powers),
            series: series.terms.iter().map(to_f64).collect(),
            series_decimal: decimals(&series),
            series_command: format!("spectrum-sin series -0.5 --coeffs {}", coeffs.join(",")),
            max_error,
            max_error_coefficients_rounded: largest_error(&powers.rounded(), error),
            max_error_series_rounded: largest_error(&series.rounded(), error),
            coefficients_bytes: powers.constants,
            series_bytes: series.constants,
        };
        output.records(&[&fitted], || fitted.text())?;
        Ok(Status::Agree)
    }
}

impl Fitted {
    fn text(&self) -> String {
        let kind = match self.kind {
            Kind::Minimax => "the minimax polynomial",
            Kind::Chebyshev => "the Chebyshev expansion",
        };
        let mut text = format!(
            "{HEADING}sin(πt/2) for t from -1 to 1: {kind} of degree {}{HEADING:#}\n",
            self.degree
        );
        text += &field("error", format!("{:.3e}, the largest {}", self.max_error, self.error));

        let powers = (1..=self.degree).step_by(2).map(|power| format!("t^{power}"));
        text += &self.form(
            "As powers of t",
            powers,
            &self.coefficients_decimal,
            &self.coefficients_bytes,
            self.max_error_coefficients_rounded,
        );
        let terms = (0..self.series.len()).rev().map(|term| format!("c{term}"));
        let heading = "For the series generator: t·(c0 + 2 Σ ck·Tk(z)), where z = 2t² − 1";
        text += &self.form(
            heading,
            terms,
            &self.series_decimal,
            &self.series_bytes,
            self.max_error_series_rounded,
        );
        text + &format!(
            "\n{HEADING}On the real ROM, at t = 0.5, where the sum is √2{HEADING:#}\n  {}\n",
            self.series_command
        )
    }

    fn form(
        &self,
        heading: &str,
        names: impl Iterator<Item = String>,
        decimals: &[String],
        bytes: &[Number],
        rounded_error: f64,
    ) -> String {
        let rows = names.zip(decimals).zip(bytes).map(|((name, decimal), bytes)| {
            let space = if decimal.starts_with('-') { "" } else { " " };
            [name, format!("{space}{decimal}"), bytes.to_string()]
        });
        let table = table(["term", " coefficient", "five bytes"], rows);
        format!(
            "\n{HEADING}{heading}{HEADING:#}\n{table}  Rounded to five bytes, the {} error is \
            {rounded_error:.3e}.\n",
            self.error
        )
    }
}
