//! Answers as a table and as a picture.

use crate::rug::Rational;
use recwalk_formula::{Answer, Formula, Number};
use recwalk_report::plot::{Panel, Style};
use recwalk_report::{Cell, Report, Table, distinct};

/// With so many points, they are joined by a line.
pub const DENSE: usize = 25;

pub fn point(x: &Formula) -> Cell {
    // Written out whole, a formula whose parts are shared can be endless.
    x.as_fraction().map_or_else(|| format!("{x:#}").into(), |x| Cell::Argument(x.clone()))
}

pub fn double(part: &Number) -> f64 {
    if matches!(part, Number::Below(_)) { 0.0 } else { part.to_f64() }
}

/// The place of a point on an axis: its real part.
pub fn abscissa(x: &Formula) -> f64 {
    let value =
        || recwalk_formula::Calculator::new(17).evaluate(x).map_or(f64::NAN, |x| double(&x.value));
    x.as_fraction().map_or_else(value, |x| x.to_f64())
}

/// What a table shows of each answer. Each includes those before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Digits,
    Guarantee,
    Bounds,
}

impl Shown {
    pub fn of_proof(enclose: bool) -> Self {
        if enclose { Self::Bounds } else { Self::Guarantee }
    }
}

/// A column with its name.
pub type Column = (String, Vec<Cell>);

/// The columns that stand beside the answers. The first is an axis.
pub struct Keys {
    pub before: Vec<Column>,
    pub after: Vec<Column>,
    pub abscissas: Vec<f64>,
}

impl Keys {
    pub fn of_points(name: &str, points: &[Formula]) -> Self {
        let name = distinct(name, &["value", "imaginary", "lower", "upper", "guarantee"]);
        Self {
            before: vec![(name, points.iter().map(point).collect())],
            after: Vec::new(),
            abscissas: points.iter().map(abscissa).collect(),
        }
    }
}

/// A power, which is whole where it can be.
pub fn power(x: &Rational) -> Cell {
    x.numer().to_i64().filter(|_| x.is_integer()).map_or_else(|| x.clone().into(), Cell::Whole)
}

/// People read a bound as `<1e-14`. Programs get the number, and a column that says what it is.
fn table(
    keys: Option<&Keys>,
    name: &str,
    answers: &[Answer],
    shown: Shown,
    is_flagged: bool,
) -> Table {
    let mut columns: Vec<Column> = keys.map_or(Vec::new(), |keys| keys.before.clone());
    let mut flags = Vec::new();
    let real: Vec<_> = answers.iter().map(|answer| Some(&answer.value)).collect();
    let imaginary: Vec<_> = answers.iter().map(|answer| answer.imaginary.as_ref()).collect();
    for (name, flag, parts) in
        [(name, "is_upper_bound", real), ("imaginary", "imaginary_is_upper_bound", imaginary)]
    {
        let cell = |part: &Option<&Number>| match part {
            Some(Number::Exact(x)) => Cell::from(x.clone()),
            Some(Number::Below(bound)) if !is_flagged => Number::Below(bound.clone()).into(),
            Some(Number::Rounded(x) | Number::Below(x)) => x.into(),
            _ => Cell::Whole(0),
        };
        let is_bound = |part: &Option<&Number>| matches!(part, Some(Number::Below(_)));
        if parts.iter().any(Option::is_some) {
            columns.push((name.into(), parts.iter().map(cell).collect()));
        }
        if is_flagged && parts.iter().any(is_bound) {
            flags.push((flag.into(), parts.iter().map(|part| is_bound(part).into()).collect()));
        }
    }
    if shown == Shown::Bounds && answers.iter().any(|answer| answer.bounds.is_some()) {
        for (k, name) in ["lower", "upper"].into_iter().enumerate() {
            let end =
                |answer: &Answer| answer.bounds.as_ref().map_or(Cell::Empty, |x| (&x[k]).into());
            columns.push((name.into(), answers.iter().map(end).collect()));
        }
    }
    if shown != Shown::Digits {
        columns.push((
            "guarantee".into(),
            answers.iter().map(|answer| answer.guarantee.to_string().into()).collect(),
        ));
    }
    columns.extend(keys.into_iter().flat_map(|keys| keys.after.clone()).chain(flags));
    let names: Vec<_> = columns.iter().map(|column| column.0.as_str()).collect();
    Table::new(
        &names,
        (0..answers.len()).map(|k| columns.iter().map(|column| column.1[k].clone()).collect()),
    )
}

fn panel(title: &str, keys: &Keys, name: &str, answers: &[Answer]) -> Panel {
    let style = if answers.len() >= DENSE && name == "value" { Style::Line } else { Style::Points };
    let curve = |part: fn(&Answer) -> f64| {
        let mut points: Vec<_> =
            keys.abscissas.iter().copied().zip(answers.iter().map(part)).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points
    };
    let (panel, real) =
        (Panel::new(title, &keys.before[0].0, name), curve(|answer| double(&answer.value)));
    if answers.iter().all(|answer| answer.imaginary.is_none()) {
        return panel.curve(style, "", real);
    }
    let imaginary = curve(|answer| answer.imaginary.as_ref().map_or(0.0, double));
    panel.curve(style, "real part", real).curve(style, "imaginary part", imaginary)
}

/// The `answers` under the column `name`, with a picture if they have keys.
pub fn report(
    formula: &Formula,
    keys: Option<Keys>,
    name: &'static str,
    answers: &[Answer],
    shown: Shown,
) -> Report {
    let [flagged, plain] =
        [true, false].map(|is_flagged| table(keys.as_ref(), name, answers, shown, is_flagged));
    let guarantee = answers.iter().map(|answer| answer.guarantee).max();
    let title = format!("{formula:#}");
    Report::new(flagged.or_for_people(plain), guarantee)
        .with_panels(keys.map(|keys| panel(&title, &keys, name, answers)))
}
