//! `verify --results TAPE`: the hidden numbers in a tape's programs.

use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

use super::{Timed, Verify};
use crate::cli::files::Source;
use crate::cli::flags::Machine;
use crate::cli::interrupt::Interrupt;
use crate::cli::programs::{read_program, read_whole};
use crate::differential::inputs::shard::Shard;
use crate::differential::runner::CoreName;
use crate::differential::runs::hidden;
use crate::differential::saved::{Kind, Run, Summary};
use crate::differential::subject::Subject;
use crate::rom::Calculator;
use crate::words::counted;

impl Verify {
    pub(super) fn check_tape(
        &self,
        source: Source,
        asked: &[Subject],
        machine: &Machine,
        interrupt: &Interrupt,
    ) -> Result<Vec<Timed>> {
        let (started, name) = (Instant::now(), source.name.clone());
        let idle = [
            (self.subject.is_given() && asked != [Subject::Typed], "--fn or --expr"),
            (self.printed, "--printed"),
            (self.result_column.is_some(), "--result-column"),
            (self.list.is_given(), "--column, --y-column or --decimal"),
            (machine.typed, "--typed"),
            (self.core.core == Some(CoreName::Lockstep), "--core lockstep"),
        ];
        if let Some((_, flag)) = idle.into_iter().find(|&(is_given, _)| is_given) {
            bail!(
                "{name} is a tape, whose numbers are checked against the ROM's parser on iz80; drop {flag}"
            );
        }
        if let Some(failure) = Calculator::new(&machine.image).parser_failure() {
            bail!(failure);
        }

        let cannot_read = || format!("cannot read {name}");
        let tape = read_program(&read_whole(source)?, true).with_context(cannot_read)?;
        let programs = tape.names().with_context(cannot_read)?;
        let numbers = tape.hidden_numbers(&machine.image).with_context(cannot_read)?;
        let count = numbers.len() as u64;
        ensure!(!programs.is_empty(), "{name} has no BASIC program, so there is nothing to check");
        ensure!(count > 0, "the programs in {name} have no numbers, so there is nothing to check");
        if let Some(expected) = self.expect.filter(|expected| expected.get() != count) {
            bail!("{name} has {}, and --expect asks for {expected}", counted(count, "number"));
        }

        let mut findings = hidden::check(interrupt.ending(numbers), self.tolerance);
        findings.closeness.iter_mut().for_each(|closeness| closeness.file = name.clone());
        let run = Run {
            programs,
            ..Run::new(
                Kind::VerifyResults,
                Subject::Typed,
                None,
                count,
                CoreName::Iz80,
                &machine.image,
            )
        };
        let is_complete = findings.checked == count;
        Ok(vec![(Summary::new(run, Shard::WHOLE, is_complete, findings), started.elapsed())])
    }
}
