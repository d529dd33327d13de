//! What the first lines of a table say about the rest: its separator, and its header if any.

use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};

use super::cells::{Cells, Cutter, Separator};
use super::fields::{Pick, Picks, X};
use super::kind::{Header, Look};
use super::lines::Line;
use super::notation::{Mark, Setting, is_number, unspaced};
use crate::words::quoted;

pub struct Layout {
    pub separator: Separator,
    /// With no names, it stands at the first row.
    pub header: Rc<Header>,
    /// How many cells the header has, or else the first row. No row may have more.
    pub width: usize,
    /// Which of them is x.
    pub x: usize,
}

impl Layout {
    /// `None` if there are only comments. With no header, the `picks` are given their numbers.
    pub fn find(
        head: &[Line],
        picks: &mut Picks,
        mark: Option<Mark>,
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        head.iter().try_for_each(Line::check_length)?;
        let mut search = Search { picks, declared: None, cutter: Cutter::default(), notes };
        let mut head = Vec::from_iter(head.iter().filter(|line| search.may_matter(line)));
        if let [first, _, ..] = head[..] {
            search.declared = Separator::declared_by(&first.text);
            head.drain(..usize::from(search.declared.is_some()));
        }
        if let Some(layout) = search.headed(&head) {
            return Ok(Some(layout));
        }
        head.retain(|line| line.look == Look::Text || search.is_by_number());
        let Some((first, others)) = head.split_first() else { return Ok(None) };
        search.bare(first, others, mark).map(Some).with_context(|| first.place.to_string())
    }

    pub fn setting(&self) -> Setting {
        match self.separator {
            Separator::None if self.header.names.len() == 0 => Setting::Alone,
            Separator::Mark(';') => Setting::Semicolons,
            _ => Setting::Cells,
        }
    }

    fn new(line: &Line, separator: Separator, names: Cells, width: usize, x: usize) -> Self {
        Self { separator, header: Rc::new(Header { place: line.place.clone(), names }), width, x }
    }
}

struct Search<'a> {
    picks: &'a mut Picks,
    declared: Option<Separator>,
    cutter: Cutter,
    notes: &'a mut Vec<String>,
}

impl Search<'_> {
    fn is_by_number(&self) -> bool {
        matches!(self.picks.each[X], Pick::Numbered(_))
    }

    /// Every way to cut `line`, less the `#` that NumPy puts before a header. In `#,x` it is a name.
    fn readings(&mut self, line: &Line) -> Vec<(Separator, Cells)> {
        let uncommented =
            line.text.strip_prefix('#').filter(|rest| !rest.starts_with([',', ';', '\t']));
        let text = uncommented.unwrap_or(&line.text);
        let separators = self.declared.map_or_else(|| Separator::all_in(text), |only| vec![only]);
        let cut = |separator| Some((separator, self.cutter.cut(separator, text)?));
        separators.into_iter().filter_map(cut).collect()
    }

    /// Whether `line` could be the header or the first row, even if it looks like a comment.
    fn may_matter(&mut self, line: &Line) -> bool {
        match (line.look, self.is_by_number()) {
            (Look::Text, _) => true,
            (Look::Blank, _) | (Look::Comment, true) => false,
            (_, true) => {
                self.readings(line).iter().any(|(_, row)| row.iter().skip(1).any(is_number))
            }
            (_, false) => self.readings(line).iter().any(|(_, names)| {
                let is_prose = line.text.contains(", ") || names.iter().any(|n| n.contains(' '));
                !is_prose && names.len() > 1 && self.picks.find(X, names).is_some()
            }),
        }
    }

    /// The layout under the likeliest header: best of all, one with a number beneath its x.
    fn headed(&mut self, head: &[&Line]) -> Option<Layout> {
        let by_number = self.is_by_number();
        let is_row = |(_, cells): &(_, Cells)| match by_number {
            true => cells.iter().any(is_number),
            false => cells.iter().all(|cell| cell.is_empty() || is_number(cell)),
        };
        let mut candidates = Vec::new();
        for (index, line) in head.iter().enumerate() {
            let readings = self.readings(line);
            if readings.iter().any(is_row) {
                break;
            }
            let is_comment = line.look != Look::Text;
            let mut below = head[index + 1..].iter();
            let next = below.find(|next| is_comment || by_number || next.look == Look::Text);
            for (separator, names) in readings {
                let Some(x) = self.picks.find(X, &names) else { continue };
                let next = next.and_then(|next| self.cutter.cut(separator, &next.text));
                let (next, width) = (next.unwrap_or_default(), names.len());
                // Any sentence or comment may have an x in it, and any line has a second column.
                let is_prose = separator == Separator::Spaces || is_comment;
                let is_borne_out = (!is_prose || next.len() == width) && is_number(next.get(x));
                if is_borne_out || !is_prose && !by_number {
                    let may_be_two = unspaced(next.get(x)).is_some();
                    // Between spaces a comment is likely to be prose. Delimited, it outranks a title.
                    let is_spaced = separator == Separator::Spaces;
                    let doubts = (!is_borne_out, may_be_two, is_spaced, is_comment == is_spaced);
                    candidates.push((doubts, line, Layout::new(line, separator, names, width, x)));
                }
            }
        }
        let (_, line, layout) = candidates.into_iter().min_by_key(|(doubts, ..)| *doubts)?;
        if by_number || line.look != Look::Text {
            self.notes.push(format!("{}: taking {} as the header", line.place, quoted(&line.text)));
        }
        Some(layout)
    }

    /// The layout of a table that starts with its `first` row.
    fn bare(&mut self, first: &Line, others: &[&Line], mark: Option<Mark>) -> Result<Layout> {
        let separator = match self.declared {
            Some(declared) => declared,
            None => self.separator(first, others, mark)?,
        };
        let cells = self.cutter.cut(separator, &first.text);
        let cells = cells.context("a quote is never closed; close it")?;
        let has_figures = cells.iter().any(|c| is_number(c) || c.starts_with(char::is_numeric));
        match &self.picks.each[X] {
            Pick::Named(name) => {
                bail!("there is no column called {name} among {}; check --column", cells.listed())
            }
            Pick::Usual if !has_figures => bail!(
                "{} is not a number, or a header with x above a column; \
                mend it, or pick the column with --column",
                quoted(&first.text)
            ),
            _ => {}
        }
        let x = self.picks.number(cells.len())?;
        Ok(Layout::new(first, separator, Cells::default(), cells.len(), x))
    }

    /// The separator of a first row, whose commas and spaces may also be part of a number.
    fn separator(
        &mut self,
        first: &Line,
        others: &[&Line],
        mark: Option<Mark>,
    ) -> Result<Separator> {
        let mut whole = |line: &Line| {
            self.cutter.cut(Separator::None, &line.text).unwrap_or_default().get(0).to_owned()
        };
        let (text, cell) = (first.text.trim(), whole(first));
        let (is_picked, needs_more) =
            (self.picks.each[X] != Pick::Usual, self.picks.need_two_cells());
        let mut is_one_number = is_number(&cell);

        // As with `1 234.5`. A no-break or thin space separates cells only if columns are asked for.
        let is_spaced = unspaced(&cell).is_some() && !text.contains('"');
        if is_spaced && (cell.contains(' ') || is_picked || needs_more) {
            is_one_number = !is_picked && !needs_more;
            let is_single = |cell: String| is_number(&cell) && !cell.contains(' ');
            let is_settled =
                mark.is_some() || is_one_number && others.iter().any(|line| is_single(whole(line)));
            // Those who write decimal commas group with spaces, so there one number is likelier.
            let is_likely = is_one_number == cell.contains(',');
            ensure!(
                is_settled || is_likely,
                "{} could be one number or two cells; add a header, or say how with --decimal \
                or --column",
                quoted(text)
            );
            if is_one_number && !is_settled {
                self.notes.push(format!("{}: taking {} as one number", first.place, quoted(text)));
            }
        }
        let has_commas = mark == Some(Mark::Comma);
        Ok(match Separator::all_in(&first.text)[0] {
            _ if is_one_number
                && !self.picks.has_results()
                && !self.picks.needs_y
                && (!is_picked || has_commas) =>
            {
                Separator::None
            }
            Separator::Mark(',') if has_commas && (is_spaced || text.contains(' ')) => {
                Separator::Spaces
            }
            Separator::None if is_one_number => Separator::Mark(','),
            Separator::None => Separator::Spaces,
            marked => marked,
        })
    }
}
