//! Gauss's function F(a, b; c; z), and the complete elliptic integrals. Their argument here is w = 1 − z, which is cut along w ≤ 0.

use super::function::{ARGUMENT, Function, PARAMETER};
use super::gamma::{gamma, recip_gamma};
use super::kummer::is_polynomial;
use super::removable::continued;
use super::{GUARD, exact, pi};
use crate::bound::Bound;
use crate::disc::{Disc, Running};
use crate::hypergeometric::Terms;
use crate::rectangle::Rectangle;

pub const HYP2F1: Function<4> = Function {
    formula: |[a, b, c, w], goal| gauss([a, b, c], w, goal),
    has_cut: |[a, b, ..]| [a, b].iter().all(|x| x.as_constant_whole().is_none_or(|n| n > 0)),
    limits: [PARAMETER, PARAMETER, PARAMETER, ARGUMENT],
};
pub const ELLIPK: Function<1> =
    Function { formula: |[w], goal| by_means(w, goal).0, has_cut: |_| true, limits: [ARGUMENT] };
pub const ELLIPE: Function<1> = Function {
    formula: |[w], goal| {
        let (k, share) = by_means(w, goal);
        if w.most().is_zero() { exact(1.0) } else { k * share }
    },
    ..ELLIPK
};

/// A series is summed if its argument is below this.
const NEAR: f64 = 0.75;

type Parameters<'a> = [&'a Rectangle; 3];

fn series([a, b, c]: Parameters, z: &Rectangle, goal: u32) -> Rectangle {
    Terms { upper: &[a, b], lower: &[c, &exact(1.0)], z }.sum(goal)
}

/// The smaller of |z| and |z/(z − 1)|, and whether that is the second.
fn smallness(z: &Rectangle) -> (f64, bool) {
    let [plain, turned] = [z.most(), z.most() / (z.with_bits(64) - 1).least()].map(Bound::to_f64);
    (plain.min(turned), turned < 0.9 * plain)
}

/// By its series, or by that of Pfaff's F = (1 − z)⁻ᵃ F(a, c − b; c; z/(z − 1)).
fn near_zero([a, b, c]: Parameters, z: &Rectangle, goal: u32) -> Rectangle {
    if smallness(z).1 {
        series([a, &(c - b), c], &(z / (z - 1)), goal) * (1 - z).pow(-a)
    } else {
        series([a, b, c], z, goal)
    }
}

/// DLMF 15.8.4, at w or, from the other side of the cut, at 1/w. F is entire in a, and so in s = c − a − b.
fn near_one([a, b, c]: Parameters, w: &Rectangle, is_inverted: bool, goal: u32) -> Rectangle {
    let of_gap = |s: &Rectangle, goal: u32| {
        let [s, b, c, w] = [s, b, c, w].map(|x| x.lifted(goal + GUARD));
        let (w, ln) = if is_inverted { (w.recip(), -w.ln()) } else { (w.clone(), w.ln()) };
        let (own, other) = ([&c - &b - &s, b.clone()], [&b + &s, &c - &b]);
        let term = |[a, b]: &[Rectangle; 2], c: Rectangle, below: &[Rectangle; 2]| {
            below
                .iter()
                .chain([&c])
                .fold(near_zero([a, b, &c], &w, goal), |term, x| term * recip_gamma(x, goal))
        };
        (term(&own, 1 - &s, &other) - (ln * &s).exp() * term(&other, 1 + &s, &own))
            * pi(goal + GUARD)
            / s.sin_cos_pi().0
    };
    continued(&(c - a - b), &[b, c, w], goal + 4, &of_gap) * gamma(c, goal)
}

/// F = (1 − z/2)⁻ᵃ Σ (a)ₙ/n! xⁿ φₙ for x = z/(z − 2), with (c + n) φₙ₊₁ = (c − 2b) φₙ + n φₙ₋₁: López and Temme (arXiv:1306.2046).
///
/// It serves about exp(±iπ/3). The greater of two neighbouring |φ| grows by at most (n + |c − 2b|)/(n − |c|) a step.
fn about_half([a, b, c]: Parameters, z: &Rectangle, goal: u32) -> Rectangle {
    let (x, gap) = (z / (z - 2), c - (b.clone() << 1));
    let [of_a, of_c, of_gap, of_x] = [a, c, &gap, &x].map(|x| x.most().to_f64());
    let most = if of_x < 0.97 {
        64 * u64::from(goal) + (200.0 * (of_a + of_c + of_gap)) as u64
    } else {
        0
    };
    let one = Rectangle::new(1, goal + GUARD);
    let (mut factor, mut phi, mut sum) =
        (Disc::new(&one, goal + GUARD), [exact(0.0), one.clone()], one);
    for n in 1..most {
        recwalk_precision::stop::checkpoint();
        factor.multiply_by(&Disc::new(&((a + (n - 1)) * &x / n), goal + GUARD));
        phi = [phi[1].clone(), (&gap * &phi[1] + &phi[0] * (n - 1)) / (c + (n - 1))];
        let (factor, k) = (factor.clone().into_rectangle(), n as f64);
        sum += &factor * &phi[1];
        let ratio = 1.001 * of_x * (1.0 + of_a / k) * (k + of_gap) / (k - of_c).max(0.0);
        let rest = factor.most() * phi[0].most().max(phi[1].most())
            / Bound::new((1.0 - ratio).max(0.0), 0);
        if ratio < 1.0 && rest <= sum.most().times_power_of_two(-i64::from(goal)) {
            return sum.plus_radius(rest) * (1 - (z.clone() >> 1)).pow(-a);
        }
    }
    z.unknown()
}

fn gauss(parameters: Parameters, w: &Rectangle, goal: u32) -> Rectangle {
    let bits = goal + GUARD;
    let ([a, b, c], z) = (&parameters.map(|x| x.lifted(bits)), 1 - w.lifted(bits));
    if is_polynomial(a) || is_polynomial(b) {
        return series([a, b, c], &z, goal);
    } else if w.most().is_zero() {
        let s = c - a - b;
        let value = || {
            gamma(c, goal)
                * gamma(&s, goal)
                * recip_gamma(&(c - a), goal)
                * recip_gamma(&(c - b), goal)
        };
        return if s.re.is_positive() { value() } else { z.unknown() };
    }
    let [at_zero, at_one, at_infinity] = [&z, w, &w.with_bits(64).recip()].map(|x| smallness(x).0);
    match () {
        () if at_zero < NEAR => near_zero([a, b, c], &z, goal),
        () if at_one < NEAR.min(at_infinity) => near_one([a, b, c], w, false, goal),
        () if at_infinity < NEAR => {
            near_one([a, &(c - b), c], w, true, goal) * w.lifted(bits).pow(-a)
        }
        () => about_half([a, b, c], &z, goal),
    }
}

/// K = π/(2 agm(1, √w)), and E/K = 1 − Σ 2ⁿ⁻¹ cₙ²: DLMF 19.8.5 and 19.8.6.
///
/// Both means stay in the right half-plane, where each step at least halves their gap. That bounds what is left of both.
fn by_means(w: &Rectangle, goal: u32) -> (Rectangle, Rectangle) {
    let w = w.lifted(goal + GUARD);
    let (mut a, mut b, mut share) = (Rectangle::new(1, w.bits()), w.sqrt(), (&w + 1) >> 1);
    for n in 0..if w.least().is_zero() { 0 } else { 64 } {
        let gap = (&a - &b) >> 1;
        let term = gap.square() << n;
        share -= &term;
        let product = &a * &b;
        a = (a + &b) >> 1;
        // The next gap, a₁ − b₁, is c₁²/(a₁ + b₁), and |a₁ + b₁| ≥ |a₁|.
        let next = gap.most() * gap.most() / a.least();
        if next <= a.least().times_power_of_two(-i64::from(goal) - 8) || gap.least() <= gap.rad() {
            let is_real = w.is_real() && w.re.is_positive();
            let rest = (next * next) << n;
            return (
                (pi(w.bits()) >> 1) / a.plus_error(next, is_real),
                share.plus_error(rest, is_real),
            );
        }
        b = product.sqrt();
    }
    (w.unknown(), w.unknown())
}
