//! What `diff` found, on one screen.

use super::Found;
use crate::cli::changes::described;
use crate::cli::text::{BAD, GOOD, HEADING, QUIET, field, indented, printable, table};
use crate::differential::runs::diff::{Both, Effect, Example};
use crate::differential::subject::Subject;
use crate::proof::Claim;
use crate::rom::Image;
use crate::rom::layout::Patch;
use crate::words::{counted, decimal, grouped};

/// The most patches listed one by one.
const PATCHES: usize = 6;
/// The most routines named, where there are more.
const ROUTINES: usize = 16;
/// With more examples than this, each function has only its first.
const EXAMPLES: usize = 12;

/// `found` has fewer than the `asked` number of functions if the run was interrupted.
pub fn screen(
    names: &Both<String>,
    images: &Both<Image>,
    patches: &[Patch],
    found: &[Found],
    asked: usize,
) -> String {
    let changed = found.iter().filter(|found| found.changes.differ > 0).count();
    let title = match (changed, found) {
        _ if found.len() < asked => format!(
            "INCOMPLETE: interrupted with {} of {} finished",
            found.len(),
            counted(asked as u64, "function")
        ),
        (0, _) => "No result differs on the inputs checked".into(),
        (_, [one]) => format!("{} differs", printable(&one.subject.to_string())),
        _ => format!("Results differ in {changed} of {} functions", found.len()),
    };
    let mut text = format!("{HEADING}{title}{HEADING:#}\n");
    text += &(field("old", printable(&names[0])) + &field("new", printable(&names[1])));
    text += &bytes(images, patches);
    if found.is_empty() {
        return text;
    }
    let counts = || found.iter().map(|found| found.changes.checked);
    let [least, most] = [counts().min(), counts().max()].map(Option::unwrap_or_default);
    let fewest = if least < most { format!("{} to ", grouped(least)) } else { String::new() };
    text += &field(
        "checked",
        format!("{fewest}{} of each function, as verify takes them", counted(most, "input")),
    );

    let header = ["function", "differ", "better", "worse", "worst error, ulp", "mean T-states"];
    // A row for every function would not fit a screen, so signs and logic get one only if they
    // have changed.
    let (rows, unchanged): (Vec<_>, Vec<_>) = found.iter().partition(|one| {
        found.len() <= Subject::RELEASED.len()
            || Subject::RELEASED.contains(&one.subject)
            || one.changes.differ > 0
            || one.tstates[0] != one.tstates[1]
    });
    text += &format!("\n{}", table(header, rows.into_iter().map(row)));
    if !unchanged.is_empty() {
        let names = Vec::from_iter(unchanged.iter().map(|one| one.subject.name())).join(", ");
        text += &indented(&format!("No result or time differs in {names}."));
    }
    let operands = match found.first().map(|found| found.window) {
        Some(window) if !window.is_by_size => "the range",
        _ => {
            "operands from 1/16 to 16 in size (angles to 1.5, ASN and ACS to 0.9, and sums that do not cancel)"
        }
    };
    text += &format!(
        "{QUIET}{}{QUIET:#}",
        indented(&format!("Errors and times are old → new, on {operands}."))
    );
    text + &examples(found)
}

/// The command that would settle the functions in which no sample differs. `flags` name the images.
pub fn advice(found: &[Found], flags: &str) -> String {
    let open =
        found.iter().filter(|it| it.changes.differ == 0 && Claim::about(&it.subject).is_some());
    let functions = match Vec::from_iter(open.map(|found| found.subject.name())) {
        names if names.is_empty() => return String::new(),
        names if names.len() == Subject::ALL.iter().filter_map(Claim::about).count() => {
            "all".into()
        }
        names => names.join(","),
    };
    format!(
        "\n  {QUIET}To settle on every input what these samples could not:{QUIET:#}\n  \
        spectrum-sin prove --fn {functions}{}\n",
        printable(flags)
    )
}

fn bytes([old, new]: &Both<Image>, patches: &[Patch]) -> String {
    let total = |patches: &mut dyn Iterator<Item = &Patch>| {
        counted(patches.map(|patch| patch.changed as u64).sum(), "byte")
    };
    let inside = || patches.iter().filter(|patch| patch.routine.is_some());
    let outside = || patches.iter().filter(|patch| patch.routine.is_none());
    let routine = |patch: &Patch| patch.routine.clone().unwrap_or("in no known routine".into());
    let mut lines = Vec::new();
    if patches.is_empty() {
        lines.push("no byte".into());
    } else if inside().count() <= PATCHES {
        let listed =
            patches.iter().filter(|patch| patches.len() <= PATCHES || patch.routine.is_some());
        lines.extend(listed.map(|patch| described(patch, [old, new])));
    } else {
        let mut routines =
            Vec::from_iter(inside().map(|patch| (routine(patch), patch.addresses.start)));
        routines.dedup_by(|next, kept| next.0 == kept.0);
        let more = routines.len().saturating_sub(ROUTINES);
        let mut names = Vec::from_iter(
            routines.iter().take(ROUTINES).map(|(name, at)| format!("${at:04X} {name}")),
        );
        names.extend((more > 0).then(|| format!("and {more} more, which --format json lists")));
        lines.push(format!("{}, at {}", total(&mut inside()), names.join("; ")));
    }
    if patches.len() > PATCHES && outside().next().is_some() {
        lines.push(format!(
            "{} in no known routine, in {}",
            total(&mut outside()),
            counted(outside().count() as u64, "place")
        ));
    }
    lines
        .iter()
        .enumerate()
        .map(|(index, line)| field(if index == 0 { "changed" } else { "" }, line))
        .collect()
}

fn row(Found { subject, changes, tstates, .. }: &Found) -> [String; 6] {
    let count = |count, style: anstyle::Style| match count {
        0 => format!("{QUIET}0{QUIET:#}"),
        _ => format!("{style}{}{style:#}", grouped(count)),
    };
    let pair = |values: Both<Option<f64>>, shown: fn(f64) -> String| match values
        .map(|value| value.map_or("-".into(), shown))
    {
        [old, new] if old == new => old,
        [old, new] => format!("{old} → {new}"),
    };
    [
        subject.name().into(),
        count(changes.differ, HEADING),
        count(changes.better, GOOD),
        count(changes.worse, BAD),
        pair(changes.bands.each_ref().map(|band| band.worst()), |error| decimal(error, 3)),
        pair(*tstates, |mean| grouped(mean.round() as u64)),
    ]
}

fn examples(found: &[Found]) -> String {
    let all: usize = found.iter().map(|found| found.changes.examples.len()).sum();
    let each = if all <= EXAMPLES { all } else { 1 };
    let rows = found.iter().flat_map(|Found { subject, changes, .. }| {
        changes.examples.iter().take(each).map(
            |Example { effect, input, old_bytes, new_bytes, state, .. }| {
                let effect = match effect {
                    Effect::Worse => format!("{BAD}worse{BAD:#}"),
                    Effect::Better => format!("{GOOD}better{GOOD:#}"),
                    Effect::Neither => "as near".into(),
                };
                [
                    subject.name().into(),
                    input.to_string(),
                    old_bytes.to_string(),
                    new_bytes.to_string(),
                    effect + &state.map_or(String::new(), |used| format!(" (--state {used})")),
                ]
            },
        )
    });
    if all == 0 {
        String::new()
    } else {
        format!("\n{}", table(["example", "input", "old", "new", ""], rows))
    }
}
