//! The request `density`.

use super::error::require;
use super::obey::{self, POSITIVE, SHARE};
use super::steps::{RANK, RANKS, ranked_age};
use super::{Count, Points, Request, Result, in_turn, side_by_side};
use crate::density::{self, LimitLaw, Variable};
use crate::front::{Job, Options, Setting};
use crate::rug::{Float, Rational};
use crate::{Decimal, Guarantee, Progress, Walk, rounded};
use recwalk_precision::format_exact;
use recwalk_report::plot::{Panel, Style};
use recwalk_report::{Cell, Name, Note, Report, Table, message, option, row, setting};

const DIGITS: Count = Count::new(Name::Digits, 1, 1000);
const GRID: Count = Count::new(Name::Grid, 1, 100_000);
const MOMENTS: Count = Count::new(Name::Moments, 1, 100);

/// The limit law of r, the longest age over the steps. It is proved for a finite variance and r ≥ 1/100.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Density {
    /// What to list.
    pub wanted: OfDensity,
    /// List the law of V = 1/r at the points instead.
    pub inverse: bool,
    /// Also give the leading order (4.46) of the logarithm of the bridge's density.
    pub small_r: bool,
    /// The index of stable jumps, from 1/2 to 2. The default is a finite variance.
    pub index: Option<Rational>,
    /// Bridge or free walk.
    pub walk: Walk,
    /// The K-th longest age takes the place of the longest. The default is 1.
    pub rank: u32,
    /// Significant digits. The default is 15, with an index 10, and on a grid 6.
    pub digits: Option<u32>,
}

/// What [`Density`] can list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum OfDensity {
    /// The density and the distribution function. For the rank K, a grid covers 0 < r ≤ 1/K, or K < V ≤ 6K.
    Points(Points),
    /// The r below which these probabilities lie.
    Quantiles(Vec<Rational>),
    /// The means of these powers of r.
    Moments(Vec<u32>),
}

/// The law at one point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DensityPoint {
    /// r or V.
    pub at: Rational,
    /// `None` where it is infinite.
    pub pdf: Option<Decimal>,
    /// The distribution function.
    pub cdf: Decimal,
    /// The leading order of ln pdf, if it was asked for and is finite.
    pub small_r_log_pdf: Option<Decimal>,
    /// What stands behind the density and the distribution function.
    pub guarantee: Guarantee,
}

/// What [`Density`] gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum DensityRows {
    /// One for each point.
    Points(Vec<DensityPoint>),
    /// Each probability, with its r.
    Quantiles(Vec<(Rational, Decimal)>),
    /// Each power, with its mean.
    Moments(Vec<(u32, Decimal)>),
}

impl DensityRows {
    fn check(&self) -> Result<()> {
        match self {
            Self::Points(rows) => {
                let cdf = "the distribution function";
                obey::within("the density", rows.iter().flat_map(|row| &row.pdf), POSITIVE)?;
                obey::within(cdf, rows.iter().map(|row| &row.cdf), SHARE)?;
                obey::rising(cdf, rows.iter().map(|row| (row.at.clone(), &row.cdf)))
            }
            Self::Quantiles(rows) => {
                obey::within("a quantile", rows.iter().map(|row| &row.1), SHARE)?;
                obey::rising("the list of quantiles", rows.iter().map(|(p, r)| (p.clone(), r)))
            }
            Self::Moments(rows) => {
                obey::within("a moment", rows.iter().map(|row| &row.1), SHARE)?;
                // As r ≤ 1, they fall with the power.
                let by_falling_power = rows.iter().map(|(p, x)| (-Rational::from(*p), x));
                obey::rising("the list of moments", by_falling_power)
            }
        }
    }
}

impl Density {
    /// For the bridge of finite variance.
    pub fn new(wanted: OfDensity) -> Self {
        Self {
            wanted,
            inverse: false,
            small_r: false,
            index: None,
            walk: Walk::Bridge,
            rank: 1,
            digits: None,
        }
    }

    /// The same, at these values of r.
    pub fn at(points: impl IntoIterator<Item = Rational>) -> Self {
        Self::new(OfDensity::Points(Points::At(points.into_iter().collect())))
    }

    /// Nothing is computed until it is asked for a value.
    fn law(&self) -> Result<LimitLaw> {
        // All continuous jumps give the same free walk.
        let law = match &self.index {
            Some(mu) if self.walk == Walk::Bridge => LimitLaw::stable(mu)?,
            Some(mu) => crate::levy::check_index(mu).map(|()| density::law(self.walk))?,
            None => density::law(self.walk),
        };
        RANKS.check(self.rank)?;
        Ok(law.ranked(self.rank)?)
    }

    fn digits(&self, law: &LimitLaw) -> u32 {
        let is_grid = matches!(self.wanted, OfDensity::Points(Points::Grid(_)));
        self.digits.unwrap_or(if is_grid {
            6
        } else if law.index() == 2 {
            15
        } else {
            10
        })
    }

    fn points(&self, points: &Points) -> Vec<Rational> {
        points.listed(|k, of| {
            if self.inverse {
                Rational::from((of + 5 * (k + 1), of)) * self.rank
            } else {
                (k + 1, of * self.rank).into()
            }
        })
    }

    fn check_point(&self, law: &LimitLaw, x: &Rational) -> Result<()> {
        let place = || format!("at {} = {}", if self.inverse { "v" } else { "r" }, format_exact(x));
        let r = if self.inverse && x.is_positive() { x.clone().recip() } else { x.clone() };
        let most = density::most_digits_at(law, &r)
            .map_err(|error| super::Error::refused(format!("{}: {error}", place())))?;
        self.check_digits(law, most, place)
    }

    fn check_digits(
        &self,
        law: &LimitLaw,
        most: u32,
        subject: impl FnOnce() -> String,
    ) -> Result<()> {
        let digits = self.digits(law);
        let jumps = if law.index() == 2 { "" } else { ", for stable jumps," };
        require(digits <= most, || {
            let subject = subject();
            message!(
                "{subject}{jumps} there are at most {most} digits, not {digits}; ask for {}",
                setting(Name::Digits, most)
            )
        })
    }

    fn at_point(&self, law: &LimitLaw, x: &Rational) -> Result<DensityPoint> {
        let digits = self.digits(law);
        let variable = if self.inverse { Variable::Inverse } else { Variable::Share };
        let (cdf, pdf, guarantee) = density::rounded_at(law, variable, x, digits)?;
        let leading = || {
            Decimal::from_float(
                &density::small_r_logarithm(&Float::with_val(4 * digits + 64, x)),
                digits,
            )
        };
        Ok(DensityPoint {
            at: x.clone(),
            pdf,
            cdf,
            guarantee,
            small_r_log_pdf: self.small_r.then(leading).flatten(),
        })
    }
}

/// For stable jumps one item at a time, as the threads are busy with the samples that later ones share.
fn each<T: Sync, R: Send>(
    law: &LimitLaw,
    items: &[T],
    progress: Progress,
    work: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    if law.index() == 2 {
        side_by_side(items, progress, work)
    } else {
        in_turn(items, progress, |item, _| work(item))
    }
}

impl Request for Density {
    type Answer = DensityRows;

    fn check(&self) -> Result<()> {
        DIGITS.check_all(self.digits)?;
        let law = self.law()?;
        let has_points = matches!(self.wanted, OfDensity::Points(_));
        let [at, grid] = [Name::At, Name::Grid].map(option);
        require(has_points || !self.inverse, || {
            message!("{} goes with {} or {}", option(Name::Inverse), at, grid)
        })?;
        let is_of_paper = has_points
            && !self.inverse
            && self.index.is_none()
            && self.rank == 1
            && self.walk == Walk::Bridge;
        require(is_of_paper || !self.small_r, || {
            message!(
                "{} goes with {} or {} alone, for the bridge of finite variance",
                option(Name::SmallR),
                at,
                grid
            )
        })?;
        match &self.wanted {
            OfDensity::Points(points) => {
                if let Points::Grid(count) = points {
                    GRID.check(*count)?;
                }
                self.points(points).iter().try_for_each(|x| self.check_point(&law, x))
            }
            OfDensity::Quantiles(levels) => {
                levels.iter().try_for_each(LimitLaw::check_probability)?;
                self.check_digits(&law, density::most_digits_of_quantile(&law), || {
                    "of a quantile".into()
                })
            }
            OfDensity::Moments(powers) => {
                law.check_moments()?;
                Count { most: law.most_power().into(), ..MOMENTS }
                    .check_all(powers.iter().copied())?;
                self.check_digits(&law, density::most_digits_of_moment(&law), || {
                    "of a moment".into()
                })
            }
        }
    }

    fn run(&self, progress: Progress) -> Result<DensityRows> {
        self.check()?;
        let law = self.law()?;
        let digits = self.digits(&law);
        let quantile = |p: &Rational| Ok((p.clone(), density::rounded_quantile(&law, p, digits)?));
        let moment = |&p: &u32| {
            Ok((p, rounded(digits, |digits| law.moment(p, digits).map(|x| vec![x]))?.remove(0)))
        };
        let rows = match &self.wanted {
            OfDensity::Points(points) => {
                DensityRows::Points(each(&law, &self.points(points), progress, |x| {
                    self.at_point(&law, x)
                })?)
            }
            OfDensity::Quantiles(levels) => {
                DensityRows::Quantiles(each(&law, levels, progress, quantile)?)
            }
            OfDensity::Moments(powers) => {
                DensityRows::Moments(side_by_side(powers, progress, moment)?)
            }
        };
        rows.check().map(|()| rows)
    }
}

impl Job for Density {
    const NAME: &str = "density";
    const ABOUT: &str = "The law of the longest age's share r of the walk, as n grows";
    const SWEPT: &[Name] = &[Name::Rank];
    const SETTINGS: &[Setting] = &[
        Setting::numbers(Name::At, "R,R,...", "The points"),
        Setting::number(
            Name::Grid,
            "M",
            "The points 1/M, 2/M, ..., 1, over the rank; M is at most 100000",
        ),
        Setting::numbers(
            Name::Quantiles,
            "P,P,...",
            "List the r below which these probabilities lie",
        ),
        Setting::numbers(
            Name::Moments,
            "P,P,...",
            "List the means of these powers of r, from 1 to 100",
        ),
        Setting::switch(Name::Inverse, "The law of V = 1/r instead; a grid then covers 1 < v <= 6"),
        Setting::switch(
            Name::SmallR,
            "Add the column small_r_log_pdf, the leading order (4.46) of the bridge's ln pdf",
        ),
        Setting::number(
            Name::Index,
            "MU",
            "The index of stable jumps, from 0.5 to 2, for a bridge [default: a finite variance]",
        ),
        super::steps::WALK,
        RANK,
        Setting::number(
            Name::Digits,
            "D",
            "Significant digits, 1 to 1000 [default: 15, with an index 10, and 6 on a grid]",
        ),
        Setting::PLOT,
    ];

    fn from_options(options: &Options) -> Result<Self> {
        const KINDS: [Name; 4] = [Name::At, Name::Grid, Name::Quantiles, Name::Moments];
        let wanted = match (options.one_of(&KINDS)?, options.points(GRID)?) {
            (_, Some(points)) => OfDensity::Points(points),
            (Some(Name::Quantiles), _) => OfDensity::Quantiles(options.numbers(Name::Quantiles)?),
            (Some(_), _) => OfDensity::Moments(options.counts(MOMENTS)?),
            (None, _) => return Err(options.choose_one(&KINDS)),
        };
        Ok(Self {
            wanted,
            inverse: options.is_given(Name::Inverse),
            small_r: options.is_given(Name::SmallR),
            index: options.number(Name::Index)?,
            walk: options.parsed(Name::Walk)?.unwrap_or_default(),
            rank: options.count(RANKS)?.unwrap_or(1),
            digits: options.count(DIGITS)?,
        })
    }

    fn report(&self, answer: DensityRows) -> Report {
        let title = format!("limit law, {}", self.walk);
        let guarantee_at =
            |r: f64| self.law().map_or(Guarantee::Estimated, |law| law.guarantee_at(r));
        let pairs = |columns: [&'static str; 2], rows: Vec<(Cell, f64, Decimal, Guarantee)>| {
            let points = rows.iter().map(|(_, x, y, _)| (*x, y.to_f64()));
            let panel = Panel::new(&title, columns[0], columns[1]).curve(Style::Points, "", points);
            let weakest = rows.iter().map(|row| row.3).max();
            let lines = rows.into_iter().map(|(x, _, y, guarantee)| row![x, y, guarantee]);
            Report::new(Table::new(&[columns[0], columns[1], "guarantee"], lines), weakest)
                .with_panels([panel])
        };
        match answer {
            DensityRows::Points(rows) => {
                let infinite = rows.iter().any(|row| row.pdf.is_none());
                let note = infinite
                    .then(|| Note::Remark("the density of the free walk is infinite at 1".into()));
                Report::new(self.table(&rows), rows.iter().map(|row| row.guarantee).max())
                    .with_panels(self.panels(&title, &rows))
                    .with_notes(note)
            }
            DensityRows::Quantiles(rows) => pairs(
                ["cdf", "r"],
                rows.into_iter()
                    .map(|(p, r)| {
                        (Cell::Argument(p.clone()), p.to_f64(), r.clone(), guarantee_at(r.to_f64()))
                    })
                    .collect(),
            ),
            DensityRows::Moments(rows) => pairs(
                ["power", "moment"],
                rows.into_iter().map(|(p, x)| (p.into(), p.into(), x, guarantee_at(1.0))).collect(),
            ),
        }
    }
}

impl Density {
    fn table(&self, rows: &[DensityPoint]) -> Table {
        let mut columns = vec![if self.inverse { "v" } else { "r" }, "pdf", "cdf"];
        columns.extend(self.small_r.then_some("small_r_log_pdf"));
        columns.push("guarantee");
        let line = |point: &DensityPoint| {
            let pdf = point.pdf.as_ref().map_or(Cell::Infinite, Cell::from);
            let mut cells = row![Cell::Argument(point.at.clone()), pdf, &point.cdf];
            cells.extend(
                self.small_r
                    .then(|| point.small_r_log_pdf.as_ref().map_or(Cell::Empty, Cell::from)),
            );
            cells.push(point.guarantee.into());
            cells
        };
        Table::new(&columns, rows.iter().map(line))
    }

    fn panels(&self, title: &str, rows: &[DensityPoint]) -> [Panel; 2] {
        let age = ranked_age(self.rank);
        let axis = if self.inverse { format!("v = n / {age}") } else { format!("r = {age} / n") };
        let style = if let OfDensity::Points(points) = &self.wanted {
            points.style()
        } else {
            Style::Points
        };
        let panel = |what: &str, pick: fn(&DensityPoint) -> Option<&Decimal>| {
            let mut curve: Vec<_> = rows
                .iter()
                .filter_map(|row| Some((row.at.to_f64(), pick(row)?.to_f64())))
                .collect();
            curve.sort_by(|a, b| a.0.total_cmp(&b.0));
            Panel::new(title, &axis, what).curve(style, "", curve)
        };
        [
            panel("density", |row| row.pdf.as_ref()),
            panel("distribution function", |row| Some(&row.cdf)),
        ]
    }
}
