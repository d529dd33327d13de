//! One image against another, with the true value as the judge. The model has no part in it.

use std::cmp::Ordering;
use std::ops::Range;

use serde::Serialize;

use crate::Number;
use crate::differential::entry::Entry;
use crate::differential::inputs::plan::Plan;
use crate::differential::inputs::window::Window;
use crate::differential::runner::{Disagreement, Rerun, Runner};
use crate::differential::subject::{Input, Reply, Subject};
use crate::differential::tally::{Tally, add_up};
use crate::differential::used::Used;
use crate::explain::exact::{error_ulp, remainder};
use crate::rom::{Answer, Calculator, Image};

/// Into how many columns the errors are gathered, across the window.
pub const COLUMNS: usize = 48;
/// On how many inputs a subject is timed.
const TIMED: u32 = 128;

/// Of the old image and of the new.
pub type Both<T> = [T; 2];

#[derive(Default)]
pub struct Changes {
    pub checked: u64,
    /// How many of those checked were run on a used machine as well as on a fresh one.
    pub on_used_machines: u64,
    pub differ: u64,
    pub better: u64,
    pub worse: u64,
    pub fallbacks: u64,
    /// One of each effect: if it can be, inside the window, and then the first of the shortest.
    pub examples: Vec<Example>,
    pub bands: Both<Band>,
}

/// The lowest and the highest error in ulp, in each column that has any.
pub struct Band(pub [Option<[f64; 2]>; COLUMNS]);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Effect {
    Worse,
    Better,
    /// Other bytes, as far from the true value.
    Neither,
}

#[derive(Clone, Serialize)]
pub struct Example {
    pub effect: Effect,
    #[serde(flatten)]
    pub input: Input,
    pub old_bytes: Reply,
    pub new_bytes: Reply,
    /// The used machine that it takes to show the difference, if a fresh one does not.
    pub state: Option<Used>,
    exact: Option<f64>,
    old_error_ulp: Option<f64>,
    new_error_ulp: Option<f64>,
    #[serde(skip)]
    is_inside: bool,
}

impl Changes {
    /// Runs both images on these `indices` of `plan`, and some of them on used machines too.
    pub fn of(
        plan: &Plan,
        window: Window,
        indices: Range<u64>,
        runners: &mut Both<Runner>,
    ) -> Result<Self, Disagreement> {
        let (subject, inputs) = (&plan.subject, plan.inputs(indices.clone()));
        let mut found = Self { checked: inputs.len() as u64, ..Self::default() };
        let [mut old, mut new] = runners.each_mut().map(|runner| runner.run(&inputs));

        // Where only a used machine tells the images apart, its replies stand for the input.
        let mut states = vec![None; inputs.len()];
        let [old_used, new_used] =
            runners.each_mut().map(|it| it.rerun(indices.clone(), |place| inputs[place].clone()));
        found.on_used_machines = old_used.len() as u64;
        for (Rerun { place, machine, reply }, other) in old_used.into_iter().zip(new_used) {
            if old[place] == new[place] && reply != other.reply {
                (old[place], new[place], states[place]) = (reply, other.reply, Some(machine));
            }
        }

        for (((input, old), new), state) in inputs.iter().zip(old).zip(new).zip(states) {
            let place = window.place(input);
            if old == new && place.is_none() {
                continue;
            }
            let (exact, replies) = (subject.exact(input), [old, new]);
            let measured = exact.filter(|_| !subject.is_logical());
            let errors = replies.each_ref().map(|reply| error_ulp(reply.value()?, measured?));
            for (band, error) in found.bands.iter_mut().zip(errors) {
                if let (Some(place), Some(error)) = (place, error) {
                    band.widen(((place * COLUMNS as f64) as usize).min(COLUMNS - 1), [error; 2]);
                }
            }
            if replies[0] != replies[1] {
                let effect = effect(subject, input, exact, &replies);
                found.differ += 1;
                found.better += u64::from(effect == Effect::Better);
                found.worse += u64::from(effect == Effect::Worse);
                let ([old_bytes, new_bytes], [old_error_ulp, new_error_ulp]) = (replies, errors);
                let (input, is_inside) = (input.clone(), place.is_some());
                found.keep(Example {
                    effect,
                    input,
                    old_bytes,
                    new_bytes,
                    state,
                    exact,
                    old_error_ulp,
                    new_error_ulp,
                    is_inside,
                });
            }
        }
        for Example { input, old_bytes, new_bytes, state, .. } in &mut found.examples {
            for (runner, reply) in runners.iter_mut().zip([old_bytes, new_bytes]) {
                match *state {
                    Some(machine) => runner.confirm_on(machine, input, reply),
                    None => runner.confirm(input, reply),
                }
            }
        }
        for runner in runners {
            found.fallbacks += runner.take_audit().fallbacks_if_agreed()?;
        }
        Ok(found)
    }

    fn keep(&mut self, example: Example) {
        match self.examples.binary_search_by_key(&example.effect, |kept| kept.effect) {
            Ok(at) if example.oddness() < self.examples[at].oddness() => {
                self.examples[at] = example
            }
            Ok(_) => {}
            Err(at) => self.examples.insert(at, example),
        }
    }
}

impl Example {
    fn oddness(&self) -> (bool, usize) {
        (!self.is_inside, if let Input::Text(text) = &self.input { text.len() } else { 0 })
    }
}

/// A report is the right answer where there is no true value or it is too big, and the furthest
/// from right anywhere else. Only a fault is worse.
pub fn effect(
    subject: &Subject,
    input: &Input,
    exact: Option<f64>,
    replies: &Both<Reply>,
) -> Effect {
    let lost = match (subject, input) {
        (Subject::Operator(operator), Input::Pair([a, b])) => {
            remainder(*operator, a.to_f64(), b.to_f64())
        }
        _ => 0.0,
    };
    let exact = exact.filter(|exact| exact.abs() <= Number::MAX.to_f64());
    let [old, new] = replies.each_ref().map(|reply| match (reply.answer(), reply.value(), exact) {
        (Some(Answer::Fault(_)), ..) => f64::INFINITY,
        (Some(Answer::Report(_)), _, None) => 0.0,
        (_, Some(value), Some(exact)) => (value - exact - lost).abs(),
        _ => f64::MAX,
    });
    match new.total_cmp(&old) {
        Ordering::Less => Effect::Better,
        Ordering::Equal => Effect::Neither,
        Ordering::Greater => Effect::Worse,
    }
}

/// The mean T-states across the `window`, on the inputs that give a value.
pub fn mean_tstates(image: &Image, subject: &Subject, window: Window) -> Option<f64> {
    const MOST_FAULTS: u32 = 4;
    let (mut calculator, entry) = (Calculator::new(image), Entry::from(subject));
    let (mut total, mut count, mut faults) = (0, 0, 0);
    for input in window.grid(subject, TIMED) {
        match entry.on_iz80(&mut calculator, &input) {
            // Each may have used up a whole budget.
            Reply::Answer(Answer::Fault(_)) if faults == MOST_FAULTS => return None,
            Reply::Answer(Answer::Fault(_)) => faults += 1,
            Reply::Answer(Answer::Report(_)) => {}
            _ => (total, count) = (total + calculator.tstates(), count + 1),
        }
    }
    (count > 0).then(|| total as f64 / f64::from(count))
}

impl Default for Band {
    fn default() -> Self {
        Self([None; COLUMNS])
    }
}

impl Band {
    /// The size of the largest error.
    pub fn worst(&self) -> Option<f64> {
        self.0.iter().flatten().flatten().map(|error| error.abs()).reduce(f64::max)
    }

    fn widen(&mut self, column: usize, [low, high]: [f64; 2]) {
        let [least, most] = self.0[column].unwrap_or([low, high]);
        self.0[column] = Some([least.min(low), most.max(high)]);
    }
}

impl Tally for Changes {
    fn count(&self) -> u64 {
        self.checked
    }

    fn absorb(&mut self, next: Self) {
        add_up([
            (&mut self.checked, next.checked),
            (&mut self.on_used_machines, next.on_used_machines),
            (&mut self.differ, next.differ),
            (&mut self.better, next.better),
            (&mut self.worse, next.worse),
            (&mut self.fallbacks, next.fallbacks),
        ]);
        next.examples.into_iter().for_each(|example| self.keep(example));
        for (band, Band(columns)) in self.bands.iter_mut().zip(next.bands) {
            for (column, bounds) in columns.into_iter().enumerate() {
                bounds.into_iter().for_each(|bounds| band.widen(column, bounds));
            }
        }
    }

    fn all_agree(&self) -> bool {
        self.differ == 0
    }
}
