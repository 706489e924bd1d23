//! Columns that a program holds, under the same rules as a file.

use crate::source::page::{Column, Page, Source};
use crate::table::{layout::Layout, selection::Selection};
use crate::{dataset::Dataset, options::Reader, words::printable};
use recwalk_message::{Message, Note};

impl Reader {
    /// The series in some `columns` of equal length, any index first. Without a choice, every column of values is one.
    ///
    /// # Errors
    /// As for [`read`](Self::read). A place is named by its position from 0.
    pub fn take(&self, columns: &[Column]) -> Result<Dataset, Message> {
        let rows = columns.first().map_or(0, |column| column.cells.len());
        if rows == 0 || columns.iter().any(|column| column.cells.len() != rows) {
            return Err("the columns must be equally long, and not empty".into());
        }
        let layout = Layout::of_columns(Page::new(Source::Memory(columns), 0));
        let selection = Selection::new(&Self { all_columns: true, ..self.clone() }, &layout)
            .map_err(|question| question.text)?;
        let mut dataset =
            self.read_selection(&selection, None).map_err(|question| question.text)?;
        let labels = selection.labels.as_ref().map_or(Vec::new(), |labels| labels.columns());
        dataset.place =
            if let [only] = labels[..] { columns[only].name.clone() } else { String::new() };

        let taken = selection.taken(self)?;
        let is_unused = |k: &usize| {
            ![&selection.values, &labels, &taken].iter().any(|used| used.contains(k))
                && !columns[*k].is_index
        };
        let unused: Vec<_> =
            (0..columns.len()).filter(is_unused).map(|k| &*columns[k].name).collect();
        if self.columns.is_empty() && !unused.is_empty() {
            let text = format!(
                "columns of words, times or row numbers left out: {}",
                printable(&unused.join(", "))
            );
            dataset.notes.push(Note::Remark(text.into()));
        }
        Ok(dataset)
    }
}
