//! Γ, its logarithm, its reciprocal, ψ and the beta function. To the left they come from Γ(z) Γ(1 − z) = π/sin πz.

use super::function::{ARGUMENT, Function};
use super::rising::{reciprocals, rising};
use super::stirling::Stirling;
use super::taylor::gamma_as_quotient;
use super::{GUARD, pi};
use crate::Ball;
use crate::bound::Bound;
use crate::rectangle::Rectangle;
use crate::rug::{Complete, Integer};
use std::cell::RefCell;
use std::f64::consts::PI;

pub const GAMMA: Function<1> =
    Function { formula: |[z], goal| gamma(z, goal), has_cut: |_| false, limits: [ARGUMENT] };
pub const RECIP_GAMMA: Function<1> =
    Function { formula: |[z], goal| recip_gamma(z, goal), ..GAMMA };
pub const DIGAMMA: Function<1> = Function { formula: |[z], goal| digamma(z, goal), ..GAMMA };
pub const LN_GAMMA: Function<1> =
    Function { formula: |[z], goal| ln_gamma(z, goal), has_cut: |_| true, ..GAMMA };
pub const BETA: Function<2> = Function {
    formula: |[a, b], goal| beta(a, b, goal),
    has_cut: |_| false,
    limits: [ARGUMENT; 2],
};

pub const RISING: Function<2> = Function { formula: |[x, n], goal| quotient(x, n, goal), ..BETA };
pub const BINOMIAL: Function<2> = Function { formula: |[n, k], goal| binomial(n, k, goal), ..BETA };

/// Beyond this a gamma function may overflow, where a quotient of them does not.
const LARGE: Bound = Bound::power_of_two(20);

/// A ball that reaches further to the left of its shift is not worth bounding.
const MAX_RADIUS: Bound = Bound::power_of_two(10);

/// `z` with the bits that an exponential of z ln z needs, after any shift.
fn prepared(z: &Rectangle, goal: u32) -> Rectangle {
    let size = z.most().exponent().max(goal.ilog2().into()).min(1 << 17) as u32;
    z.lifted(goal + GUARD + size + (size + 1).ilog2())
}

fn is_to_the_left(z: &Rectangle) -> bool {
    *z.re.mid < 0
}

/// Whether the factors of (z)ₙ are better taken one by one.
fn is_wide(z: &Rectangle) -> bool {
    z.rad() << 6 > z.least().min(Bound::ONE)
}

/// √(2π). Each thread keeps the last one.
fn root_of_turn(bits: u32) -> Ball {
    thread_local!(static LAST: RefCell<Ball> = const { RefCell::new(Ball::ZERO) });
    LAST.with_borrow_mut(|last| {
        if last.bits() != bits {
            *last = (Ball::pi(bits) << 1).sqrt();
        }
        last.clone()
    })
}

/// Γ(z + n), and the shift n that Stirling's series needs.
fn shifted(z: &Rectangle, goal: u32) -> (Rectangle, u64) {
    if z.rad() > MAX_RADIUS.max(z.re.least()) {
        return (z.unknown(), 0);
    }
    let stirling = Stirling::new(z, goal + 2);
    (stirling.ln_gamma_less_constant().exp() * root_of_turn(z.bits()), stirling.shift)
}

/// (n − 1)! for a whole n that is small enough for the product to be the faster way.
fn of_whole(z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let n = z.as_whole().filter(|n| (1..=i64::from(goal) + 100).contains(n))?;
    Some(Ball::new(Integer::factorial(n as u32 - 1).complete(), goal + GUARD).into())
}

/// √π (2n)!/(4ⁿ n!), for z = n + 1/2.
fn of_half(z: &Rectangle, goal: u32) -> Option<Rectangle> {
    let twice = (z.clone() << 1).as_whole().filter(|&k| k % 2 == 1 && k < i64::from(goal))?;
    let odd_factorial = Integer::factorial_2((twice as u32).saturating_sub(2)).complete();
    Some(((Ball::pi(goal + GUARD).sqrt() * odd_factorial) >> (twice as i32 / 2)).into())
}

pub fn gamma(z: &Rectangle, goal: u32) -> Rectangle {
    if let Some(value) = of_whole(z, goal).or_else(|| of_half(z, goal)) {
        return value;
    } else if let Some([top, bottom]) = gamma_as_quotient(z, goal) {
        return (top / bottom).into();
    }
    let z = prepared(z, goal);
    if is_to_the_left(&z) {
        return recip_gamma(&(1 - &z), goal) * z.sin_cos_pi().0.recip() * Ball::pi(z.bits());
    }
    let (value, n) = shifted(&z, goal);
    if is_wide(&z) {
        (0..n).fold(value, |value, k| value * (&z + k).recip())
    } else {
        value / rising(&z, n)
    }
}

/// It is entire.
pub fn recip_gamma(z: &Rectangle, goal: u32) -> Rectangle {
    if let Some(value) = of_whole(z, goal).or_else(|| of_half(z, goal)) {
        return value.recip();
    } else if z.as_whole().is_some_and(|n| n <= 0) {
        return Rectangle::new(0, 2);
    } else if let Some([top, bottom]) = gamma_as_quotient(z, goal) {
        return (bottom / top).into();
    }
    let z = prepared(z, goal);
    if is_to_the_left(&z) && z.re.upper() < 0.5 {
        return gamma(&(1 - &z), goal) * z.sin_cos_pi().0 / Ball::pi(z.bits());
    } else if z.rad() > MAX_RADIUS.max(z.re.least()) {
        return z.unknown();
    }
    let stirling = Stirling::new(&z, goal + 2);
    let value = (-stirling.ln_gamma_less_constant()).exp() / root_of_turn(z.bits());
    if is_wide(&z) {
        (0..stirling.shift).fold(value, |value, k| value * (&z + k))
    } else {
        value * rising(&z, stirling.shift)
    }
}

pub fn digamma(z: &Rectangle, goal: u32) -> Rectangle {
    let z = z.lifted(goal + GUARD);
    if is_to_the_left(&z) {
        // Far from the axis the sine and cosine would overflow.
        let cotangent = if z.im.least() > Bound::ONE {
            (&z * Ball::pi(z.bits())).tan().recip()
        } else {
            let (sin, cos) = z.sin_cos_pi();
            cos / sin
        };
        return digamma(&(1 - &z), goal) - cotangent * Ball::pi(z.bits());
    } else if z.rad() > MAX_RADIUS.max(z.re.least()) {
        return z.unknown();
    }
    let stirling = Stirling::new(&z, goal + 4);
    let (value, n) = (stirling.digamma(), stirling.shift);
    if is_wide(&z) {
        (0..n).fold(value, |value, k| value - (&z + k).recip())
    } else {
        value - reciprocals(&z, n)
    }
}

/// It is continuous off the negative axis, and there takes the values from above.
pub fn ln_gamma(z: &Rectangle, goal: u32) -> Rectangle {
    if matches!(z.as_whole(), Some(1 | 2)) {
        return Rectangle::new(0, 2);
    } else if let Some([top, bottom]) = gamma_as_quotient(z, goal + 4) {
        return (top / bottom).ln().into();
    }
    let z = z.lifted(goal + GUARD + goal.ilog2());
    if is_to_the_left(&z) {
        let below = || ln_gamma_from_above(&z.conj(), goal).conj();
        return match () {
            () if z.is_real() || z.im.is_positive() => ln_gamma_from_above(&z, goal),
            () if z.im.is_negative() => below(),
            () => ln_gamma_from_above(&z, goal).union(&below()),
        };
    } else if z.rad() > MAX_RADIUS.max(z.re.least()) {
        return z.unknown();
    }
    let stirling = Stirling::new(&z, goal + 2);
    let (value, n) = (stirling.ln_gamma_less_constant(), stirling.shift);
    let root_of_turn = root_of_turn(z.bits());
    if is_wide(&z) || z.re.contains_zero() && z.im.contains_zero() {
        return (0..n).fold(value + root_of_turn.ln(), |value, k| value - (&z + k).ln());
    }
    // The sum of the arguments, in doubles, says on which sheet the logarithm of the product lies.
    let product = rising(&z, n) / root_of_turn;
    let principal = if is_to_the_left(&product) { -product } else { product }.ln();
    if z.is_real() {
        return value - principal;
    }
    let (x, y) = z.direction();
    let angle = y.atan2(x) * f64::from(n > 0)
        + (1..n).map(|k| z.rough().1.atan2(z.rough().0 + k as f64)).sum::<f64>();
    let half_turns = ((angle - principal.rough().1) / PI).round();
    value - principal - (pi(z.bits()) * half_turns).times_i()
}

/// For Im z ≥ 0, where ln sin πz = ln(1 − exp(2πiz)) − iπ(z − 1/2) − ln 2.
fn ln_gamma_from_above(z: &Rectangle, goal: u32) -> Rectangle {
    let pi = Ball::pi(z.bits());
    let periodic = -((z.less_nearest_whole().1 * &pi).times_i() << 1).exp_m1();
    (pi.clone() << 1).ln() - periodic.ln() + ((z - 0.5) * pi).times_i() - ln_gamma(&(1 - z), goal)
}

fn beta(a: &Rectangle, b: &Rectangle, goal: u32) -> Rectangle {
    let (a, b) = (prepared(a, goal + 2), prepared(b, goal + 2));
    let sum = &a + &b;
    if a.most().max(b.most()) < LARGE {
        let product = |a: &Rectangle, b: &Rectangle, goal| {
            gamma(a, goal) * gamma(b, goal) * recip_gamma(&(a + b), goal)
        };
        let value = product(&a, &b, goal + 2);
        if !(value.is_wide() && a.re.is_positive() && b.re.is_positive()) {
            return value;
        }
        // By Euler's integral the modulus is largest at the least real parts.
        let [a, b] = [a, b].map(|x| Rectangle::new(x.re.lower(), x.bits()));
        return value.within(product(&a, &b, 32).most());
    }
    let goal = sum.bits();
    (ln_gamma(&a, goal) + ln_gamma(&b, goal) - ln_gamma(&sum, goal)).exp()
}

/// Γ(x + n)/Γ(x). For a whole n it is a polynomial in x, also where both have poles.
fn quotient(x: &Rectangle, n: &Rectangle, goal: u32) -> Rectangle {
    /// So many factors are multiplied, which is also sharper on a wide ball.
    const FEW: i64 = 32;
    let x = prepared(&x.lifted(prepared(n, goal).bits()), goal + 2);
    let sum = &x + n;
    match n.as_whole() {
        Some(n @ 0..=FEW) => (0..n).fold(Rectangle::new(1, 2), |product, k| product * (&x + k)),
        Some(whole) if whole > 0 && is_to_the_left(&(&sum - 0.5)) => {
            quotient(&(1 - sum), n, goal) * (1 - whole % 2 * 2)
        }
        _ if x.most().max(sum.most()) > LARGE && x.re.is_positive() && sum.re.is_positive() => {
            (ln_gamma(&sum, x.bits()) - ln_gamma(&x, x.bits())).exp()
        }
        _ => gamma(&sum, goal + 2) * recip_gamma(&x, goal + 2),
    }
}

fn binomial(n: &Rectangle, k: &Rectangle, goal: u32) -> Rectangle {
    let n = prepared(&n.lifted(prepared(k, goal).bits()), goal + 2);
    let (rest, next) = (&n - k + 1, k.lifted(n.bits()) + 1);
    if rest.most().min(next.most()) > LARGE && rest.re.is_positive() && next.re.is_positive() {
        return (ln_gamma(&(&n + 1), n.bits())
            - ln_gamma(&next, n.bits())
            - ln_gamma(&rest, n.bits()))
        .exp();
    } else if next.most() > LARGE && next.re.is_positive() {
        return quotient(&next, &(&rest - 1), goal + 2) * recip_gamma(&rest, goal + 2);
    }
    quotient(&rest, k, goal + 2) * recip_gamma(&next, goal + 2)
}
