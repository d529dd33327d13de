//! How the library's values appear in CSV and JSON. Most are the text that they are displayed as.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::subject::{Input, Reply, Subject};
use crate::differential::inputs::shard::Shard;
use crate::native::expression::Expression;
use crate::number::bytes;
use crate::rom::{Answer, Fault};
use crate::{Number, Report};

/// Reads what an [`Answer`] is displayed as, in any letter case.
///
/// Bytes need not be well formed: making such bytes is a port's mistake, and not its file's.
pub fn answer(text: &str) -> Option<Answer> {
    let text = text.trim().to_lowercase();
    if let Some(code) = text.strip_prefix("error:") {
        return Report::from_code(code.trim().parse().ok()?).map(Answer::Report);
    } else if text.starts_with("fault:") {
        let faults = [
            Fault::Hang,
            Fault::Halt,
            Fault::Stack,
            Fault::StrayReport,
            Fault::Silent,
            Fault::Hardware,
            Fault::Below,
        ];
        return faults.into_iter().map(Answer::Fault).find(|fault| fault.to_string() == text);
    }
    bytes::read(&text)?.ok().map(Answer::of)
}

macro_rules! serialize_as_displayed {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    )*};
}

macro_rules! deserialize_with {
    ($($type:ty: $parse:expr),*) => {$(
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = String::deserialize(deserializer)?;
                $parse(&text).map_err(|cause| Error::custom(format!("{text:?}: {cause}")))
            }
        }
    )*};
}

serialize_as_displayed!(Number, Answer, Reply, Shard);

deserialize_with!(
    Number: str::parse::<Number>,
    Shard: str::parse::<Shard>,
    Answer: |text| answer(text).ok_or("not five bytes, a report or a fault"),
    Reply: |text: &str| Ok::<_, &str>(answer(text).map_or(Reply::Printed(text.into()), Reply::Answer))
);

/// The columns `x`, `rom` and `native`, which hold text only for the parser and for PRINT.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cell {
    Number(f64),
    Text(Box<str>),
}

impl From<&Input> for Cell {
    fn from(input: &Input) -> Self {
        match input {
            Input::Text(text) => Self::Text(text.clone()),
            _ => Self::Number(input.x().unwrap_or_default()),
        }
    }
}

impl Cell {
    pub fn of(reply: &Reply) -> Option<Self> {
        match reply {
            Reply::Printed(text) => Some(Self::Text(text.clone())),
            Reply::Answer(_) => reply.value().map(Self::Number),
        }
    }
}

/// The keys of an [`Input`].
#[derive(Serialize, Deserialize)]
pub struct InputKeys {
    x: Cell,
    x_bytes: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y_bytes: Option<Number>,
}

impl From<Input> for InputKeys {
    fn from(input: Input) -> Self {
        let y_bytes = input.y_bytes();
        Self {
            x: (&input).into(),
            x_bytes: input.x_bytes(),
            y: y_bytes.map(Number::to_f64),
            y_bytes,
        }
    }
}

impl TryFrom<InputKeys> for Input {
    type Error = &'static str;

    fn try_from(keys: InputKeys) -> Result<Self, Self::Error> {
        match (keys.x, keys.x_bytes, keys.y_bytes) {
            (Cell::Text(text), _, None) => Ok(Self::Text(text)),
            (_, Some(x), None) => Ok(Self::Number(x)),
            (_, Some(x), Some(y)) => Ok(Self::Pair([x, y])),
            (_, None, _) => Err("an example has no x_bytes"),
        }
    }
}

/// The keys of a [`Subject`].
#[derive(Serialize, Deserialize)]
pub struct SubjectKeys {
    function: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    expression: Option<String>,
}

impl From<Subject> for SubjectKeys {
    fn from(subject: Subject) -> Self {
        let expression = match &subject {
            Subject::Expression(expression) => Some(expression.text().into()),
            _ => None,
        };
        Self { function: subject.name().into(), expression }
    }
}

impl TryFrom<SubjectKeys> for Subject {
    type Error = String;

    fn try_from(SubjectKeys { function, expression }: SubjectKeys) -> Result<Self, String> {
        match expression.as_deref().map(Expression::parse) {
            Some(parsed) => Ok(Self::Expression(
                parsed.map_err(|cause| format!("its expression: {cause}"))?.into(),
            )),
            None => Self::from_name(&function).ok_or(format!("{function:?}: no such function")),
        }
    }
}
