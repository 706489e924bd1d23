//! A series with its records and their null laws, or the records of many series as they grow.

use super::{Analyzed, Tests};
use crate::analysis::{Analysis, Pooled, Test};
use crate::rug::{Float, Rational};
use recwalk_report::plot::{Axis, Panel, Scale, Style};
use recwalk_report::significant;
use std::collections::BTreeSet;

/// The most points of a drawn curve: several for each pixel.
const MAX_DRAWN: usize = 4000;

/// Dates name the ticks of an axis of at least these years, which are a week.
const LEAST_YEARS: f64 = 0.02;

/// The most decades of a value on a logarithmic axis, which holds doubles.
const MAX_DECADES: i32 = 300;

impl Analyzed {
    /// The picture of the tests.
    pub fn panels(&self) -> Vec<Panel> {
        match &self.tests {
            Tests::Single(analysis) => {
                let names = ["number of records", "longest age", "last age"];
                let laws = names
                    .into_iter()
                    .zip(&analysis.tests)
                    .map(|(name, test)| law_panel(name, test));
                [self.path_panel(analysis)].into_iter().chain(laws).collect()
            }
            Tests::Pooled(pooled) => (0..3).map(|k| self.growth_panel(pooled, k)).collect(),
        }
    }

    /// The year of each row, if dates suit the axis.
    fn years(&self) -> Option<&[f64]> {
        self.dataset
            .years
            .as_deref()
            .filter(|years| years[years.len() - 1] - years[0] >= LEAST_YEARS)
    }

    /// With time along it, from the row `first` to the row `last`.
    fn panel(&self, title: &str, [first, last]: [usize; 2], height: &str, scale: Scale) -> Panel {
        let label = |row| self.dataset.label(row);
        let (time, time_scale) = match (self.years(), &self.dataset.labels) {
            (Some(_), _) => ("date".into(), Scale::Years),
            (None, Some(_)) => {
                (format!("step, from {} to {}", label(first), label(last)), Scale::Linear)
            }
            (None, None) => ("step".into(), Scale::Linear),
        };
        Panel::new(title, &time, height).scaled(time_scale, scale)
    }

    /// The `values` less the line that the test has taken from them.
    fn less_line(&self, mut values: Vec<Rational>) -> Vec<Rational> {
        let count = values.len();
        let (times, intercept, slope): (Vec<_>, _, _) = if self.options.fits_line() {
            let times = self.options.times.clone().unwrap_or_else(|| (0..count).collect());
            let mean_time = Rational::from((times.iter().sum::<usize>(), count));
            let centred = || times.iter().map(|&time| time - mean_time.clone());
            let covariance: Rational = centred().zip(&values).map(|(time, x)| time * x).sum();
            let slope = covariance / centred().map(Rational::square).sum::<Rational>();
            let intercept = values.iter().sum::<Rational>() / count - mean_time * &slope;
            (times, intercept, slope)
        } else if self.options.detrend {
            (
                (0..count).collect(),
                Rational::new(),
                (values[count - 1].clone() - &values[0]) / (count - 1),
            )
        } else {
            return values;
        };
        values.iter_mut().zip(times).for_each(|(x, time)| *x -= slope.clone() * time + &intercept);
        values
    }

    /// The heights of the series that was tested, the name of their axis, and its scale.
    fn heights(&self) -> (Vec<f64>, String, Scale) {
        let series = &self.dataset.series[0];
        let linear = |values: Vec<Rational>, name: &str| {
            // Exactly, since the values may be too large for doubles, or differ too little.
            let axis = Axis::around(values.iter().cloned());
            (values.into_iter().map(|x| axis.place(x)).collect(), axis.label(name), Scale::Linear)
        };
        if !self.options.log {
            return linear(self.less_line(series.values.clone()), &series.name);
        }
        let decades =
            |x: &Rational| Float::with_val(64, x).log10().to_rational().unwrap_or_default();
        let decades = self.less_line(series.values.iter().map(decades).collect());
        if decades.iter().any(|x| *x.as_abs() > MAX_DECADES) {
            return linear(decades, &format!("log10 of {}", series.name));
        }
        let name = if self.options.fits_line() {
            format!("{} over its trend", series.name)
        } else {
            series.name.clone()
        };
        (decades.iter().map(|x| 10f64.powf(x.to_f64())).collect(), name, Scale::Logarithmic)
    }

    fn path_panel(&self, analysis: &Analysis) -> Panel {
        let (times, record_times) = (&self.dataset.series[0].times, &analysis.record_times);
        let (heights, name, scale) = self.heights();
        let years = self.years();
        let point =
            |(k, height): (usize, f64)| (years.map_or(k as f64, |years| years[times[k]]), height);
        let points: Vec<_> = heights.into_iter().enumerate().map(point).collect();
        let records = record_times.iter().step_by(record_times.len() / MAX_DRAWN + 1);

        let title = if self.options.detrend { "the detrended series" } else { "the series" };
        let kind = if self.options.lower { "lower records" } else { "records" };
        self.panel(title, [times[0], times[times.len() - 1]], &name, scale)
            .curve(
                Style::Line,
                "path",
                points.chunks(points.len() / MAX_DRAWN + 1).flat_map(extremes),
            )
            .curve(Style::Points, kind, records.map(|&k| points[k]))
    }

    /// Of the upper records, the lower records or their difference.
    fn growth_panel(&self, pooled: &Pooled, k: usize) -> Panel {
        let name = ["upper records", "lower records", "upper minus lower"][k];
        let (series, total) = (self.dataset.series.len() as f64, &pooled.totals[k]);
        let time = |row: usize| self.years().map_or(row as f64, |years| years[row]);
        let observed =
            pooled.growth.iter().map(|at| (time(at.time), at.observed[k] as f64 / series));
        let null = pooled
            .growth
            .iter()
            .map(|at| (time(at.time), at.expected[k] / series, 2.0 * at.deviation[k] / series));
        let title = format!("{name}, {}", stated(total.p_value, total.is_upper_bound));
        let rows = [0, pooled.growth.last().map_or(0, |last| last.time)];
        self.panel(&title, rows, "mean number of records", Scale::Linear)
            .with_errors(Style::Band, "null, ± 2 deviations", null)
            .curve(Style::Line, "observed", observed)
    }
}

fn stated(p_value: f64, is_upper_bound: bool) -> String {
    format!("p {} {}", if is_upper_bound { '<' } else { '=' }, significant(p_value, 2))
}

/// The lowest and highest point of a stretch, in their order. A long path is drawn through these.
fn extremes(stretch: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let by_height = |&a: &usize, &b: &usize| stretch[a].1.total_cmp(&stretch[b].1);
    let places = [(0..stretch.len()).min_by(by_height), (0..stretch.len()).max_by(by_height)];
    let places: BTreeSet<_> = places.into_iter().flatten().collect();
    places.into_iter().map(|k| stretch[k]).collect()
}

fn law_panel(name: &str, test: &Test) -> Panel {
    /// A smaller probability would lie on the axis.
    const VISIBLE: f64 = 1e-6;
    /// More markers would overlap.
    const MAX_BINS: usize = 100;
    let used = test.law.iter().rposition(|&p| p > VISIBLE).unwrap_or(0) + 1;
    let width = used / MAX_BINS + 1;
    let bin = |(k, bin): (usize, &[f64])| {
        let middle = (k * width) as f64 + (bin.len() - 1) as f64 / 2.0;
        (middle, bin.iter().sum::<f64>() / bin.len() as f64)
    };
    let bins: Vec<_> = test.law[..used].chunks(width).enumerate().map(bin).collect();
    let top = bins.iter().map(|bin| bin.1).fold(0.0, f64::max);
    let observed = test.observed as f64;
    Panel::new(stated(test.p_value, test.is_upper_bound), name, "probability")
        .curve(Style::Points, "null law", bins)
        .curve(Style::Guide, "observed", [(observed, 0.0), (observed, top)])
}
