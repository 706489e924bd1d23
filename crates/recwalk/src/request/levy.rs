//! The request `levy`.

use super::error::require;
use super::obey::{self, POSITIVE, SHARE};
use super::{Count, Error, Points, Request, Result, in_turn};
use crate::front::{Job, Options, Setting};
use crate::levy::{self, Function};
use crate::rug::Rational;
use crate::{Decimal, Guarantee, Progress, rounded};
use recwalk_precision::format_exact;
use recwalk_report::plot::{Panel, Style};
use recwalk_report::{Cell, Name, Report, Table, message, option, quoted, row, setting};

/// The methods allow a few more digits than these, for rounding.
pub(super) const DIGITS: Count = Count::new(Name::Digits, 1, 40);
const AMPLITUDE_DIGITS: Count = Count::new(Name::Digits, 1, 300);

const MOMENTS: Count = Count::new(Name::Moments, 1, 100);
const GRID: Count = Count::new(Name::Grid, 1, 10_000);

const TITLE: &str = "stable bridges";

const FUNCTIONS: [(&str, Function); 7] = [
    ("density", Function::Density),
    ("meander", Function::Meander),
    ("record-rate", Function::RecordRate),
    ("records", Function::Records),
    ("R", Function::Density),
    ("R+", Function::Meander),
    ("H", Function::RecordRate),
];

/// The limits for bridges of stable jumps. Their errors are estimates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Levy {
    /// The stable indices, from 0.1 to 2.
    pub indices: Vec<Rational>,
    /// What to list for each.
    pub wanted: OfLevy,
    /// Significant digits, up to 40, or 300 of the amplitude alone. The default is 11.
    pub digits: u32,
}

/// What [`Levy`] can list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum OfLevy {
    /// A_B, Q_B and λ_B.
    Constants,
    /// A_B alone.
    Amplitude,
    /// The means of these powers of R/√n.
    Moments(Vec<u32>),
    /// A scaling function. A grid covers 0 < x < 5, or 0 < y < 1.
    Function(Function, Points),
}

/// The constants for one index.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LevyConstants {
    /// The index.
    pub mu: Rational,
    /// A_B.
    pub amplitude: Decimal,
    /// Q_B, unless only the amplitude was asked for.
    pub prob_last_longest: Option<Decimal>,
    /// λ_B, likewise.
    pub mean_longest_fraction: Option<Decimal>,
}

/// One moment of R/√n.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LevyMoment {
    /// The index.
    pub mu: Rational,
    /// The power.
    pub power: u32,
    /// Its mean.
    pub moment: Decimal,
}

/// One value of a scaling function.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LevyValue {
    /// The index.
    pub mu: Rational,
    /// The argument.
    pub at: Rational,
    /// The value.
    pub value: Decimal,
}

/// What [`Levy`] gives, index by index.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum LevyRows {
    /// For the constants or the amplitude.
    Constants(Vec<LevyConstants>),
    /// For moments.
    Moments(Vec<LevyMoment>),
    /// For a function.
    Values(Vec<LevyValue>),
}

impl LevyConstants {
    pub(super) fn compute(
        mu: &Rational,
        digits: u32,
        with_ages: bool,
        progress: Progress,
    ) -> Result<Self> {
        let compute = |digits| {
            let ages = with_ages.then(|| levy::longest_age(mu, digits, progress)).transpose()?;
            let ages = ages.into_iter().flat_map(|age| [age.prob_last_longest, age.mean]);
            crate::Result::Ok(std::iter::once(levy::amplitude(mu, digits)?).chain(ages).collect())
        };
        let mut values = rounded(digits, compute)?;
        obey::within("the amplitude", &values[..1], POSITIVE)?;
        obey::within("a constant of the longest age", &values[1..], SHARE)?;
        let (mean_longest_fraction, prob_last_longest) =
            if with_ages { (values.pop(), values.pop()) } else { (None, None) };
        Ok(Self {
            mu: mu.clone(),
            amplitude: values.remove(0),
            prob_last_longest,
            mean_longest_fraction,
        })
    }
}

/// The indices of the option `index`. A refusal quotes what was typed.
pub(super) fn indices(options: &Options) -> Result<Vec<Rational>> {
    options.list(Name::Index, |text| {
        let mu = Options::parse_number(Name::Index, text)?;
        let refusal = |error| {
            Error::refused(message!(
                "invalid value '{}' for {}: {error}",
                quoted(text),
                option(Name::Index)
            ))
        };
        levy::check_index(&mu).map_err(refusal).map(|()| mu)
    })
}

fn arguments(function: Function, points: &Points) -> Vec<Rational> {
    let end = if function == Function::RecordRate { 1 } else { 5 };
    points.listed(|k, of| ((2 * k + 1) * end, 2 * of).into())
}

fn too_many_digits(digits: u32) -> Error {
    let (most, alone) = (DIGITS.most, setting(Name::AmplitudeOnly, true));
    Error::refused(message!(
        "{} must be from 1 to {most}, or to {} with {}, not {digits}",
        option(Name::Digits),
        AMPLITUDE_DIGITS.most,
        alone
    ))
}

impl Levy {
    /// The three constants for each of these indices.
    pub fn new(indices: impl IntoIterator<Item = Rational>) -> Self {
        Self { indices: indices.into_iter().collect(), wanted: OfLevy::Constants, digits: 11 }
    }
}

impl Request for Levy {
    type Answer = LevyRows;

    fn check(&self) -> Result<()> {
        self.indices.iter().try_for_each(levy::check_index)?;
        AMPLITUDE_DIGITS.check(self.digits)?;
        if self.wanted != OfLevy::Amplitude {
            DIGITS.check(self.digits).map_err(|_| too_many_digits(self.digits))?;
        }
        match &self.wanted {
            OfLevy::Moments(powers) => MOMENTS.check_all(powers.iter().copied()),
            OfLevy::Function(function, points) => {
                if let Points::Grid(count) = points {
                    GRID.check(*count)?;
                }
                let points = arguments(*function, points);
                Ok(self
                    .indices
                    .iter()
                    .try_for_each(|mu| levy::check_points(*function, mu, &points))?)
            }
            OfLevy::Constants | OfLevy::Amplitude => Ok(()),
        }
    }

    fn run(&self, progress: Progress) -> Result<LevyRows> {
        self.check()?;
        let (indices, digits) = (&self.indices, self.digits);
        Ok(match &self.wanted {
            OfLevy::Moments(powers) => {
                let pairs: Vec<_> = indices
                    .iter()
                    .flat_map(|mu| powers.iter().map(move |&power| (mu, power)))
                    .collect();
                LevyRows::Moments(in_turn(&pairs, progress, |&(mu, power), _| {
                    let moment = rounded(digits, |digits| {
                        crate::Result::Ok(vec![levy::record_moment(mu, power, digits)?])
                    })?
                    .remove(0);
                    obey::within("a moment", [&moment], POSITIVE)?;
                    Ok(LevyMoment { mu: mu.clone(), power, moment })
                })?)
            }
            OfLevy::Function(function, points) => {
                let points = arguments(*function, points);
                let curves = in_turn(indices, progress, |mu, _| {
                    let values =
                        rounded(digits, |digits| levy::function(*function, mu, &points, digits))?;
                    obey::within("the function", &values, POSITIVE)?;
                    let row = |(at, value): (&Rational, Decimal)| LevyValue {
                        mu: mu.clone(),
                        at: at.clone(),
                        value,
                    };
                    Ok(points.iter().zip(values).map(row).collect::<Vec<_>>())
                })?;
                LevyRows::Values(curves.concat())
            }
            wanted => LevyRows::Constants(in_turn(indices, progress, |mu, progress| {
                LevyConstants::compute(mu, digits, *wanted == OfLevy::Constants, progress)
            })?),
        })
    }
}

impl Job for Levy {
    const NAME: &str = "levy";
    const ABOUT: &str =
        "Bridges of stable jumps as n grows: the constants that the paper leaves open";
    const SETTINGS: &[Setting] = &[
        Setting::numbers(Name::Index, "MU,MU,...", "Stable indices, from 0.1 to 2").required(),
        Setting::number(
            Name::Digits,
            "D",
            "Significant digits, 1 to 40, or to 300 of the amplitude alone [default: 11]",
        ),
        Setting::switch(Name::AmplitudeOnly, "Leave out the two constants of the longest age"),
        Setting::numbers(
            Name::Moments,
            "P,P,...",
            "List these moments of R/sqrt(n) instead, from 1 to 100 [default: 1,2,3,4]",
        )
        .may_be_bare(),
        Setting::word(
            Name::Function,
            "NAME",
            "List a scaling function instead: density, the stable density R(x) of (2.21); meander, R+(x), that of the end of a walk that \
             stays positive; record-rate, H(y) of (2.23); or records, the limit density of R/sqrt(n)",
        ),
        Setting::numbers(Name::At, "X,X,...", "Its arguments"),
        Setting::number(
            Name::Grid,
            "K",
            "K evenly spaced arguments, with 0 < x < 5 or 0 < y < 1; K is at most 10000",
        ),
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let [function, at, grid, moments] =
            [Name::Function, Name::At, Name::Grid, Name::Moments].map(option);
        let kind = options.one_of(&[Name::At, Name::Grid, Name::Moments])?;
        options.one_of(&[Name::Function, Name::AmplitudeOnly])?;
        let wanted =
            match (options.choice(Name::Function, &FUNCTIONS)?, options.points(GRID)?, kind) {
                (Some(function), Some(points), _) => OfLevy::Function(function, points),
                (None, Some(_), _) => {
                    return Err(Error::refused(message!("{} and {} need {}", at, grid, function)));
                }
                (Some(_), None, None) => {
                    return Err(Error::refused(message!("{} needs {} or {}", function, at, grid)));
                }
                (name, None, Some(_)) => {
                    require(name.is_none_or(|name| name == Function::Records), || {
                        message!("{} gives those of the records only", moments)
                    })?;
                    OfLevy::Moments(if options.is_bare(Name::Moments) {
                        vec![1, 2, 3, 4]
                    } else {
                        options.counts(MOMENTS)?
                    })
                }
                (None, None, None) if options.is_given(Name::AmplitudeOnly) => OfLevy::Amplitude,
                (None, None, None) => OfLevy::Constants,
            };
        let usual = Self::new(indices(options)?);
        Ok(Self {
            wanted,
            digits: options.count(AMPLITUDE_DIGITS)?.unwrap_or(usual.digits),
            ..usual
        })
    }

    fn report(&self, answer: LevyRows) -> Report {
        let (table, panels) = match (answer, &self.wanted) {
            (LevyRows::Constants(rows), _) => of_constants(&rows),
            (LevyRows::Moments(rows), _) => {
                let points =
                    rows.iter().map(|row| (&row.mu, f64::from(row.power), row.moment.to_f64()));
                let panel = by_index(["power", "moment"], Style::Points, points.collect());
                let line =
                    |row: &LevyMoment| row![Cell::Argument(row.mu.clone()), row.power, &row.moment];
                (Table::new(&["mu", "power", "moment"], rows.iter().map(line)), vec![panel])
            }
            (LevyRows::Values(rows), OfLevy::Function(function, points)) => {
                of_function(*function, points, &rows)
            }
            (LevyRows::Values(_), _) => unreachable!("only a function has values"),
        };
        Report::new(table.with_guarantee(Guarantee::Estimated), Guarantee::Estimated)
            .with_panels(panels)
    }
}

fn of_constants(rows: &[LevyConstants]) -> (Table, Vec<Panel>) {
    type Pick = fn(&LevyConstants) -> Option<&Decimal>;
    let all: [(_, Pick); 3] = [
        ("amplitude", |row| Some(&row.amplitude)),
        ("prob_last_longest", |row| row.prob_last_longest.as_ref()),
        ("mean_longest_fraction", |row| row.mean_longest_fraction.as_ref()),
    ];
    let shown = || all.iter().filter(|(_, pick)| rows.iter().all(|row| pick(row).is_some()));
    let panel = |(name, pick): &(&str, Pick)| {
        let points = rows.iter().filter_map(|row| Some((row.mu.to_f64(), pick(row)?.to_f64())));
        Panel::new(TITLE, "index", name).curve(Style::Points, "", points)
    };
    let line = |row: &LevyConstants| {
        let values = shown().filter_map(|(_, pick)| pick(row)).map(Cell::from);
        std::iter::once(Cell::Argument(row.mu.clone())).chain(values).collect()
    };
    let columns: Vec<_> = std::iter::once("mu").chain(shown().map(|(name, _)| *name)).collect();
    (Table::new(&columns, rows.iter().map(line)), shown().map(panel).collect())
}

fn of_function(function: Function, points: &Points, rows: &[LevyValue]) -> (Table, Vec<Panel>) {
    let axes = match function {
        Function::Density => ["x", "R(x)"],
        Function::Meander => ["x", "R+(x)"],
        Function::RecordRate => ["y", "H(y)"],
        _ => ["X = records / √n", "density of X"],
    };
    let curves = rows.iter().map(|row| (&row.mu, row.at.to_f64(), row.value.to_f64()));
    // In pandas `at` is a method, which hides the column, so `x` repeats it.
    let line = |row: &LevyValue| {
        let [mu, at] = [&row.mu, &row.at].map(|x| Cell::Argument(x.clone()));
        row![mu, at.clone(), &row.value, at]
    };
    let all = || rows.iter().map(line);
    let for_people =
        Table::new(&["mu", "at", "value"], all().map(|mut cells| cells.drain(..3).collect()));
    let table = Table::new(&["mu", "at", "value", "x"], all()).or_for_people(for_people);
    (table, vec![by_index(axes, points.style(), curves.collect())])
}

/// One curve for each index.
fn by_index([x, y]: [&str; 2], style: Style, points: Vec<(&Rational, f64, f64)>) -> Panel {
    let add = |panel: Panel, curve: &[(&Rational, f64, f64)]| {
        panel.curve(
            style,
            &format!("μ = {}", format_exact(curve[0].0)),
            curve.iter().map(|&(_, x, y)| (x, y)),
        )
    };
    points.chunk_by(|a, b| a.0 == b.0).fold(Panel::new(TITLE, x, y), add)
}
