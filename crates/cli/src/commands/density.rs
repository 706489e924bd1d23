//! `recwalk density`

use crate::args;
use crate::failure::{Failure, Outcome, remark};
use crate::numbers::show;
use crate::plot::{Panel, PlotFlag, Style};
use crate::progress::for_each;
use crate::table::{Table, row};
use recwalk::density::{self, LimitLaw, Variable};
use recwalk::rug::{Float, Rational};
use recwalk::{Decimal, Walk, rounded};

/// The law of the longest age's share r of the walk, as n grows
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  recwalk density --at 1/3,0.4 --digits 40\n  recwalk density --grid 500 --digits 6 --plot density.svg"
)]
#[command(group = clap::ArgGroup::new("what").required(true))]
pub struct Args {
    /// The points
    #[arg(long, group = "what", value_name = "R,R,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = args::number)]
    at: Vec<Rational>,
    /// The points 1/K, 2/K, ..., 1; K is at most 100000
    #[arg(long, group = "what", value_name = "K", allow_hyphen_values = true, value_parser = args::count::<u32>(1, 100_000))]
    grid: Option<u32>,
    /// List the r below which these probabilities lie
    #[arg(long, group = "what", conflicts_with_all = ["plot", "inverse"], value_name = "P,P,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = args::number)]
    quantiles: Vec<Rational>,
    /// List the means of these powers of r, from 1 to 100
    #[arg(long, group = "what", conflicts_with_all = ["plot", "inverse"], value_name = "P,P,...", value_delimiter = ',', value_parser = args::count::<u32>(1, 100))]
    moments: Vec<u32>,
    /// The law of V = 1/r instead; a grid then covers 1 < v <= 6
    #[arg(long)]
    inverse: bool,
    /// Add the column small_r_log_pdf, the leading order (4.46) of the bridge's ln pdf
    #[arg(long, conflicts_with_all = ["inverse", "quantiles", "moments", "walk"])]
    small_r: bool,
    /// The index of stable jumps, from 0.5 to 2, for a bridge [default: a finite variance]
    #[arg(long, value_name = "MU", conflicts_with = "small_r", allow_hyphen_values = true, value_parser = args::index)]
    index: Option<Rational>,
    /// bridge or free
    #[arg(long, value_name = "KIND", default_value = "bridge")]
    walk: Walk,
    /// Significant digits, 1 to 1000 [default: 15, with --index 10, and 6 on a grid]
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = args::count::<u32>(1, 1000))]
    digits: Option<u32>,
    #[command(flatten)]
    pub plot: PlotFlag,
}

/// The digits that a rounding may add to those asked for, for which a point must leave room.
const WORKING_DIGITS: u32 = 4;

/// The law at one point, rounded.
struct Row {
    x: Rational,
    cdf: Decimal,
    /// `None` where it is infinite.
    pdf: Option<Decimal>,
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        // All continuous jumps give the same free walk.
        let index = self.index.as_ref().filter(|_| self.walk == Walk::Bridge);
        let law = index.map_or(Ok(density::law(self.walk)), LimitLaw::stable)?;
        let digits = self.digits.unwrap_or(if self.grid.is_some() {
            6
        } else if law.index() != 2 {
            10
        } else {
            15
        });
        if !self.quantiles.is_empty() {
            let rows = for_each("quantiles", &self.quantiles, |p| {
                Ok(row![show(p), density::rounded_quantile(&law, p, digits)?])
            })?;
            return Ok(Table::new(&["cdf", "r"], rows));
        }
        if !self.moments.is_empty() {
            let rows = for_each("moments", &self.moments, |&p| {
                Ok(row![p, rounded(digits, |digits| Ok(vec![law.moment(p, digits)?]))?[0]])
            })?;
            return Ok(Table::new(&["power", "moment"], rows));
        }
        let rows = self.curve(&law, digits)?;
        if rows.iter().any(|row| row.pdf.is_none()) {
            remark("note: the density of the free walk is infinite at 1");
        }
        self.plot.draw(|| self.panels(&rows))?;
        Ok(self.table(&rows, digits))
    }

    fn points(&self) -> Vec<Rational> {
        let Some(count) = self.grid else { return self.at.clone() };
        let node = |k: u32| Rational::from((if self.inverse { count + 5 * k } else { k }, count));
        (1..=count).map(node).collect()
    }

    fn curve(&self, law: &LimitLaw, digits: u32) -> Outcome<Vec<Row>> {
        let points = self.points();
        for x in points.iter().filter(|x| x.is_positive()) {
            let r = if self.inverse { x.clone().recip() } else { x.clone() };
            law.check(&r, digits + WORKING_DIGITS).map_err(|error| {
                let x = show(x);
                Failure::input(format!(
                    "at {x}, with {WORKING_DIGITS} working digits added: {error}"
                ))
            })?;
        }
        let variable = if self.inverse { Variable::Inverse } else { Variable::Share };
        let row = |x: &Rational| {
            let (cdf, pdf) = density::rounded_at(law, variable, x, digits)?;
            Ok(Row { x: x.clone(), cdf, pdf })
        };
        if law.index() == 2 {
            return for_each("density", &points, row);
        }
        // One at a time, as the threads are busy with the samples that later points share.
        crate::progress::with_progress("density", |progress| {
            let row = |(done, x)| row(x).inspect(|_| progress(done as f64 / points.len() as f64));
            (1usize..).zip(&points).map(row).collect()
        })
    }

    fn panels(&self, rows: &[Row]) -> Vec<Panel> {
        let axis = if self.inverse { "v = n / longest age" } else { "r = longest age / n" };
        let style = if self.grid.is_some() { Style::Line } else { Style::Points };
        let panel = |what: &str, pick: fn(&Row) -> Option<&Decimal>| {
            let mut curve: Vec<_> =
                rows.iter().filter_map(|row| Some((row.x.to_f64(), pick(row)?.to_f64()))).collect();
            curve.sort_by(|a, b| a.0.total_cmp(&b.0));
            Panel::new(format!("limit law, {}", self.walk), axis, what).curve(style, "", curve)
        };
        vec![
            panel("density", |row| row.pdf.as_ref()),
            panel("distribution function", |row| Some(&row.cdf)),
        ]
    }

    fn table(&self, rows: &[Row], digits: u32) -> Table {
        let mut columns = vec![if self.inverse { "v" } else { "r" }, "pdf", "cdf"];
        columns.extend(self.small_r.then_some("small_r_log_pdf"));
        let line = |Row { x, cdf, pdf }: &Row| {
            let mut cells =
                row![show(x), pdf.as_ref().map_or("inf".into(), Decimal::to_string), cdf];
            if self.small_r {
                let leading = density::small_r_logarithm(&Float::with_val(4 * digits + 64, x));
                let leading = Decimal::from_float(&leading, digits);
                cells.push(leading.map_or(String::new(), |x| x.to_string()));
            }
            cells
        };
        Table::new(&columns, rows.iter().map(line))
    }
}
