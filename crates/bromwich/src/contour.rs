//! The trapezoid rule on a hyperbola around the negative axis, with Weideman and Trefethen's parameters.

use crate::error::Outcome;
use crate::image::{Transform, largest, sample};
use crate::rug::{Complex, Float};
use crate::survey::Region;
use crate::{Error, Estimate};
use recwalk_precision::{Scalar, Value, magnitude, pi};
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
        // s = μ(1 + sin(iu − α)). N nodes reach u = span(α), and gain rate(α)·N in the exponent.
        let (room, excess) = (
            |alpha: f64| PI - 2.0 * alpha - 2.0 * sector,
            |alpha: f64| 4.0 * alpha - PI + 2.0 * sector,
        );
        let span = |alpha: f64| {
            ((room(alpha) * ratio + excess(alpha)) / (excess(alpha) * alpha.sin())).acosh()
        };
        let rate = |alpha: f64| PI * room(alpha) / span(alpha);
        let angles = (1..32).map(|k| (PI - 2.0 * sector) / 4.0 * (1.0 + f64::from(k) / 32.0));
        let alpha = angles.max_by(|a, b| rate(*a).total_cmp(&rate(*b))).unwrap_or(1.0);
        let (sin, cos) = alpha.sin_cos();
        let mu_per_node = PI * excess(alpha) / (span(alpha) * ratio);
        let count =
            (goal * LN_2 / rate(alpha) + 1.5 * radius / (mu_per_node * (1.0 - sin))) as u32 + 3;
        let (mu, step) = (mu_per_node * f64::from(count), span(alpha) / f64::from(count));

        let bits = (goal + mu * (1.0 - sin) * ratio * LOG2_E) as u32 + 48;
        let (mu, growth) = (Float::with_val(bits, mu) / first, Float::with_val(bits, step).exp());
        let (weight, mut exponential) = (mu.clone() * step / pi(bits), Float::with_val(bits, 0.5));
        let node = |k: u32| {
            let inverse = exponential.clone().recip() >> 2u32;
            let (cosh, sinh) = (exponential.clone() + &inverse, exponential.clone() - inverse);
            exponential *= &growth;
            let s = Complex::from(((1u32 - cosh.clone() * sin) * &mu, sinh.clone() * cos * &mu));
            (s, Complex::from((cosh * cos * &weight, sinh * sin * &weight)) >> u32::from(k == 0))
        };
        Self { nodes: (0..=count).map(node).collect() }
    }
}

/// Two contours with their samples, the second finer, for a range of times.
pub struct Sampled {
    /// sₖ, and wₖ F(sₖ).
    rules: [Vec<(Complex, Vec<Complex>)>; 2],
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
        // The region is in units of the last time.
        let (sector, radius) = (PI / 2.0 - region.clearance, region.height / ratio);
        let rule = |more: f64| {
            let Contour { nodes } = Contour::around(
                first,
                ratio,
                goal * (1.0 + more) + 60.0 * more,
                sector,
                radius * (1.0 + more),
            );
            let point = |k: usize| nodes[k].0.clone() + abscissa;
            let weigh = |(k, entries): (usize, Vec<Complex>)| {
                (
                    point(k),
                    entries.iter().map(|f| f.times(&nodes[k].1, nodes[k].1.prec().0)).collect(),
                )
            };
            Ok(sample(transform, nodes.len(), point)?.into_iter().enumerate().map(weigh).collect())
        };
        Ok(Self { rules: [rule(0.0)?, rule(0.12)?] })
    }

    pub fn at(&self, t: &Float) -> Estimate<Vec<Float>> {
        let [(coarse, _), (fine, noise)] = self.rules.each_ref().map(|rule| {
            let bits = rule[0].0.prec().0;
            let (mut sums, mut noise) = (vec![Float::new(bits); rule[0].1.len()], magnitude::ZERO);
            for (s, entries) in rule {
                let exponent = s.clone().scaled(t);
                let factor = exponent.exponential(bits);
                let size = largest([&factor]) + largest([entries]);
                noise = noise.max(size + largest([&exponent]).max(16.0) + 16.0 - f64::from(bits));
                for (sum, entry) in sums.iter_mut().zip(entries) {
                    *sum += factor.real().times(entry.real(), bits)
                        - factor.imag().times(entry.imag(), bits);
                }
            }
            (sums, noise)
        });
        let error = magnitude::to_float(magnitude::add(fine.distance(&coarse) + 1.0, noise));
        Estimate::new(fine, error)
            .with_evaluations(self.rules.iter().map(|rule| rule.len() as u64).sum())
    }
}
