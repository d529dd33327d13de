//! What the first lines of a table say about the rest.

use anyhow::{Context, Result, bail, ensure};

use super::cells::{Cell, Separator, is_idle, may_be_label};
use super::columns::{Column, Columns, Wanted, listed};
use super::lines::Line;
use super::marks::{Mark, is_number};
use crate::words::quoted;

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

impl Candidate {
    fn best(head: &[Line], declared: Option<Separator>, wanted: &Wanted) -> Option<Self> {
        let readings = |line: &Line| {
            let text = uncommented(&line.text);
            let separators = declared.map_or_else(|| Separator::all_in(text), |only| vec![only]);
            let reading = |separator: Separator| Some((separator, owned(separator.split(text)?)));
            Vec::from_iter(separators.into_iter().filter_map(reading))
        };
        // Nothing at or below the first row can be the header.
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
                // Any sentence or comment may have an x in it, and any line has a second column.
                let is_prose = separator == Separator::Spaces || is_idle(&head[index].text);
                let lines_up = !is_prose || next.len() == names.len();
                let is_borne_out = lines_up && next.get(x).is_some_and(|cell| is_number(cell));
                if is_borne_out || !is_prose && !wanted.is_by_number() {
                    candidates.push(Self { index, separator, names, is_borne_out });
                }
            }
        }
        candidates.into_iter().min_by_key(|candidate| !candidate.is_borne_out)
    }
}

impl Layout {
    /// Takes the header, and all that is above it, from `head`, which is not empty.
    pub fn take_from(head: &mut Vec<Line>, wanted: &Wanted, mark: Option<Mark>) -> Result<Self> {
        let declared = Separator::declared_by(&head[0].text).filter(|_| head.len() > 1);
        head.drain(..usize::from(declared.is_some()));
        let Some(header) = Candidate::best(head, declared, wanted) else {
            head.retain(|line| wanted.is_by_number() || !is_idle(&line.text));
            let first = head.first().context("the list has only comments; give it some rows")?;
            return Self::bare(&first.text, declared, wanted, mark)
                .with_context(|| first.place.to_string());
        };

        let Candidate { index, separator, names, .. } = header;
        let columns = wanted.find(&names).context("no header")?;
        let columns = columns.with_context(|| head[index].place.to_string())?;
        for title in head[..index].iter().filter(|line| !is_idle(&line.text)) {
            let cells = separator.split(&title.text).unwrap_or_default();
            let lines_up = columns.x == 0 || cells.len() == names.len();
            ensure!(
                !(lines_up && cells.get(columns.x).is_some_and(|x| is_number(x))),
                "{}: {} looks like a row, but is above the header; move it down, or start it with #",
                title.place,
                quoted(&title.text)
            );
        }
        Ok(Self { separator, columns, header: head.drain(..=index).next_back(), model: names })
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
                "{} is not a number, or a header with x above a column; \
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

/// `line` without the `#` that NumPy and gnuplot put before a header. In `#,x` it is a name.
fn uncommented(line: &str) -> &str {
    line.strip_prefix('#').filter(|rest| !rest.starts_with([',', ';', '\t'])).unwrap_or(line)
}

/// Whether `line` could be a row or the header, even if it looks like a comment.
pub fn may_matter(line: &str, wanted: &Wanted) -> bool {
    let text = uncommented(line);
    let cells =
        || Separator::all_in(text).into_iter().filter_map(|separator| separator.split(text));
    let is_header = |names: Vec<Cell>| {
        names.len() > 1
            && wanted.x_among(&names).is_some()
            && !names.iter().any(|name| name.contains(' '))
    };
    match wanted.is_by_number() {
        _ if !is_idle(line) => true,
        true => {
            may_be_label(line)
                && cells().any(|cells| cells.iter().skip(1).any(|cell| is_number(cell)))
        }
        false => !text.contains(", ") && cells().any(is_header),
    }
}
