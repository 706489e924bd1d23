//! A series with its records, and the null law of each statistic.

use super::Analyzed;
use crate::analysis::{Options, Test};
use crate::rug::Rational;
use recwalk_report::plot::{Axis, Panel, Style};
use recwalk_report::significant;
use std::collections::BTreeSet;

/// The most points of a drawn curve: several for each pixel.
const MAX_DRAWN: usize = 4000;

impl Analyzed {
    /// The picture of a test with these `options`.
    #[doc(hidden)]
    pub fn panels(&self, options: &Options) -> Vec<Panel> {
        let names = ["number of records", "longest age", "last age"];
        let laws =
            names.into_iter().zip(&self.analysis.tests).map(|(name, test)| law_panel(name, test));
        [self.path_panel(options)].into_iter().chain(laws).collect()
    }

    fn path_panel(&self, options: &Options) -> Panel {
        let (series, record_times) = (&*self.series, &self.analysis.record_times);
        let n = series.values.len() - 1;
        let rise = series.values[n].clone() - &series.values[0];
        let slope = if options.detrend { rise / n as u64 } else { Rational::new() };
        let value = |k: usize| &series.values[k] - slope.clone() * k as u64;
        // Exactly, since the values may be too large for doubles, or differ too little.
        let height = Axis::around((0..=n).map(value));
        let points: Vec<_> = (0..=n).map(|k| (k as f64, height.place(value(k)))).collect();
        let records = record_times.iter().step_by(record_times.len() / MAX_DRAWN + 1);

        let title = if options.detrend { "the detrended series" } else { "the series" };
        let axis = match &series.labels {
            Some(labels) => format!("step, from {} to {}", labels[0], labels[n]),
            None => "step".into(),
        };
        let kind = if options.lower { "lower records" } else { "records" };
        Panel::new(title, &axis, &height.label(&series.name))
            .curve(Style::Line, "path", points.chunks(n / MAX_DRAWN + 1).flat_map(extremes))
            .curve(Style::Points, kind, records.map(|&k| points[k]))
    }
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
    Panel::new(format!("p = {}", significant(test.p_value, 2)), name, "probability")
        .curve(Style::Points, "null law", bins)
        .curve(Style::Guide, "observed", [(observed, 0.0), (observed, top)])
}
