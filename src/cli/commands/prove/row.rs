//! The verdict on one function, with the keys that scripts read.

use serde::Serialize;

use super::Asked;
use super::explanation::Explanation;
use crate::Number;
use crate::cli::flags::{Against, SubjectFlags};
use crate::differential::cause::Cause;
use crate::differential::subject::Reply;
use crate::proof::{self, Claim, Method, Quirks, Verdict};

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
    /// Whether it is proved only because both images run the same instructions, which may not end.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub same_code: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub against_sha256: Option<String>,
    /// The quirks that were left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub except: Option<String>,
}

#[derive(Serialize)]
pub struct Counterexample {
    pub function: &'static str,
    pub x_bytes: Option<Number>,
    pub y_bytes: Option<Number>,
    pub rom_bytes: Reply,
    /// Only one of these two is given, according to what the reference is.
    native_bytes: Option<Reply>,
    #[serde(skip_serializing_if = "Option::is_none")]
    against_bytes: Option<Reply>,
    #[serde(skip)]
    pub expected: Reply,
    pub kind: Cause,
    /// What the machine has to hold, as `eval --state` takes it. A fresh machine has `None`.
    pub state: Option<String>,
    pub reproduce: String,
    /// The value of `--except` that would leave this input out too, if a quirk is to blame.
    pub try_except: Option<String>,
    #[serde(flatten)]
    pub explanation: Explanation,
}

impl Row {
    pub fn new(claim: Claim, verdict: Verdict, asked: &Asked) -> Self {
        let same_code = matches!(&verdict, Verdict::Proved(it) if it.method() == Method::Sameness);
        let (verdict, counterexample, reason, inside) = match verdict {
            Verdict::Proved(_) => ("proved", None, None, None),
            Verdict::Differs(found) => ("differs", Some(found), None, None),
            Verdict::Undecided { reason, inside: None } => {
                ("undecided", None, Some(reason.to_string()), None)
            }
            Verdict::Undecided { inside: Some(found), .. } => {
                let (whole, used) = (claim.subject(), found.claim.subject());
                let reason = format!(
                    "{whole} uses an operation that is shown to differ ({used}), but no input to \
                    {whole} itself was found on which that matters"
                );
                ("undecided", None, Some(reason), Some(found))
            }
        };
        let [counterexample, inside] =
            [counterexample, inside].map(|found| Some(Counterexample::new(found?, asked)));
        Self {
            claim,
            function: claim.subject().name(),
            verdict,
            rom_sha256: asked.machine.image.sha256(),
            counterexample,
            reason,
            inside,
            same_code,
            against_sha256: asked.against.as_ref().map(|against| against.image.sha256()),
            except: (!asked.except.is_empty()).then(|| asked.except.to_string()),
        }
    }

    pub fn is_proved(&self) -> bool {
        self.verdict == "proved"
    }
}

impl Counterexample {
    fn new(found: proof::Counterexample, asked: &Asked) -> Self {
        let explanation = Explanation::of(&found, asked);
        let proof::Counterexample { claim, input, state, rom, expected, quirk } = found;
        let (subject, state) = (claim.subject(), (!state.is_fresh()).then(|| state.to_string()));
        let flags = SubjectFlags::flag(&subject) + &asked.machine.flag();
        let flags = flags + &asked.against.as_ref().map(Against::flag).unwrap_or_default();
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
            native_bytes: asked.against.is_none().then(|| expected.clone()),
            against_bytes: asked.against.is_some().then(|| expected.clone()),
            expected,
            state,
            reproduce: format!("spectrum-sin eval {input}{flags}{state_flag}"),
            try_except: quirk
                .map(|it| Quirks::from_iter(asked.except.iter().chain([it])).to_string()),
            explanation,
        }
    }
}
