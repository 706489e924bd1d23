//! The laws for n + 1 exchangeable values. Those of the ages need values with no ties.
//!
//! Then value k is a record with the chance 1/k, whatever came before. So the ages are the cycles of a random
//! permutation of n + 1 things, except that the last age is one short of its cycle.

use recwalk_finite::Progress;

/// With 2·10⁷ values, more records than this have a probability below 10⁻⁶⁰.
const MAX_RECORDS: usize = 128;

/// The terms of all the recurrences together, which take a second or two.
const WORK: usize = 400_000_000;

/// The law of the number of records among values of these `ranks`, ties included. If the different values, from
/// the largest down, occur m₁, m₂, … times, the j-th is a record with the chance mⱼ/(m₁ + … + mⱼ), whatever the others do.
pub fn records(ranks: &[u32]) -> Vec<f64> {
    let mut counts = vec![0u32; ranks.iter().max().map_or(0, |&top| top as usize + 1)];
    ranks.iter().for_each(|&rank| counts[rank as usize] += 1);
    let mut law = vec![0.0; MAX_RECORDS.min(counts.len()) + 1];
    law[0] = 1.0;
    let mut at_least = 0;
    for &count in counts.iter().rev() {
        at_least += count;
        let chance = f64::from(count) / f64::from(at_least);
        for m in (1..law.len()).rev() {
            law[m] += chance * (law[m - 1] - law[m]);
        }
        law[0] = 0.0;
    }
    law
}

/// The maximum is as likely at one time as at another.
pub fn last_age(n: usize) -> Vec<f64> {
    vec![(n as f64 + 1.0).recip(); n + 1]
}

/// Pr(ℓ_max ≤ `cap`) = Σ c(m)/(n + 1) over the times m ≥ n − `cap` of the maximum. Here c(m) is the chance
/// that no cycle of m things exceeds the cap: m c(m) = c(m − 1) + … + c(m − `cap`).
fn at_most(n: usize, cap: usize, c: &mut Vec<f64>) -> f64 {
    if cap == 0 {
        return 0.0;
    }
    c.clear();
    c.resize(cap + 1, 1.0);
    let mut window = cap as f64;
    for m in cap + 1..=n {
        let next = window * (m as f64).recip();
        window += next - c[m - cap];
        c.push(next);
    }
    (c[n - cap..].iter().sum::<f64>() / (n as f64 + 1.0)).max(0.0)
}

/// The law, and the error of its mean. Beyond 20,000 steps it is level between some caps, and its sums
/// are exact at those and on both sides of the `observed` age.
pub fn longest_age(n: usize, observed: usize, progress: Progress) -> (Vec<f64>, f64) {
    /// Enough for five digits of the mean.
    const LEAST_CAPS: usize = 200;
    let stride = n.div_ceil(LEAST_CAPS.max(WORK / n));
    let mut caps: Vec<_> = (0..n).step_by(stride).chain([observed - 1, observed, n]).collect();
    caps.sort_unstable();
    caps.dedup();
    let (mut law, mut below, mut scratch) = (Vec::new(), 0.0, Vec::new());
    for cap in caps {
        let cdf = at_most(n, cap, &mut scratch).max(below);
        law.resize(cap + 1, (cdf - below) / (cap + 1 - law.len()) as f64);
        below = cdf;
        progress(cap as f64 / n as f64);
    }
    // The trapezoid rule, on a density that is below 2/n.
    (law, (stride * stride - 1) as f64 / (4 * n) as f64)
}
