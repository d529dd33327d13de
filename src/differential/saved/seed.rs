//! A seed that survives tools which hold every JSON number in an `f64`, as jq and JavaScript do.

use serde::{Deserialize, Serialize};

/// From here up, two whole numbers can be one `f64`.
const FRAGILE: u64 = 1 << 53;

/// `None` for a run with no random inputs.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(into = "Keys", try_from = "Keys")]
pub struct Seed(pub Option<u64>);

#[derive(Serialize, Deserialize)]
struct Keys {
    seed: Option<serde_json::Number>,
    /// The digits of a fragile seed.
    seed_text: Option<String>,
}

impl From<Seed> for Keys {
    fn from(Seed(seed): Seed) -> Self {
        let seed_text = seed.filter(|&seed| seed >= FRAGILE).map(|seed| seed.to_string());
        Self { seed: seed.map(Into::into), seed_text }
    }
}

impl TryFrom<Keys> for Seed {
    type Error = &'static str;

    fn try_from(Keys { seed, seed_text }: Keys) -> Result<Self, Self::Error> {
        let Some(number) = seed else { return Ok(Self(None)) };
        let seed = match seed_text {
            Some(text) => (text.parse().ok())
                .filter(|&seed: &u64| number.as_f64() == Some(seed as f64))
                .ok_or("its seed is not its seed_text")?,
            None => number.as_u64().ok_or("its seed is not a whole number below 2^64")?,
        };
        Ok(Self(Some(seed)))
    }
}
