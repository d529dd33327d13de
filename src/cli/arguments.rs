//! Lets a value with a leading minus, such as `-pi/4` or `-SIN 1`, stand anywhere, with no `--`.
//!
//! clap can allow leading hyphens in a list of values only by taking every later flag as one. So
//! the line is first put in the form that leaves no doubt: `COMMAND --flag=value -- operands`.
//! No value is changed.

use std::ffi::{OsStr, OsString};

use clap::{Arg, Command};

use crate::native::expression::Expression;

pub fn unambiguous(mut arguments: impl Iterator<Item = OsString>, cli: &Command) -> Vec<OsString> {
    let mut line: Vec<_> = arguments.by_ref().take(2).collect();
    let Some(command) = line.get(1).and_then(|name| cli.find_subcommand(name)) else {
        return line.into_iter().chain(arguments).collect();
    };
    let (mut arguments, mut operands) = (arguments.peekable(), Vec::new());
    while let Some(argument) = arguments.next().filter(|argument| argument != "--") {
        if !is_flag(&argument, command) {
            operands.push(argument);
            continue;
        }
        let before = line.len();
        if let Some((flag, name)) = awaiting_value(&argument, command) {
            let most = flag.get_num_args().map_or(1, |count| count.max_values());
            let takes =
                |next: &OsString| flag.is_allow_hyphen_values_set() || !is_flag(next, command);
            let values = std::iter::from_fn(|| arguments.next_if(takes)).take(most);
            line.extend(values.map(|value| [format!("--{name}=").into(), value].join("".as_ref())));
        }
        if line.len() == before {
            line.push(argument);
        }
    }
    line.into_iter().chain(["--".into()]).chain(operands).chain(arguments).collect()
}

/// A short flag must be one of the command's. A long one may be a mistake, for clap to name.
fn is_flag(argument: &OsStr, command: &Command) -> bool {
    let text = argument.to_string_lossy();
    let mut shorts = command.get_arguments().filter_map(Arg::get_short).chain(['h']);
    match text.strip_prefix("--") {
        Some(_) => Expression::parse(&text).is_err(),
        None => shorts.any(|short| text.starts_with(&format!("-{short}"))),
    }
}

/// The flag that `argument` is, and its long name, if its value is still to come.
fn awaiting_value<'a>(argument: &OsStr, command: &'a Command) -> Option<(&'a Arg, &'a str)> {
    command.get_arguments().filter(|flag| flag.get_action().takes_values()).find_map(|flag| {
        let long = flag.get_long()?;
        let is_short = flag.get_short().is_some_and(|short| *argument == *format!("-{short}"));
        (is_short || *argument == *format!("--{long}")).then_some((flag, long))
    })
}
