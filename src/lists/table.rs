//! Lists whose lines are cells: CSV and its kin, down to one number on each line.

use anyhow::{Context, Result, ensure};

use super::cells::{Cell, Separator, is_idle, may_be_label};
use super::columns::Wanted;
use super::layout::Layout;
use super::lines::{Line, Lines, MAX_LINE};
use super::marks::{Mark, Marks, is_number};
use super::row::Row;
use crate::words::quoted;

/// The most lines that a quoted cell may run over.
const MAX_BREAKS: usize = 100;

pub struct Table {
    layout: Layout,
    /// For each of the cells that [`Columns::pick`](super::columns::Columns::pick) gives.
    marks: [Marks; 3],
    /// Readings that are likely and not certain, which the user is to be told of.
    pub presumptions: Vec<String>,
}

impl Table {
    /// Works out the table from its `head`, and leaves only rows there.
    pub fn new(head: &mut Vec<Line>, wanted: &Wanted, mark: Option<Mark>) -> Result<Self> {
        let file = head[0].place.file.clone();
        let layout = Layout::take_from(head, wanted, mark)?;
        let is_alone = layout.separator == Separator::None && layout.header.is_none();
        let expects_commas = layout.separator == Separator::Mark(';');
        let mut marks = [(); 3].map(|()| Marks::new(mark, expects_commas, is_alone));
        for cells in head
            .iter()
            .filter(|line| !is_idle(&line.text))
            .filter_map(|line| layout.separator.split(&line.text))
        {
            for (marks, cell) in marks.iter_mut().zip(layout.columns.pick(&cells)) {
                marks.preview(cell.unwrap_or_default());
            }
        }

        let mut presumptions = Vec::new();
        let is_presumed = |header: &&Line| wanted.is_by_number() || is_idle(&header.text);
        if let Some(header) = layout.header.as_ref().filter(is_presumed) {
            presumptions.push(format!(
                "{}: taking {} as the header",
                header.place,
                quoted(&header.text)
            ));
        }
        if marks[0].presumes_commas() {
            presumptions.push(format!(
                "{file}: taking commas as decimal marks; if they separate cells, give --column 1"
            ));
        }
        Ok(Self { layout, marks, presumptions })
    }

    /// The number of the header's line.
    pub fn header_line(&self) -> Option<u64> {
        self.layout.header.as_ref().map(|header| header.place.line)
    }

    /// The row that starts on `line`, if any. Joined files have the header again.
    pub fn row(&mut self, line: &mut Line, more: &mut Lines) -> Result<Option<Row>> {
        let Layout { separator, columns, header, model } = &self.layout;
        if is_idle(&line.text) {
            let cells = separator.split(&line.text).unwrap_or_default();
            let fits =
                cells.len() == model.len() && cells.get(columns.x).is_some_and(|x| is_number(x));
            if !(fits && may_be_label(&line.text)) {
                return Ok(None);
            }
            ensure!(
                line.text.trim_start().starts_with('"'),
                "{} could be a row or a comment; quote its first cell, or put a space after the #",
                quoted(&line.text)
            );
        }
        let (line, cells) = split(line, *separator, more)?;
        if header.is_some() && cells == *model {
            return Ok(None);
        }
        ensure!(
            cells.len() <= model.len(),
            "{} has {} cells, and the {} has {}; if a comma is part of a number, put the number \
            in quotes",
            quoted(&line.text),
            cells.len(),
            if header.is_some() { "header" } else { "first row" },
            model.len()
        );
        Row::new(line, columns, &cells, &mut self.marks).map(Some)
    }
}

/// The cells of `line`, and of as many `more` lines as a quoted cell runs over.
fn split<'a>(
    line: &'a mut Line,
    separator: Separator,
    more: &mut Lines,
) -> Result<(&'a Line, Vec<Cell<'a>>)> {
    let is_open = |text: &str| text.contains('"') && separator.split(text).is_none();
    for _ in 0..MAX_BREAKS {
        if !is_open(&line.text) || line.text.len() > MAX_LINE {
            break;
        }
        let Some(next) = more.next()? else { break };
        line.text.extend(["\n", &next.text]);
    }
    let cells = separator.split(&line.text).with_context(|| {
        let start = line.text.lines().next().unwrap_or_default();
        format!("{} opens a quote that is never closed; close it", quoted(start))
    })?;
    Ok((line, cells))
}
