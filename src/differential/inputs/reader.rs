//! Numbers as users give them.

use anyhow::{Result, bail, ensure};
use dashu_ratio::Relaxed;
use serde::{Deserialize, Serialize};

use super::plan::single;
use crate::differential::subject::{Input, Subject};
use crate::lists::bad_number;
use crate::lists::{Operand, Row};
use crate::native::expression::Expression;
use crate::number::bytes;
use crate::number::parse::{MAX_LENGTH, Written, is_value};
use crate::rom::{Answer, Calculator, Image, Routine};
use crate::words::quoted;
use crate::{Number, ParseError, Report, native};

/// How many misreadings are kept.
const MAX_MISREADINGS: usize = 20;

/// An input as each side has it. They differ only if an image's parser is not the model's.
#[derive(Clone, Copy)]
pub struct Reading<T = Number> {
    pub rom: T,
    pub native: Result<T, Report>,
}

impl<T: PartialEq> Reading<T> {
    pub fn agrees(&self) -> bool {
        self.native.as_ref() == Ok(&self.rom)
    }
}

impl<T: Clone> From<T> for Reading<T> {
    fn from(input: T) -> Self {
        Self { rom: input.clone(), native: Ok(input) }
    }
}

impl Reading {
    /// As the input of `subject`, with a second operand if that takes one.
    pub fn input(self, subject: &Subject, y: Option<Self>) -> Reading<Input> {
        let Some(y) = y else {
            let input = |x| single(subject, x);
            return Reading { rom: input(self.rom), native: self.native.map(input) };
        };
        let native = self.native.and_then(|x| Ok(Input::Pair([x, y.native?])));
        Reading { rom: Input::Pair([self.rom, y.rom]), native }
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
        if let (None, Ok(number)) = (&self.typist, text.parse::<Number>()) {
            return Ok(number.into());
        }
        let nearest = || {
            plain(text)?.nearest().map_err(|cause| match bytes::doubt(text) {
                Some(doubt) => bad_number(text, format!("{cause}, {doubt}")),
                None => bad_number(text, cause),
            })
        };
        self.typed(text)?.map_or_else(|| nearest().map(Reading::from), Ok)
    }

    /// The inputs of `subject`. An operator takes two of `texts` for each.
    pub fn inputs(&mut self, subject: &Subject, texts: &[String]) -> Result<Vec<Reading<Input>>> {
        let groups = texts.chunks(1 + usize::from(subject.takes_pairs()));
        let input = |texts: &[String]| match (subject, texts) {
            (Subject::Typed, _) => decimal_input(&texts[0]),
            (Subject::Operator(operator), [x]) => {
                bail!(
                    "{} has no second operand; give {} two numbers for each result",
                    quoted(x),
                    operator.name()
                )
            }
            _ => {
                let x = self.reading(&texts[0])?;
                Ok(x.input(subject, texts.get(1).map(|y| self.reading(y)).transpose()?))
            }
        };
        groups.map(input).collect()
    }

    pub fn number(&mut self, text: &str) -> Result<Number> {
        Ok(self.reading(text)?.rom)
    }

    /// The input in a row of a list.
    pub fn listed(&mut self, subject: &Subject, row: &Row) -> Result<Reading<Input>> {
        if *subject == Subject::Typed {
            return decimal_input(row.x.decimal()?);
        }
        let mut read = |operand: &Operand| {
            let reading = self.reading(operand.text()?)?;
            operand.check(reading.rom).map(|()| reading)
        };
        let x = read(&row.x)?;
        ensure!(
            subject.takes_pairs() || row.y.is_empty(),
            "{} takes no y; leave that cell empty",
            subject.name()
        );
        Ok(x.input(subject, subject.takes_pairs().then(|| read(&row.y)).transpose()?))
    }

    /// The five bytes, and the value as it was written.
    pub fn exact(&mut self, text: &str) -> Result<(Reading, Relaxed)> {
        let reading = self.reading(text)?;
        Ok((reading, plain(text).unwrap_or(Written::Bytes(reading.rom)).value()))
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

    /// What both sides make of `text`, if it is to be typed.
    fn typed(&mut self, text: &str) -> Result<Option<Reading>> {
        let Some(typist) = &mut self.typist else { return Ok(None) };
        let (rom, native) = match (as_decimal(text), as_expression(text)?) {
            (Some(decimal), _) => (typist.typed(&decimal), native::typed(&decimal)),
            (_, Some(expression)) => {
                let routine = Routine::expression(expression.text());
                (typist.call(&routine, Number::ZERO), expression.evaluate(Number::ZERO))
            }
            _ => return Ok(None),
        };
        let misreading = (rom != native.into()).then(|| Misreading {
            text: text.trim().into(),
            rom_bytes: rom,
            native_bytes: native.into(),
        });
        if rom.number().is_none()
            && let Some(failure) = as_decimal(text).and_then(|_| typist.parser_failure())
        {
            bail!("cannot type {}: {failure}; drop --typed", quoted(text));
        }
        let cause = match (rom, misreading) {
            (Answer::Number(rom), misreading) => {
                self.remember(misreading);
                return Ok(Some(Reading { rom, native }));
            }
            (Answer::Fault(fault), _) => format!("the image's parser fails: {fault}"),
            (Answer::Report(_), Some(misreading)) => return Err(misreading.into()),
            (Answer::Report(report), None) => {
                format!("the Spectrum stops with report {report}")
            }
        };
        Err(bad_number(text, cause + "; write it another way, or drop --typed"))
    }
}

/// An angle or any other constant, as BASIC has it. `3pi/2` is taken for `3*PI/2`.
fn as_expression(text: &str) -> Result<Option<Expression>> {
    let mut basic = text.trim().to_lowercase().replace('π', "pi");
    match (text.parse(), basic.strip_suffix("deg").or_else(|| basic.strip_suffix('°'))) {
        (Ok(Written::HalfTurns(_)), Some(degrees)) => {
            let cure = format!("write {}*PI/180, or drop --typed", degrees.trim());
            return Err(bad_number(text, format!("BASIC has no degrees to type; {cure}")));
        }
        (Ok(Written::HalfTurns(_)), None) => {
            let factor = basic.split("pi").next().unwrap_or_default().trim_end();
            if factor.ends_with(|c: char| c == '.' || c.is_ascii_digit()) {
                basic = basic.replace("pi", "*pi");
            }
        }
        (Err(ParseError::Syntax | ParseError::ZeroDivisor), _) => {}
        _ => return Ok(None),
    }
    Ok(Expression::parse(&basic).ok().filter(|expression| expression.variable().is_none()))
}

/// The text of a decimal of any size, for the parser.
fn decimal_input(text: &str) -> Result<Reading<Input>> {
    ensure!(text.len() <= MAX_LENGTH, bad_number(text, ParseError::TooLong));
    let decimal = text.trim().replace(['−', '–'], "-");
    let is_whole = native::typed(&decimal) != Err(Report::NONSENSE_IN_BASIC);
    ensure!(
        is_whole && decimal.replace(' ', "").parse::<f64>().is_ok(),
        bad_number(
            text,
            "the parser takes a decimal, such as .5 or 1E39; print takes an expression"
        )
    );
    Ok(Input::Text(decimal.into()).into())
}

fn plain(text: &str) -> Result<Written> {
    text.parse().map_err(|cause| match cause {
        ParseError::Syntax if is_value(&text.replace(',', ".")) => {
            bad_number(text, "write it with a decimal point")
        }
        cause => bad_number(text, cause),
    })
}
