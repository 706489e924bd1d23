//! The chance that n symmetric jumps sum to more than x = nc, from their characteristic function.
//!
//! It is (1/π) Im ∫ (1 − p̂ⁿ) exp(ixq) dq/q. Where p̂ is analytic and at most 1 on a sector, the integral is taken
//! along a ray, on which exp(ixq) decays however large x is. Otherwise it is taken along the axis.

use crate::parallel::in_parallel;
use crate::rug::{Complex, Float, Rational};
use crate::{Error, Result, converge};
use recwalk_ball::{Ball, ComplexBall};
use recwalk_formula::Formula;
use recwalk_precision::Magnitude;
use recwalk_walks::CharacteristicFunction;
use std::f64::consts::{LN_2, TAU};

/// Nearly half of π/4, beyond which the Gaussian p̂ grows.
const ANGLE: f64 = 0.38;

/// The places beyond those of the answer that interpolation may ask for.
const SPARE_PLACES: u32 = 32;

pub struct Inversion<'a> {
    function: &'a CharacteristicFunction,
    drift: Rational,
    ray: Option<Ray>,
}

/// The trapezoid rule in ln |q|.
struct Ray {
    step: f64,
    /// The exponents e = i·drift·q and f = e + ln p̂(q), from the largest |q| down. A term is exp(ne) − exp(nf).
    nodes: Vec<[ComplexBall; 2]>,
    /// The sum over the further nodes, as the coefficients of n, n², ….
    series: Vec<Ball>,
}

/// Σ Im (eʲ − fʲ)/j! over the `nodes`, for j = 1, 2, …, as far as they count up to `most` steps.
fn moments(nodes: &[[ComplexBall; 2]], most: usize, bits: u32) -> Vec<Ball> {
    let mut sums: Vec<Ball> = Vec::new();
    for exponents in nodes {
        recwalk_precision::stop::checkpoint();
        let (mut terms, mut weight) = (exponents.clone(), Magnitude::ONE * most as f64);
        for j in 1.. {
            if terms.iter().all(|term| term.size() * weight < Magnitude::ONE >> bits) {
                break;
            }
            sums.resize(sums.len().max(j), Ball::new(0, bits));
            sums[j - 1] += terms[0].imag() - terms[1].imag();
            terms = [0, 1].map(|k| &terms[k] * &exponents[k] / (j + 1));
            weight = weight * most as f64;
        }
    }
    sums
}

impl Ray {
    /// For an error near exp(−`goal`), if p̂ passes the checks.
    fn new(
        function: &CharacteristicFunction,
        drift: &Rational,
        most: usize,
        goal: f64,
    ) -> Option<Self> {
        /// To q = exp(−this): an index of 0.1 needs about half of it.
        const DEEPEST: f64 = 4_000.0;
        let (step, bits) = (TAU * ANGLE / goal, converge::bits(goal));
        let place = |log: Float, angle: f64| Complex::with_val(bits, (log, angle)).exp();
        let is_flat = |log: &f64| {
            let gap = function.at(&place(Float::with_val(53, *log), 0.0)) - 1u32;
            Magnitude::of(&gap) * most as f64 <= Magnitude::exp(-goal)
        };
        let right = (goal / (drift.to_f64() * ANGLE.sin())).ln();
        let left = (0..)
            .map(|k| right.min(0.0) - 2.0 * f64::from(k))
            .take_while(|log| *log > -DEEPEST)
            .find(is_flat)?;
        let count = ((right - left) / step) as u32 + 1;
        let on_ray = |angle: f64, stride: usize| -> Vec<[Complex; 2]> {
            let node = |k: u32| {
                let q = place(right - Float::with_val(bits, step) * k, angle);
                let p = function.at(&q);
                [q, p]
            };
            in_parallel((0..count).step_by(stride), node)
        };
        let is_bounded = |nodes: &[[Complex; 2]]| {
            nodes.iter().all(|[_, p]| *p.clone().norm().real() <= 1.0 + 1e-15)
        };
        let nodes = is_bounded(&on_ray(2.0 * ANGLE, 4))
            .then(|| on_ray(ANGLE, 1))
            .filter(|nodes| is_bounded(nodes))?;

        // By Cauchy's theorem, a pole or a cut between the ray and the axis shows in the integral for one step.
        let one_step = |nodes: &[[Complex; 2]]| {
            let term = |[q, p]: &[Complex; 2]| {
                (1u32 - p.clone()) * (q.clone() * drift * -ANGLE.tan()).exp()
            };
            nodes.iter().map(term).fold(Complex::new(bits), |sum, term| sum + term)
        };
        let gap = Magnitude::between(&one_step(&nodes), &one_step(&on_ray(0.0, 1)));
        (gap < Magnitude::exp(-0.85 * goal)).then(|| Self::of_nodes(nodes, drift, step, most))
    }

    /// From q and p̂(q). Most nodes lie where both exponents are small for every n.
    fn of_nodes(nodes: Vec<[Complex; 2]>, drift: &Rational, step: f64, most: usize) -> Self {
        let bits = nodes[0][0].prec().0;
        let exponents = |[q, p]: [Complex; 2]| {
            let e = ComplexBall::new(q.mul_i(false) * drift, bits);
            // A p̂ that has underflowed adds nothing.
            let ln_p =
                if p.is_zero() { Complex::with_val(bits, -1e9) } else { recwalk_special::ln(&p) };
            [e.clone(), e + ComplexBall::new(ln_p, bits)]
        };
        let mut nodes: Vec<_> = nodes.into_iter().map(exponents).collect();
        let is_large =
            |both: &[ComplexBall; 2]| both.iter().any(|x| x.size() * most as f64 > Magnitude::ONE);
        let near = nodes.split_off(nodes.iter().rposition(is_large).map_or(0, |last| last + 1));
        Self { step, nodes, series: moments(&near, most, bits) }
    }

    fn tail(&self, n: usize, places: u32) -> Ball {
        let mut sum = self.series.iter().rev().fold(Ball::new(0, 2), |sum, c| (sum + c) * n);
        for (exponent, sign) in self.nodes.iter().flat_map(|both| both.iter().zip([1, -1])) {
            let is_damped = exponent.real().is_negative()
                && (exponent.real().size() * n as f64).log2() > f64::from(places).log2();
            if !is_damped {
                sum += (exponent.real() * n).exp() * (exponent.imag() * n).sin() * sign;
            }
        }
        let pi = Ball::pi(sum.bits());
        (sum * self.step / pi).widened(&(Ball::new(1, 2) >> places as i32))
    }
}

impl<'a> Inversion<'a> {
    /// For a positive `drift`, up to `most` steps.
    pub fn new(
        function: &'a CharacteristicFunction,
        drift: Rational,
        most: usize,
        places: u32,
    ) -> Self {
        let goal = f64::from(places + SPARE_PLACES) * LN_2;
        Self { ray: Ray::new(function, &drift, most, goal), function, drift }
    }

    /// To within about 2^−`places`.
    pub fn tail(&self, n: usize, places: u32) -> Result<Ball> {
        match &self.ray {
            Some(ray) => Ok(ray.tail(n, places)),
            None => self.on_the_axis(n, places),
        }
    }

    /// A q beyond which |p̂|ⁿ is negligible, if there is one within a few hundred times the width of its peak.
    fn reach(&self, n: usize, places: u32) -> Option<Rational> {
        let folds = |k: i32| {
            let p = self.function.at(&Complex::with_val(96, (f64::from(k) / 8.0 + 0.01).exp2()));
            -p.abs().real().clone().ln().to_f64() * n as f64
        };
        let mut peak = 0;
        while folds(peak) > 1.0 {
            peak -= 8
        }
        while folds(peak) < 1.0 {
            peak += 8
        }
        let last = (peak - 8..peak + 160).rfind(|&k| folds(k) < f64::from(places + 8) * LN_2)?;
        (last < peak + 64)
            .then(|| Float::with_val(8, (f64::from(last + 2) / 8.0).exp2()).to_rational())?
    }

    /// 1/2 − (1/π) ∫ p̂ⁿ sin(xq) dq/q, as the integral of a formula.
    fn on_the_axis(&self, n: usize, places: u32) -> Result<Ball> {
        let failed =
            |cause: recwalk_formula::Error| Error::Chance { steps: n, cause: cause.into() };
        let (p, x) = (self.function.formula(), self.drift.clone() * n);
        let variable = &p.variables()[0];
        let q = Formula::variable(variable);
        let integrand = p.pow(n) * (Formula::from(x) * &q).sin() / (&q * Formula::pi());
        let end = self.reach(n, places).map_or(Formula::INFINITY, Into::into);
        let (integral, _) =
            integrand.integral(variable, 0, end).estimate(places + 4).map_err(failed)?;
        Ok(0.5 - integral.real().with_bits(places + 8))
    }
}
