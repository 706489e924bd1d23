//! Checks of what a null hypothesis assumes. Together they speak up on about 2% of plain random walks.

use super::scores::{MAX_SCORES, Scores};
use crate::fitted::levels;
use crate::options::{Drift, Null, Options};
use recwalk_message::{Mention, Name, setting};
use recwalk_precision::rug::Rational;
use recwalk_walks::Increments;
use std::fmt;

/// With fewer steps, sums of scores are far from normal, and nothing is plain.
const LEAST_STEPS: usize = 20;

/// The standard errors that make a correlation plain: a chance of 0.2% on both sides.
const CORRELATED: f64 = 3.1;

/// The same for sizes that follow the level: 1% on one side. It is the faintest sign, and a common one.
const GROWING: f64 = 2.33;

/// The same for one of some hundred periods.
const SEASONAL: f64 = 4.3;

/// The same for a drift: 1% on both sides.
const DRIFTING: f64 = 2.6;

/// A trend is steep if it leaves less than this share of the deviation of the ranks.
const STEEP: f64 = 0.4;

/// A year of days, and a little more.
const LONGEST_PERIOD: usize = 400;

/// What a series plainly has, and its null hypothesis does not allow for or does not test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The increments are correlated.
    Correlated,
    /// Large increments come together.
    ChangingSize,
    /// The increments grow with the level, as those of prices do.
    GrowingWithLevel,
    /// There is a cycle of this period.
    Seasonal(usize),
    /// The values look independent, perhaps about a trend.
    Independent,
    /// The values were taken as independent, and neighbours are alike.
    Dependent,
    /// The net change is large, and the null hypothesis keeps it.
    Drift,
    /// The last value was so near the first that it was put there.
    Closed,
    /// The pooled series need longer runs of increments than they have room for.
    ShortRuns,
}

impl Doubt {
    /// The option that allows for it, with its value unless it is a switch.
    pub fn remedy(self) -> Option<(Name, Option<String>)> {
        let null = |name: &str| Some((Name::Null, Some(name.into())));
        match self {
            Self::Correlated | Self::ChangingSize | Self::Dependent => null("blocks"),
            Self::Independent => null("independent"),
            Self::GrowingWithLevel => Some((Name::Log, None)),
            Self::Seasonal(period) => Some((Name::Period, Some(period.to_string()))),
            Self::Drift | Self::Closed | Self::ShortRuns => None,
        }
    }

    /// The same, for a message.
    pub fn mention(self) -> Option<Mention> {
        self.remedy().map(|(name, value)| setting(name, value.as_deref().unwrap_or("true")))
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Correlated => "the increments are correlated",
            Self::ChangingSize => "large increments come together",
            Self::GrowingWithLevel => "the increments grow with the level",
            Self::Seasonal(period) => return write!(f, "the series is seasonal, with period {period}"),
            Self::Independent => "the values look independent, apart from any trend",
            Self::Dependent => "neighbouring values are alike, even apart from a trend",
            Self::Drift => "the drift from the first value to the last is large; this null keeps it, and so does not test for a trend",
            Self::ShortRuns => "so many series need longer runs than their rows allow, so these p-values may be too small; pool fewer series",
            Self::Closed => "the last value is within rounding of the first, and is taken as equal to it",
        })
    }
}

pub fn find(series: &[Rational], increments: &Increments, options: &Options) -> Vec<Doubt> {
    if increments.steps() < LEAST_STEPS {
        return Vec::new();
    }
    let steps = increments.to_doubles();
    if options.hypothesis() == Null::Independent {
        let (is_dependent, season) = dependence(&steps, options);
        return season.into_iter().chain(is_dependent.then_some(Doubt::Dependent)).collect();
    }
    let seasons = options.seasons_of_increments(steps.len());
    let (scores, season) = less_seasons(Scores::of_ranks(&steps), &seasons, options);
    let mut doubts = Vec::from_iter(season);
    let is_growing = !options.log && growth(series, &steps) > GROWING;
    doubts.extend(is_growing.then_some(Doubt::GrowingWithLevel));
    if options.hypothesis() == Null::Increments {
        let is_clustered = !is_growing && scores.sizes(f64::abs).memory(10) > CORRELATED + 0.4;
        // Independent values are advised only if that null would have no doubt of its own.
        let correlation = correlation(&scores).map(|doubt| match doubt {
            Doubt::Independent if dependence(&steps, options).0 => Doubt::Correlated,
            doubt => doubt,
        });
        doubts.extend(correlation.or(is_clustered.then_some(Doubt::ChangingSize)));
    }
    let keeps_drift = options.jumps.is_none() || options.drift == Some(Drift::Fitted);
    doubts.extend((keeps_drift && is_drifting(&steps, &scores)).then_some(Doubt::Drift));
    doubts
}

/// Whether neighbouring values are alike apart from a smooth trend, and any seasons that they plainly have.
fn dependence(steps: &[f64], options: &Options) -> (bool, Option<Doubt>) {
    let levels = levels(&steps[..steps.len().min(MAX_SCORES - 1)]);
    let seasons = options.seasons_of_values(steps.len());
    // An outlier bends the fit to the values, so their ranks must agree, unless those show nothing but the trend.
    let of_ranks = Scores::of_ranks(&levels).less_trend();
    let is_steep = of_ranks.correlation(&Scores::of_ranks(&levels)) < STEEP;
    let of_values = Scores::of_ranks(&Scores::standardised_in_any_unit(levels).less_trend().0);
    let [(first, season), (second, under_trend)] =
        [of_ranks, of_values].map(|scores| less_seasons(scores, &seasons, options));
    let season = if is_steep { under_trend } else { season };
    ((is_steep || first.memory(1) > CORRELATED) && second.memory(1) > CORRELATED, season)
}

/// The scores less their `seasons`, or if none are given less any that they plainly have.
fn less_seasons(scores: Scores, seasons: &[u32], options: &Options) -> (Scores, Option<Doubt>) {
    // Times that do not rise are refused only where a period is given.
    let times: Vec<_> = (0..scores.len()).map(|k| options.time(k)).collect();
    let found = seasons.is_empty().then(|| period(&scores, &times)).flatten();
    let Some(period) = found else { return (scores.within(seasons), None) };
    let seasons: Vec<_> = times.iter().map(|time| (time % period) as u32).collect();
    (scores.within(&seasons), Some(Doubt::Seasonal(period)))
}

/// The period whose seasons differ most for their number, if they plainly do.
fn period(scores: &Scores, times: &[usize]) -> Option<usize> {
    /// What a season must add to χ². By chance it adds 1, so a multiple of the period loses.
    const PRICE: f64 = 2.5;
    let merit = |period: usize| {
        let mut totals = vec![(0.0, 0.0f64); period];
        for (x, &time) in scores.0.iter().zip(times) {
            let (sum, count) = &mut totals[(time as u32 % period as u32) as usize];
            (*sum, *count) = (*sum + x, *count + 1.0);
        }
        let chi_square: f64 = totals.iter().map(|(sum, count)| sum * sum / count.max(1.0)).sum();
        // Its cube root is nearly normal, by Wilson and Hilferty.
        let freedom = (period - 1) as f64;
        let variance = 2.0 / (9.0 * freedom);
        let deviations = ((chi_square / freedom).cbrt() - 1.0 + variance) / variance.sqrt();
        (deviations > SEASONAL).then_some((chi_square - PRICE * freedom, period))
    };
    let periods = 2..=LONGEST_PERIOD.min(scores.len() / 3);
    periods.filter_map(merit).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// How far the squared scores of the steps follow the logarithm of the level, in standard errors.
fn growth(series: &[Rational], steps: &[f64]) -> f64 {
    let chosen = (0..steps.len()).step_by(steps.len().div_ceil(MAX_SCORES));
    let (levels, steps): (Vec<_>, Vec<_>) =
        chosen.map(|k| (series[k].to_f64().ln(), steps[k])).unzip();
    if !series.iter().all(Rational::is_positive) || !levels.iter().all(|level| level.is_finite()) {
        return 0.0;
    }
    let sizes = Scores::of_ranks(&steps).sizes(|x| x * x);
    sizes.correlation(&Scores::standardised(levels)) * (steps.len() as f64).sqrt()
}

fn correlation(scores: &Scores) -> Option<Doubt> {
    /// The increments of independent values have the correlation −1/2 at lag 1, and none beyond.
    const UNDONE: f64 = -0.35;
    let is_plain = [1, 3, 10].into_iter().any(|lags| scores.memory(lags).abs() > CORRELATED);
    let undone = scores.autocorrelation(1) + scores.autocorrelation(2);
    let is_noise = undone < UNDONE || scores.autocorrelation(1) < UNDONE;
    is_plain.then_some(if is_noise { Doubt::Independent } else { Doubt::Correlated })
}

fn is_drifting(steps: &[f64], scores: &Scores) -> bool {
    let total: f64 = steps.iter().sum();
    let mean = total / steps.len() as f64;
    let spread = steps.iter().map(|step| (step - mean).powi(2)).sum::<f64>().sqrt();
    // Steps that undo each other travel less far than their spread says.
    let (low, high) =
        levels(steps).iter().fold((0.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
    let is_most_of_range =
        scores.memory(1).min(scores.memory(3)) < -CORRELATED && total.abs() > 0.6 * (high - low);
    total.abs() > DRIFTING * spread || is_most_of_range
}
