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
    #[arg(action = clap::ArgAction::Set, num_args = 1)]
    names: Vec<String>,
    /// A numeric BASIC expression in x, in place of --fn
    #[arg(long, value_name = "EXPR", conflicts_with = "function", allow_hyphen_values = true)]
    expr: Option<String>,
}

impl SubjectFlags {
    /// Lets `--fn` be a list of any subjects, in which `all` may stand.
    pub fn or_all(flag: clap::Arg) -> clap::Arg {
        Self::list_of(flag, &Subject::ALL)
    }

    /// Makes a `flag` whose field is a `Vec<String>` take one list, such as `add,mul,lt`, of the
    /// names of these `choices` and the word `all`.
    pub fn list_of(flag: clap::Arg, choices: &[Subject]) -> clap::Arg {
        flag.value_parser(PossibleValuesParser::new(choices.iter().map(Subject::name).chain([ALL])))
            .action(clap::ArgAction::Set)
            .num_args(1)
            .value_delimiter(',')
            .ignore_case(true)
            .help("One name, a list such as add,mul,lt, or all [default: sin]")
    }

    /// The subjects that such a list `names`, in its order and each once. The word `all` stands for
    /// the subjects in `all`.
    pub fn named(names: &[String], all: &[Subject]) -> Result<Vec<Subject>> {
        let mut subjects = Vec::new();
        for name in names {
            let named = match name.eq_ignore_ascii_case(ALL) {
                true => all.to_vec(),
                false => vec![Subject::from_name(name).context("no such function")?],
            };
            let new = Vec::from_iter(named.into_iter().filter(|named| !subjects.contains(named)));
            subjects.extend(new);
        }
        Ok(subjects)
    }

    pub fn is_given(&self) -> bool {
        !self.names.is_empty() || self.expr.is_some()
    }

    /// The subject of a command that takes only one.
    pub fn one(&self) -> Result<Subject> {
        match (&self.expr, self.names.first()) {
            (Some(text), _) => Ok(Subject::Expression(parse_function(text)?.into())),
            (_, Some(name)) => Subject::from_name(name).context("no such function"),
            (None, None) => Ok(Subject::Function(Function::Sin)),
        }
    }

    /// The subjects of a command that takes several. The word `all` stands for those in `all`.
    pub fn each(&self, all: &[Subject]) -> Result<Vec<Subject>> {
        if self.names.is_empty() { Ok(vec![self.one()?]) } else { Self::named(&self.names, all) }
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
