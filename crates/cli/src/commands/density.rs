//! `recwalk density`

use crate::args;
use crate::failure::{Failure, Outcome, remark};
use crate::numbers::show;
use crate::plot::{Panel, PlotFlag, Style};
use crate::progress::for_each;
use crate::table::{Table, row};
use recwalk::density::{self, LimitLaw};
use recwalk::rug::{Float, Rational};
use recwalk::{Decimal, Estimate, Walk, rounded};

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
    /// bridge or free
    #[arg(long, value_name = "KIND", default_value = "bridge")]
    walk: Walk,
    /// Significant digits, 1 to 1000 [default: 15, and 6 on a grid]
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = args::count::<u32>(1, 1000))]
    digits: Option<u32>,
    #[command(flatten)]
    plot: PlotFlag,
}

impl Args {
    pub fn run(self) -> Outcome<Table> {
        let (law, digits) = (
            density::law(self.walk),
            self.digits.unwrap_or(if self.grid.is_some() { 6 } else { 15 }),
        );
        let one = |compute: &dyn Fn(u32) -> recwalk::Result<Estimate>| {
            rounded(digits, |digits| Ok(vec![compute(digits)?])).map(|mut values| values.remove(0))
        };
        if !self.quantiles.is_empty() {
            let rows = for_each("quantiles", &self.quantiles, |p| {
                Ok(row![show(p), one(&|digits| law.quantile(p, digits))?])
            })?;
            return Ok(Table::new(&["cdf", "r"], rows));
        }
        if !self.moments.is_empty() {
            let rows = for_each("moments", &self.moments, |&p| {
                Ok(row![p, one(&|digits| law.moment(p, digits))?])
            })?;
            return Ok(Table::new(&["power", "moment"], rows));
        }
        self.curve(&law, digits)
    }

    fn curve(&self, law: &LimitLaw, digits: u32) -> Outcome<Table> {
        let node =
            |k: u32, of: u32| Rational::from((if self.inverse { of + 5 * k } else { k }, of));
        let points =
            self.grid.map_or_else(|| self.at.clone(), |of| (1..=of).map(|k| node(k, of)).collect());
        for x in points.iter().filter(|x| x.is_positive()) {
            let r = if self.inverse { x.clone().recip() } else { x.clone() };
            law.check(&r, digits + 4).map_err(|error| {
                Failure::input(format!("at {}, with 4 working digits added: {error}", show(x)))
            })?;
        }
        let at = |x: &Rational, digits| {
            if self.inverse { density::of_inverse(law, x, digits) } else { law.at(x, digits) }
        };
        let values = for_each("density", &points, |x| {
            let finite = |digits| {
                at(x, digits).map(|point| {
                    [point.cdf, point.pdf].into_iter().filter(|x| x.value.is_finite()).collect()
                })
            };
            let values = rounded(digits, finite)?;
            Ok([values.get(1).map_or("inf".into(), Decimal::to_string), values[0].to_string()])
        })?;
        if values.iter().any(|[pdf, _]| pdf == "inf") {
            remark("note: the density of the free walk is infinite at 1");
        }

        let (name, axis) =
            if self.inverse { ("v", "v = n / longest age") } else { ("r", "r = longest age / n") };
        let panel = |(k, what): (usize, &str)| {
            let mut curve: Vec<_> = points
                .iter()
                .zip(&values)
                .map(|(x, row)| (x.to_f64(), row[k].parse().unwrap_or(f64::NAN)))
                .collect();
            curve.sort_by(|a, b| a.0.total_cmp(&b.0));
            Panel::new(format!("limit law, {}", self.walk), axis, what).curve(
                if self.grid.is_some() { Style::Line } else { Style::Points },
                "",
                curve,
            )
        };
        self.plot.draw(|| {
            ["density", "distribution function"].into_iter().enumerate().map(panel).collect()
        })?;

        let columns = &[name, "pdf", "cdf", "small_r_log_pdf"][..3 + usize::from(self.small_r)];
        let line = |(x, [pdf, cdf]): (&Rational, [String; 2])| {
            let leading = || {
                Decimal::from_float(
                    &density::small_r_logarithm(&Float::with_val(4 * digits + 64, x)),
                    digits,
                )
            };
            row![show(x), pdf, cdf]
                .into_iter()
                .chain(self.small_r.then(|| leading().map_or(String::new(), |x| x.to_string())))
                .collect()
        };
        Ok(Table::new(columns, points.iter().zip(values).map(line)))
    }
}
