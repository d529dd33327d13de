//! What the first lines of a table say about the rest.

use anyhow::{Context, Result, bail};

use super::cells::{Cell, Separator};
use super::columns::{Column, Columns, Wanted, listed};
use super::lines::Line;
use super::marks::{Mark, is_number};
use crate::cli::text::quoted;

/// A table's shape.
pub struct Layout {
    pub separator: Separator,
    pub columns: Columns,
    pub header: Option<Line>,
    /// The cells of the header, or else of the first row. No row may have more.
    pub model: Vec<Cell<'static>>,
}

/// A way to read a line as the header.
struct Candidate {
    index: usize,
    separator: Separator,
    names: Vec<Cell<'static>>,
    /// Whether the next line has a number under its x, as it would not under a title.
    is_borne_out: bool,
}

impl Layout {
    /// Takes the header, and all that is above it, from `head`, which is not empty.
    pub fn take_from(head: &mut Vec<Line>, wanted: &Wanted, mark: Option<Mark>) -> Result<Self> {
        let declared = Separator::declared_by(&head[0].text).filter(|_| head.len() > 1);
        head.drain(..usize::from(declared.is_some()));
        let readings = |line: &Line| {
            let separators =
                declared.map_or_else(|| Separator::all_in(&line.text), |only| vec![only]);
            Vec::from_iter(
                separators
                    .into_iter()
                    .filter_map(|separator| Some((separator, owned(separator.split(&line.text)?)))),
            )
        };

        // Nothing at or below the first row can be the header, or rows would be lost as a title.
        let is_row = |(_, cells): &(_, Vec<Cell>)| match wanted.is_by_number() {
            true => cells.iter().any(|cell| is_number(cell)),
            false => cells.iter().all(|cell| cell.is_empty() || is_number(cell)),
        };
        let above = head.iter().map(readings).take_while(|readings| !readings.iter().any(is_row));
        let mut candidates = Vec::new();
        for (index, readings) in above.enumerate() {
            for (separator, names) in readings {
                let Some(x) = wanted.x_among(&names) else { continue };
                let next = head
                    .get(index + 1)
                    .and_then(|line| separator.split(&line.text))
                    .unwrap_or_default();
                let lines_up = separator != Separator::Spaces || next.len() == names.len();
                let is_borne_out = lines_up && next.get(x).is_some_and(|cell| is_number(cell));
                // Any line has a second column, and any sentence may have an x in it.
                if is_borne_out || !wanted.is_by_number() && separator != Separator::Spaces {
                    candidates.push(Candidate { index, separator, names, is_borne_out });
                }
            }
        }

        let Some(best) = candidates.into_iter().min_by_key(|candidate| !candidate.is_borne_out)
        else {
            return Self::bare(&head[0].text, declared, wanted, mark)
                .with_context(|| head[0].place.to_string());
        };
        let columns = wanted.find(&best.names).context("no header")?;
        let columns = columns.with_context(|| head[best.index].place.to_string())?;
        let header = head.drain(..=best.index).next_back();
        Ok(Self { separator: best.separator, columns, header, model: best.names })
    }

    /// The layout of a table that starts with its `first` row.
    fn bare(
        first: &str,
        declared: Option<Separator>,
        wanted: &Wanted,
        mark: Option<Mark>,
    ) -> Result<Self> {
        let whole = Separator::None.split(first).unwrap_or_default();
        let is_one_number = whole.first().is_some_and(|cell| is_number(cell));
        let commas_may_be_decimal =
            !wanted.has_results && (wanted.x.is_none() || mark == Some(Mark::Comma));
        let separator = match Separator::all_in(first)[0] {
            _ if is_one_number && commas_may_be_decimal => Separator::None,
            Separator::Mark(',') if mark == Some(Mark::Comma) && first.trim().contains(' ') => {
                Separator::Spaces
            }
            Separator::None if is_one_number => Separator::Mark(','),
            Separator::None => Separator::Spaces,
            marked => marked,
        };
        let separator = declared.unwrap_or(separator);

        let model = owned(separator.split(first).context("a quote is never closed; close it")?);
        let is_words =
            !model.iter().any(|cell| is_number(cell) || cell.starts_with(char::is_numeric));
        match &wanted.x {
            Some(Column::Named(name)) => {
                bail!("there is no column called {name} among {}; check --column", listed(&model))
            }
            None if is_words => bail!(
                "{} is not a number or a header with x in it; \
                mend it, or pick the column with --column",
                quoted(first)
            ),
            _ => Ok(Self {
                separator,
                columns: wanted.by_position(model.len())?,
                header: None,
                model,
            }),
        }
    }
}

fn owned(cells: Vec<Cell>) -> Vec<Cell<'static>> {
    cells.into_iter().map(|cell| cell.into_owned().into()).collect()
}

/// Whether `line` is a header such as `#,x`, which looks like a comment.
pub fn is_numbered_header(line: &str) -> bool {
    let names = Separator::all_in(line)[0].split(line).unwrap_or_default();
    names.first().is_some_and(|name| name == "#")
        && names.iter().any(|name| name.eq_ignore_ascii_case("x"))
}
