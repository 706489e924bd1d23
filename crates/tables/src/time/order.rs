//! The rule for time: the rows must be one series that runs forwards.

use super::{
    groups::{Repeats, question_of_groups},
    moments::{Moment, Moments},
    timeline::{Step, Timeline},
};
use crate::cell::{dates::Grain, falling::first_fall, typed::Cell};
use crate::table::{
    grid::{Grid, Groups},
    labels::{is_part_of_year, names_part_of_time},
};
use crate::{options::Reader, question::Question};
use recwalk_message::{Mention, Message, Name, message, option, setting};
use std::collections::HashMap;

/// What is known of the time of the rows of a grid.
#[derive(Default)]
pub struct Order {
    /// Of each row; empty if they have none.
    pub moments: Vec<Option<Moment>>,
    /// Whether the file has its newest row first.
    pub is_backwards: bool,
    pub is_checked: bool,
    pub note: Option<String>,
}

impl Timeline<'_, '_> {
    fn check_grain(&self) -> Result<(), Message> {
        let Some(pair) = self.rows.windows(2).find(|pair| pair[0].1.grain != pair[1].1.grain)
        else {
            return Ok(());
        };
        let change = self.described(Step { from: pair[0].0, to: pair[1].0 }, "change their kind");
        Err(message!(
            "{change}; keep the rows of one kind, or give {} if they are one series",
            keep_order()
        ))
    }

    /// The note on dates that repeat, unless they show several series.
    fn check_repeats(
        &self,
        others: &dyn Fn() -> Vec<Groups>,
        has_turns: bool,
    ) -> Result<Option<String>, Question> {
        let grid = self.grid;
        let repeats = Repeats::of(self, |row| grid.group(row));
        if repeats.first.is_none() && !has_turns {
            return Ok(None);
        }
        let is_finer = |column: &Groups| {
            names_part_of_time(&column.column)
                || column.names.iter().all(|name| is_part_of_year(name))
        };
        let (finer, others): (Vec<_>, Vec<_>) = others().into_iter().partition(is_finer);
        let divides_dates = |column: &&Groups| repeats.are_settled_by(self, &[column]);
        let finer = finer.iter().find(divides_dates).filter(|_| repeats.first.is_some());
        if let Some(column) = finer {
            return Ok(Some(format!(
                "the order of {} within a date was not checked",
                column.column
            )));
        }
        if let Some(question) = question_of_groups(self, &repeats, &others) {
            return Err(question);
        }
        let Some(row) = repeats.first else { return Ok(None) };
        let (place, label) = (grid.place(row), grid.label(row));
        if let Some(each) = &grid.each {
            let (name, filter) = (&each.names[grid.group(row) as usize], option(Name::Where));
            return Err(message!("{place}: the series {name:?} has the date {label} twice; remove one row, or choose rows with {}", filter).into());
        }
        if repeats.are_regular {
            return Err(message!("{place}: {label} comes again, as most dates do; keep the rows of one series, name a finer time with {}, or give {} if they are one series", option(Name::Time), keep_order())
            .into());
        }
        Ok(Some(format!(
            "rows that repeat a date: {}, from {place} ({label}); all are kept",
            repeats.count
        )))
    }

    fn backwards(&self, step: Step, is_reversed: bool) -> Question {
        let reverse = setting(Name::Reverse, true);
        // Ages with no such header fall too, but seldom by single years.
        let (first, last) = (self.rows[0].1, self.rows[self.rows.len() - 1].1);
        let leaps = first.position - last.position > 2.0 * self.rows.len() as f64;
        let may_count_down = first.grain == Grain::Number || (first.grain == Grain::Year && leaps);
        let text = if is_reversed {
            let step = Step { from: step.to, to: step.from };
            let or_count = if may_count_down {
                message!(", or add {} if they count back", keep_order())
            } else {
                Message::default()
            };
            message!(
                "{}; the oldest row is first, so leave out {}{}",
                self.described(step, "run backwards"),
                reverse,
                or_count
            )
        } else if may_count_down && !self.grid.counts_back {
            let fall = self.described(step, "run backwards");
            message!(
                "{fall}; give {} if the newest row is first, or {} if they count down",
                reverse,
                keep_order()
            )
        } else {
            message!(
                "{}; the newest row is first, so give {}",
                self.described(step, "run backwards"),
                reverse
            )
        };
        Question::new(text, move |reader| reader.reverse = !is_reversed).certain()
    }

    fn disordered(&self, step: Step) -> Question {
        let text = message!(
            "{}; mend the date, put the rows in order with {}, or give {} if they are in order",
            self.described(step, "run backwards"),
            setting(Name::Sort, true),
            keep_order()
        );
        Question::new(text, |reader| reader.sort = true)
    }
}

/// Labels in words have no order, but a total at either end is no part of the series.
fn check_for_total(grid: &Grid, rows: &[usize]) -> Result<(), Message> {
    const TOTALS: [&str; 7] = ["total", "totals", "grand total", "sum", "summe", "average", "mean"];
    let is_total =
        |row: &&usize| TOTALS.iter().any(|word| grid.label(**row).eq_ignore_ascii_case(word));
    match rows.first().into_iter().chain(rows.last()).find(is_total) {
        Some(&row) if grid.separator.is_some() => Err(message!(
            "{}: \"{}\" looks like a summary of the other rows; remove the row, or give {} to count it as a value",
            grid.place(row),
            grid.label(row),
            keep_order()
        )),
        _ => Ok(()),
    }
}

/// Labels that are no times must not plainly count down.
fn check_for_fall(grid: &Grid, rows: &[usize]) -> Result<(), Question> {
    let mut latest = HashMap::new();
    let pair = |&to: &usize| latest.insert(grid.group(to), to).map(|from| [from, to]);
    let steps: Vec<_> = rows.iter().filter(|_| !grid.labels.is_empty()).filter_map(pair).collect();
    let Some(step) = first_fall(steps.iter().map(|step| step.map(|row| &*grid.labels[row]))) else {
        return Ok(());
    };
    let [from, to] = steps[step];
    let text = message!(
        "{}: the labels run backwards, to {} from {}; give {} if the newest row is first, or {} if the rows are in order",
        grid.place(to),
        grid.label(to),
        grid.label(from),
        setting(Name::Reverse, true),
        keep_order()
    );
    Err(Question::new(text, |reader| reader.reverse = true).certain())
}

impl Reader {
    /// The rows that have a value.
    pub(crate) fn rows_with_values(&self, grid: &Grid) -> Vec<usize> {
        // A row of markers such as −999 often has no proper date either.
        let is_value = |cell: &Cell| {
            self.missing.is_value(cell) && !(self.missing.drop_missing && cell.starts_with("-99"))
        };
        (0..grid.len()).filter(|&row| grid.row(row).iter().any(is_value)).collect()
    }

    /// Checks the order of a `grid`. `others` gives the columns that may sort its rows into series.
    pub(crate) fn order(
        &self,
        grid: &Grid,
        others: &dyn Fn() -> Vec<Groups>,
    ) -> Result<Order, Question> {
        let rows = self.rows_with_values(grid);
        let unchecked = Order { is_backwards: self.reverse, ..Order::default() };
        if !grid.is_timed {
            if self.sort {
                let (sort, time) = (setting(Name::Sort, true), option(Name::Time));
                return Err(
                    message!("{} needs a column of times; name it with {}", sort, time).into()
                );
            } else if !self.keep_order {
                check_for_total(grid, &rows)?;
                check_for_fall(grid, if self.reverse { &[] } else { &rows })?;
            }
            return Ok(unchecked);
        }
        let Moments { of_rows: mut moments, is_ambiguous } = Moments::read(&grid.labels, &rows);
        moments.iter_mut().flatten().filter(|_| grid.counts_back).for_each(|age| *age = age.ago());
        if self.keep_order && !self.sort {
            return Ok(Order { moments, ..unchecked });
        }
        let timed = |&row: &usize| {
            moments[row].map(|moment| (row, moment)).ok_or_else(|| message!("{}: \"{}\" is not a date or index like the others; mend or remove the row, or give {} to count it as a value", grid.place(row), grid.label(row), keep_order()))
        };
        let timeline = Timeline { grid, rows: rows.iter().map(timed).collect::<Result<_, _>>()? };
        timeline.check_grain()?;

        Ok(Order { moments, ..self.direction(&timeline, others, is_ambiguous)? })
    }

    fn direction(
        &self,
        timeline: &Timeline,
        others: &dyn Fn() -> Vec<Groups>,
        is_ambiguous: bool,
    ) -> Result<Order, Question> {
        let grid = timeline.grid;
        let [back, forward] = timeline.steps(|row| grid.group(row));
        let is_backwards = back.len() > forward.len();
        let has_turns = !back.is_empty() && !forward.is_empty();
        let note = if self.keep_order {
            None
        } else {
            timeline.check_repeats(others, has_turns && !self.sort)?
        };
        if self.sort && is_ambiguous {
            let example = grid.label(timeline.rows[0].0);
            return Err(format!("dates such as {example} sort differently with the day or the month first; write the year first").into());
        }
        let against = if self.reverse { &forward } else { &back };
        match against.first() {
            Some(_) if has_turns && !self.sort => {
                let Step { from, to } = if is_backwards { forward[0] } else { back[0] };
                Err(timeline.disordered(if is_backwards {
                    Step { from: to, to: from }
                } else {
                    Step { from, to }
                }))
            }
            Some(&step) if !self.sort => Err(timeline.backwards(step, self.reverse)),
            _ => Ok(Order {
                moments: Vec::new(),
                is_backwards: is_backwards || (self.reverse && !self.sort),
                is_checked: true,
                note,
            }),
        }
    }
}

fn keep_order() -> Mention {
    setting(Name::KeepOrder, true)
}
