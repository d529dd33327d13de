//! `verify`'s report in the form that CI servers show.

use std::path::PathBuf;

use anyhow::Result;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::staged::Staged;
use super::summary::{self, Summary};
use crate::differential::runner::CoreName;
use crate::differential::runs::verify::Findings;
use crate::differential::saved::Saved;
use crate::words::counted;

#[derive(clap::Args)]
pub struct JunitFlag {
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// A report's file, opened before the work so that a bad name costs nothing.
pub struct Junit(Staged);

impl JunitFlag {
    pub fn open(&self) -> Result<Option<Junit>> {
        Ok(Staged::create_if(self.junit.as_deref())?.map(Junit))
    }
}

impl Junit {
    /// One test case for the comparison, and one for the check on the lockstep core.
    pub fn write(mut self, report: &Saved<Findings>) -> Result<Staged> {
        let Saved { run, shard, findings, .. } = report;
        let text = anstream::adapter::strip_str(&summary::text(report)).to_string();
        let case = |name: &str, failures: u64, noun, of| {
            let mut status = TestCaseStatus::success();
            if failures > 0 {
                status = TestCaseStatus::non_success(NonSuccessKind::Failure);
                status.set_message(format!(
                    "{} in {}",
                    counted(failures, noun),
                    counted(of, "input")
                ));
                status.set_description(text.as_str());
            }
            let mut case = TestCase::new(format!("{}: {name}", run.function), status);
            case.set_classname(format!("spectrum-sin.{}", run.function.name()));
            case
        };

        let mut suite = TestSuite::new(format!("verify {}, shard {shard}", run.function));
        suite.add_test_case(case(
            Findings::title(run),
            findings.mismatches,
            "mismatch",
            findings.checked,
        ));
        if run.core == CoreName::Lockstep {
            let name = "the lockstep core against iz80";
            suite.add_test_case(case(
                name,
                findings.core_disagreements,
                "disagreement",
                findings.rechecked,
            ));
        }
        suite.add_properties([
            ("checked", findings.checked.to_string().as_str()),
            ("rom_sha256", &run.rom_sha256),
        ]);
        suite.set_system_out(text.as_str());

        let mut xml = Report::new("spectrum-sin");
        xml.add_test_suite(suite);
        self.0.write(xml.to_string()?.as_bytes())?;
        Ok(self.0)
    }
}
