//! The verdict on one function, with the keys that scripts read.

use serde::Serialize;

use crate::Number;
use crate::cli::flags::{Machine, SubjectFlags};
use crate::differential::cause::Cause;
use crate::differential::subject::Reply;
use crate::proof::{self, Claim, Verdict};

#[derive(Serialize)]
pub struct Row {
    #[serde(skip)]
    pub claim: Claim,
    pub function: &'static str,
    pub verdict: &'static str,
    pub rom_sha256: String,
    pub counterexample: Option<Counterexample>,
    /// Why it is undecided.
    pub reason: Option<String>,
    /// An operation inside an undecided function that is shown to differ.
    pub inside: Option<Counterexample>,
}

#[derive(Serialize)]
pub struct Counterexample {
    pub function: &'static str,
    x_bytes: Option<Number>,
    y_bytes: Option<Number>,
    pub rom_bytes: Reply,
    pub native_bytes: Reply,
    kind: Cause,
    /// What the machine has to hold, as `eval --state` takes it. A fresh machine has `None`.
    pub state: Option<String>,
    pub reproduce: String,
}

impl Row {
    pub fn new(claim: Claim, verdict: Verdict, machine: &Machine) -> Self {
        let (verdict, counterexample, reason, inside) = match verdict {
            Verdict::Proved(_) => ("proved", None, None, None),
            Verdict::Differs(found) => ("differs", Some(found), None, None),
            Verdict::Undecided { reason, inside: None } => {
                ("undecided", None, Some(reason.to_string()), None)
            }
            Verdict::Undecided { inside: Some(found), .. } => {
                let (asked, used) = (claim.subject(), found.claim.subject());
                let reason = format!(
                    "{asked} uses an operation that is shown to differ ({used}), but no input to \
                    {asked} itself was found on which that matters"
                );
                ("undecided", None, Some(reason), Some(found))
            }
        };
        let [counterexample, inside] =
            [counterexample, inside].map(|found| Some(Counterexample::new(found?, machine)));
        let (function, rom_sha256) = (claim.subject().name(), machine.image.sha256());
        Self { claim, function, verdict, rom_sha256, counterexample, reason, inside }
    }

    pub fn is_proved(&self) -> bool {
        self.verdict == "proved"
    }
}

impl Counterexample {
    fn new(found: proof::Counterexample, machine: &Machine) -> Self {
        let proof::Counterexample { claim, input, state, rom, expected } = found;
        let (subject, state) = (claim.subject(), (!state.is_fresh()).then(|| state.to_string()));
        let flags = SubjectFlags::flag(&subject) + &machine.flag();
        let state_flag = state.as_ref().map_or(String::new(), |state| format!(" --state {state}"));
        Self {
            function: subject.name(),
            x_bytes: input.x_bytes(),
            y_bytes: input.y_bytes(),
            kind: match state {
                Some(_) => Cause::UsedMachine,
                None => Cause::of(&subject, &input, &expected, &rom),
            },
            rom_bytes: rom,
            native_bytes: expected,
            state,
            reproduce: format!("spectrum-sin eval {input}{flags}{state_flag}"),
        }
    }
}
