//! How the library's values appear in CSV and JSON: as the text they are displayed with.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::differential::inputs::shard::Shard;
use crate::rom::Answer;
use crate::{Function, Number};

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
    Shard: str::parse::<Shard>,
    Function: |name| Function::from_name(name).ok_or("no such function")
);
