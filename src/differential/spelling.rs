//! How the library's values appear in CSV and JSON: as the text they are displayed with.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::differential::inputs::shard::Shard;
use crate::number::parse;
use crate::rom::{Answer, Fault};
use crate::{Function, Number, Report};

/// Reads what an [`Answer`] is displayed as, in any letter case.
///
/// Bytes need not be well formed: making such bytes is a port's mistake, and not its file's.
pub fn answer(text: &str) -> Option<Answer> {
    let text = text.trim().to_lowercase();
    if let Some(code) = text.strip_prefix("error:") {
        return Report::from_code(code.trim().parse().ok()?).map(Answer::Report);
    } else if text.starts_with("fault:") {
        let faults = [Fault::Hang, Fault::Halt, Fault::Stack, Fault::StrayReport];
        return faults.into_iter().map(Answer::Fault).find(|fault| fault.to_string() == text);
    }
    let bytes = parse::bytes(&text)?.ok()?;
    Some(Number::from_bytes(bytes).map_or(Answer::Fault(Fault::Malformed(bytes)), Answer::Number))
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

serialize_as_displayed!(Number, Answer, Shard);

impl Serialize for Function {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

deserialize_with!(
    Number: str::parse::<Number>,
    Answer: |text| answer(text).ok_or("not five bytes, a report or a fault"),
    Shard: str::parse::<Shard>,
    Function: |name| Function::from_name(name).ok_or("no such function")
);
