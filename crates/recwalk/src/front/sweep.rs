//! Options that list several values of a parameter: one request for each combination, and one report of them all.

use super::{Options, Value};
use crate::request::{self, Error, Result};
use recwalk_report::plot::{Curve, Panel, Style};
use recwalk_report::{Cell, Name, Report, Table};

/// The most combinations.
const MAX_CASES: usize = 100_000;

/// A parameter with its values.
pub(crate) struct Parameter {
    pub column: String,
    /// The option that gives it, and its place among the values of that.
    pub option: (Name, usize),
    pub values: Vec<Choice>,
}

pub(crate) struct Choice {
    pub value: Value,
    pub cell: Cell,
    pub abscissa: f64,
}

/// All the parameters that have lists. With none, it has one case.
pub(super) struct Sweep(Vec<Parameter>);

/// That of an option that lists several numbers.
fn listed(options: &Options, name: Name) -> Result<Option<Parameter>> {
    let is_list =
        |value: &Value| matches!(value, Value::Text(text) if text.to_string_lossy().contains(".."));
    let given = options.values(name)?;
    if given.len() < 2 && !given.iter().any(is_list) {
        return Ok(None);
    }
    let choice = |point: recwalk_formula::Formula| {
        let x = request::fraction_of(&point, name)?;
        let cell = x
            .numer()
            .to_i64()
            .filter(|_| name == Name::Rank && x.is_integer())
            .map_or(Cell::Argument(x.clone()), Cell::Whole);
        Ok(Choice { value: Value::Text(x.to_string().into()), cell, abscissa: x.to_f64() })
    };
    let values =
        request::listed_points(options, name)?.into_iter().map(choice).collect::<Result<_>>()?;
    Ok(Some(Parameter { column: name.as_str().into(), option: (name, 0), values }))
}

impl Sweep {
    /// Of the options that are `swept`.
    pub fn new(options: &Options, swept: &[Name]) -> Result<Self> {
        let mut parameters = Vec::new();
        for &name in swept {
            parameters.extend(if name == Name::Let {
                request::swept_parts(options)?
            } else {
                Vec::from_iter(listed(options, name)?)
            });
        }
        let count: f64 = parameters.iter().map(|parameter| parameter.values.len() as f64).product();
        if count > MAX_CASES as f64 {
            return Err(Error::refused(format!(
                "a sweep may have at most {MAX_CASES} combinations, not {count}"
            )));
        }
        Ok(Self(parameters))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|parameter| parameter.values.len()).product()
    }

    /// The values of one case. The last parameter changes fastest.
    fn choices(&self, mut case: usize) -> Vec<&Choice> {
        let mut choices = Vec::new();
        for Parameter { values, .. } in self.0.iter().rev() {
            choices.insert(0, &values[case % values.len()]);
            case /= values.len();
        }
        choices
    }

    pub fn options(&self, options: &Options, case: usize) -> Options {
        let mut own = options.clone();
        for (Parameter { option: (name, place), .. }, choice) in
            self.0.iter().zip(self.choices(case))
        {
            let mut values = if *name == Name::Let {
                own.values(*name).unwrap_or_default().to_vec()
            } else {
                vec![choice.value.clone()]
            };
            values[*place] = choice.value.clone();
            own.set_values(name.as_str(), values);
        }
        own
    }

    /// Such as `m = 2, c = 0.1`, for the first so many parameters.
    fn label(&self, case: usize, count: usize) -> String {
        let named = self.0.iter().zip(self.choices(case)).take(count);
        named
            .map(|(parameter, choice)| format!("{} = {}", parameter.column, choice.cell))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// Says in which case a formula has failed.
    pub fn blamed(&self, case: usize, error: Error) -> Error {
        match error {
            Error::Formula { source, point } if !self.is_empty() => {
                let place = [self.label(case, usize::MAX)].into_iter().chain(point);
                Error::Formula { source, point: Some(place.collect::<Vec<_>>().join(" and ")) }
            }
            error => error,
        }
    }

    /// The curves of all cases on the same axes.
    fn overlaid(&self, reports: &[Report], place: usize) -> Panel {
        let mut whole = Panel { curves: Vec::new(), ..reports[0].panels[place].clone() };
        for (case, panel) in reports
            .iter()
            .enumerate()
            .filter_map(|(case, report)| Some((case, report.panels.get(place)?)))
        {
            let (label, first) = (self.label(case, usize::MAX), whole.curves.len());
            whole.curves.extend(panel.curves.iter().map(|curve| Curve {
                label: if curve.label.is_empty() {
                    label.clone()
                } else {
                    format!("{label}, {}", curve.label)
                },
                colour: curve.colour.map(|colour| first + colour),
                ..curve.clone()
            }));
            // The title of one case names its parameters.
            let shared =
                whole.title.split(' ').zip(panel.title.split(' ')).take_while(|(a, b)| a == b);
            whole.title = shared.map(|(word, _)| word).collect::<Vec<_>>().join(" ");
        }
        whole
    }

    /// Single values, against the last parameter.
    fn against_last(&self, table: &Table) -> Option<Panel> {
        let (last, place) =
            (self.0.last()?, table.columns().iter().position(|name| name == "value")?);
        let height =
            |row: Vec<Cell>| if let Cell::Number(x) = &row[place] { x.to_f64() } else { f64::NAN };
        let heights: Vec<_> = table.rows().map(height).collect();
        let curve = |panel: Panel, (k, heights): (usize, &[f64])| {
            let mut points: Vec<_> = last
                .values
                .iter()
                .map(|choice| choice.abscissa)
                .zip(heights.iter().copied())
                .collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            let style = if points.len() >= request::DENSE { Style::Line } else { Style::Points };
            panel.curve(style, &self.label(k * heights.len(), self.0.len() - 1), points)
        };
        Some(
            heights
                .chunks(last.values.len())
                .enumerate()
                .fold(Panel::new("", &last.column, "value"), curve),
        )
    }

    /// One report of those of the first cases.
    pub fn merged(&self, mut reports: Vec<Report>) -> Report {
        if self.is_empty() {
            return reports.swap_remove(0);
        }
        let mut whole = Report::default();
        whole.panels =
            (0..reports[0].panels.len()).map(|place| self.overlaid(&reports, place)).collect();
        let mut tables = Vec::new();
        for (case, report) in reports.into_iter().enumerate() {
            whole.guarantee = whole.guarantee.max(report.guarantee);
            whole.failure = whole.failure.or(report.failure);
            let new: Vec<_> =
                report.notes.into_iter().filter(|note| !whole.notes.contains(note)).collect();
            whole.notes.extend(new);
            tables.extend(report.table.map(|table| {
                (self.choices(case).iter().map(|choice| choice.cell.clone()).collect(), table)
            }));
        }
        let keys: Vec<_> = self.0.iter().map(|parameter| parameter.column.as_str()).collect();
        let table = Table::stacked(&keys, &tables);
        if whole.panels.is_empty() {
            whole.panels.extend(self.against_last(&table));
        }
        whole.table = Some(table);
        whole
    }
}
