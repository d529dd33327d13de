//! What is wanted of each row, and how its column is found.

use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};

use super::cells::Cells;
use super::kind::Record;

/// Something that a row may hold.
pub struct Field {
    pub name: &'static str,
    /// What its column may be called, best first.
    headings: &'static [&'static str],
    /// The flag that picks it, if a row must have it.
    pub flag: Option<&'static str>,
}

/// The user's two, and then the tool's own, so that its rows read back.
const RESULTS: &[&str] = &["result_bytes", "result", "rom_bytes", "native_bytes", "rom", "native"];

/// Where results may be if they are as PRINT shows them.
const PRINTED: &[&str] = &["result", "printed", "text"];

pub const FIELDS: [Field; 6] = [
    Field { name: "x", headings: &["x_bytes", "x"], flag: Some("--column") },
    Field { name: "y", headings: &["y_bytes", "y"], flag: Some("--y-column") },
    Field { name: "result", headings: RESULTS, flag: Some("--result-column") },
    // The decimals beside `x_bytes` and `y_bytes`.
    Field { name: "x", headings: &["x"], flag: None },
    Field { name: "y", headings: &["y"], flag: None },
    Field { name: "function", headings: &["function", "fn"], flag: None },
];
pub const X: usize = 0;
pub const Y: usize = 1;
pub const RESULT: usize = 2;
pub const X_DECIMAL: usize = 3;
pub const Y_DECIMAL: usize = 4;
pub const FUNCTION: usize = 5;

/// What is to be read from a list.
#[derive(Clone, Default)]
pub struct Wanted {
    pub x: Option<Column>,
    /// Whether every row needs a y. Results that name their functions may have one in any case.
    pub has_y: bool,
    pub y: Option<Column>,
    /// Whether no single function has been asked for, so that a column of y is unexplained.
    pub lacks_function: bool,
    pub has_results: bool,
    pub is_printed: bool,
    pub result: Option<Column>,
}

impl Wanted {
    pub(super) fn picks(self) -> Picks {
        let pick = |is_wanted, column: &Option<Column>| match is_wanted {
            true => column.clone().map_or(Pick::Usual, |column| column.0),
            false => Pick::Unwanted,
        };
        let may_have_y = self.has_y || self.has_results;
        let each = [
            pick(true, &self.x),
            pick(may_have_y, &self.y),
            pick(self.has_results, &self.result),
            pick(self.x.is_none(), &None),
            pick(may_have_y && self.y.is_none(), &None),
            pick(self.has_results, &None),
        ];
        let Self { lacks_function, is_printed, .. } = self;
        Picks { each, needs_y: self.has_y || self.y.is_some(), lacks_function, is_printed }
    }
}

/// A column that the user has picked.
#[derive(Clone, Debug)]
pub struct Column(Pick);

impl FromStr for Column {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        ensure!(!matches!(text, "" | "0"), "give a name from the header, or a number from 1");
        let index = text.parse().ok().and_then(|number: usize| number.checked_sub(1));
        Ok(Self(index.map_or_else(|| Pick::Named(text.to_lowercase()), Pick::Numbered)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pick {
    Unwanted,
    /// By the field's headings.
    Usual,
    /// In lower case.
    Named(String),
    /// Counting from 0.
    Numbered(usize),
}

/// How to find each of the [`FIELDS`].
#[derive(Clone)]
pub struct Picks {
    pub each: [Pick; FIELDS.len()],
    pub needs_y: bool,
    lacks_function: bool,
    is_printed: bool,
}

impl Picks {
    pub fn has_results(&self) -> bool {
        self.each[RESULT] != Pick::Unwanted
    }

    pub fn need_two_cells(&self) -> bool {
        self.has_results() || self.needs_y || matches!(self.each[X], Pick::Numbered(1..))
    }

    /// The fields that every row must have, each with its flag.
    pub fn needed(&self) -> Vec<(usize, &'static str)> {
        let wanted = (0..FIELDS.len()).filter(|&field| self.each[field] != Pick::Unwanted);
        let wanted = wanted.filter(|&field| field != Y || self.needs_y);
        wanted.filter_map(|field| Some((field, FIELDS[field].flag?))).collect()
    }

    pub fn find(&self, field: usize, names: &Cells) -> Option<usize> {
        match &self.each[field] {
            Pick::Unwanted => None,
            Pick::Usual => FIELDS[field].headings.iter().find_map(|name| names.position(name)),
            Pick::Named(name) => names.position(name),
            Pick::Numbered(index) => Some(*index),
        }
    }

    /// With no header, fields take the free columns in order, if there are no more. Gives x's.
    pub fn number(&mut self, width: usize) -> Result<usize> {
        let needed = self.needed();
        for &(field, flag) in &needed {
            match &self.each[field] {
                Pick::Named(name) => bail!("no header has a column called {name}; check {flag}"),
                Pick::Usual if width > needed.len() => bail!(
                    "it has {width} cells and there is no header to say which is {}. Add a \
                    header, or pick the column with {flag}. If two cells are an operator's \
                    operands, name it with --fn; if a comma is decimal, give --decimal comma",
                    FIELDS[field].name
                ),
                Pick::Usual => {
                    let free = (0..).map(Pick::Numbered).find(|pick| !self.each.contains(pick));
                    self.each[field] = free.unwrap_or(Pick::Usual);
                }
                _ => {}
            }
        }
        Ok(self.find(X, &Cells::default()).unwrap_or(0))
    }

    /// The name of a filled column of second operands, if nothing says what operator they are for.
    pub fn stray_y<'a>(&self, first: &'a Record) -> Option<&'a str> {
        let names = &first.header.names;
        let is_picked = |at| [X, RESULT].iter().any(|&field| self.find(field, names) == Some(at));
        let mut columns = FIELDS[Y].headings.iter().filter_map(|name| names.position(name));
        let y = columns.find(|&at| first.cells.filled(at).is_some() && !is_picked(at))?;
        (self.lacks_function && self.find(FUNCTION, names).is_none()).then(|| names.get(y))
    }

    /// Fixes the picks for the whole list, by its `first` row.
    pub fn settle(&mut self, first: &Record, is_json: bool) -> Result<()> {
        let names = &first.header.names;
        // Otherwise a y is one more column that could be the results.
        if !self.needs_y && self.find(FUNCTION, names).is_none() {
            (self.each[Y], self.each[Y_DECIMAL]) = (Pick::Unwanted, Pick::Unwanted);
        }
        let printed = PRINTED.iter().find(|name| self.is_printed && names.position(name).is_some());
        if let (Pick::Usual, Some(&name)) = (&self.each[RESULT], printed) {
            self.each[RESULT] = Pick::Named(name.into());
        } else if self.each[RESULT] == Pick::Usual {
            // The tool's results never stand in for the user's, however empty those are.
            let present = RESULTS.iter().filter_map(|&name| Some((name, names.position(name)?)));
            let best =
                present.min_by_key(|&(name, at)| (is_ours(name), first.cells.filled(at).is_none()));
            self.each[RESULT] = best.map_or(Pick::Usual, |(name, _)| Pick::Named(name.into()));
        }
        for (field, flag) in self.needed() {
            let at = self.find(field, names).with_context(|| {
                let (name, names) = (FIELDS[field].name, names.listed());
                format!("there is no {name} among {names}; pick its column with {flag}")
            })?;
            // Later objects may have their keys in another order.
            if is_json && self.each[field] != Pick::Usual {
                self.each[field] = Pick::Named(names.get(at).to_lowercase());
            }
        }
        Ok(())
    }
}

/// Whether `name`, in lower case, is that of results which the tool itself has written.
pub fn is_ours(name: &str) -> bool {
    RESULTS[2..].contains(&name) || name == "printed"
}

/// Whether `name`, in lower case, is one of the usual names for a column of results.
pub fn is_result(name: &str) -> bool {
    RESULTS.contains(&name) || PRINTED.contains(&name)
}
