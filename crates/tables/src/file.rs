//! The stages of reading a file, in their order.

use crate::cell::dates::Grain;
use crate::source::{
    delimited::Dialect,
    page::{Page, Source},
    unpack::Content,
    workbook::of_unsaved,
};
use crate::table::{grid::Grid, layout::Layout, selection::Selection, sideways::Sideways};
use crate::time::moments::Moments;
use crate::{
    dataset::Dataset,
    options::{MAX_ROWS, Reader, Separator},
    question::Question,
    several::{Table, list_tables, question_of_tables, sections},
    skipped::{Skip, Skipped},
};
use recwalk_message::{Message, Name, Note, message, setting};

/// The bytes of a line, unless a series runs along it.
const MAX_LINE: usize = 100_000;
const MAX_SIDEWAYS_LINE: usize = 10_000_000;

/// Up to this size a file is read again, to tell all that it needs in one message.
const MAX_TRIED_BYTES: usize = 2_000_000;

/// A table, a column, an order and missing values.
const MAX_QUESTIONS: usize = 4;

impl Reader {
    /// The series in the `bytes` of a text table or a workbook, either of which may be packed by gzip.
    ///
    /// # Errors
    /// If it is no table, can be read in several ways, or has rows that are not one series running forwards in time.
    pub fn read(&self, bytes: Vec<u8>) -> Result<Dataset, Message> {
        let content = Content::of(bytes, self.sheet.as_deref())?;
        match &content {
            Content::Text(text) => {
                self.check_size(text)?;
                self.clone().read_or_ask(Source::Text(text), text.len())
            }
            Content::Sheet(sheet) => {
                let reader = Self { separator: Some(Separator::Tab), ..self.clone() };
                let mut dataset = reader.read_or_ask(Source::Sheet(sheet), sheet.size as usize)?;
                let remarks = sheet
                    .remarks
                    .iter()
                    .cloned()
                    .chain(of_unsaved(sheet.cells()).map(Message::from));
                dataset.notes.extend(remarks.map(Note::Remark));
                Ok(dataset)
            }
        }
    }

    fn read_or_ask(mut self, source: Source, bytes: usize) -> Result<Dataset, Message> {
        let page = Page::new(source, self.skip);
        let mut question = match self.read_page(page) {
            Ok(dataset) => return Ok(dataset),
            Err(question) => question,
        };
        let mut texts = vec![question.text];
        while let Some(trial) =
            question.trial.filter(|_| bytes <= MAX_TRIED_BYTES && texts.len() < MAX_QUESTIONS)
        {
            trial(&mut self);
            let Some(next) = self.read_page(page).err().filter(|next| next.trial.is_some()) else {
                break;
            };
            question = next;
            texts.push(question.text);
        }
        Err(Message::joined(texts, ". After that: "))
    }

    fn check_size(&self, text: &str) -> Result<(), Message> {
        /// Room for titles and comments.
        const SPARE_ROWS: usize = 1000;
        if text.lines().filter(|line| !line.is_empty()).nth(MAX_ROWS + SPARE_ROWS).is_some() {
            return Err(message!("it has more than {MAX_ROWS} rows"));
        }
        let most = if self.row.is_some() { MAX_SIDEWAYS_LINE } else { MAX_LINE };
        match text.lines().position(|line| line.len() > most) {
            Some(k) => Err(message!(
                "line {}: it has more than {most} characters; put one value on each line",
                k + 1
            )),
            None => Ok(()),
        }
    }

    fn read_page(&self, page: Page) -> Result<Dataset, Question> {
        if let Some(wanted) = &self.row {
            let table = Sideways::find(page, self.separator, wanted)?;
            let grid = table.grid()?;
            let dataset =
                self.assemble(&grid, self.order(&grid, &Vec::new)?, Skipped::default())?;
            return Ok(Dataset { place: table.place(), ..dataset });
        }
        let mut layout = Layout::find(page, self.separator)?;
        // Tables of different widths are ragged, and their commas may then pass for decimal marks.
        let may_have_commas = self.separator.is_none()
            && layout.width() == 1
            && page.rows(layout.dialect).any(|row| row.text.contains(','));
        if may_have_commas && sections(page, Dialect::new(Separator::Comma)).len() > 1 {
            layout = Layout::find(page, Some(Separator::Comma))?;
        }
        let sections = sections(page, layout.dialect);
        let all_tables = || self.tables(layout.dialect, &sections);
        if let Some(number) = self.table {
            let all = all_tables();
            let table = all.get(number.wrapping_sub(1)).ok_or_else(|| {
                message!(
                    "{} matches none of its tables: {}",
                    setting(Name::Table, number),
                    list_tables(&all)
                )
            })?;
            let dataset = self.read_one_table(&layout, table)?;
            return Ok(Dataset { place: format!("table {number}, {}", dataset.place), ..dataset });
        } else if sections.len() > 1 && !self.keep_order {
            return Err(question_of_tables(&all_tables()));
        }

        let read = Selection::new(self, &layout)
            .and_then(|selection| self.read_selection(&selection, None));
        // Sorting would shuffle two tables into one.
        let may_be_tables =
            read.as_ref().map_or_else(|question| question.may_be_tables, |_| self.sort);
        let all = if may_be_tables && !self.keep_order { all_tables() } else { Vec::new() };
        let is_grouped = || {
            let times = Selection::of_times(self, &layout).map_err(Question::from)?;
            let grid = times.grid()?.0;
            self.order(&grid, &|| times.others(&grid.lines))
        };
        match (all.len() > 1).then(is_grouped) {
            Some(Err(question)) if !question.may_be_tables && read.is_err() => read,
            Some(_) => Err(question_of_tables(&all)),
            None => read,
        }
    }

    fn read_one_table(&self, whole: &Layout, table: &Table) -> Result<Dataset, Question> {
        let separator = Some(whole.dialect.separator);
        let section = Layout::find(table.section, separator)?;
        let mut layout = Layout::find(table.lines, separator)?;
        if !layout.names.are_sure && layout.kinds.len() == section.kinds.len() {
            layout.names = section.names;
        }
        self.read_selection(&Selection::new(self, &layout)?, table.grain)
    }

    /// With a `grain`, only the rows that have that kind of date.
    pub(crate) fn read_selection(
        &self,
        selection: &Selection,
        grain: Option<Grain>,
    ) -> Result<Dataset, Question> {
        let (mut grid, mut skipped) = selection.grid()?;
        if let Some(grain) = grain.filter(|_| grid.is_timed) {
            self.keep_grain(&mut grid, grain, &mut skipped);
        }
        let order = self.order(&grid, &|| selection.others(&grid.lines))?;
        Ok(Dataset { place: selection.place(), ..self.assemble(&grid, order, skipped)? })
    }

    fn keep_grain(&self, grid: &mut Grid, grain: Grain, skipped: &mut Skipped) {
        let moments = Moments::read(&grid.labels, &self.rows_with_values(grid)).of_rows;
        // Years among other numbers were taken for plain numbers.
        let is_alike =
            |other: Grain| other == grain || [other, grain] == [Grain::Year, Grain::Number];
        let is_kept: Vec<_> = moments
            .iter()
            .map(|moment| moment.is_none_or(|moment| is_alike(moment.grain)))
            .collect();
        let others = grid.lines.iter().zip(&is_kept).filter(|(_, is_kept)| !**is_kept);
        others.for_each(|(&line, _)| skipped.add(Skip::OtherDates, line as usize));
        grid.keep(&is_kept);
    }
}
