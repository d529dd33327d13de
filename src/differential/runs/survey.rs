//! The error on every value in a range: the model's, or an image's.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::gauge::Gauge;
use crate::differential::histogram::Histogram;
use crate::differential::inputs::consecutive::{Consecutive, LENGTH};
use crate::differential::runner::{Disagreement, Runner};
use crate::differential::stretch::{self, Stretch};
use crate::differential::subject::{Input, Reply};
use crate::differential::tally::{Tally, add_up};
use crate::explain::span::Span;
use crate::native::batch::{Batch, Block};
use crate::rom::{Answer, Calculator, Routine};
use crate::{Function, Isa, Number, native};

/// What a survey found.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Errors {
    pub count: u64,
    #[serde(flatten)]
    pub worst: Worst,
    /// How many results are within half an ulp, and that as a share of those measured.
    pub correctly_rounded: u64,
    pub correctly_rounded_share: Option<f64>,
    /// How many results have a magnitude above 1.
    pub above_one: u64,
    /// How many inputs stop with an error report.
    pub reports: u64,
    /// How many results have no error in ulp, the true value being undefined, zero or past 1e308.
    pub unmeasured: u64,
    pub histogram: Histogram,
    /// How many inputs the image fails on, as by hanging.
    #[serde(default)]
    pub faults: u64,
    /// How many inputs the lockstep core handed to iz80.
    #[serde(default)]
    pub fallbacks: u64,
    /// The findings along the range. A summary may have been saved without them.
    #[serde(default)]
    pub stretches: Vec<Stretch>,
}

/// The largest error, at the lowest input that has it. All `None` if nothing was measured.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Worst {
    pub max_error_ulp: Option<f64>,
    pub max_error_at: Option<Number>,
    /// The result there, from the model and from the ROM.
    pub native_bytes: Option<Answer>,
    pub rom_bytes: Option<Answer>,
}

impl Worst {
    pub fn keep_worse(&mut self, other: Self) {
        let badness = |worst: &Self| (worst.max_error_ulp, worst.max_error_at.map(|x| -x.to_f64()));
        if badness(&other) > badness(self) {
            *self = other;
        }
    }

    /// Fills in both sides' results.
    pub fn confirm(&mut self, function: Function, rom: &mut Calculator) {
        let Some(x) = self.max_error_at else { return };
        self.native_bytes = Some(native::call(function, x).into());
        self.rom_bytes = Some(rom.call(&Routine::function(function), x));
    }
}

impl Errors {
    /// Surveys the model on these `indices` of `span`.
    pub fn of_model(function: Function, span: Span, indices: Range<u64>, isa: Isa) -> Self {
        let (mut found, mut batch) = (Self::default(), Batch::new(function, isa));
        for (stretch, indices) in stretch::cut(span, indices) {
            let (mut gauge, results) = (Gauge::new(function), &mut Block::default());
            isa.run(
                #[inline(always)]
                || {
                    for block in Consecutive::cover(span, indices) {
                        gauge.found.reports += model(&mut batch, &block, results);
                        gauge.measure(&block, &results.0);
                    }
                },
            );
            found.absorb(gauge.findings(stretch));
        }
        found
    }

    /// The same for the image that `runner` runs.
    pub fn of_rom(
        function: Function,
        span: Span,
        indices: Range<u64>,
        runner: &mut Runner,
    ) -> Result<Self, Disagreement> {
        let blocks = Consecutive::cover(span, indices.clone());
        let inputs = Vec::from_iter(blocks.flat_map(|block| Vec::from_iter(block.numbers())));
        let answers = runner.answers(&inputs);
        let (mut found, mut remaining, mut results) =
            (Self::default(), answers.iter(), [0.0; LENGTH]);
        for (stretch, indices) in stretch::cut(span, indices) {
            let mut gauge = Gauge::new(function);
            for block in Consecutive::cover(span, indices) {
                for (result, answer) in results[block.places.clone()].iter_mut().zip(&mut remaining)
                {
                    *result = answer.number().map_or(f64::NAN, Number::to_f64);
                    gauge.found.reports += u64::from(matches!(answer, Answer::Report(_)));
                    gauge.found.faults += u64::from(matches!(answer, Answer::Fault(_)));
                }
                gauge.measure(&block, &results);
            }
            found.absorb(gauge.findings(stretch));
        }
        if let Some(worst) = inputs.iter().position(|&x| Some(x) == found.worst.max_error_at) {
            runner.confirm(&Input::Number(inputs[worst]), &mut Reply::Answer(answers[worst]));
        }
        found.fallbacks = runner.take_audit().fallbacks_if_agreed()?;
        Ok(found)
    }
}

/// The model's results along `block`, with NaN for a report. Returns how many reports.
#[inline(always)]
fn model(batch: &mut Batch, block: &Consecutive, results: &mut Block) -> u64 {
    block.values(&mut results.0);
    let mut reports = 0;
    if batch.try_kernel(results) {
        let places = results.nans(block.places.clone());
        batch.finish(
            places,
            |place| block.number(place),
            |place, outcome| match outcome {
                Ok(result) => results.0[place] = result.to_f64(),
                Err(_) => reports += 1,
            },
        );
    }
    reports
}

impl Tally for Errors {
    fn count(&self) -> u64 {
        self.count
    }

    fn absorb(&mut self, next: Self) {
        add_up([
            (&mut self.count, next.count),
            (&mut self.above_one, next.above_one),
            (&mut self.reports, next.reports),
            (&mut self.unmeasured, next.unmeasured),
            (&mut self.faults, next.faults),
            (&mut self.fallbacks, next.fallbacks),
        ]);
        self.worst.keep_worse(next.worst);
        next.stretches.into_iter().for_each(|next| stretch::extend(&mut self.stretches, next));
        if self.stretches.iter().map(|stretch| stretch.count).fold(0, u64::saturating_add)
            != self.count
        {
            self.stretches.clear();
        }
        self.histogram.absorb(&next.histogram);
        self.correctly_rounded = self.histogram.under_half();
        self.correctly_rounded_share = self.histogram.share_under_half();
    }

    fn all_agree(&self) -> bool {
        self.worst.native_bytes == self.worst.rom_bytes && self.faults == 0
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, PI};

    use super::*;
    use crate::explain::exact::{error_ulp, exact};

    #[test]
    fn every_path_counts_as_a_plain_loop_does() {
        let centres = [0.0, 0.51, -FRAC_PI_2, PI, -411_771.69, 1.0, 88.029_69, -745.0, 1e12];
        for (&function, centre) in
            Function::ALL.iter().flat_map(|f| centres.map(|centre| (f, centre)))
        {
            let span = Span::around(Number::from_f64(centre).unwrap(), 400);
            let results = || {
                span.values().filter_map(|x| Some((x, native::call(function, x).ok()?.to_f64())))
            };
            let errors: Vec<_> = results()
                .filter_map(|(x, y)| Some((error_ulp(y, exact(function, x)?)?.abs(), x)))
                .collect();
            let worst = errors.iter().map(|error| error.0).reduce(f64::max);
            for isa in Isa::available() {
                let mut found = Errors::default();
                found.absorb(Errors::of_model(function, span, 0..span.count(), isa));
                let case = format!("{function} {centre} {isa}");
                assert_eq!(found.count - found.reports, results().count() as u64, "{case}");
                assert_eq!(found.histogram.total(), errors.len() as u64, "{case}");
                assert_eq!(
                    found.above_one,
                    results().filter(|(_, y)| y.abs() > 1.0).count() as u64,
                    "{case}"
                );
                assert_eq!(
                    found.correctly_rounded,
                    errors.iter().filter(|e| e.0 < 0.5).count() as u64,
                    "{case}"
                );
                let there = errors.iter().find(|error| Some(error.1) == found.worst.max_error_at);
                for error in [found.worst.max_error_ulp, there.map(|error| error.0)] {
                    assert!((error.unwrap_or(-1.0) - worst.unwrap_or(-1.0)).abs() < 1e-5, "{case}");
                }
            }
        }
    }
}
