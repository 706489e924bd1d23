//! The trapezoid rule on a hyperbola around the negative axis, with Weideman and Trefethen's parameters.

use crate::error::Outcome;
use crate::image::{Transform, largest, sample};
use crate::rug::{Complex, Float};
use crate::survey::Region;
use crate::{Error, Estimate};
use recwalk_precision::{Magnitude, Scalar, Value, pi};
use std::f64::consts::{LN_2, LOG2_10, LOG2_E, PI};

/// A rule f(t) ≈ Re Σ wₖ exp(sₖt) F(sₖ) for a whole range of times.
///
/// It is the raw material of [`Method::Hyperbola`](crate::Method::Hyperbola), for callers that
/// build their own sums. It presumes that F is analytic off the negative axis, and estimates no
/// error: compare two rules of different `digits`.
#[derive(Clone, Debug)]
pub struct Contour {
    nodes: Vec<(Complex, Complex)>,
}

impl Contour {
    /// A rule for t from `first` to `ratio`·`first`, with an error near 10^−`digits` times the size of F/t.
    ///
    /// # Errors
    /// Unless `first` is positive, `ratio` is from 1 to 10⁶ and `digits` is at most 100,000.
    pub fn new(first: &Float, ratio: f64, digits: u32) -> Result<Self, Error> {
        if !(first.is_normal() && *first > 0 && (1.0..=1e6).contains(&ratio) && digits <= 100_000) {
            return Err(Error::Invalid(
                "a contour needs t > 0, a ratio from 1 to 1e6 and at most 100,000 digits".into(),
            ));
        }
        Ok(Self::around(first, ratio, f64::from(digits) * LOG2_10, 0.0, 0.0))
    }

    /// The pairs (sₖ, wₖ) with Im s ≥ 0, at the precision that the sum needs.
    pub fn nodes(&self) -> &[(Complex, Complex)] {
        &self.nodes
    }

    /// For singularities within the angle `sector` of the negative axis, or within `radius`/`first` of 0.
    pub(crate) fn around(first: &Float, ratio: f64, goal: f64, sector: f64, radius: f64) -> Self {
        /// The hyperbola's vertex lies this factor beyond the radius.
        const BERTH: f64 = 1.5;
        /// Bits that the transform, the exponentials and the sum may lose to rounding.
        const GUARD: u32 = 48;
        let shape = Shape::best(ratio, sector);
        let (sin, cos) = shape.alpha.sin_cos();
        let mu_per_node = PI * shape.excess() / (shape.span() * ratio);
        let for_the_radius = BERTH * radius / (mu_per_node * (1.0 - sin));
        let count = (goal * LN_2 / shape.rate() + for_the_radius) as u32 + 3;
        let mu = mu_per_node * f64::from(count);
        let step = shape.span() / f64::from(count);

        // The sum cancels by exp(st) at the vertex.
        let bits = (goal + mu * (1.0 - sin) * ratio * LOG2_E) as u32 + GUARD;
        let mu = Float::with_val(bits, mu) / first;
        let weight = mu.clone() * step / pi(bits);
        let growth = Float::with_val(bits, step).exp();
        let mut half_exponential = Float::with_val(bits, 0.5);
        let mut nodes = Vec::new();
        for k in 0..=count {
            let half_inverse = half_exponential.clone().recip() >> 2u32;
            let cosh = half_exponential.clone() + &half_inverse;
            let sinh = half_exponential.clone() - half_inverse;
            let s = Complex::from(((1u32 - cosh.clone() * sin) * &mu, sinh.clone() * cos * &mu));
            let w = Complex::from((cosh * cos * &weight, sinh * sin * &weight));
            nodes.push((s, if k == 0 { w >> 1u32 } else { w }));
            half_exponential *= &growth;
        }
        Self { nodes }
    }
}

/// The hyperbolas s = μ(1 + sin(iu − α)) of one angle α.
struct Shape {
    alpha: f64,
    ratio: f64,
    sector: f64,
}

impl Shape {
    /// The angle with the best rate. That is a broad maximum, so 32 trials find it well enough.
    fn best(ratio: f64, sector: f64) -> Self {
        let with = |alpha: f64| Self { alpha, ratio, sector };
        let angles = (1..32).map(|k| (PI - 2.0 * sector) / 4.0 * (1.0 + f64::from(k) / 32.0));
        angles.map(with).max_by(|a, b| a.rate().total_cmp(&b.rate())).unwrap_or(with(1.0))
    }

    /// Twice the width of the strip between the contour and the singularities.
    fn room(&self) -> f64 {
        PI - 2.0 * self.alpha - 2.0 * self.sector
    }

    /// By how much twice the strip on the other side is wider.
    fn excess(&self) -> f64 {
        4.0 * self.alpha - PI + 2.0 * self.sector
    }

    /// The u of the last node, at which truncation costs as much as the step does.
    fn span(&self) -> f64 {
        ((self.room() * self.ratio + self.excess()) / (self.excess() * self.alpha.sin())).acosh()
    }

    /// N nodes leave an error of exp(−N·rate).
    fn rate(&self) -> f64 {
        PI * self.room() / self.span()
    }
}

/// A node sₖ, with wₖ F(sₖ).
type Weighted = (Complex, Vec<Complex>);

/// Two contours with their samples, for a range of times.
pub struct Sampled {
    coarse: Vec<Weighted>,
    fine: Vec<Weighted>,
}

impl Sampled {
    pub fn new(
        transform: Transform,
        first: &Float,
        ratio: f64,
        abscissa: f64,
        region: &Region,
        goal: f64,
    ) -> Outcome<Self> {
        /// The second contour aims this share higher, and 7 bits besides, so that the gap
        /// between the two is the error of the first.
        const FINER: f64 = 0.12;
        let sector = PI / 2.0 - region.clearance;
        // The region is in units of the last time.
        let radius = region.height / ratio;
        let rule = |more: f64| {
            let goal = goal * (1.0 + more) + 60.0 * more;
            let contour = Contour::around(first, ratio, goal, sector, radius * (1.0 + more));
            weighted_samples(transform, &contour.nodes, abscissa)
        };
        Ok(Self { coarse: rule(0.0)?, fine: rule(FINER)? })
    }

    pub fn at(&self, t: &Float) -> Estimate<Vec<Float>> {
        let coarse = sum(&self.coarse, t).0;
        let (fine, rounding) = sum(&self.fine, t);
        let error = Magnitude::between(&fine, &coarse) * 2.0 + rounding;
        let evaluations = self.coarse.len() + self.fine.len();
        Estimate::new(fine, error.to_float()).with_evaluations(evaluations as u64)
    }
}

fn weighted_samples(
    transform: Transform,
    nodes: &[(Complex, Complex)],
    abscissa: f64,
) -> Outcome<Vec<Weighted>> {
    let point = |k: usize| nodes[k].0.clone() + abscissa;
    let weigh = |(k, entries): (usize, Vec<Complex>)| {
        let weight = &nodes[k].1;
        (point(k), entries.iter().map(|f| f.times(weight, weight.prec().0)).collect())
    };
    Ok(sample(transform, nodes.len(), point)?.into_iter().enumerate().map(weigh).collect())
}

/// Re Σ exp(sₖt) wₖ F(sₖ), and its rounding error.
fn sum(rule: &[Weighted], t: &Float) -> (Vec<Float>, Magnitude) {
    /// Half of what the transform may lose goes to the count of terms, and half is the least
    /// that the exponential loses.
    const LOSS: u32 = 16;
    let bits = rule[0].0.prec().0;
    let mut sums = vec![Float::new(bits); rule[0].1.len()];
    let mut rounding = Magnitude::ZERO;
    for (s, entries) in rule {
        let exponent = s.clone().scaled(t);
        let factor = exponent.exponential(bits);
        let condition = largest([&exponent]).max(Magnitude::ONE << LOSS);
        rounding =
            rounding.max((largest([&factor]) * largest([entries]) * condition) << LOSS >> bits);
        for (sum, entry) in sums.iter_mut().zip(entries) {
            *sum +=
                factor.real().times(entry.real(), bits) - factor.imag().times(entry.imag(), bits);
        }
    }
    (sums, rounding)
}
