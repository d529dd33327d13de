//! Telling a spreadsheet's line of totals, which is skipped, from a row, which never is.
//!
//! A word such as `sum` is not enough, because it may be a note on an ordinary row. A line is a
//! total only if it also lacks something that a row needs.

use super::fields::{Pick, Picks, RESULT, X, X_DECIMAL, is_result};
use super::kind::{Kind, Record};

/// What spreadsheets and their users call a row that sums up the others.
#[rustfmt::skip]
const TOTALS: &[&str] = &[
    "total", "totals", "subtotal", "sub-total", "sum", "average", "avg", "mean", "median",
    "summe", "zwischensumme", "gesamt", "gesamtsumme", "gesamtergebnis", "mittelwert",
    "durchschnitt", "somme", "sous-total", "total général", "moyenne", "suma", "total general",
    "promedio", "totale", "somma", "soma", "totaal", "summa", "итого", "合計", "合计",
];

/// Sorts the lines of one list into rows and totals.
pub struct Totals(Option<Picks>);

impl Totals {
    pub fn in_table(picks: &Picks) -> Self {
        Self(Some(picks.clone()))
    }

    /// An object may have its keys in any order, so a column's number cannot show what it lacks.
    /// With numbered columns, every object is therefore a row.
    pub fn in_json(picks: &Picks) -> Self {
        let is_numbered = picks.each.iter().any(|pick| matches!(pick, Pick::Numbered(_)));
        Self((!is_numbered).then(|| picks.clone()))
    }

    pub fn sort(&self, record: Record) -> Kind {
        match &self.0 {
            Some(picks) if is_total(&record, picks) => Kind::Total(record),
            _ => Kind::Row(record),
        }
    }
}

fn is_total(Record { text, cells, header, .. }: &Record, picks: &Picks) -> bool {
    // A label with no figure could be for the next line, so it is not skipped.
    let label = cells.iter().position(is_label).filter(|_| text.contains(char::is_numeric));
    let Some(label) = label else { return false };
    let mut inputs =
        [X, X_DECIMAL].into_iter().filter_map(|field| picks.find(field, &header.names));
    let input = inputs.find(|&at| cells.filled(at).is_some_and(|cell| !is_label(cell)));
    let Some(input) = input else { return true };

    let is_result_column = |at: usize| match picks.each[RESULT] {
        Pick::Usual => is_result(&header.names.get(at).to_lowercase()),
        _ => picks.find(RESULT, &header.names) == Some(at),
    };
    let has_result = (0..cells.len()).any(|at| is_result_column(at) && cells.filled(at).is_some());
    // A total's label leads its figures. After the input, the word is a note on the row.
    !has_result && label < input
}

/// `Total`, `Sum of x`, `Mean (n=3)` and `Grand total:` are labels of totals, but `mean anomaly` is not.
fn is_label(cell: &str) -> bool {
    if matches!(cell.as_bytes(), [] | [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]) {
        return false;
    } else if cell.bytes().all(|byte| byte.is_ascii_lowercase()) {
        // Such as the name of a function, which every row of a long list may have.
        return TOTALS.contains(&cell);
    }
    let cell = cell.to_lowercase();
    let label = cell.split(['(', ':']).flat_map(|start| start.split(" of ")).next().unwrap_or("");
    let label = label.trim_matches(|c: char| c.is_whitespace() || "*=-_.#".contains(c));
    label.ends_with(" total") || TOTALS.contains(&label)
}
