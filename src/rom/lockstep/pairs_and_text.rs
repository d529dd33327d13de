//! The operators, the parser and PRINT, in lockstep.

use std::array::from_fn;

use super::{Lockstep, Results, order, read_answers, read_plainly};
use crate::Number;
use crate::rom::address::{CH_ADD, CURSOR, DONE, LINE, STKBOT};
use crate::rom::routine::USUAL_LINE;
use crate::rom::{Answer, Fault, Routine, line};
use crate::z80::memory::addresses;
use crate::z80::{End, Ended};

/// Most lines are no longer than this, and each byte that varies has its cost.
const SHORT_LINE: usize = 32;

impl Lockstep {
    pub(crate) fn operate_each(&mut self, routine: &Routine, pairs: &[[Number; 2]]) -> Vec<Answer> {
        let bytes = |index: usize| from_fn::<_, 10, _>(|i| pairs[index][i / 5].to_bytes()[i % 5]);
        let order = order::by_key(pairs.iter().map(|[x, y]| (x.to_bytes()[0], y.to_bytes()[0])));
        let answers = self.run(routine, 2, self.state.top(), &order, bytes, read_plainly);
        self.completed(answers, |reference, index| reference.call_with(routine, &pairs[index]))
    }

    pub(crate) fn print_each(&mut self, numbers: &[Number]) -> Vec<Result<String, Fault>> {
        let read = |end, mut runs: Ended, results: &mut Results<_>| match end {
            End::Exit(DONE) => {
                let bottom = runs.pointer(STKBOT)?;
                if !runs.hold(bottom, results.below)? {
                    return runs.read([], |input, []| results.put(input, Err(Fault::Below)));
                }
                runs.read(addresses::<SHORT_LINE>(CURSOR), |input, [low, high, text @ ..]| {
                    let printed = line::printed(&text, u16::from_le_bytes([low, high]));
                    printed.into_iter().for_each(|printed| results.put(input, printed));
                })
            }
            _ => read_answers(end, runs, results.below, |input, stop| {
                results.put(input, Err(line::print_fault(stop)))
            }),
        };
        let (order, bytes) = (order::of_numbers(numbers), |i: usize| numbers[i].to_bytes());
        let texts =
            self.run(&Routine::printer(&self.image), 1, self.state.top(), &order, bytes, read);
        self.completed(texts, |reference, index| reference.print(numbers[index]))
    }

    pub(crate) fn type_each(&mut self, texts: &[&str]) -> Vec<Answer> {
        let lines = Vec::from_iter(texts.iter().map(|text| line::typed(text).unwrap_or_default()));
        let mut answers = vec![None; texts.len()];
        self.type_lines::<SHORT_LINE>(&lines, 1, &mut answers);
        self.type_lines::<USUAL_LINE>(&lines, SHORT_LINE + 1, &mut answers);
        self.completed(answers, |reference, index| reference.typed(texts[index]))
    }

    /// Fills in the `answers` for the lines that have from `shortest` to `N` bytes.
    fn type_lines<const N: usize>(
        &mut self,
        lines: &[Vec<u8>],
        shortest: usize,
        answers: &mut [Option<Answer>],
    ) {
        let chosen =
            Vec::from_iter((0..lines.len()).filter(|&i| (shortest..=N).contains(&lines[i].len())));
        let line = |index: usize| &lines[chosen[index]];
        let shape = |index| {
            Vec::from_iter(line(index).iter().map(|&c| if c.is_ascii_digit() { b'0' } else { c }))
        };
        let order = order::by_key((0..chosen.len()).map(shape));
        let bytes = |index| from_fn::<_, N, _>(|i| line(index).get(i).copied().unwrap_or(0));
        let read = |end, mut runs: Ended, results: &mut Results<_>| {
            let stopped_at = (end == End::Exit(DONE)).then(|| runs.pointer(CH_ADD)).transpose()?;
            read_answers(end, runs, results.below, |input, answer| {
                let is_read = stopped_at.is_none_or(|at| line::is_read(line(order[input]), at));
                results.put(input, if is_read { answer } else { line::NONSENSE });
            })
        };
        let found = self.run(&Routine::parser(&self.image, N), 0, LINE, &order, bytes, read);
        chosen.iter().zip(found).for_each(|(&index, answer)| answers[index] = answer);
    }
}
