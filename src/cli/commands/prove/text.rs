//! The verdicts, for a screen and for JUnit.

use std::time::Duration;

use super::Asked;
use super::explanation::FirstDifference;
use super::row::{Counterexample, Row};
use crate::cli::evaluation::described;
use crate::cli::junit::{Case, Suite};
use crate::cli::summary::image_field;
use crate::cli::text::{BAD, GOOD, HEADING, QUIET, field, indented, printable};
use crate::differential::subject::Reply;
use crate::rom::Answer;
use crate::words::{decimal, image_name};

const OUTSIDE: &str = "A proof holds whatever earlier work has left in the machine. The parser \
    and PRINT are outside the proof;";
/// The most changes that are listed for one operation.
const CHANGES: usize = 3;

pub fn screen(rows: &[Row], asked: &Asked) -> String {
    let (other, tester) = match asked.against {
        Some(_) => ("another image", "diff"),
        None => ("the native model", "verify --fn all"),
    };
    let mut text = format!("{HEADING}The ROM against {other}, on {}{HEADING:#}\n", inputs(asked));
    text += &image_field(asked.machine.image.name(), &asked.machine.image.sha256());
    if let Some(old) = &asked.against {
        text += &field("against", printable(&image_name(old.image.name(), &old.image.sha256())));
    }
    text.extend(rows.iter().map(|row| field(row.function, verdict(row, asked))));

    // Many functions may differ for one cause, which is explained once.
    let mut causes = Vec::new();
    for found in rows.iter().flat_map(|row| row.counterexample.iter().chain(&row.inside)) {
        let cause = found.explanation.operation.as_ref().map(|it| (&it.name, &it.changes_in_words));
        if !causes.contains(&cause) {
            text += &explained(found, asked);
            causes.push(cause);
        }
    }
    for quirk in asked.except.iter() {
        let (name, reference, meaning) = (quirk.name(), asked.reference(), quirk.meaning());
        let left_out = format!("Left out as {name} is every input on which {reference} {meaning}.");
        text += &format!("\n{}", indented(&left_out));
    }
    let outside = indented(&format!("{OUTSIDE} {tester} tests them."));
    text + &format!("\n{QUIET}{}{QUIET:#}\n", outside.trim_end())
}

/// The inputs that the run is about.
fn inputs(asked: &Asked) -> String {
    match asked.except.is_empty() {
        true => "every well-formed input".into(),
        false => format!("every input apart from {}", asked.except),
    }
}

fn verdict(row: &Row, asked: &Asked) -> String {
    let verdict = format!("{BAD}{}{BAD:#}", row.verdict);
    let (count, noun) =
        if row.claim.arity() == 1 { ("1.1e12", "inputs") } else { ("1.2e24", "pairs") };
    match (&row.counterexample, &row.reason, &row.except) {
        (Some(found), ..) => {
            let (label, machine) =
                (asked.reference_label(), found.state.as_ref().map(|_| " on a used machine"));
            let (rom, expected) = (&found.rom_bytes, &found.expected);
            format!(
                "{verdict} at {}{}: ROM {rom}, {label} {expected}",
                input(found),
                machine.unwrap_or_default()
            )
        }
        (_, Some(reason), _) => format!("{verdict}: {reason}"),
        _ if row.same_code => format!(
            "{GOOD}proved{GOOD:#} for all {count} {noun}: both run the very same instructions, in a loop that is not shown to end"
        ),
        (.., Some(except)) => {
            format!("{GOOD}proved{GOOD:#} for all {noun} but those that meet {except}")
        }
        _ => format!("{GOOD}proved{GOOD:#} for all {count} {noun}"),
    }
}

fn input(found: &Counterexample) -> String {
    let operands = found.x_bytes.iter().chain(&found.y_bytes);
    Vec::from_iter(operands.map(|x| x.to_string())).join(" ")
}

/// A counterexample in full.
fn explained(found: &Counterexample, asked: &Asked) -> String {
    let mut text = format!("\n{HEADING}Why {} differs{HEADING:#}\n", found.function.to_uppercase());
    for (label, operand) in [("x", found.x_bytes), ("y", found.y_bytes)] {
        text.extend(operand.map(|x| field(label, described(&Reply::from(Ok(x))))));
    }
    text += &field("ROM", described(&found.rom_bytes));
    text += &field(asked.reference_label(), described(&found.expected));
    let exact = found.explanation.exact.map(|exact| decimal(exact, 15));
    text += &field("exact", format!("{:12}  {}", "", exact.unwrap_or("undefined".into())));
    text += &field(
        "nearer",
        match found.explanation.nearer {
            "rom" => "the ROM",
            "neither" => "neither side",
            _ => asked.reference(),
        },
    );
    let kind = serde_json::to_value(found.kind).unwrap_or_default();
    text += &field(
        "kind",
        format!("{} ({})", kind.as_str().unwrap_or_default(), found.kind.description()),
    );
    text.extend(found.explanation.operation.as_ref().map(|operation| parting(operation, asked)));
    // A command is left whole, to be copied.
    text += &format!("  {QUIET}{:10}{QUIET:#} {}\n", "to see it", printable(&found.reproduce));
    text.extend(found.try_except.as_ref().map(|quirks| {
        field("", format!("That is a known quirk. To prove the rest, use --except {quirks}"))
    }));
    text
}

fn parting(operation: &FirstDifference, asked: &Asked) -> String {
    let FirstDifference { name, inside, address, operands, changes_in_words: changes, .. } =
        operation;
    let shown = |answer: &Answer| match answer.number() {
        Some(number) => format!("{number} ({})", decimal(number.to_f64(), 11)),
        None => answer.to_string(),
    };
    let mut sentence = format!("at {name}");
    sentence
        .extend(inside.iter().map(|it| format!(" ({}, inside {it})", address.replace("0x", "$"))));
    // The operands and results of the function itself have been shown already.
    if let (Some(_), Some(rom), Some(other)) =
        (inside, operation.rom_bytes, operation.reference_bytes)
    {
        if !operands.is_empty() {
            sentence +=
                &format!(" of {}", Vec::from_iter(operands.iter().map(shown)).join(" and "));
        }
        let (rom, reference, other) = (shown(&rom), asked.reference(), shown(&other));
        sentence += &format!(", where the ROM gets {rom} and {reference} {other}");
    }
    let more = (changes.len() > CHANGES).then(|| format!("and {} more", changes.len() - CHANGES));
    let lines = changes.iter().take(CHANGES).chain(&more).enumerate();
    let changed = lines.map(|(index, line)| field(if index == 0 { "changed" } else { "" }, line));
    field("they part", sentence) + &String::from_iter(changed)
}

/// An undecided claim fails, since it has not been checked.
pub fn suite(rows: &[Row], asked: &Asked, text: &str, time: Duration) -> Suite {
    let plain = |text: &str| anstream::adapter::strip_str(text).to_string();
    let inputs = inputs(asked).replace(" well-formed", "");
    let case = |row: &Row| {
        let command = row.counterexample.iter().map(|it| format!("; {}", printable(&it.reproduce)));
        Case {
            name: format!(
                "{}: the ROM equals {} on {inputs}",
                row.function.to_uppercase(),
                asked.reference()
            ),
            failure: (!row.is_proved())
                .then(|| plain(&verdict(row, asked)) + &String::from_iter(command)),
        }
    };
    let properties = rows.iter().take(1).flat_map(|row| {
        let Row { rom_sha256, against_sha256, except, .. } = row;
        [
            ("rom_sha256", Some(rom_sha256)),
            ("against_sha256", against_sha256.as_ref()),
            ("except", except.as_ref()),
        ]
    });
    Suite {
        name: "prove".into(),
        class: "spectrum-sin.prove".into(),
        time,
        properties: properties.filter_map(|(key, value)| Some((key, value?.clone()))).collect(),
        cases: rows.iter().map(case).collect(),
        text: plain(text),
    }
}
