//! What a run of `all` does not cover, so that its pass is not taken for more than it is.

use crate::differential::runs::findings::Findings;
use crate::differential::saved::Summary;
use crate::differential::subject::Subject;

/// What the ROM can do that no `--fn` names.
const NO_SUBJECT: &str = "operations on strings (joining, comparing, AND, STR$, CHR$, CODE, LEN, \
    VAL and VAL$), RND, PEEK, IN, USR, INKEY$, or the rest of the ROM";

/// A sentence that names what a run has left out.
pub struct Omissions {
    pub sentence: String,
    /// Whether the run passed. After a failure, the text format has more urgent things to say.
    pub is_pass: bool,
}

impl Omissions {
    /// What a run leaves out if it takes the subjects in `covered`.
    pub fn new(covered: &[Subject], is_pass: bool) -> Self {
        let others = Subject::ALL.into_iter().filter(|subject| !covered.contains(subject));
        let sentence = match &Vec::from_iter(others.map(|subject| subject.name()))[..] {
            [] => format!("This run does not cover {NO_SUBJECT}."),
            [only] => format!("This run does not cover {only}. Nor does it cover {NO_SUBJECT}."),
            [most @ .., last] => format!(
                "This run does not cover {} or {last}. Nor does it cover {NO_SUBJECT}.",
                most.join(", ")
            ),
        };
        Self { sentence, is_pass }
    }

    /// What is left out, if the run is so wide that a reader might take it for everything. That is
    /// any run which covers [`Subject::RELEASED`].
    pub fn of_all(covered: &[Subject], is_pass: bool) -> Option<Self> {
        let is_all = Subject::RELEASED.iter().all(|subject| covered.contains(subject));
        is_all.then(|| Self::new(covered, is_pass))
    }

    /// [`Self::of_all`] for the summaries of `verify`, or of its shards merged.
    pub fn of_run(summaries: &[Summary<Findings>]) -> Option<Self> {
        let covered = Vec::from_iter(summaries.iter().map(|summary| summary.run.subject.clone()));
        Self::of_all(&covered, summaries.iter().all(Summary::all_agree))
    }
}
