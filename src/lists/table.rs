//! Lists whose lines are cells: CSV and its kin, down to one number on each line.

use std::rc::Rc;

use anyhow::{Result, bail, ensure};

use super::cells::{Cells, Cutter, Separator};
use super::fields::is_ours;
use super::kind::{Kind, Look, Record};
use super::layout::Layout;
use super::lines::{Line, Lines, MAX_LINE};
use super::notation::is_number;
use super::totals::Totals;
use crate::words::quoted;

/// The most lines that a quoted cell may run over.
const MAX_BREAKS: usize = 100;

pub struct Table {
    lines: Lines,
    layout: Layout,
    totals: Totals,
    cutter: Cutter,
}

impl Iterator for Table {
    type Item = Result<Kind>;

    fn next(&mut self) -> Option<Result<Kind>> {
        self.lines.next().transpose().map(|line| self.classify(line?))
    }
}

impl Table {
    pub fn new(lines: Lines, layout: Layout, totals: Totals) -> Self {
        Self { lines, layout, totals, cutter: Cutter::default() }
    }

    fn classify(&mut self, line: Line) -> Result<Kind> {
        let (Line { place, text, .. }, header) = (&line, &self.layout.header);
        let (is_above, has_header) = (place.line < header.place.line, header.names.len() > 0);
        match line.look {
            _ if has_header && place.line == header.place.line => Ok(Kind::Header),
            Look::Blank => Ok(Kind::Blank),
            Look::Comment => Ok(Kind::Comment),
            Look::Tagged if is_above || !self.is_like_a_row(text) => Ok(Kind::Comment),
            Look::Tagged if !text.trim_start().starts_with('"') => bail!(
                "{place}: {} could be a row or a comment; \
                quote its first cell, or put a space after the #",
                quoted(text)
            ),
            Look::Text if is_above && self.is_like_a_row(text) => bail!(
                "{place}: {} looks like a row, but is above the header; \
                move it down, or start it with #",
                quoted(text)
            ),
            Look::Text if is_above => Ok(Kind::Title),
            Look::Text | Look::Tagged => self.body(line),
        }
    }

    /// Whether `text` has a number where x should be.
    fn is_like_a_row(&mut self, text: &str) -> bool {
        let Layout { separator, width, x, .. } = self.layout;
        let cells = self.cutter.cut(separator, text).unwrap_or_default();
        (x == 0 || cells.len() == width) && is_number(cells.get(x))
    }

    /// What stands where a row should.
    fn body(&mut self, mut line: Line) -> Result<Kind> {
        let cells = self.cells(&mut line)?;
        let Layout { separator, header, width, .. } = &self.layout;
        let has_header = header.names.len() > 0;
        if has_header && cells == header.names {
            return Ok(Kind::Header);
        }
        let Line { place, text, .. } = line;
        let kind = self.totals.sort(Record { place, text, cells, header: Rc::clone(header) });
        if let Kind::Row(Record { place, text, cells, .. }) = &kind {
            ensure!(
                cells.len() <= *width,
                "{place}: {} has {} cells, and the {} has {width}; \
                if a comma or a space is part of a number, put the number in quotes",
                quoted(text),
                cells.len(),
                if has_header { "header" } else { "first row" },
            );
            // Between spaces an empty cell leaves no trace, and the ROM's result could slip into it.
            let may_slip = *separator == Separator::Spaces && cells.len() < *width;
            ensure!(
                !(may_slip && header.names.iter().any(|name| is_ours(&name.to_lowercase()))),
                "{place}: {} has fewer cells than the header; write - for an empty one",
                quoted(text)
            );
        }
        Ok(kind)
    }

    /// The cells of `line`, which takes in as many more lines as a quoted cell runs over.
    fn cells(&mut self, line: &mut Line) -> Result<Cells> {
        let first = line.text.len();
        for _ in 0..=MAX_BREAKS {
            if let Some(cells) = self.cutter.cut(self.layout.separator, &line.text) {
                return Ok(cells);
            }
            let Some(next) = self.lines.next()?.filter(|_| line.text.len() <= MAX_LINE) else {
                break;
            };
            line.text.extend(["\n", &next.text]);
        }
        let start = quoted(&line.text[..first]);
        bail!("{}: {start} opens a quote that is never closed; close it", line.place)
    }
}
