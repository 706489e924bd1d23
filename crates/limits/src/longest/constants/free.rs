//! The free walk's constant (1.12), Q = ∫ dx/D(x) with D = 1 + √(πx) eˣ erf √x = E/(cg).
//!
//! D has a zero at x₀ = −0.854…, which would more than double the number of nodes, so its pole is
//! taken out: ψ = 1/D − C e⁻ˣ/(x − x₀). In u = √x the integrand 2u ψ(u²) is odd.

use super::big_e::{TAIL_START, big_e};
use crate::longest::first_pole::real_zero;
use recwalk_ball::{Ball, ComplexBall};
use recwalk_precision::stop;
use recwalk_quad::{OddEntry, cover};
use std::sync::LazyLock;

/// The next zeros of E lie just outside this strip, and this disc.
pub const HALF_WIDTH: f64 = 2.35;
const RADIUS: f64 = 2.7;

/// E has its one zero in the square of this half-side about this point of the imaginary axis.
const POLE_SQUARE: (f64, f64) = (0.125, 0.9375);

/// x₀ loses a few bits in its check, and the Taylor coefficients of ψ some in their sums.
const GUARD: u32 = 96;

/// The pole, to the bits that bounds need.
static ROUGH_POLE: LazyLock<Pole> = LazyLock::new(|| stop::shielded(|| Pole::new(64)));

/// A bound on the integrand in the disc. It is indeterminate unless x₀ is shown to be the only pole.
static DISC_BOUND: LazyLock<Ball> = LazyLock::new(|| {
    let bound = stop::shielded(|| has_one_zero().then(bound_on_circle).flatten());
    bound.unwrap_or_else(|| Ball::indeterminate(64))
});

/// A bound on |2u ψ(u²)|.
pub fn size(u: &ComplexBall) -> Ball {
    let Pole { place, strength } = &*ROUGH_POLE;
    let x = u.square();
    let over_g = big_e(u).recip() / Ball::pi(u.bits()).sqrt() - strength / (&x - place);
    over_g.modulus_bound() * (-x).exp().modulus_bound() * u.modulus_bound() * 2
}

/// Whether E has just one zero, a simple one, in the first quadrant of the strip and the disc.
/// Beyond the start of the tails E is too near u to vanish.
fn has_one_zero() -> bool {
    let (side, height) = POLE_SQUARE;
    // A function is one to one on a convex set where its derivative stays in a half-plane.
    let is_simple = cover((0.0, height), side, |u| u.erf().imag().is_positive());
    let is_excused = |u: &ComplexBall| {
        let is_outside = u.imag().lower() > HALF_WIDTH && u.modulus().lower() > RADIUS;
        is_outside || (u.real().upper() < side && (u.imag() - height).abs().upper() < side)
    };
    let half = TAIL_START / 2.0;
    is_simple && cover((half, half), half, |u| is_excused(u) || !big_e(u).contains_zero())
}

fn bound_on_circle() -> Option<Ball> {
    let mut bound = Ball::new(0, 64);
    let is_bounded = cover((RADIUS / 2.0, RADIUS / 2.0), RADIUS / 2.0, |u| {
        let is_off_circle = !(u.modulus() - RADIUS).contains_zero();
        let size = if is_off_circle { Ball::new(0, 64) } else { size(u) };
        if size.is_finite() {
            bound = bound.max(&size);
        }
        size.is_finite()
    });
    is_bounded.then_some(bound)
}

#[derive(Clone)]
struct Pole {
    /// x₀.
    place: Ball,
    /// C = exp(x₀)/D′(x₀) = −2x₀ exp(x₀).
    strength: Ball,
}

impl Pole {
    /// Newton's x₀, confirmed by a change of sign of the real function E(iy) inside the pole's square.
    fn new(bits: u32) -> Self {
        let height = Ball::new((-real_zero(bits + 16)).sqrt(), bits + 16);
        let margin = Ball::new(1, 2) >> bits as i32;
        let at = |y: Ball| big_e(&(ComplexBall::i(y.bits()) * y)).real().clone();
        let changes_sign =
            at(&height - &margin).is_positive() && at(&height + &margin).is_negative();
        let height = height.widened(&margin);
        let is_inside = (&height - POLE_SQUARE.1).abs().upper() < POLE_SQUARE.0;
        let place =
            if changes_sign && is_inside { -height.square() } else { Ball::indeterminate(bits) };
        Self { strength: place.exp() * &place * -2, place }
    }

    /// The Taylor coefficients of 2ψ.
    fn taylor(&self, terms: usize) -> Vec<Ball> {
        let bits = self.place.bits();
        // In t = 2x, D = Σ tʲ/(2j − 1)!!, so Horner's rule inverts it with divisions by words alone.
        let mut inverse = vec![Ball::new(1, bits)];
        for k in 1..terms as u64 {
            stop::checkpoint();
            let (mut sum, mut divisor) = (Ball::new(0, bits), 1u64);
            for (j, earlier) in (1..=k).rev().zip(&inverse) {
                sum += earlier * divisor;
                divisor = divisor.checked_mul(2 * j - 1).unwrap_or_else(|| {
                    sum /= divisor;
                    2 * j - 1
                });
            }
            inverse.push(-sum / divisor);
        }
        let (mut exponential, mut of_pole) = (self.strength.clone(), Ball::new(0, bits));
        let coefficient = |(k, of_inverse): (i32, Ball)| {
            of_pole = (&of_pole - &exponential) / &self.place;
            exponential /= -(k + 1);
            ((of_inverse << k) - &of_pole) * 2
        };
        (0..).zip(inverse).map(coefficient).take(terms).collect()
    }
}

pub struct FreeWalk {
    pole: Pole,
    taylor: Box<dyn Fn(usize) -> Vec<Ball> + Sync>,
}

impl FreeWalk {
    pub fn new(goal: u32) -> Self {
        let pole = Pole::new(goal + GUARD);
        Self { pole: pole.clone(), taylor: Box::new(move |terms| pole.taylor(terms)) }
    }

    /// 2ψ(x), to the bits of `g`.
    pub fn integrand_over_u(&self, x: &Ball, g: &Ball, e: &Ball, c: &Ball) -> Ball {
        let gap = x - self.pole.place.with_bits(g.bits());
        ((c * &gap - e.times(&self.pole.strength, g.bits())) / (gap * e) * g) << 1
    }

    pub fn odd_entry(&self, index: usize) -> OddEntry<'_> {
        OddEntry::new(index, RADIUS, DISC_BOUND.clone(), &*self.taylor)
    }

    /// ∫₀^∞ C e⁻ˣ/(x − x₀) dx = 2x₀ Ei(x₀). MPFR rounds Ei correctly, and |Ei′| < 1 near x₀.
    pub fn integral_of_pole(&self) -> Ball {
        let place = &self.pole.place;
        let ei = Ball::new(place.midpoint().eint_ref(), place.bits());
        ei.widened(&Ball::new(place.radius(), 53)) * place * 2
    }
}
