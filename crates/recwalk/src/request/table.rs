//! The request `table`.

use super::levy::{DIGITS, LevyConstants, indices};
use super::{Request, Result, in_turn};
use crate::constants::{self, Constant};
use crate::front::{Job, Options, Setting};
use crate::rug::Rational;
use crate::{Decimal, Estimate, Guarantee, Model, Progress, Walk, levy, rounded, scaling};
use recwalk_precision::{bits_for, format_exact};
use recwalk_report::{Cell, Name, Report, row};

/// The paper's table 1, with rows for stable jumps. The default has the indices 1.5, 1 and 0.5, and 8 digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The stable indices to add, from 0.1 to 2.
    pub indices: Vec<Rational>,
    /// Significant digits, up to 40.
    pub digits: u32,
}

impl Default for Table {
    fn default() -> Self {
        Self { indices: [(3, 2), (1, 1), (1, 2)].map(Rational::from).into(), digits: 8 }
    }
}

/// The limits for one kind of walk.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TableRow {
    /// Bridge or free walk.
    pub walk: Walk,
    /// The jumps, in words.
    pub jumps: String,
    /// The mean of X = R/√n.
    pub amplitude: Decimal,
    /// Its variance.
    pub variance: Decimal,
    /// Its density, or where to get that.
    pub law_of_records: &'static str,
    /// Q.
    pub prob_last_longest: Option<Decimal>,
    /// λ.
    pub mean_longest_fraction: Option<Decimal>,
    /// The paper's equations.
    pub equations: &'static str,
    /// How far its numbers can be relied on.
    pub guarantee: Guarantee,
}

/// The rows of the paper: the model, its jumps, its amplitude, the density of X, and its equations.
const SOLVABLE: [(Model, &str, Constant, &str, &str); 4] = [
    (
        Model::FreeLattice,
        "lattice",
        Constant::AmplitudeFreeLattice,
        "sqrt(2/pi) exp(-X^2/2)",
        "1.15-1.18",
    ),
    (
        Model::FreeContinuous,
        "continuous",
        Constant::AmplitudeFree,
        "exp(-X^2/4)/sqrt(pi)",
        "1.10-1.14",
    ),
    (
        Model::LatticeBridge,
        "lattice",
        Constant::AmplitudeBridgeLattice,
        "4X exp(-2X^2)",
        "1.19, 1.20, 1.24, 1.25",
    ),
    (
        Model::ExponentialBridge,
        "exponential",
        Constant::AmplitudeBridge,
        "2X exp(-X^2)",
        "1.22-1.25",
    ),
];

impl Table {
    fn of_model(
        &self,
        &(model, jumps, amplitude, law_of_records, equations): &(
            Model,
            &str,
            Constant,
            &'static str,
            &'static str,
        ),
    ) -> Result<TableRow> {
        let (walk, q, lambda) = match model.is_bridge() {
            true => (Walk::Bridge, Constant::QBridge, Constant::LambdaBridge),
            false => (Walk::Free, Constant::QFree, Constant::QFree),
        };
        let mut values = constants::rounded(&[amplitude, q, lambda], self.digits, &|_| {})?;
        let variance = |digits| {
            crate::Result::Ok(vec![Estimate::rounded(scaling::variance(
                model,
                bits_for(digits) + 32,
            ))])
        };
        Ok(TableRow {
            walk,
            jumps: jumps.into(),
            amplitude: values.remove(0),
            variance: rounded(self.digits, variance)?.remove(0),
            law_of_records,
            mean_longest_fraction: values.pop(),
            prob_last_longest: values.pop(),
            equations,
            guarantee: Guarantee::Proved,
        })
    }

    fn of_index(&self, mu: &Rational, progress: Progress) -> Result<TableRow> {
        let LevyConstants { amplitude, prob_last_longest, mean_longest_fraction, .. } =
            LevyConstants::compute(mu, self.digits, true, progress)?;
        Ok(TableRow {
            walk: Walk::Bridge,
            jumps: format!("stable:{}", format_exact(mu)),
            amplitude,
            variance: rounded(self.digits, |digits| {
                crate::Result::Ok(vec![levy::record_variance(mu, digits)?])
            })?
            .remove(0),
            law_of_records: "levy --function records",
            prob_last_longest,
            mean_longest_fraction,
            equations: "beyond the paper",
            guarantee: Guarantee::Estimated,
        })
    }
}

impl Request for Table {
    type Answer = Vec<TableRow>;

    fn check(&self) -> Result<()> {
        self.indices.iter().try_for_each(levy::check_index)?;
        DIGITS.check(self.digits)
    }

    fn run(&self, progress: Progress) -> Result<Vec<TableRow>> {
        self.check()?;
        let mut rows = SOLVABLE.iter().map(|row| self.of_model(row)).collect::<Result<Vec<_>>>()?;
        rows.extend(in_turn(&self.indices, progress, |mu, progress| self.of_index(mu, progress))?);
        Ok(rows)
    }
}

impl Job for Table {
    const NAME: &str = "table";
    const ABOUT: &str =
        "The paper's table 1, free walk against bridge, with its question marks filled in";
    const SETTINGS: &[Setting] = &[
        Setting::numbers(
            Name::Index,
            "MU,MU,...",
            "The stable indices to add, from 0.1 to 2 [default: 1.5,1,0.5]",
        ),
        Setting::number(Name::Digits, "D", "Significant digits, 1 to 40 [default: 8]"),
    ];

    fn from_options(options: &Options) -> Result<Self> {
        let usual = Self::default();
        Ok(Self {
            indices: if options.is_given(Name::Index) { indices(options)? } else { usual.indices },
            digits: options.count(DIGITS)?.unwrap_or(usual.digits),
        })
    }

    fn report(&self, rows: Vec<TableRow>) -> Report {
        let columns = [
            "walk",
            "jumps",
            "amplitude",
            "variance",
            "law_of_records",
            "prob_last_longest",
            "mean_longest_fraction",
            "equations",
            "guarantee",
        ];
        let line = |row: TableRow| {
            let [q, lambda] = [row.prob_last_longest, row.mean_longest_fraction]
                .map(|x| x.map_or(Cell::Empty, Cell::from));
            row![
                row.walk.to_string(),
                row.jumps,
                row.amplitude,
                row.variance,
                row.law_of_records,
                q,
                lambda,
                row.equations,
                row.guarantee
            ]
        };
        let guarantee = rows.iter().map(|row| row.guarantee).max();
        Report::new(recwalk_report::Table::new(&columns, rows.into_iter().map(line)), guarantee)
    }
}
