//! The asymptotic series through which the special functions are expanded at infinity.

use crate::Ball;
use crate::error::{Fault, Outcome};
use crate::exact::Number;
use crate::rug::Rational;

/// c₀ = 1 and cₖ₊₁ = cₖ·`ratio`(k).
pub fn by_ratios(
    n: usize,
    bits: u32,
    ratio: impl Fn(i64) -> Outcome<Number>,
) -> Outcome<Vec<Number>> {
    let mut all = vec![Number::fraction(1, bits)];
    for k in 1..n {
        let last = &all[k - 1];
        all.push(if last.is_zero() { last.clone() } else { last * &ratio(k as i64 - 1)? });
    }
    Ok(all)
}
use recwalk_series::Series;

#[derive(Clone, Copy)]
pub enum Asymptotic {
    /// xᵃ U(a, b, x).
    Tricomi,
    /// √(2πx) e⁻ˣ Iₐ(x).
    Modified,
    /// Σ (4/n)ˣ over n ≥ 4, which is at most 1 + 4/(Re x − 1) in size.
    Dirichlet,
    /// What ln Γ(x) has beyond (x − ½) ln x − x + ½ ln 2π.
    Stirling,
    /// The derivative of that.
    StirlingSlope,
    /// xᵃ⁻¹ ζ(a, x).
    Hurwitz,
    /// ω(x²)/x², where ω + ln ω = x².
    Omega,
    /// −aₓ/t^(2/3) for the zero aₓ of Ai, with t = 3π(4x − 1)/8, at whole x. It is within 5/(48t²) of 1.
    AiryZero,
}

/// Σ cₖ x⁻ᵏ over k < n, to within `error`·|x|⁻ⁿ for |x| ≥ `least`.
pub struct Truncation {
    pub coefficients: Vec<Number>,
    pub error: Ball,
    pub least: Ball,
}

impl Asymptotic {
    /// At least `n` terms, for |arg x| ≤ `phase`.
    pub fn truncation(
        self,
        parameters: &[&Number],
        n: usize,
        phase: &Ball,
        bits: u32,
    ) -> Outcome<Truncation> {
        match self {
            Self::Tricomi => tricomi(parameters[0], parameters[1], n, bits),
            Self::Modified => modified(parameters[0], n, phase, bits),
            Self::Dirichlet if phase.cos().is_positive() => Ok(Truncation {
                coefficients: Vec::new(),
                error: Ball::new(5, 64),
                least: 2 / phase.cos(),
            }),
            Self::Dirichlet => Err(Fault::NoRule("turns into a wave")),
            Self::Hurwitz => hurwitz(parameters[0], n, phase, bits),
            // For Re L > 0 and |L| ≥ 16, r ↦ −ln(L + r) contracts the disc |r| ≤ ln|L| + π + 1, which is at most 2√|L|.
            Self::Omega if (phase * 2).cos().is_positive() && (phase - 1).is_negative() => {
                Ok(Truncation {
                    coefficients: vec![Number::fraction(1, bits)],
                    error: Ball::new(2, 64),
                    least: Ball::new(4, 64),
                })
            }
            Self::Omega => Err(Fault::NoRule("may cross a branch cut")),
            Self::AiryZero => {
                let coefficients = [1, 0].map(|c| Number::fraction(c, bits)).into();
                Ok(Truncation { coefficients, error: Ball::new(0.01, 64), least: Ball::new(1, 64) })
            }
            Self::Stirling => stirling(false, n, phase, bits),
            Self::StirlingSlope => stirling(true, n, phase, bits),
        }
    }
}

/// DLMF 13.7.4 to 13.7.9, which hold for |arg x| ≤ π. With σ ≤ 1/4 they have ν < 1.04, α < 1.36,
/// Cₙ ≤ 2(n + 1)νⁿ and C₁ < 2, and with |x| ≥ 6ρ the exponential is below e.
fn tricomi(a: &Number, b: &Number, n: usize, bits: u32) -> Outcome<Truncation> {
    let whole = |k: i64| Number::fraction(k, bits);
    let ratio = |k| (&(a + &whole(k)) * &(&(a - b) + &whole(k + 1))).over(&whole(-k - 1));
    let mut coefficients = by_ratios(n + 1, bits, ratio)?;
    let neglected = coefficients.swap_remove(n).bound();
    let error = neglected * 15 * (n + 1) * Ball::new(1.04, 64).pow(n);

    let (a, b) = (a.ball(64), b.ball(64));
    let rho = ((&a * (&a - &b) * 2 + &b).modulus_bound() >> 1) + 0.52;
    let least = ((b - a * 2).modulus_bound() * 4).max(rho * 6);
    Ok(Truncation { coefficients, error, least })
}

/// By DLMF 10.34.3 it is U*(−2x) ± i e^(±iπa) e^(−2x) U*(2x) on either side of the axis, where U* is Tricomi's series of K.
/// With |x| ≥ 1 the second U* is at most its bound at 1, and |e^(−2x)| ≤ (n/(2e |x| cos arg x))ⁿ.
fn modified(order: &Number, n: usize, phase: &Ball, bits: u32) -> Outcome<Truncation> {
    let cosine = phase.cos();
    if !(Ball::pi(64) - phase * 2).is_positive() {
        return Err(Fault::NoRule("turns into a wave"));
    }
    let a = order + &Number::fraction((1, 2), bits);
    let Truncation { coefficients, error, least } = tricomi(&a, &(&a + &a), n, bits)?;
    let halved = |(k, c): (u32, &Number)| {
        c * &Number::fraction(Rational::from(1 - 2 * (k % 2) as i32) >> k, bits)
    };
    let coefficients: Vec<_> = (0..).zip(&coefficients).map(halved).collect();
    let error = error >> n as i32;
    let of_series = coefficients.iter().fold(error.clone(), |sum, c| sum + c.bound());
    let of_turn = (order.ball(64).imag().abs() * Ball::pi(64)).exp();
    let of_exponential = (Ball::new(n, 64) / (cosine * 2 * Ball::new(1, 64).exp())).pow(n);
    Ok(Truncation {
        coefficients,
        error: error + of_series * of_turn * of_exponential,
        least: least.max(1),
    })
}

/// z/(eᶻ − 1).
fn bernoulli(order: i64) -> Outcome<Series<Rational>> {
    let exponential = Series::<Rational>::new([0, 1], order + 1).exp()?;
    Ok((exponential - Series::new([1], order + 1)).shift(-1).inverse()?)
}

/// Euler and Maclaurin's formula leaves at most 4|(s)ₘ|/(2π)ᵐ ∫ |(x + t)^(−s − m)| dt after the even power m, and
/// |x + t| ≥ (|x| + t) cos(½ arg x).
fn hurwitz(s: &Number, n: usize, phase: &Ball, bits: u32) -> Outcome<Truncation> {
    let (ball, secant) = (s.ball(64), (phase.clone() >> 1).cos().recip());
    (secant.is_finite() && (Ball::pi(64) - phase).is_positive())
        .then_some(())
        .ok_or(Fault::NoRule("has poles in the way"))?;
    let m = Some((n as f64).max(2.0 - ball.real().lower().to_f64()) / 2.0)
        .filter(|&half| half < 6_000.0)
        .ok_or(Fault::TooLarge)?;
    let m = 2 * m as i64 + 2;
    let (generating, mut rising) = (bernoulli(m + 1)?, (s - &Number::fraction(1, bits)).recip()?);
    let mut coefficients = Vec::new();
    for k in 0..=m {
        let share = generating.coefficient(k).ok_or(Fault::TooFewTerms)?;
        coefficients.push(&rising * &Number::fraction(if k == 1 { -share } else { share }, bits));
        rising = if k == 0 {
            Number::fraction(1, bits)
        } else {
            &rising * &(s + &Number::fraction(k - 1, bits))
        };
    }
    let fall = ball.real() + m;
    let of_turn = (ball.imag().abs() * phase * 2).exp() * secant.pow(&fall);
    let rest = rising.bound() * 4 / (Ball::pi(64) * 2).pow(m) * of_turn / (fall - 1);
    let error = coefficients.swap_remove(m as usize).bound() + rest;
    Ok(Truncation { coefficients, error, least: Ball::new(0, 64) })
}

/// DLMF 5.11(ii): the error is at most the first term left out, x⁻ᵐ, times sec(½ arg x) to the m + 1.
fn stirling(is_slope: bool, n: usize, phase: &Ball, bits: u32) -> Outcome<Truncation> {
    let secant = (phase.clone() >> 1).cos().recip();
    if !(secant.is_finite() && (Ball::pi(64) - phase).is_positive()) {
        return Err(Fault::NoRule("has poles in the way"));
    }
    let (pairs, shift) = (n + 1, usize::from(is_slope));
    let generating = bernoulli(2 * pairs as i64 + 2)?;

    let mut coefficients = vec![Number::fraction(0, bits); 2 * pairs + shift];
    // B₂ₖ/(2k (2k − 1)) is (2k − 2)! times a coefficient of z/(eᶻ − 1).
    let mut factorial = Rational::from(1);
    for k in 1..=pairs {
        let power = 2 * k as i64 - 1;
        let term = generating.coefficient(power + 1).ok_or(Fault::TooFewTerms)? * &factorial;
        coefficients[2 * k - 1 + shift] =
            Number::fraction(if is_slope { term * -power } else { term }, bits);
        factorial *= power * (power + 1);
    }
    let power = coefficients.len() - 1;
    let error = coefficients.swap_remove(power).bound() * secant.pow(power + 1);
    Ok(Truncation { coefficients, error, least: Ball::new(0, 64) })
}
