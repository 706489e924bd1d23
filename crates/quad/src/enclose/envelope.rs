//! What a caller promises of an integrand, and the errors of Gauss rules that follow from it.

use super::gauss::error_of_rule;
use crate::Ball;

/// The promise that an integrand is analytic and bounded on a wedge or on a disc.
#[derive(Clone, Debug)]
pub struct Envelope {
    domain: Domain,
    bound: Ball,
    rate: f64,
}

#[derive(Clone, Copy, Debug)]
enum Domain {
    Wedge { start: f64 },
    Disc { radius: f64 },
}

/// An ellipse around m whose longer half-axis is at most this share of m lies inside the wedge: it is below 4/√17.
const REACH: f64 = 0.97;

/// The shares of the room around it that the ellipse of a panel may take. Less room has a smaller bound.
const SHARES: [f64; 4] = [1.0, 0.6, 0.3, 0.1];

const BITS: u32 = 64;

pub fn middle_and_half(low: f64, high: f64, bits: u32) -> (Ball, Ball) {
    let (low, high) = (Ball::new(low, bits), Ball::new(high, bits));
    ((&high + &low) >> 1, (high - low) >> 1)
}

impl Envelope {
    /// The wedge is |Im u| ≤ `SLOPE`·Re u.
    pub const SLOPE: f64 = 4.0;

    /// |g(u)| ≤ `bound`·exp(−`rate`·Re u) for Re u ≥ `start` ≥ 0 and |Im u| ≤ 4 Re u.
    ///
    /// The `rate` may be 0 or negative if the range is finite.
    pub fn on_wedge(start: f64, bound: Ball, rate: f64) -> Self {
        Self { domain: Domain::Wedge { start }, bound, rate }
    }

    /// |g(u)| ≤ `bound` for |u| ≤ `radius`. It suits a 0/0 that is removable at 0.
    pub fn on_disc(radius: f64, bound: Ball) -> Self {
        Self { domain: Domain::Disc { radius }, bound, rate: 0.0 }
    }

    /// Whether it makes sense, and has the range inside it.
    pub(super) fn holds(&self, from: f64, to: f64) -> bool {
        let is_inside = match self.domain {
            Domain::Wedge { start } => {
                0.0 <= start && start < from && (to.is_finite() || self.rate > 0.0)
            }
            Domain::Disc { radius } => radius.is_finite() && -radius < from && to < radius,
        };
        is_inside
            && from.is_finite()
            && from <= to
            && self.bound.is_finite()
            && self.rate.is_finite()
    }

    /// How far a disc around the real point u may reach.
    fn room(&self, u: &Ball) -> Ball {
        match self.domain {
            Domain::Wedge { start } => (u - start).min(u * REACH),
            Domain::Disc { radius } => radius - u.abs(),
        }
    }

    /// At least |g| within `reach` of the real point u.
    fn near(&self, u: &Ball, reach: &Ball) -> Ball {
        (reach * self.rate.abs() - u * self.rate).exp() * &self.bound
    }

    /// About the bound at u.
    pub(super) fn height(&self, u: f64) -> recwalk_precision::Magnitude {
        self.bound.size() * recwalk_precision::Magnitude::exp(-self.rate * u)
    }

    /// At least |g′| between `low` and `high` and a little beyond, by Cauchy's estimate.
    pub(super) fn slope(&self, low: f64, high: f64) -> Ball {
        let at = |u: f64| {
            let u = Ball::new(u, BITS);
            (self.room(&u) >> 2, u)
        };
        let [(left, low), (right, high)] = [low, high].map(at);
        let radius = left.min(right).min(0.25);
        self.near(&low, &(&radius * 2)).max(self.near(&high, &(&radius * 2))) / radius
    }

    /// About the u from which ∫ |g| is below `tolerance`, and a bound on that integral; none if g need not fall.
    pub(super) fn cut_off(
        &self,
        from: f64,
        tolerance: recwalk_precision::Magnitude,
    ) -> Option<(f64, Ball)> {
        let u = (tolerance.bits_below(self.bound.size() / self.rate.abs())
            * std::f64::consts::LN_2
            / self.rate)
            .max(from);
        (self.rate > 0.0)
            .then(|| (u, self.near(&Ball::new(u, BITS), &Ball::new(0, BITS)) / self.rate))
    }

    /// The longest panel from `low` that is worth trying.
    pub(super) fn longest(&self, low: f64) -> f64 {
        match self.domain {
            Domain::Wedge { start } => 8.0 * (low - start),
            Domain::Disc { radius } => 2.0 * radius,
        }
    }

    /// At least the error of the rule with n nodes between `low` and `high`.
    pub(super) fn error(&self, low: f64, high: f64, n: u32) -> Ball {
        let (middle, half) = middle_and_half(low, high, BITS);
        let spare = self.room(&middle) - &half;
        let on_ellipse = |&share: &f64| {
            let reach = &spare * share + &half;
            let rho = ((reach.square() - half.square()).sqrt() + &reach) / &half;
            error_of_rule(&self.near(&middle, &reach), &rho, n) * &half
        };
        // Less room pays only where the bound changes across the ellipse by more than the nodes gain.
        let shares = if self.rate.abs() * spare.upper().to_f64() < f64::from(n) {
            &SHARES[..1]
        } else {
            &SHARES
        };
        let errors = shares.iter().filter(|_| spare.is_positive()).map(on_ellipse);
        errors.min_by(|a, b| a.size().total_cmp(&b.size())).unwrap_or(Ball::indeterminate(BITS))
    }
}
