//! Flags that say how to read a list.

use anyhow::Result;

use super::choice;
use crate::cli::files::Source;
use crate::cli::note;
use crate::lists::{Column, List, Mark, Wanted};

#[derive(clap::Args)]
pub struct ListFlags {
    /// The column of the list that holds x: a name, or a number from 1 [default: x]
    #[arg(long, value_name = "NAME|N")]
    column: Option<Column>,
    /// The column of the list that holds an operator's y [default: y]
    #[arg(long, value_name = "NAME|N")]
    y_column: Option<Column>,
    /// The list's decimal mark, if it is in doubt; the other one may then group thousands
    #[arg(long, value_name = "MARK", ignore_case = true)]
    #[arg(value_parser = choice(&Mark::ALL, Mark::name))]
    decimal: Option<Mark>,
}

impl ListFlags {
    pub fn is_given(&self) -> bool {
        self.column.is_some() || self.y_column.is_some() || self.decimal.is_some()
    }

    pub fn open(&self, source: Source, wanted: Wanted) -> Result<List> {
        let wanted = Wanted { x: self.column.clone(), y: self.y_column.clone(), ..wanted };
        let mut list = List::new(&source.name, source.bytes, wanted, self.decimal)?;
        Self::tell(&mut list);
        Ok(list)
    }

    /// Passes on what has been presumed about `list`. Its later rows may add to that.
    pub fn tell(list: &mut List) {
        list.take_presumptions().iter().for_each(|presumption| note(format_args!("{presumption}")));
    }
}
