//! The rows that the options ask for.

use super::{grid::Groups, layout::Layout};
use crate::cell::numeral::Numeral;
use crate::source::row::Row;
use crate::words::{printable, spelling};
use recwalk_message::{Message, Name, message, option};

/// Only the rows that have one of these values in each of these columns.
#[derive(Default)]
pub struct Filter(Vec<(usize, Vec<String>)>);

impl Filter {
    pub fn new(
        filters: &[(String, String)],
        named: impl Fn(&str) -> Result<usize, Message>,
    ) -> Result<Self, Message> {
        let mut columns: Vec<(usize, Vec<String>)> = Vec::new();
        for (name, value) in filters {
            let (column, value) = (named(name)?, spelling(value.trim()));
            match columns.iter_mut().find(|(other, _)| *other == column) {
                Some((_, values)) => values.push(value),
                None => columns.push((column, vec![value])),
            }
        }
        Ok(Self(columns))
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|(column, _)| *column)
    }

    pub fn admits(&self, row: &Row) -> bool {
        let number = |text: &str| Numeral::any(text).map(|numeral| numeral.value());
        let is_like = |cell: &str, value: &str| {
            spelling(cell) == value
                || number(value).is_some_and(|value| number(cell) == Some(value))
        };
        self.0
            .iter()
            .all(|(column, values)| values.iter().any(|value| is_like(row.cell(*column), value)))
    }

    /// The error if it admits no row.
    pub fn nothing_left(&self, layout: &Layout) -> Message {
        let examples = |column: usize| {
            let mut seen = Groups::default();
            layout.cells(column).for_each(|cell| seen.push(cell));
            let listed = printable(&seen.names.join(", "));
            if listed.is_empty() { r#""""#.into() } else { listed }
        };
        let examples: Vec<_> = self.columns().map(examples).collect();
        message!(
            "no row is left by {}; the cells there are such as {}",
            option(Name::Where),
            examples.join("; and ")
        )
    }
}
