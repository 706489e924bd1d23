//! Files with several tables. A new one starts at a new header, at a new kind of date, and where the dates start again.

use crate::cell::{dates::Grain, typed::Kind};
use crate::source::{delimited::Dialect, page::Page, row::Row};
use crate::table::{grid::Grid, layout::Layout, selection::Selection};
use crate::time::{
    groups::Repeats,
    moments::{Moment, Moments},
    timeline::Timeline,
};
use crate::{options::Reader, question::Question, words::names_time};
use recwalk_message::{Name, message, setting};
use std::collections::{HashMap, HashSet};

/// The most tables that a message lists.
const MAX_LISTED: usize = 6;

/// The most rows of names and units between a header and its data.
const MAX_HEADER_ROWS: usize = 4;

pub struct Table<'a> {
    /// All that lies under its header.
    pub section: Page<'a>,
    pub lines: Page<'a>,
    /// Its kind of date, if it has one.
    pub grain: Option<Grain>,
    first_line: usize,
    rows: usize,
    /// Its first and last label.
    span: [String; 2],
}

/// The lines under each header that differs from those before it.
pub fn sections(page: Page, dialect: Dialect) -> Vec<Page> {
    let mut sections = vec![page];
    let (mut known, mut first_names) = (HashSet::new(), HashSet::new());
    // Since the latest row of data.
    let mut words: Vec<Row> = Vec::new();
    let (mut latest_line, mut latest_width, mut is_table) = (page.skip, 0, false);
    for row in page.rows(dialect).filter(|row| !row.comment) {
        // The usual row, which is told at little cost.
        let goes_on = is_table && row.line == latest_line + 1 && row.cells.len() == latest_width;
        if goes_on && row.cell(0).starts_with(|c: char| c.is_ascii_digit()) {
            latest_line = row.line;
            continue;
        }
        // Two numbers or dates make a row of data, since notes above a table often have one.
        let mut data = row.cells.iter().filter(|cell| dialect.kind(cell).is_data());
        let (has_data, is_data) = (data.next().is_some(), data.next().is_some());
        if !is_data {
            words.extend((!has_data && row.cells.len() > 1).then_some(row));
            continue;
        }
        let is_header = |header: &&Row| {
            let first = header.cell(0);
            let is_apart = header.line > latest_line + 1 && !dialect.is_spaced();
            let names_times = names_time(first, 0) || first_names.contains(first);
            header.cells.len() >= row.cells.len()
                && header.cells.iter().skip(1).any(|cell| cell.kind() == Kind::Text)
                && (names_times || (is_apart && header.cells.len() == row.cells.len()))
        };
        let header = words[words.len().saturating_sub(MAX_HEADER_ROWS)..].iter().find(is_header);
        if is_table && header.is_some_and(|header| !known.contains(&header.cells)) {
            sections.last_mut().into_iter().for_each(|section| section.last = latest_line);
            sections.push(Page { skip: latest_line, ..page });
            known.clear();
            is_table = false;
        }
        let has_time = || dialect.kind(row.cell(0)).is_data() || !known.is_empty();
        is_table = is_table
            || (row.line == latest_line + 1 && row.cells.len() == latest_width && has_time());
        for header in words.drain(..) {
            first_names.insert(header.cell(0).clone());
            known.insert(header.cells);
        }
        (latest_line, latest_width) = (row.line, row.cells.len());
    }
    sections
}

/// The rows of each table, as places in the `timeline`. Rows of one kind stay together while their dates go on.
fn by_dates(timeline: &Timeline) -> Vec<Vec<usize>> {
    let is_backwards = timeline.is_backwards();
    let mut tables: Vec<Vec<usize>> = Vec::new();
    let mut open: HashMap<Grain, (usize, HashMap<u32, i128>)> = HashMap::new();
    for (place, &(row, Moment { key, grain, .. })) in timeline.rows.iter().enumerate() {
        let (group, key) = (timeline.grid.group(row), if is_backwards { -key } else { key });
        let goes_on = |(_, latest): &(usize, HashMap<u32, i128>)| {
            latest.get(&group).is_none_or(|&latest| latest <= key)
        };
        if !open.get(&grain).is_some_and(goes_on) {
            open.insert(grain, (tables.len(), HashMap::new()));
            tables.push(Vec::new());
        }
        if let Some((table, latest)) = open.get_mut(&grain) {
            latest.insert(group, key);
            tables[*table].push(place);
        }
    }
    tables
}

/// Whether the pieces into which the dates fall are tables, and not just rows out of order.
fn are_tables(timeline: &Timeline, pieces: &[Vec<usize>]) -> bool {
    let grid = timeline.grid;
    let grains: HashSet<_> = timeline.rows.iter().map(|(_, moment)| moment.grain).collect();
    let is_set_apart = |piece: &Vec<usize>| match timeline.rows[piece[0]].0 {
        0 => true,
        row => {
            grid.lines[row] > grid.lines[row - 1] + 1
                || grid.labels[row - 1].contains(char::is_alphabetic)
                    != grid.labels[row].contains(char::is_alphabetic)
        }
    };
    let beside_largest = timeline.rows.len() - pieces.iter().map(Vec::len).max().unwrap_or(0);
    let overlap = Repeats::of(timeline, |row| grid.group(row)).count;
    let start_again = pieces.iter().all(|piece| piece.len() > 1)
        && (2 * overlap >= beside_largest || pieces[1..].iter().all(is_set_apart));
    grains.len() > 1 || start_again
}

impl Reader {
    fn tables_under_header<'a>(&self, dialect: Dialect, section: Page<'a>) -> Vec<Table<'a>> {
        let whole = |grid: Option<&Grid>| {
            let rows = grid.map_or(0, Grid::len);
            let labelled = grid.filter(|grid| !grid.labels.is_empty());
            let span =
                labelled.map_or(Default::default(), |grid| [grid.label(0), grid.label(rows - 1)]);
            let first_line = grid
                .and_then(|grid| grid.lines.first())
                .map_or(section.skip + 1, |&line| line as usize);
            vec![Table { section, lines: section, grain: None, first_line, rows, span }]
        };
        let Ok(layout) = Layout::find(section, Some(dialect.separator)) else {
            return whole(None);
        };
        let Ok((grid, _)) = Selection::of_times(self, &layout).and_then(|times| times.grid())
        else {
            return whole(None);
        };
        if !grid.is_timed {
            return whole(Some(&grid));
        }
        let moments = Moments::read(&grid.labels, &self.rows_with_values(&grid)).of_rows;
        let rows = moments
            .iter()
            .enumerate()
            .filter_map(|(row, moment)| Some((row, (*moment)?)))
            .collect();
        let timeline = Timeline { grid: &grid, rows };
        let pieces = by_dates(&timeline);
        if pieces.len() < 2 || !are_tables(&timeline, &pieces) {
            return whole(Some(&grid));
        }

        let line = |place: usize| grid.lines[timeline.rows[place].0] as usize;
        let table = |piece: &Vec<usize>| {
            let (first, last) = (piece[0], piece[piece.len() - 1]);
            let skip = first.checked_sub(1).map_or(section.skip, line);
            let end = if last + 1 == timeline.rows.len() { section.last } else { line(last) };
            Table {
                section,
                lines: Page { skip, last: end, ..section },
                grain: Some(timeline.rows[first].1.grain),
                first_line: line(first),
                rows: piece.len(),
                span: [first, last].map(|place| grid.label(timeline.rows[place].0)),
            }
        };
        pieces.iter().map(table).collect()
    }

    /// All the tables of these `sections`, in the order of their first rows.
    pub(crate) fn tables<'a>(&self, dialect: Dialect, sections: &[Page<'a>]) -> Vec<Table<'a>> {
        sections.iter().flat_map(|&section| self.tables_under_header(dialect, section)).collect()
    }
}

pub fn list_tables(tables: &[Table]) -> String {
    let describe = |(number, table): (usize, &Table)| {
        let Table { first_line, rows, span: [first, last], .. } = table;
        let span = if first.is_empty() { String::new() } else { format!(", {first} to {last}") };
        format!("{number} (line {first_line}, {rows} rows{span})")
    };
    let shown: Vec<_> = (1..).zip(tables).take(MAX_LISTED).map(describe).collect();
    shown.join(", ") + if tables.len() > MAX_LISTED { ", …" } else { "" }
}

/// The error for a file with these `tables`, of which none was chosen.
pub fn question_of_tables(tables: &[Table]) -> Question {
    let largest = 1 + (0..tables.len()).rev().max_by_key(|&k| tables[k].rows).unwrap_or(0);
    let mut text = message!(
        "it has {} tables; choose one, as with {}: {}",
        tables.len(),
        setting(Name::Table, largest),
        list_tables(tables)
    );
    if tables.iter().all(|table| matches!(table.grain, Some(Grain::Clock | Grain::Number))) {
        text = message!(
            "{}; if one series goes round a clock or a counter, give {}",
            text,
            setting(Name::KeepOrder, true)
        );
    }
    Question::new(text, move |reader| reader.table = Some(largest))
}
