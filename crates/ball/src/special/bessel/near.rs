//! By the series F(ν) = Σ wᵏ/((ν + 1)ₖ k!), with w = −z²/4 for J and Y, and z²/4 for I and K.

use super::Wave;
use crate::Ball;
use crate::hypergeometric::Terms;
use crate::rectangle::Rectangle;
use crate::special::gamma::{gamma, recip_gamma};
use crate::special::incomplete::digamma_of_whole;
use crate::special::removable::{Order, across_whole_orders};
use crate::special::{GUARD, exact, raised};

/// The argument, with the bits that the series lose.
struct Series {
    half: Rectangle,
    w: Rectangle,
    goal: u32,
}

impl Series {
    /// For a cancellation by exp(`exponent`).
    fn new(wave: Wave, z: &Rectangle, goal: u32, exponent: f64) -> Option<Self> {
        let goal = raised(goal + 4, exponent)?;
        let half = z.lifted(goal + GUARD) >> 1;
        let w = if wave == Wave::Plain { -half.square() } else { half.square() };
        Some(Self { half, w, goal })
    }

    fn sum(&self, nu: &Rectangle) -> Rectangle {
        Terms { upper: &[], lower: &[&(nu + 1), &exact(1.0)], z: &self.w }.sum(self.goal)
    }

    /// P = (z/2)^ν/Γ(ν + 1).
    fn factor(&self, nu: &Rectangle) -> Rectangle {
        self.half.pow(nu) * recip_gamma(&(nu + 1), self.goal)
    }
}

/// About ln of the largest term of F: that of I, by Debye's leading term.
fn peak(nu: &Rectangle, z: &Rectangle) -> f64 {
    let (order, (re, im)) = (nu.rough().0.max(0.0), z.rough());
    let root = order.hypot(re.hypot(im));
    root - order - order * ((order + root) / (2.0 * order.max(1e-9))).max(1.0).ln()
}

/// The exponent by which the function of the first kind grows in this direction.
fn growth(wave: Wave, z: &Rectangle) -> f64 {
    let (re, im) = z.rough();
    if wave == Wave::Plain { im.abs() } else { re.abs() }
}

/// What F loses.
fn cancellation(wave: Wave, nu: &Rectangle, z: &Rectangle) -> f64 {
    let (re, im) = z.rough();
    // For a large order F is near exp(w/ν), and loses twice its peak.
    (re.hypot(im) - growth(wave, z)).min(2.5 * peak(nu, z))
}

/// (−1)ⁿ for J and Y, and 1 for I and K: the factor between the orders n and −n.
fn reflection(wave: Wave, n: i64) -> i32 {
    if wave == Wave::Plain && n % 2 != 0 { -1 } else { 1 }
}

/// J or I = P F(ν): DLMF 10.2.2 and 10.25.2.
pub fn first_kind(wave: Wave, nu: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    match Order::of(nu, goal) {
        _ if nu.re.lower() > -0.75 => {}
        Order::Whole(n) => return first_kind(wave, &-nu, z, goal) * reflection(wave, n),
        Order::Unresolved => {
            return across_whole_orders(nu, goal, |nu, goal| first_kind(wave, nu, z, goal));
        }
        Order::Apart(_) => {}
    }
    let Some(series) = Series::new(wave, z, goal, cancellation(wave, nu, z)) else {
        return z.unknown();
    };
    let nu = nu.lifted(series.goal + GUARD);
    series.sum(&nu) * series.factor(&nu)
}

/// Y or K.
pub fn second_kind(wave: Wave, nu: &Rectangle, z: &Rectangle, goal: u32) -> Rectangle {
    let (re, im) = z.rough();
    // K falls like exp(−z), once z is past the order.
    let fall = if wave == Wave::Plain { -growth(wave, z) } else { re };
    let with =
        |more: f64| Series::new(wave, z, goal, (re.hypot(im) + fall).min(4.0 * peak(nu, z)) + more);
    let value = match Order::of(nu, goal) {
        Order::Whole(n) if n < 0 => Some(second_kind(wave, &-nu, z, goal) * reflection(wave, n)),
        Order::Whole(n) => with(2.0).map(|series| of_whole_order(wave, n, &series)),
        Order::Unresolved => {
            Some(across_whole_orders(nu, goal, |nu, goal| second_kind(wave, nu, z, goal)))
        }
        Order::Apart(exponent) => {
            with(exponent + 2.0).map(|series| of_other_order(wave, nu, &series))
        }
    };
    value.unwrap_or_else(|| z.unknown())
}

/// DLMF 10.2.3 and 10.27.4, where the order −ν has the factor sin πν/(πν P).
fn of_other_order(wave: Wave, nu: &Rectangle, series: &Series) -> Rectangle {
    let nu = nu.lifted(series.goal + GUARD);
    let (pi, (sin, cos)) = (Ball::pi(nu.bits()), nu.sin_cos_pi());
    let factor = series.factor(&nu);
    let regular = series.sum(&nu) * &factor * sin.recip();
    // On a wide ball P may hold 0, where its reciprocal is still bounded.
    let over_factor = if factor.is_wide() {
        series.factor(&-&nu) * &pi * sin.recip()
    } else {
        (factor * &nu).recip()
    };
    let singular = series.sum(&-nu) * over_factor;
    match wave {
        Wave::Plain => regular * cos - singular / pi,
        Wave::Modified => (singular - regular * pi) >> 1,
    }
}

/// DLMF 10.8.1 and 10.31.1.
fn of_whole_order(wave: Wave, n: i64, series: &Series) -> Rectangle {
    let (Series { half, w, goal }, order, one) = (series, exact(n as f64), exact(1.0));
    let [plain, harmonic] =
        Terms { upper: &[], lower: &[&(&order + 1), &one], z: w }.sum_with_harmonic(*goal);
    let first_weight =
        digamma_of_whole(1, *goal) + digamma_of_whole(n + 1, *goal) - (half.ln() << 1);
    let regular = (harmonic + plain * first_weight) * series.factor(&order);
    let singular = if n == 0 {
        exact(0.0)
    } else {
        let finite =
            Terms { upper: &[], lower: &[&(1 - &order), &one], z: w }.first(n as u64, *goal);
        finite * half.pow(-n) * gamma(&order, *goal)
    };
    match wave {
        Wave::Plain => -(singular + regular) / Ball::pi(half.bits()),
        Wave::Modified => (singular + regular * reflection(Wave::Plain, n)) >> 1,
    }
}
