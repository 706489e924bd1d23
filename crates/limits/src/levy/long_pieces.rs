//! The transform in v = 1/r of the limit law of the longest age, at complex points w.
//!
//! With s = w/a, and T and U as in [`longest`](super::longest) but without their factor exp(−w),
//!
//! ```text
//! Pr(ℓ_max/n ≤ r) = v^(1/μ) L⁻¹[∫ a^(1/μ − 1) (1/κ₋ − exp(−w) U)/(κ₊ + exp(−w) T) da/a](v)/Γ(1/μ),
//! ```
//!
//! averaged over the exchange of κ₊ and κ₋, which takes the real part.

use super::dot::{Vector, to_double};
use super::phase::{BESIDE_BRANCH_POINT, Lattice, frequency};
use crate::Result;
use crate::rug::{Complex, Float, Rational};
use recwalk_bromwich::Contour;
use recwalk_ladder::parallel::in_parallel;
use recwalk_precision::{Scalar, Value};
use recwalk_series::num_complex::Complex64;
use recwalk_special::exp;
use std::f64::consts::{FRAC_PI_2, LOG10_E};

/// κ₊, κ₋, 1/κ₋ and 1/κ₊ at one point. Exchanging κ₊ and κ₋ exchanges the members of each pair.
type Factors = [Complex; 4];

/// What one sign of θ gives at one a and w. The integrands are linear in 1/κ₋ and U, which carry the measure.
struct Pieces<'a> {
    kappa: &'a Complex,
    over_kappa: &'a Complex,
    over_other_kappa: Complex,
    t: Complex,
    u: Complex,
}

/// The lattice in a, with the factors on the contour of the inner transforms.
pub struct LongPieces {
    lattice: Lattice,
    /// 1/a, for each age.
    over_ages: Vec<Float>,
    /// Those of the phase at these.
    theta_nodes: Vec<Float>,
    /// da/a times a^(1/μ − 1)/2Γ(1/μ), with the geometric tails at both ends.
    measure: Vec<Float>,
    /// The nodes z of the whole contour, each with its weight times exp(z).
    contour: Vec<(Complex, Complex)>,
    /// For each age, each factor at z/a for all nodes.
    on_contour: Vec<[Vector; 4]>,
}

impl LongPieces {
    /// For an error near exp(−`goal`) at times up to `v`. `reach` is the ln a beyond which only the
    /// first delay counts; `None` if that is not wanted.
    pub fn new(mu: &Rational, goal: f64, v: f64, reach: Option<f64>) -> Result<Self> {
        let index = mu.to_f64();
        // The power of a by which either tail differs from a geometric one.
        let next_power = index.recip().min(1.0);
        let low = -(goal + 2.0) / (index.recip() + next_power) - index.max(1.0) * v.ln();
        // Delay k falls like a^(−(k − 1)/μ − 1), and at v only those from about v/2 on count.
        let high = reach.map_or(4.0 + 2.0 * goal * index / v, |reach| {
            reach + (goal + 2.0) / (1.0 + next_power)
        });
        let depth = goal + high * (index.recip() - 1.0).max(0.0) + 4.0;
        // The k pieces climb k times as far as one, which makes the integrand oscillate.
        let climb = (index - 0.8).max(0.2) * 1.5 * (v * goal).sqrt();
        let lattice = Lattice::new(
            mu,
            frequency(index, BESIDE_BRANCH_POINT * FRAC_PI_2, goal) + climb,
            FRAC_PI_2,
            depth,
        );
        let ages = lattice.index(low)..lattice.index(high) + 1;

        let inverse = lattice.mu.clone().recip();
        let scale = lattice.step.clone() / inverse.clone().gamma() / 2u32;
        let mut measure: Vec<_> = ages
            .clone()
            .map(|j| exp(&((inverse.clone() - 1u32) * &lattice.step * j)) * &scale)
            .collect();
        measure[0] /= -(-inverse * &lattice.step).exp_m1();
        if let Some(last) = measure.last_mut().filter(|_| reach.is_some()) {
            *last /= -(-lattice.step.clone()).exp_m1();
        }

        let upper = Contour::new(&Float::with_val(2, 1), 1.0, (depth * LOG10_E) as u32 + 2)?;
        let over_ages = ages.clone().map(|j| lattice.point(-j)).collect();
        let theta_nodes = lattice.nodes(&(1 - ages.end..1 - ages.start));
        let (contour, on_contour) = (Vec::new(), Vec::new());
        let mut pieces = Self { lattice, over_ages, theta_nodes, measure, contour, on_contour };
        pieces.lay_contour(upper.nodes());
        Ok(pieces)
    }

    /// Takes the factors on the `upper` half of the contour, and mirrors them.
    fn lay_contour(&mut self, upper: &[(Complex, Complex)]) {
        let bits = self.bits();
        let along = in_parallel(upper, |(z, _)| self.factors_along(&z.clone().with_bits(bits)));
        let mut rows = vec![Vec::<Factors>::new(); self.over_ages.len()];
        for ((z, weight), factors) in upper.iter().zip(along) {
            let (z, weight) = (z.clone().with_bits(bits), exp(z).times(weight, bits) >> 1u32);
            self.contour.extend([(z.clone(), weight.clone()), (z.conj(), weight.conj())]);
            for (row, here) in rows.iter_mut().zip(factors) {
                // κ₊ at the conjugate point is the conjugate of κ₋.
                let mirrored = [1, 0, 3, 2].map(|k| here[k].clone().conj());
                row.extend([here, mirrored]);
            }
        }
        let by_factor = |row: Vec<Factors>| {
            std::array::from_fn(|k| {
                Vector::new(row.iter().map(|factors| factors[k].clone()).collect())
            })
        };
        self.on_contour = in_parallel(rows, by_factor);
    }

    pub fn bits(&self) -> u32 {
        self.lattice.bits()
    }

    /// The factors at z/a, for each age.
    fn factors_along(&self, z: &Complex) -> Vec<Factors> {
        let bits = self.bits();
        let factors = |(over_age, theta): (&Float, Complex)| {
            let root = (z.clone().scaled(over_age) + 1u32).sqrt();
            let (turn, over_root) = (exp(&theta.mul_i(true)), root.inverse(bits));
            let back = turn.inverse(bits);
            [
                root.times(&turn, bits),
                root.times(&back, bits),
                over_root.times(&turn, bits),
                over_root.times(&back, bits),
            ]
        };
        let thetas = self.lattice.theta_along(z, &self.theta_nodes).into_iter().rev();
        self.over_ages.iter().zip(thetas).map(factors).collect()
    }

    /// The weights of L⁻¹[·/(p − s)](a) at `w`, and that transform of 1.
    fn weights(&self, w: &Complex) -> (Vector, Complex) {
        let bits = self.bits();
        let weight =
            |(z, weight): &(Complex, Complex)| weight.times(&(z.clone() - w).inverse(bits), bits);
        let weights: Vec<_> = self.contour.iter().map(weight).collect();
        let of_one = weights.iter().fold(Complex::new(bits), |sum, weight| sum + weight);
        (Vector::new(weights), of_one)
    }

    /// ∫ `integrand` over the ages and both signs, at `w`.
    fn integrate(&self, w: &Complex, integrand: impl Fn(Pieces) -> Vec<Complex>) -> Vec<Complex> {
        let (bits, w) = (self.bits(), w.clone().with_bits(self.bits()));
        let (weights, of_one) = self.weights(&w);
        let mut total: Vec<Complex> = Vec::new();
        for ((here, row), measure) in
            self.factors_along(&w).iter().zip(&self.on_contour).zip(&self.measure)
        {
            // L⁻¹[(f(p) − f(s))/(p − s)](a).
            let divided = |k: usize| weights.dot(&row[k], bits) - here[k].times(&of_one, bits);
            for sign in [0, 1] {
                let pieces = Pieces {
                    kappa: &here[sign],
                    over_kappa: &here[3 - sign],
                    over_other_kappa: here[2 + sign].clone().scaled(measure),
                    t: divided(sign),
                    u: -divided(2 + sign).scaled(measure),
                };
                let terms = integrand(pieces);
                total.resize(terms.len(), Complex::new(bits));
                total.accumulate(&terms);
            }
        }
        total
    }

    /// The factors of exp(−w), …, exp(−`count`·w) in the transform.
    pub fn by_delays(&self, w: &Complex, count: usize) -> Vec<Complex> {
        let bits = self.bits();
        self.integrate(w, |Pieces { over_kappa, over_other_kappa, t, u, .. }| {
            let ratio = -t.times(over_kappa, bits);
            let first = (ratio.times(&over_other_kappa, bits) - u).times(over_kappa, bits);
            std::iter::successors(Some(first), |term| Some(term.times(&ratio, bits)))
                .take(count)
                .collect()
        })
    }

    /// The whole transform, less a polynomial in w.
    pub fn whole(&self, w: &Complex) -> Complex {
        let bits = self.bits();
        let delay = exp(&-w.clone().with_bits(bits));
        let integrand = |Pieces { kappa, over_other_kappa, t, u, .. }: Pieces| {
            let renewal = (t.times(&delay, bits) + kappa).inverse(bits);
            vec![(over_other_kappa - u.times(&delay, bits)).times(&renewal, bits)]
        };
        self.integrate(w, integrand).remove(0)
    }

    /// [`Self::whole`] to about 16 digits, as a function of w.
    ///
    /// Times exp(w), the factors at s itself enter only through exp(w) − L⁻¹[1/(p − s)](a). That is
    /// nearly 0 where w lies well inside the contour, so their phase may be rough.
    pub fn whole_in_doubles(&self) -> impl Fn(&Complex) -> Complex {
        let over_ages: Vec<_> = self.over_ages.iter().map(Float::to_f64).collect();
        let theta = self.lattice.theta_in_doubles(&self.theta_nodes);
        move |w| {
            let (weights, of_one) = self.weights(w);
            let (defect, w) = (to_double(&(exp(w) - of_one)), to_double(w));
            let at_s = over_ages.iter().zip(theta(w).into_iter().rev());
            let mut total = Complex::new(self.bits());
            for (((over_age, theta), row), measure) in at_s.zip(&self.on_contour).zip(&self.measure)
            {
                let root = (w * over_age + 1.0).sqrt();
                let ratio = |sign: usize, turn: Complex64| {
                    let above = defect * turn / root + weights.short_dot(&row[2 + sign]);
                    let below = defect * turn * root + weights.short_dot(&row[sign]);
                    above / below
                };
                let turn = (-Complex64::I * theta).exp();
                let both = ratio(0, turn) + ratio(1, turn.inv());
                total += Complex::with_val(self.bits(), (both.re, both.im)).scaled(measure);
            }
            total
        }
    }
}
