//! The wanted cells of each row, from columns that are chosen once for the whole list.

use std::rc::Rc;

use anyhow::{Result, bail, ensure};

use super::batch::{Batch, Entry};
use super::claims::Claims;
use super::fields::{FIELDS, FUNCTION, Field, Pick, Picks, RESULT, X, X_DECIMAL, Y, Y_DECIMAL};
use super::kind::{Header, Record};
use super::notation::{Mark, Notation, Setting};
use super::rivals::Rivals;
use crate::words::quoted;

/// Where each of the [`FIELDS`] is, and how it is written.
pub struct Columns {
    picks: Picks,
    is_json: bool,
    /// What `at` was found from. In JSON the keys may move from row to row.
    header: Rc<Header>,
    at: [Option<usize>; FIELDS.len()],
    notations: [Notation; FIELDS.len()],
    pub result_name: String,
    /// Both are `None` if the user has picked the result's column, since then no other counts.
    claims: Option<Claims>,
    rivals: Option<Rivals>,
}

impl Columns {
    /// Chooses by the first rows, of which there is at least one.
    pub fn choose(
        mut picks: Picks,
        rows: &[&Record],
        mark: Option<Mark>,
        setting: Setting,
    ) -> Result<Self> {
        let (is_presumed, is_json) = (picks.each[RESULT] == Pick::Usual, setting == Setting::Json);
        picks.settle(rows[0], is_json)?;
        let header = Rc::clone(&rows[0].header);
        let alike =
            Vec::from_iter(rows.iter().copied().filter(|row| Rc::ptr_eq(&row.header, &header)));
        let result_name = picks.find(RESULT, &header.names).map(|at| header.title(at));
        let presumed = result_name.clone().filter(|_| is_presumed);
        let mut columns = Self {
            claims: presumed
                .as_ref()
                .map(|name| Claims::beside(name, Notation::new(mark, setting))),
            rivals: presumed.map(Rivals::of),
            result_name: result_name.unwrap_or_default(),
            at: Default::default(),
            notations: FIELDS.map(|_| Notation::new(mark, setting)),
            picks,
            is_json,
            header,
        };
        columns.locate(&alike).map(|()| columns)
    }

    /// Finds the fields in some `rows` that share a header, and learns how they are written.
    fn locate(&mut self, rows: &[&Record]) -> Result<()> {
        (self.header, self.at) = (Rc::clone(&rows[0].header), Default::default());
        let names = &self.header.names;
        for (field, Field { flag, .. }) in FIELDS.iter().enumerate() {
            let Some(at) = self.picks.find(field, names) else { continue };
            if self.at.contains(&Some(at)) {
                let Some(flag) = flag else { continue };
                bail!(
                    "x and the {} are the same column; check --column and {flag}",
                    FIELDS[field].name
                );
            }
            let name = names.get(at);
            if names.iter().filter(|other| other.eq_ignore_ascii_case(name)).count() > 1 {
                ensure!(!self.is_json, "the key {} is repeated; keep only one", quoted(name));
                if let (Some(flag), Pick::Usual | Pick::Named(_)) = (flag, &self.picks.each[field])
                {
                    bail!("two columns are called {name}; rename one, or give {flag} a number");
                }
            }
            self.at[field] = Some(at);
            self.notations[field]
                .preview(name, &Vec::from_iter(rows.iter().filter_map(|row| row.cells.filled(at))));
        }
        self.claims.iter_mut().for_each(|claims| claims.find(rows, &self.at));
        self.rivals.as_mut().map_or(Ok(()), |rivals| rivals.find(rows, &self.at))
    }

    /// What has been presumed about the cells since this was last called.
    pub fn take_presumptions(&mut self) -> impl Iterator<Item = String> {
        self.notations[..=RESULT].iter_mut().filter_map(Notation::take_presumption)
    }

    /// Adds the row of `record` to `batch`.
    pub fn add(&mut self, record: &Record, batch: &mut Batch) -> Result<()> {
        if !Rc::ptr_eq(&record.header, &self.header) {
            self.locate(&[record])?;
        } else if let Some(rivals) = &mut self.rivals {
            rivals.judge(&[record])?;
        }
        let cell = |field: usize| record.cells.filled(self.at[field]?);
        let lacks = |name: &str| {
            format!("{} has no {name}; fill it in, or remove the row", quoted(&record.text))
        };
        let is_text = matches!(cell(FUNCTION), Some("typed" | "print"));
        let mut read = |field: usize| {
            cell(field).map(|cell| self.notations[field].read(cell, is_text)).transpose()
        };
        let mut keep = |field| read(field).map(|text| text.map(|text| batch.keep(&text)));
        let (x, y) = ([keep(X)?, keep(X_DECIMAL)?], [keep(Y)?, keep(Y_DECIMAL)?]);
        ensure!(x.iter().any(Option::is_some), lacks("x"));
        ensure!(
            cell(RESULT).is_some() || !self.picks.has_results(),
            lacks(&format!("result in {}", quoted(&self.result_name)))
        );
        let plain = read(RESULT).map(Option::unwrap_or_default);
        let result = batch.claim(None, cell(RESULT).unwrap_or_default(), plain);
        let others = self.claims.as_mut().map(|claims| claims.read(record, is_text, batch));
        let others = batch.keep_others(others.unwrap_or_default());
        let function = cell(FUNCTION).map(|name| batch.keep(name));
        batch.push(Entry { line: record.place.line, x, y, result, others, function });
        Ok(())
    }
}
