//! Numbers as users give them.

use anyhow::Result;
use dashu_ratio::Relaxed;
use serde::{Deserialize, Serialize};

use crate::lists::Row;
use crate::number::parse::{Written, is_value};
use crate::rom::{Answer, Calculator, Image};
use crate::words::{bad_number, quoted};
use crate::{Number, Outcome, ParseError, native};

/// How many misreadings are kept.
const MAX_MISREADINGS: usize = 20;

/// An input as each side has it. They differ only if an image's parser is not the model's.
#[derive(Clone, Copy)]
pub struct Reading {
    pub rom: Number,
    pub native: Outcome,
}

impl Reading {
    pub fn agrees(self) -> bool {
        self.native == Ok(self.rom)
    }
}

impl From<Number> for Reading {
    fn from(x: Number) -> Self {
        Self { rom: x, native: Ok(x) }
    }
}

/// Typed text of which the image makes one thing and the model another.
#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
#[error("typed, {} is {rom_bytes} on this ROM and {native_bytes} in the model", quoted(.text))]
pub struct Misreading {
    pub text: String,
    pub rom_bytes: Answer,
    pub native_bytes: Answer,
}

/// `text` as the ROM's parser needs it, if it is a decimal.
pub fn as_decimal(text: &str) -> Option<String> {
    matches!(text.parse(), Ok(Written::Decimal(_))).then(|| text.trim().replace(['−', '–'], "-"))
}

/// Turns text into five bytes: the nearest, or what a ROM's parser makes of it.
pub struct Reader {
    typist: Option<Calculator>,
    /// The first few so far.
    pub misreadings: Vec<Misreading>,
}

impl Reader {
    pub fn new(typed_on: Option<&Image>) -> Self {
        Self { typist: typed_on.map(Calculator::new), misreadings: Vec::new() }
    }

    pub fn reading(&mut self, text: &str) -> Result<Reading> {
        let nearest = || plain(text)?.nearest().map_err(|cause| bad_number(text, cause));
        self.typed(text)?.map_or_else(|| nearest().map(Reading::from), Ok)
    }

    pub fn readings(&mut self, texts: &[String]) -> Result<Vec<Reading>> {
        texts.iter().map(|text| self.reading(text)).collect()
    }

    pub fn number(&mut self, text: &str) -> Result<Number> {
        Ok(self.reading(text)?.rom)
    }

    /// The x of a row of a list.
    pub fn listed(&mut self, row: &Row) -> Result<Reading> {
        let mut native = Ok(Number::ZERO);
        let rom = row.x(|text| Ok(self.reading(text).inspect(|x| native = x.native)?.rom))?;
        Ok(Reading { rom, native })
    }

    /// The five bytes, and the value as it was written.
    pub fn exact(&mut self, text: &str) -> Result<(Reading, Relaxed)> {
        Ok((self.reading(text)?, plain(text)?.value()))
    }

    /// The number before any rounding, unless it is typed.
    pub fn written(&mut self, text: &str) -> Result<Written> {
        self.typed(text)?.map_or_else(|| plain(text), |typed| Ok(Written::Bytes(typed.rom)))
    }

    pub fn remember(&mut self, misreadings: impl IntoIterator<Item = Misreading>) {
        for new in misreadings {
            let is_new = self.misreadings.iter().all(|old| old.text != new.text);
            self.misreadings
                .extend((is_new && self.misreadings.len() < MAX_MISREADINGS).then_some(new));
        }
    }

    /// What both parsers make of `text`, if it is to be typed.
    fn typed(&mut self, text: &str) -> Result<Option<Reading>> {
        let Some(typist) = &mut self.typist else { return Ok(None) };
        let Some(decimal) = as_decimal(text) else { return Ok(None) };
        let (rom, native) = (typist.typed(&decimal), native::typed(&decimal));
        let misreading = (rom != native.into()).then(|| Misreading {
            text: decimal,
            rom_bytes: rom,
            native_bytes: native.into(),
        });
        let cause = match (rom, misreading) {
            (Answer::Number(rom), misreading) => {
                self.remember(misreading);
                return Ok(Some(Reading { rom, native }));
            }
            (Answer::Fault(fault), _) => format!("the image's parser fails: {fault}"),
            (Answer::Report(_), Some(misreading)) => return Err(misreading.into()),
            (Answer::Report(report), None) => {
                format!("the ROM's parser stops with report {report}")
            }
        };
        Err(bad_number(text, cause + "; write it another way, or drop --typed"))
    }
}

fn plain(text: &str) -> Result<Written> {
    text.parse().map_err(|cause| match cause {
        ParseError::Syntax if is_value(&text.replace(',', ".")) => {
            bad_number(text, "write it with a decimal point")
        }
        cause => bad_number(text, cause),
    })
}
