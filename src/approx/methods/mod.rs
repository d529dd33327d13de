//! The methods that `compare` knows, by name.

mod burroughs;
mod commodore;
mod cordic;
mod microsoft;
mod sinclair;
mod spectrum;
mod taylor;
mod triple_angle;

use std::fmt;
use std::str::FromStr;

use anyhow::{Result, anyhow, ensure};

use super::measure::Sine;
use super::polynomial::{MAX_DEGREE, Polynomial};
use super::remez::minimax;
use super::{Angle, Formula, Machine, Metric};
use crate::rom::Image;

/// What a method is worked out in. A formula can be [asked](Self::ASKED) for either of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Exact,
    Spectrum,
    FixedPoint,
    Decimal,
    Commodore,
}

impl Arithmetic {
    pub const ASKED: [Self; 2] = [Self::Exact, Self::Spectrum];

    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Spectrum => "spectrum",
            Self::FixedPoint => "fixed-point",
            Self::Decimal => "decimal",
            Self::Commodore => "commodore",
        }
    }

    /// Whether its numbers are the Spectrum's five bytes.
    pub fn has_five_bytes(self) -> bool {
        matches!(self, Self::Spectrum | Self::Commodore)
    }
}

/// A method, or a family of them with a number N at the end of each name.
pub struct Family {
    pub name: &'static str,
    pub parameter: Option<Parameter>,
    pub origin: &'static str,
    pub year: u16,
    build: Build,
}

/// What a family's N means.
#[derive(Clone, Copy)]
pub struct Parameter {
    pub meaning: &'static str,
    pub most: u32,
    odd: bool,
    /// The N that stands for the family when no method is chosen.
    usual: u32,
}

#[derive(Clone, Copy)]
enum Build {
    Formula(fn(u32) -> Result<Box<dyn Formula>>),
    Machine(Arithmetic, fn(u32, &Image) -> Box<dyn Machine>),
}

const fn degree(usual: u32) -> Option<Parameter> {
    Some(Parameter { meaning: "an odd degree", most: MAX_DEGREE, odd: true, usual })
}

const fn count(meaning: &'static str, most: u32, usual: u32) -> Option<Parameter> {
    Some(Parameter { meaning, most, odd: false, usual })
}

const fn family(
    name: &'static str,
    parameter: Option<Parameter>,
    year: u16,
    origin: &'static str,
    build: Build,
) -> Family {
    Family { name, parameter, origin, year, build }
}

fn boxed(formula: impl Formula + 'static) -> Result<Box<dyn Formula>> {
    Ok(Box::new(formula))
}

#[rustfmt::skip]
pub const FAMILIES: &[Family] = &[
    family("rom", None, 1982, "Spectrum, as it runs",
        Build::Machine(Arithmetic::Spectrum, |_, image| Box::new(spectrum::Rom::new(image)))),
    family("sinclair", None, 1982, "the ROM's constants",
        Build::Formula(|_| boxed(sinclair::stored()))),
    family("sinclair-printed", None, 1983, "the same to 9 places",
        Build::Formula(|_| boxed(sinclair::printed()))),
    family("hart-3341", None, 1968, "Hart, recomputed",
        Build::Formula(|_| boxed(minimax(9, Metric::Relative)?))),
    family("hart-3342", None, 1968, "Hart, recomputed",
        Build::Formula(|_| boxed(minimax(11, Metric::Relative)?))),
    family("ms-basic-32", None, 1976, "Microsoft's constants",
        Build::Formula(|_| boxed(microsoft::short()))),
    family("ms-basic-40", None, 1977, "Microsoft's constants",
        Build::Formula(|_| boxed(microsoft::long()))),
    family("commodore", None, 1979, "Commodore BASIC 2, as it runs",
        Build::Machine(Arithmetic::Commodore, |_, _| Box::new(commodore::Commodore))),
    family("chebyshev", degree(11), 1854, "Chebyshev's series",
        Build::Formula(|degree| boxed(Polynomial::chebyshev(degree)))),
    family("minimax", degree(13), 1934, "the Remez exchange",
        Build::Formula(|degree| boxed(minimax(degree, Metric::Relative)?))),
    family("taylor", degree(11), 1715, "Taylor's series",
        Build::Formula(|degree| boxed(taylor::series(degree)))),
    family("triple-angle", count("a count of steps", 40, 10), 1968, "Hart's identity",
        Build::Formula(|steps| boxed(triple_angle::TripleAngle::new(steps)))),
    family("cordic", count("a count of rotations", cordic::MOST, 32), 1959, "Volder's rotations",
        Build::Machine(Arithmetic::FixedPoint, |count, _| Box::new(cordic::Cordic::new(count)))),
    family("balgol-220", None, 1961, "BALGOL, Burroughs 220",
        Build::Machine(Arithmetic::Decimal, |_, _| Box::new(burroughs::Balgol))),
    family("clevite-205", None, 1960, "Knuth, Burroughs 205",
        Build::Machine(Arithmetic::Decimal, |_, _| Box::new(burroughs::Clevite))),
];

/// One method.
#[derive(Clone, Copy)]
pub struct Method {
    pub family: &'static Family,
    n: u32,
}

impl Method {
    /// One of each family.
    pub fn usual() -> impl Iterator<Item = Self> {
        FAMILIES.iter().map(|family| Self { family, n: family.parameter.map_or(0, |n| n.usual) })
    }

    pub fn build(self, arithmetic: Arithmetic, image: &Image) -> Result<Sine> {
        Ok(match (self.family.build, arithmetic) {
            (Build::Machine(_, build), _) => Sine::Rounded(build(self.n, image)),
            // That is the published ROM, bit for bit, and the two rows should find the same peaks.
            (_, Arithmetic::Spectrum) if self.family.name == "sinclair" => {
                Sine::Rounded(Box::new(spectrum::Rom::new(&Image::published())))
            }
            (Build::Formula(build), Arithmetic::Exact) => Sine::Exact(build(self.n)?),
            (Build::Formula(build), _) => Sine::Rounded(Box::new(spectrum::Ported(build(self.n)?))),
        })
    }

    pub fn runs_the_image(&self) -> bool {
        self.family.name == "rom"
    }

    /// The arithmetic that it uses when `asked` for one.
    pub fn arithmetic(self, asked: Arithmetic) -> Arithmetic {
        match self.family.build {
            Build::Machine(own, _) => own,
            Build::Formula(_) => asked,
        }
    }

    /// Whether it can hold an angle that is outside the Spectrum's range.
    pub fn reaches(self, angle: Angle) -> bool {
        let [least, most] = burroughs::RANGE;
        let is_held =
            [angle.radians, angle.degrees].iter().any(|x| (least..=most).contains(&x.abs()));
        self.arithmetic(Arithmetic::Exact) == Arithmetic::Decimal && is_held
    }
}

impl FromStr for Method {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().to_lowercase();
        for family in FAMILIES {
            match (text.strip_prefix(family.name), family.parameter) {
                (Some(""), None) => return Ok(Self { family, n: 0 }),
                (Some(rest), Some(Parameter { meaning, most, odd, usual })) => {
                    let n = rest.strip_prefix('-').and_then(|n| n.parse().ok()).unwrap_or(0);
                    ensure!(
                        (1..=most).contains(&n) && (!odd || n % 2 == 1),
                        "N must be {meaning} from 1 to {most}, as in {}-{usual}",
                        family.name
                    );
                    return Ok(Self { family, n });
                }
                _ => {}
            }
        }
        let names: Vec<_> = FAMILIES.iter().map(Family::to_string).collect();
        Err(anyhow!("choose from {}", names.join(", ")))
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, if self.parameter.is_some() { "-N" } else { "" })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.family.name)?;
        self.family.parameter.map_or(Ok(()), |_| write!(f, "-{}", self.n))
    }
}
