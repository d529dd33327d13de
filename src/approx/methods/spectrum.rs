//! Sines in the Spectrum's arithmetic: its own, and any formula in its place.

use crate::approx::{Angle, Formula, Machine, Refusal, Sample, Wave};
use crate::differential::entry::Entry;
use crate::differential::runner::{CoreName, Disagreement, RomSide, Runner};
use crate::native::{self, quarter_turns};
use crate::rom::{Answer, Image, Routine};
use crate::{Function, Number};

/// SIN and COS as an image runs them.
///
/// To search the published image, the model stands in for it. It gives the same bits,
/// which `verify` shows, and so many more samples fit in the time.
pub struct Rom {
    image: Image,
    /// For each [`Wave`], once it has been asked for.
    runners: [Option<Runner>; 2],
}

impl Rom {
    pub fn new(image: &Image) -> Self {
        Self { image: image.clone(), runners: [None, None] }
    }
}

impl Machine for Rom {
    fn run(&mut self, wave: Wave, angles: &[Angle]) -> Vec<Sample> {
        let function = if wave == Wave::Sin { Function::Sin } else { Function::Cos };
        let core = CoreName::best_for(angles.len() as u64);
        on_five_bytes(wave, angles, |inputs| {
            if core == CoreName::Lockstep && self.image.is_published() {
                return native::batch::call(function, inputs)
                    .into_iter()
                    .map(Answer::from)
                    .collect();
            }
            let side = || RomSide {
                image: self.image.clone(),
                entry: Entry::Calculator(Routine::function(function)),
                core,
            };
            self.runners[wave as usize].get_or_insert_with(|| side().runner()).answers(inputs)
        })
    }

    fn fallbacks(&mut self) -> Result<u64, Disagreement> {
        let runners = self.runners.iter_mut().flatten();
        runners.map(|runner| runner.take_audit().fallbacks_if_agreed()).sum()
    }

    fn speed(&self) -> u64 {
        if self.image.is_published() { 10 } else { 1 }
    }
}

/// A formula behind the ROM's argument reduction.
pub struct Ported(pub Box<dyn Formula>);

impl Machine for Ported {
    fn run(&mut self, wave: Wave, angles: &[Angle]) -> Vec<Sample> {
        let outcome = |x| {
            let angle = quarter_turns(x)?;
            self.0.on_spectrum(if wave == Wave::Sin { angle.w } else { angle.complement()? })
        };
        on_five_bytes(wave, angles, |inputs| inputs.iter().map(|&x| outcome(x).into()).collect())
    }
}

pub fn on_five_bytes(
    wave: Wave,
    angles: &[Angle],
    answers: impl FnOnce(&[Number]) -> Vec<Answer>,
) -> Vec<Sample> {
    let largest = Number::MAX.to_f64();
    let nearest = |angle: &Angle| {
        Number::from_f64(angle.radians.clamp(-largest, largest)).unwrap_or_default()
    };
    let inputs: Vec<_> = angles.iter().map(nearest).collect();
    let samples =
        inputs.iter().map(|x| x.to_f64()).zip(answers(&inputs)).map(|(argument, answer)| Sample {
            argument,
            exact: wave.of(argument),
            result: match answer {
                Answer::Number(result) => Ok(result.to_f64()),
                Answer::Report(report) => Err(Refusal::Report(report)),
                Answer::Fault(fault) => Err(Refusal::Fault(fault)),
            },
        });
    samples.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::methods::sinclair;

    #[test]
    fn sinclairs_formula_ported_back_is_the_rom() {
        let angles = [0.5, -2.0, 1e-20, 1e6, -411_780.0].map(Angle::from_radians);
        for wave in [Wave::Sin, Wave::Cos] {
            let ported = Ported(Box::new(sinclair::stored())).run(wave, &angles);
            let real = Rom::new(&Image::published()).run(wave, &angles);
            assert!(
                ported
                    .iter()
                    .map(|sample| sample.result)
                    .eq(real.iter().map(|sample| sample.result))
            );
        }
    }
}
