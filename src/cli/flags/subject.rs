//! Flags that say what is to be worked out.

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;

use super::choice;
use crate::Function;
use crate::cli::expression::parse_function;
use crate::cli::text::shell_word;
use crate::differential::subject::Subject;

const ALL: &str = "all";

/// For commands that take only the functions of one number.
#[derive(clap::Args)]
pub struct FunctionFlag {
    /// The function
    #[arg(long = "fn", value_name = "FN", default_value = "sin", ignore_case = true)]
    #[arg(value_parser = choice(Function::ALL, Function::name))]
    pub function: Function,
}

#[derive(clap::Args)]
pub struct SubjectFlags {
    /// A function, an operator, the decimal parser (typed) or PRINT [default: sin]
    #[arg(long = "fn", id = "function", value_name = "FN", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Subject::ALL.map(|subject| subject.name())))]
    name: Option<String>,
    /// A numeric BASIC expression in x, in place of --fn
    #[arg(long, value_name = "EXPR", conflicts_with = "function", allow_hyphen_values = true)]
    expr: Option<String>,
}

impl SubjectFlags {
    /// Lets `--fn` be `all` as well.
    pub fn or_all(flag: clap::Arg) -> clap::Arg {
        let names = Subject::ALL.map(|subject| subject.name());
        flag.value_parser(PossibleValuesParser::new(names.into_iter().chain([ALL])))
    }

    pub fn is_given(&self) -> bool {
        self.name.is_some() || self.expr.is_some()
    }

    pub fn one(&self) -> Result<Subject> {
        match (&self.expr, &self.name) {
            (Some(text), _) => Ok(Subject::Expression(parse_function(text)?.into())),
            (_, Some(name)) => Subject::from_name(name).context("no such function"),
            (None, None) => Ok(Subject::Function(Function::Sin)),
        }
    }

    pub fn each(&self) -> Result<Vec<Subject>> {
        match &self.name {
            Some(name) if name.eq_ignore_ascii_case(ALL) => Ok(Subject::ALL.into()),
            _ => Ok(vec![self.one()?]),
        }
    }

    /// What to add to a command to get `subject`.
    pub fn flag(subject: &Subject) -> String {
        match subject {
            Subject::Function(Function::Sin) => String::new(),
            Subject::Expression(expression) => format!(" --expr {}", shell_word(expression.text())),
            _ => format!(" --fn {}", subject.name()),
        }
    }
}
