//! Decimal commas and points.

use anyhow::{Result, bail, ensure};

use crate::number::parse::is_value;
use crate::words::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

const SETTLE: &str = "say which with --decimal comma or --decimal point";

/// What a column has shown about its decimal mark.
#[derive(Default)]
pub struct Marks {
    /// By the user, which makes the other mark one that groups thousands.
    chosen: Option<Mark>,
    /// Whether semicolons separate the cells, as they do where the comma is decimal.
    expects_commas: bool,
    /// Whether a comma might also be meant to separate cells.
    is_alone: bool,
    /// By [`Mark`]: whether it has stood where it can only be decimal.
    seen: [bool; 2],
    /// A cell such as `1.234`, whose mark has been taken as decimal.
    guessed: Option<(Mark, String)>,
}

impl Mark {
    pub const ALL: [Self; 2] = [Self::Point, Self::Comma];

    pub fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    fn character(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// `cell` without this mark, if it stands only between groups of three whole digits.
    fn ungrouped(self, cell: &str) -> Option<String> {
        let unsigned = cell.trim_start_matches(['+', '-', '−', '–']);
        let (whole, rest) = unsigned.split_once(self.other().character()).unwrap_or((unsigned, ""));
        let is_group = |group: &str, least| {
            (least..=3).contains(&group.len()) && group.bytes().all(|b| b.is_ascii_digit())
        };
        let (first, others) = whole.split_once(self.character())?;
        let is_grouped = is_group(first, 1)
            && !first.starts_with('0')
            && others.split(self.character()).all(|group| is_group(group, 3));
        (is_grouped && !rest.contains(self.character())).then(|| cell.replace(self.character(), ""))
    }

    /// The mark in `cell`, if there is just one.
    fn only_in(cell: &str) -> Option<Self> {
        let mut marks = cell.matches(['.', ',']);
        marks
            .next()
            .filter(|_| marks.next().is_none())
            .map(|mark| if mark == "." { Self::Point } else { Self::Comma })
    }
}

impl Marks {
    pub fn new(chosen: Option<Mark>, expects_commas: bool, is_alone: bool) -> Self {
        Self { chosen, expects_commas, is_alone, ..Self::default() }
    }

    /// Learns from a cell that is still to be read.
    pub fn preview(&mut self, cell: &str) {
        if let Some(mark) =
            Mark::only_in(cell).filter(|mark| is_number(cell) && mark.ungrouped(cell).is_none())
        {
            self.seen[mark as usize] = true;
        }
    }

    /// Whether commas are being taken as decimal where they might separate cells.
    pub fn presumes_commas(&self) -> bool {
        self.is_alone && self.chosen.is_none() && self.seen[Mark::Comma as usize]
    }

    /// `cell` with a decimal point, and nothing between its thousands.
    pub fn read(&mut self, cell: String) -> Result<String> {
        // What is no number is left as it was written, for the parser to name.
        if cell.contains(',') && !is_number(&cell) {
            return Ok(cell);
        }
        if let Some(chosen) = self.chosen {
            return Self::read_as(chosen, cell);
        }
        let Some(mark) = Mark::only_in(&cell) else {
            // Two marks, as in `1,234.5`, leave no doubt unless the comma could separate cells.
            let grouping = Mark::ALL.into_iter().find(|mark| mark.ungrouped(&cell).is_some());
            let Some(grouping) = grouping else { return Ok(cell) };
            ensure!(
                !self.is_alone,
                "{} could be one number or several cells; \
                give --decimal comma or --decimal point, or else --column 1",
                quoted(&cell)
            );
            self.seen[grouping.other() as usize] = true;
            return Self::read_as(grouping.other(), cell);
        };
        let other_is_seen = self.seen[mark.other() as usize];
        match mark.ungrouped(&cell) {
            Some(whole) => {
                let is_likely =
                    self.seen[mark as usize] || (mark == Mark::Comma) == self.expects_commas;
                ensure!(
                    is_likely && !other_is_seen,
                    "{} could be {} or {whole}; {SETTLE}",
                    quoted(&cell),
                    cell.replace(',', ".")
                );
                self.guessed.get_or_insert_with(|| (mark, cell.clone()));
            }
            None => {
                if let Some((_, earlier)) =
                    self.guessed.as_ref().filter(|(guess, _)| *guess != mark)
                {
                    bail!(
                        "{} puts in doubt whether the mark in {} was decimal; {SETTLE}",
                        quoted(&cell),
                        quoted(earlier)
                    );
                }
                ensure!(
                    !(self.is_alone && mark == Mark::Comma && other_is_seen),
                    "{} has a comma, but other rows have decimal points; \
                    use one mark, or --column 1 if it is two cells",
                    quoted(&cell)
                );
                self.seen[mark as usize] = true;
            }
        }
        Ok(if mark == Mark::Comma { cell.replace(',', ".") } else { cell })
    }

    fn read_as(decimal: Mark, cell: String) -> Result<String> {
        let grouping = decimal.other();
        if !cell.contains(grouping.character()) {
            return Ok(cell.replace(',', "."));
        }
        match grouping.ungrouped(&cell) {
            Some(cell) => Ok(cell.replace(',', ".")),
            None => bail!(
                "{} has a '{}' that does not group thousands; mend it, or change --decimal",
                quoted(&cell),
                grouping.character()
            ),
        }
    }
}

/// Whether `cell` is a number under some reading of its commas and points.
pub fn is_number(cell: &str) -> bool {
    is_value(cell)
        || Mark::ALL.iter().any(|mark| mark.ungrouped(cell).is_some())
        || is_value(&cell.replacen(',', ".", 1))
}
