//! What each route covers, how many digits it can give, whether it proves them, and about what it costs.

use crate::family::{Family, Smooth};
use crate::{Guarantee, Law, Model, Question, Result};
use recwalk_ladder::continuous::{self as bridges, MAX_PRECISE_DIGITS, MAX_PRECISE_WORK};
use recwalk_ladder::discrete::{self, Statistic};
use recwalk_ladder::{Wanted, exact, free};
use recwalk_paper::constants::MAX_DIGITS;
use std::ops::RangeInclusive;

/// The most steps of a solvable model, with digits.
pub const MAX_LONG_STEPS: u32 = 10_000_000;

/// The most digits that doubles can settle, and the most that are shown when none are asked for.
pub const MAX_DOUBLE_DIGITS: u32 = 13;

/// The most digits in balls and in fixed point. More would make ln Γ slow, and leave no room for the
/// further digits that settle a rounding.
const MAX_BOUNDED_DIGITS: u32 = 100;

/// The most digits of a free walk whose chances are proved.
const MAX_DRIFT_DIGITS: u32 = 10_000;

/// The most steps of a bridge whose characteristic function oscillates. They take about a minute.
const MAX_RIPPLED_STEPS: u32 = 400;

/// Up to here the signs of the steps and their cyclic order decide the records, so all continuous
/// bridges have the laws of the exponential one.
pub const UNIVERSAL_STEPS: u32 = 3;

/// A way to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Route {
    /// The closed form of a law, in fractions.
    ClosedForm,
    /// The same in balls.
    ClosedFormInBalls,
    /// The renewal sums of a solvable model, in fractions.
    Renewal,
    /// The same in fixed point, with bounds.
    RenewalInFixedPoint,
    /// Interpolation between short solvable walks and their limit.
    Interpolation,
    /// A count of the paths of integer jumps.
    Count,
    /// The volumes of uniform bridges, from counts.
    Volumes,
    /// The same by extrapolation, in doubles.
    ExtrapolatedVolumes,
    /// The integral over wave numbers, in doubles.
    Fourier,
    /// The same at any precision.
    PreciseFourier,
    /// The same in doubles, in a time that is about linear in n.
    LongFourier,
    /// A free walk from its chances of being above its start, in fixed point.
    SparreAndersen,
}

/// What a route can do for one kind of question.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// The lengths.
    pub steps: RangeInclusive<u32>,
    /// The digits that it settles, unless a value is tiny or lies very near a rounding boundary.
    pub usual_digits: u32,
    /// More digits than these it never settles.
    pub most_digits: u32,
    /// Whether it has nothing to give unless digits are asked for.
    pub needs_digits: bool,
    /// How far its numbers can be relied on.
    pub guarantee: Guarantee,
}

/// A question, apart from its lengths.
#[derive(Clone, Debug)]
pub struct Case {
    pub family: Family,
    pub law: Option<Law>,
    /// It is 1 for a law that does not depend on it.
    pub rank: usize,
    pub digits: Option<u32>,
    pub enclose: bool,
}

impl Case {
    /// Whether it asks for the longest age of a solvable model.
    fn is_solved(&self) -> bool {
        matches!(self.family, Family::Solvable(_)) && self.rank == 1
    }

    /// Whether its first few lengths have the laws that all continuous bridges share.
    fn is_universal(&self) -> bool {
        matches!(&self.family, Family::SmoothBridge(smooth) if smooth.is_closed())
    }

    fn without_ripples(&self) -> Option<&Smooth> {
        match &self.family {
            Family::SmoothBridge(smooth) if !smooth.has_ripples() => Some(smooth),
            _ => None,
        }
    }

    pub fn of(question: &Question) -> Result<Self> {
        let Question { law, digits, enclose, ref jumps, walk, ref extras, .. } = *question;
        extras.check(jumps, walk)?;
        let rank =
            if law.is_none_or(|law| law == Law::LongestAge) { extras.rank as usize } else { 1 };
        Ok(Self { family: Family::of(jumps, walk, extras)?, law, rank, digits, enclose })
    }

    pub fn wanted(&self) -> Wanted {
        Wanted { statistic: self.law.map_or(Statistic::Means, Law::statistic), rank: self.rank }
    }

    /// The largest jump of the symmetric integer walk whose paths take as long to count, if these are counted.
    pub fn counted_range(&self) -> Option<usize> {
        /// Marking the long ages takes about the square of this times as long.
        const MARKED: usize = 2;
        let range = match &self.family {
            Family::Integers(jumps, _) => jumps.range(),
            // Its weights have twice the bits, and none is 0.
            Family::Solvable(Model::ExponentialBridge) if self.rank > 1 => 2,
            Family::Solvable(_) if self.rank > 1 => return Some(1),
            _ => return None,
        };
        Some(if self.rank > 1 { MARKED * range } else { range })
    }

    /// The model whose closed form gives the law. A cyclic shift of the steps moves the maximum to any
    /// time, so the last age is alike for all continuous bridges.
    pub fn closed_model(&self) -> Option<Model> {
        match (&self.family, self.law?) {
            (_, Law::LongestAge) => None,
            (Family::Solvable(model), _) => Some(*model),
            (Family::UniformBridge, Law::LastAge) => Some(Model::ExponentialBridge),
            (Family::SmoothBridge(smooth), Law::LastAge) if smooth.is_closed() => {
                Some(Model::ExponentialBridge)
            }
            _ => None,
        }
    }
}

impl Reach {
    fn of_fractions(most_steps: u32, digits: Option<u32>) -> Self {
        let guarantee = if digits.is_some() { Guarantee::Proved } else { Guarantee::Exact };
        Self {
            steps: 0..=most_steps,
            usual_digits: MAX_DIGITS,
            most_digits: MAX_DIGITS,
            needs_digits: false,
            guarantee,
        }
    }

    fn of_bounds(most_steps: u32) -> Self {
        let (usual_digits, most_digits) = (MAX_BOUNDED_DIGITS, MAX_BOUNDED_DIGITS);
        Self {
            steps: 0..=most_steps,
            usual_digits,
            most_digits,
            needs_digits: true,
            guarantee: Guarantee::Proved,
        }
    }

    fn of_estimates(steps: RangeInclusive<u32>, usual_digits: u32, most_digits: u32) -> Self {
        Self {
            steps,
            usual_digits,
            most_digits,
            needs_digits: false,
            guarantee: Guarantee::Estimated,
        }
    }

    fn of_universal(case: &Case) -> Self {
        Self::of_fractions(UNIVERSAL_STEPS, case.digits).with_digits_only()
    }

    fn of_closed_form(case: &Case) -> Option<Self> {
        if case.closed_model().is_some() {
            return Some(Self::of_fractions(exact::MAX_STEPS, case.digits));
        }
        let has_form = case.law.is_some_and(|law| law != Law::LongestAge);
        (case.is_universal() && has_form).then(|| Self::of_universal(case))
    }

    fn of_renewal(case: &Case) -> Option<Self> {
        if case.is_solved() {
            return Some(Self::of_fractions(exact::MAX_EXACT_STEPS, case.digits));
        }
        let is_of_longest = case.rank == 1 && case.law.is_none_or(|law| law == Law::LongestAge);
        (case.is_universal() && is_of_longest).then(|| Self::of_universal(case))
    }

    fn of_fourier(case: &Case) -> Option<Self> {
        /// Its sums cancel by this to the power 1/μ, from the digits that are kept at a large μ.
        const CANCELLATION: f64 = 5.0;
        const KEPT_DIGITS: f64 = 12.0;
        Some(match &case.family {
            Family::SmoothBridge(smooth) if smooth.has_ripples() => {
                Self::of_estimates(0..=MAX_RIPPLED_STEPS, 8, MAX_DOUBLE_DIGITS)
            }
            Family::SmoothBridge(smooth) => {
                let usual = KEPT_DIGITS - cancelled_digits(smooth, CANCELLATION);
                Self::of_estimates(0..=bridges::MAX_STEPS, usual as u32, MAX_DOUBLE_DIGITS)
            }
            // Beyond the count of its paths.
            Family::Solvable(Model::ExponentialBridge) if case.rank != 1 => {
                Self::of_estimates(100..=bridges::MAX_STEPS, 9, MAX_DOUBLE_DIGITS)
                    .with_digits_only()
            }
            _ => return None,
        })
    }

    fn of_precise_fourier(case: &Case) -> Self {
        let working = working_digits(case.digits.unwrap_or(1) + ROUNDING_DIGITS);
        let most = MAX_PRECISE_DIGITS - ROUNDING_DIGITS;
        Self::of_estimates(0..=MAX_PRECISE_WORK / working, most, most).with_digits_only()
    }

    fn of_long_fourier(case: &Case) -> Option<Self> {
        /// The caps on the ages reach down to n over this.
        const LEAST_CAP: f64 = 34.0;
        /// Those of a double, before any cancel.
        const DIGITS: f64 = 15.5;
        let applies = case.law.is_none() && case.rank == 1 && case.is_universal();
        let kept =
            DIGITS - cancelled_digits(case.without_ripples().filter(|_| applies)?, LEAST_CAP);
        let (usual, most) = (((kept - 4.0) as u32).min(10), (kept as u32).min(MAX_DOUBLE_DIGITS));
        (most >= 2).then(|| Self::of_estimates(400..=bridges::MAX_LONG_STEPS, usual, most))
    }

    fn of_free_walk(case: &Case, steps: &free::Steps) -> Self {
        let is_drifting = matches!(case.family, Family::Drifting(_));
        let most_steps = match case.law {
            Some(Law::Records | Law::LongestAge) => free::MAX_LAW_STEPS,
            None if is_drifting => free::MAX_STEPS,
            _ if is_drifting => free::MAX_AGE_STEPS,
            // The law of the position takes long to follow if it is wide.
            _ => {
                free::most_age_steps(case.rank)
                    / case.family.integers().map_or(1, |(jumps, _)| jumps.range() as u32).min(10)
            }
        };
        let digits = if steps.is_proved() { MAX_DRIFT_DIGITS } else { free::MAX_ESTIMATED_DIGITS };
        Self {
            steps: 0..=free::shortened(most_steps, case.digits),
            usual_digits: digits,
            most_digits: digits,
            needs_digits: !is_drifting,
            guarantee: if steps.is_proved() { Guarantee::Proved } else { Guarantee::Estimated },
        }
    }

    fn with_digits_only(self) -> Self {
        Self { needs_digits: true, ..self }
    }

    /// Whether it serves `case` at some length.
    pub(crate) fn serves(&self, case: &Case) -> bool {
        let has_digits =
            case.digits.map_or(!self.needs_digits, |digits| digits <= self.most_digits);
        has_digits && (!case.enclose || self.guarantee <= Guarantee::Proved)
    }
}

/// The digits that doubles lose to sums which cancel by a factor near `ratio`^(1/μ), for the index μ.
fn cancelled_digits(smooth: &Smooth, ratio: f64) -> f64 {
    ratio.log10() / smooth.index()
}

impl Route {
    /// Every route.
    pub const ALL: &[Self] = &[
        Self::ClosedForm,
        Self::ClosedFormInBalls,
        Self::Renewal,
        Self::RenewalInFixedPoint,
        Self::Interpolation,
        Self::Count,
        Self::Volumes,
        Self::ExtrapolatedVolumes,
        Self::Fourier,
        Self::PreciseFourier,
        Self::LongFourier,
        Self::SparreAndersen,
    ];

    /// What it can do for questions like this one, whatever their lengths; `None` if it does not apply.
    pub fn reach(self, question: &Question) -> Option<Reach> {
        self.reach_of(&Case::of(question).ok()?)
    }

    pub(crate) fn reach_of(self, case: &Case) -> Option<Reach> {
        match self {
            Self::ClosedForm => Reach::of_closed_form(case),
            Self::ClosedFormInBalls => {
                case.closed_model().map(|_| Reach::of_bounds(MAX_LONG_STEPS))
            }
            // No other route competes with a closed form.
            _ if case.closed_model().is_some() => None,
            Self::Renewal => Reach::of_renewal(case),
            Self::RenewalInFixedPoint => {
                case.is_solved().then(|| Reach::of_bounds(exact::MAX_STEPS))
            }
            // It starts from walks of up to 1,300 steps.
            Self::Interpolation => (case.is_solved() && case.law.is_none())
                .then(|| Reach::of_estimates(2_600..=MAX_LONG_STEPS, 10, 18).with_digits_only()),
            Self::SparreAndersen if case.is_solved() => None,
            Self::SparreAndersen => Some(Reach::of_free_walk(case, &case.family.free_steps()?)),
            Self::Count if case.is_universal() && case.rank != 1 => Some(Reach::of_universal(case)),
            Self::Count => {
                Some(Reach::of_fractions(discrete::most_steps(case.counted_range()?), case.digits))
            }
            Self::Volumes => matches!(case.family, Family::UniformBridge)
                .then(|| Reach::of_fractions(discrete::MAX_UNIFORM_FRACTION_STEPS, case.digits)),
            Self::ExtrapolatedVolumes => matches!(case.family, Family::UniformBridge).then(|| {
                let steps = discrete::MAX_UNIFORM_FRACTION_STEPS + 1..=discrete::MAX_UNIFORM_STEPS;
                Reach::of_estimates(steps, 9, MAX_DOUBLE_DIGITS)
            }),
            Self::Fourier => Reach::of_fourier(case),
            Self::PreciseFourier => case.without_ripples().map(|_| Reach::of_precise_fourier(case)),
            Self::LongFourier => Reach::of_long_fourier(case),
        }
    }

    /// About the seconds that it takes on two cores for a walk of n `steps`. They only rank the routes
    /// and pace the progress.
    pub(crate) fn cost(self, case: &Case, steps: u32) -> f64 {
        let power = |unit: f64, exponent: i32| (f64::from(steps) / unit).powi(exponent);
        let range = case.counted_range().unwrap_or(1) as f64;
        match self {
            Self::ClosedForm => 0.05 * power(2000.0, 2),
            Self::ClosedFormInBalls => 0.05,
            // The two are level at 200 steps. Up to there a result may be a fraction short enough to be a tie.
            Self::Renewal => 0.025 * power(200.0, 3),
            Self::RenewalInFixedPoint => 0.025 * power(200.0, 2).max(1.0),
            Self::Interpolation => 4.2,
            Self::Count => range * range * power(220.0, 4),
            Self::Volumes => power(24.0, 7),
            Self::ExtrapolatedVolumes => power(130.0, 4),
            Self::Fourier => 0.02 + power(400.0, 3),
            Self::PreciseFourier => {
                (0.1 + power(200.0, 2))
                    * f64::from(working_digits(case.digits.unwrap_or(1))).powi(2)
            }
            // A short walk may have a fraction that is a tie, which only its count settles.
            Self::SparreAndersen => {
                0.3 + 4.0 * power(10_000.0, if case.law.is_some() { 2 } else { 1 })
            }
            Self::LongFourier => 0.5 + 0.5 * power(400.0, 1),
        }
    }

    /// Whether it gives up digits that another route has, to save time on long walks.
    pub(crate) fn is_a_short_cut(self) -> bool {
        matches!(self, Self::Interpolation | Self::LongFourier)
    }

    /// Whether the means of many lengths cost about as much as those of the longest.
    pub(crate) fn shares_work(self) -> bool {
        matches!(
            self,
            Self::Renewal
                | Self::RenewalInFixedPoint
                | Self::Interpolation
                | Self::Fourier
                | Self::PreciseFourier
                | Self::SparreAndersen
        )
    }
}

/// The least that a rounding adds to the digits asked for.
const ROUNDING_DIGITS: u32 = 2;

/// Fewer than 16 are not worth leaving doubles for.
pub fn working_digits(digits: u32) -> u32 {
    digits.max(16)
}
