//! Q_B(μ) and λ_B(μ) as Mellin transforms in s. The manual derives them.
//!
//! ```text
//! T(a, s) = exp(−sa) L⁻¹[(κ₊(p) − κ₊(s))/(p − s)](a),      g(a) = L⁻¹[1/κ₋](a),
//! U(a, s) = exp(−sa) L⁻¹[(1/κ₋(s) − 1/κ₋(p))/(p − s)](a),
//! N_Q(s) = Re ∫ exp(−sa) g/(κ₊(s) + T) da,      N_λ(s) = Re ∫ [T/(1 + s) + U]/(κ₊(s) + T) da.
//! ```
//!
//! The age a runs over the same lattice as s. One contour in pa serves every a, so that the
//! weights of the inverse transforms depend on x = sa alone.

use super::phase::{BESIDE_BRANCH_POINT, Lattice, frequency};
use crate::rug::{Assign, Complex, Float, Rational, ops::Pow};
use crate::{Progress, Result};
use recwalk_bromwich::Contour;
use recwalk_ladder::parallel::in_parallel;
use recwalk_precision::Meter;
use recwalk_precision::{Scalar, Value};
use std::f64::consts::{FRAC_PI_2, LOG10_E};
use std::ops::Range;

/// For the progress bar: θ along one node of the contour costs about as much as ten values of s.
const NODE_WORK: u64 = 10;

/// Q_B and λ_B, to about exp(−`goal`): with z = 1 − 1/μ and z = 2 − 1/μ, ∫ s^(z−1) N(s) ds/(Γ(z) Γ(1/μ)).
///
/// With the factor p aᵖ⁻¹ in N_λ, and z = 1 + p − 1/μ, the second is ⟨rᵖ⟩, for p = `power`.
pub fn longest_age(mu: &Rational, power: u32, goal: f64, progress: Progress) -> Result<Vec<Float>> {
    // That factor moves the mass out to x = p, and widens the spectrum.
    let plan = Plan::new(mu, power, goal + f64::from(power - 1) * goal.ln())?;
    let work = plan.contour.len() as u64 * NODE_WORK + plan.s_points.len() as u64;
    let meter = Meter::new(work, progress);
    let ages = plan.ages(&meter);
    let products = in_parallel(plan.x_points(), |k| plan.product(k));
    let numerators = |(theta, j): (Float, i32)| {
        meter.advance(1);
        plan.numerators(j, theta, &ages, &products)
    };
    let thetas = plan.lattice.theta(plan.s_points.clone());
    let values = in_parallel(thetas.into_iter().zip(plan.s_points.clone()), numerators);
    let column = |k: usize| values.iter().map(|pair| pair[k].clone()).collect();
    Ok(vec![plan.amplitude(column(0), 0), plan.amplitude(column(1), power)])
}

/// The lattice, the parts of it over which s, a and x run, and the contour.
struct Plan {
    lattice: Lattice,
    power: u32,
    /// The whole powers of s to remove.
    whole: i32,
    s_points: Range<i32>,
    /// The first age for s ≤ 1. It is the same for all these, so that the cut is smooth in s.
    least_age: i32,
    /// The end of x, where exp(−x) is negligible.
    x_end: i32,
    contour: Vec<Node>,
}

struct Node {
    z: Complex,
    /// With its factor exp(z).
    weight: Complex,
}

/// What depends on the age alone.
struct Age {
    /// p aᵖ.
    weight: Float,
    a_times_g: Complex,
    /// The [`factors`] at p = z/a, for each node z.
    samples: Vec<[Complex; 4]>,
}

/// What depends on x = sa alone.
struct Product {
    /// exp(−x).
    damping: Float,
    /// Those of exp(−x) L⁻¹[·/(p − s)](a).
    weights: Vec<Complex>,
    /// That transform of 1.
    of_one: Float,
}

impl Plan {
    fn new(mu: &Rational, power: u32, goal: f64) -> Result<Self> {
        let index = mu.to_f64();
        let whole = (2.0 / index).ceil() as i32;
        // Both integrands fall like s^(±1/μ), but at small s their parts grow like s^(1 − 1/μ).
        // Each 2 is a factor e² for the sum of a tail, or for what removing a power cancels.
        let span = goal * index + 2.0;
        let depth = goal + span * (index.recip() - 1.0).max(0.0) + 2.0 * f64::from(whole);
        let frequency = frequency(index, BESIDE_BRANCH_POINT * FRAC_PI_2, goal);
        let lattice = Lattice::new(mu, frequency, FRAC_PI_2, depth);

        let bits = lattice.bits();
        let contour = Contour::new(&Float::with_val(2, 1), 1.0, (depth * LOG10_E) as u32 + 2)?;
        let node = |(z, weight): &(Complex, Complex)| Node {
            z: z.clone().with_bits(bits),
            weight: z.exponential(bits).times(weight, bits),
        };
        Ok(Self {
            whole,
            power,
            s_points: lattice.index(-span) - whole..lattice.index(span) + whole,
            least_age: lattice.index(-goal - 1.0),
            x_end: lattice.index(depth.ln()) + 1,
            contour: contour.nodes().iter().map(node).collect(),
            lattice,
        })
    }

    /// The ages that matter at point `j` of s.
    fn ages_at(&self, j: i32) -> Range<i32> {
        self.least_age - j.max(0)..self.x_end - j
    }

    fn a_points(&self) -> Range<i32> {
        self.ages_at(self.s_points.end).start..self.ages_at(self.s_points.start).end
    }

    fn x_points(&self) -> Range<i32> {
        self.least_age + self.s_points.start..self.x_end
    }

    /// The factors at p = z/a, from the last age to the first.
    fn factors_along(&self, z: &Complex) -> Vec<[Complex; 4]> {
        let ages = self.a_points();
        let points = 1 - ages.end..1 - ages.start;
        let thetas = self.lattice.theta_along(z, &self.lattice.nodes(&points));
        let at = |(j, theta)| factors(z.clone().scaled(&self.lattice.point(j)), theta);
        points.zip(thetas).map(at).collect()
    }

    fn ages(&self, meter: &Meter) -> Vec<Age> {
        let along = |node: &Node| {
            let factors = self.factors_along(&node.z);
            meter.advance(NODE_WORK);
            factors
        };
        let mut by_node = in_parallel(&self.contour, along);
        let weights: Vec<_> = self.contour.iter().map(|node| node.weight.clone()).collect();
        let mut ages = Vec::new();
        for i in self.a_points() {
            let samples: Vec<_> = by_node.iter_mut().filter_map(Vec::pop).collect();
            let [_, a_times_g] = invert(&weights, &samples);
            ages.push(Age {
                weight: self.lattice.point(i).pow(self.power) * self.power,
                a_times_g,
                samples,
            });
        }
        ages
    }

    fn product(&self, k: i32) -> Product {
        let bits = self.lattice.bits();
        let x = self.lattice.point(k);
        let damping = (-x.clone()).exp();
        let weight = |node: &Node| {
            node.weight.times(&(node.z.clone() - &x).inverse(bits), bits).scaled(&damping)
        };
        let weights: Vec<_> = self.contour.iter().map(weight).collect();
        let of_one = Float::with_val(bits, Float::sum(weights.iter().map(Complex::real)));
        Product { damping, weights, of_one }
    }

    /// N_Q and N_λ at point `j` of s, where the phase is `theta`.
    fn numerators(&self, j: i32, theta: Float, ages: &[Age], products: &[Product]) -> Vec<Float> {
        let bits = self.lattice.bits();
        let shifted = self.lattice.point(j) + 1u32;
        let turn = Complex::from((Float::new(bits), -theta)).exponential(bits);
        let kappa = turn.scaled(&shifted.clone().sqrt());
        let over_shifted = shifted.recip();
        let mut n_q = Float::new(bits);
        let mut n_lambda = Float::new(bits);
        for i in self.ages_at(j) {
            let age = &ages[(i - self.a_points().start) as usize];
            let product = &products[(i + j - self.x_points().start) as usize];
            let [of_kappa, of_inverse] = invert(&product.weights, &age.samples);
            let kappa_plus_t = kappa.clone().scaled(&(1u32 - product.of_one.clone())) + &of_kappa;
            let renewal = kappa_plus_t.inverse(bits);
            // In T/(1 + s) + U the terms with κ(s) cancel.
            let long_pieces = of_kappa.scaled(&over_shifted) - of_inverse;
            n_q += age.a_times_g.times(&renewal, bits).real().clone() * &product.damping;
            n_lambda += long_pieces.times(&renewal, bits).real().clone() * &age.weight;
        }
        vec![n_q, n_lambda].scaled(&self.lattice.step)
    }

    /// The amplitude of a statistic that grows as n^`alpha`, from its N at every point of s.
    fn amplitude(&self, values: Vec<Float>, alpha: u32) -> Float {
        let inverse = self.lattice.mu.clone().recip();
        let z = alpha + 1 - inverse.clone();
        self.lattice.mellin(values, self.s_points.start, &z, self.whole as u32, &[])
            / inverse.gamma()
    }
}

/// √(1 + p) cos θ and −√(1 + p) sin θ, then both over 1 + p. Read in pairs as real and imaginary
/// parts they are κ₊ and 1/κ₋, and each is real on the real axis.
fn factors(p: Complex, theta: Complex) -> [Complex; 4] {
    let bits = p.prec().0;
    let shifted = p + 1u32;
    let half_root = shifted.clone().sqrt() >> 1u32;
    let inverse = shifted.inverse(bits);
    let turn = theta.mul_i(false).exponential(bits);
    let back = turn.inverse(bits);
    let cos = (turn.clone() + &back).times(&half_root, bits);
    let sin = (turn - back).mul_i(false).times(&half_root, bits);
    [cos.clone(), sin.clone(), cos.times(&inverse, bits), sin.times(&inverse, bits)]
}

/// The inverse transforms of κ₊ and of 1/κ₋ times some function, whose weighted samples are `weights`.
fn invert(weights: &[Complex], samples: &[[Complex; 4]]) -> [Complex; 2] {
    let mut term = Float::new(weights[0].prec().0);
    let mut part = |k: usize| {
        let mut sum = Float::new(term.prec());
        for (weight, sample) in weights.iter().zip(samples) {
            term.assign(weight.real() * sample[k].real());
            sum += &term;
            term.assign(weight.imag() * sample[k].imag());
            sum -= &term;
        }
        sum
    };
    [0, 2].map(|k| Complex::from((part(k), part(k + 1))))
}
