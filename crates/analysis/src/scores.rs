//! Normal scores of ranks, whose sums behave alike however heavy the tails of the data are.

use std::collections::HashMap;

/// Dependence that this many values do not show is too weak to matter.
pub const MAX_SCORES: usize = 50_000;

/// Values of mean 0 and variance 1, or else all 0.
pub struct Scores(pub Vec<f64>);

/// The normal quantile, to about 1%, by Tukey's lambda law.
fn normal_quantile(p: f64) -> f64 {
    4.91 * (p.powf(0.14) - (1.0 - p).powf(0.14))
}

impl Scores {
    pub fn standardised(mut values: Vec<f64>) -> Self {
        /// Scores and logarithms that differ by less are equal but for rounding.
        const NOISE: f64 = 1e-9;
        let n = values.len() as f64;
        let mean = values.iter().sum::<f64>() / n;
        let deviation = (values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / n).sqrt();
        let scale = if deviation > NOISE { deviation.recip() } else { 0.0 };
        values.iter_mut().for_each(|x| *x = (*x - mean) * scale);
        Self(values)
    }

    pub fn standardised_in_any_unit(values: Vec<f64>) -> Self {
        let size = values.iter().fold(f64::MIN_POSITIVE, |size, x| x.abs().max(size));
        Self::standardised(values.into_iter().map(|x| x / size).collect())
    }

    /// Of the first [`MAX_SCORES`] `values`. Equal values share their mean rank.
    pub fn of_ranks(values: &[f64]) -> Self {
        let n = values.len().min(MAX_SCORES);
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        let (mut scores, mut below) = (vec![0.0; n], 0);
        for equals in order.chunk_by(|&a, &b| values[a] == values[b]) {
            let score = normal_quantile((below as f64 + equals.len() as f64 / 2.0) / n as f64);
            equals.iter().for_each(|&k| scores[k] = score);
            below += equals.len();
        }
        Self::standardised(scores)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// An even `function` of the scores, less the part that only tells their sign.
    pub fn sizes(&self, function: fn(f64) -> f64) -> Self {
        Self::standardised(self.0.iter().copied().map(function).collect()).less(self)
    }

    /// Less the mean of each class. With no classes they stay as they are.
    pub fn within(self, classes: &[u32]) -> Self {
        if classes.is_empty() {
            return self;
        }
        let mut totals: HashMap<u32, (f64, f64)> = HashMap::new();
        for (x, &class) in self.0.iter().zip(classes) {
            let (sum, count) = totals.entry(class).or_default();
            (*sum, *count) = (*sum + x, *count + 1.0);
        }
        let residual = |(x, class): (&f64, &u32)| x - totals[class].0 / totals[class].1;
        Self::standardised(self.0.iter().zip(classes).map(residual).collect())
    }

    /// Less their polynomial of least squares against time, whose degree grows with their number.
    pub fn less_trend(self) -> Self {
        /// With so many values to each degree, the fit takes little of the likeness of neighbours.
        const VALUES_TO_A_DEGREE: usize = 15;
        const MAX_DEGREE: usize = 10;
        let time = Self::standardised((0..self.len()).map(|k| k as f64).collect());
        let degree = (self.len() / VALUES_TO_A_DEGREE).clamp(1, MAX_DEGREE);
        // Orthogonal polynomials, by their recurrence of three terms.
        let (mut before, mut polynomial, mut rest) =
            (Self(vec![1.0; self.len()]), Self(time.0.clone()), self);
        for _ in 0..degree {
            rest = rest.less(&polynomial);
            let raised = Self(polynomial.0.iter().zip(&time.0).map(|(p, t)| p * t).collect());
            let next = raised.less(&before).less(&polynomial);
            before = std::mem::replace(&mut polynomial, next);
        }
        rest
    }

    fn less(&self, other: &Self) -> Self {
        let slope = self.correlation(other);
        Self::standardised(self.0.iter().zip(&other.0).map(|(x, y)| x - slope * y).collect())
    }

    pub fn correlation(&self, other: &Self) -> f64 {
        self.0.iter().zip(&other.0).map(|(x, y)| x * y).sum::<f64>() / self.len() as f64
    }

    fn products(&self, lag: usize) -> impl Iterator<Item = f64> {
        self.0.iter().zip(self.0.iter().skip(lag)).map(|(x, y)| x * y)
    }

    pub fn autocorrelation(&self, lag: usize) -> f64 {
        self.products(lag).sum::<f64>() / self.len() as f64
    }

    /// The autocorrelations up to `lags` together, in standard errors. The error is that of independent
    /// values or that of the products themselves, which allows for changing sizes, whichever is more.
    pub fn memory(&self, lags: usize) -> f64 {
        let products = || (1..=lags).flat_map(|lag| self.products(lag));
        let squares: f64 = products().map(|product| product * product).sum();
        products().sum::<f64>() / squares.max((lags * self.len()) as f64).sqrt()
    }
}
