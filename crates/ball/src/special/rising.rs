//! The rising factorial (z)ₙ = z (z + 1) ⋯ (z + n − 1), and its logarithmic derivative.
//!
//! Two factors at the same distance from the ends give y + k (n − 1 − k), with y = z (z + n − 1). A few of those
//! make a polynomial in y whose coefficients fit in words, so one full product serves up to eight factors.

use crate::disc::{Disc, Running, with_discs};
use crate::rectangle::Rectangle;
use crate::rug::Float;

/// The most pairs in one polynomial.
const MAX_DEGREE: usize = 4;

/// With fewer bits a product costs no more than a sum, and the pairs are taken one by one.
const LEAST_BITS: u32 = 400;

/// The polynomials for one z in the right half-plane and one even n.
struct Pairs {
    n: u64,
    /// y, y², ….
    powers: Vec<Disc>,
    spare: Float,
}

impl Pairs {
    fn new(z: &Rectangle, n: u64) -> Self {
        let y = Disc::new(&(z * (z + (n - 1))), z.bits());
        // The terms of a polynomial cancel if y lies near the negative axis.
        let is_worth_it = z.rough().1.abs() < n as f64 / 4.0;
        let fitting = (60 / (n * n / 4 + 2).ilog2().saturating_add(1)) as usize;
        let degree = if is_worth_it { fitting.clamp(1, MAX_DEGREE) } else { 1 };
        let powers =
            std::iter::successors(Some(y.clone()), |power| Some(power.product(&y, z.bits())));
        Self { n, powers: powers.take(degree).collect(), spare: Float::new(z.bits()) }
    }

    /// The coefficients of each polynomial, from the constant one, with its degree.
    fn polynomials(&self) -> impl Iterator<Item = ([u64; MAX_DEGREE + 1], usize)> + use<> {
        let (n, degree) = (self.n, self.powers.len());
        (0..n / 2).step_by(degree).map(move |first| {
            let pairs = first..(first + degree as u64).min(n / 2);
            let mut c = [0; MAX_DEGREE + 1];
            c[0] = 1;
            for constant in pairs.clone().map(|k| k * (n - 1 - k)) {
                (1..=MAX_DEGREE).rev().for_each(|j| c[j] = c[j] * constant + c[j - 1]);
                c[0] *= constant;
            }
            (c, pairs.count())
        })
    }

    /// Sets `value` to Σ cⱼ yʲ.
    fn evaluate(&mut self, value: &mut Disc, c: &[u64]) {
        let degree = c.len() - 1;
        value.assign(&self.powers[degree.max(1) - 1]);
        value.multiply(if degree == 0 { 0 } else { c[degree] as i64 });
        for (power, &c) in self.powers.iter().zip(&c[1..degree.max(1)]) {
            value.add_multiple(power, c, &mut self.spare);
        }
        value.add_whole(c[0] as i64);
    }
}

/// The product of the pairs. `visit` sees each pair, with the product of those before it.
fn by_pairs<D: Running>(z: &Rectangle, n: u64, mut visit: impl FnMut(&D, &D)) -> D {
    let y = D::of(&(z * (z + (n - 1))), z.bits());
    let (mut product, mut pair) = (D::whole(1, z.bits()), y.clone());
    for k in 0..n / 2 {
        pair.assign_sum(&y, (k * (n - 1 - k)) as i64);
        visit(&pair, &product);
        product.multiply_by(&pair);
    }
    product
}

/// Σ 1/pair, as the derivative of the product in y over the product.
fn over_pairs<D: Running>(z: &Rectangle, n: u64) -> Disc {
    let mut slope = D::whole(0, z.bits());
    let product = by_pairs(z, n, |pair, before| {
        slope.multiply_by(pair);
        slope.add(before);
    });
    let mut sum = slope.into_disc(z.bits());
    sum.divide_by(&product.into_disc(z.bits()));
    sum
}

/// (z)ₙ for an even n and a narrow z.
pub fn rising(z: &Rectangle, n: u64) -> Rectangle {
    if n == 0 {
        return Rectangle::new(1, 2);
    }
    if z.bits() <= LEAST_BITS {
        return with_discs!(z.bits(), n, |D| by_pairs::<D>(z, n, |_, _| ())
            .into_disc(z.bits())
            .into_rectangle());
    }
    let mut pairs = Pairs::new(z, n);
    let (mut product, mut factor) = (Disc::whole(1, z.bits()), pairs.powers[0].clone());
    for (c, degree) in pairs.polynomials() {
        pairs.evaluate(&mut factor, &c[..=degree]);
        product.multiply_by(&factor);
    }
    product.into_rectangle()
}

/// Σ 1/(z + k) over k < n, for the same.
pub fn reciprocals(z: &Rectangle, n: u64) -> Rectangle {
    let mut sum = Disc::whole(0, z.bits());
    if n == 0 {
        return sum.into_rectangle();
    }
    let slope_of_y = (z.clone() << 1) + (n - 1);
    if z.bits() <= LEAST_BITS {
        return with_discs!(z.bits(), n, |D| over_pairs::<D>(z, n)).into_rectangle() * slope_of_y;
    }
    let mut pairs = Pairs::new(z, n);
    let (mut value, mut slope) = (sum.clone(), sum.clone());
    for (c, degree) in pairs.polynomials() {
        let derivative: [u64; MAX_DEGREE] = std::array::from_fn(|j| (j as u64 + 1) * c[j + 1]);
        pairs.evaluate(&mut value, &c[..=degree]);
        pairs.evaluate(&mut slope, &derivative[..degree]);
        slope.divide_by(&value);
        sum.add(&slope);
    }
    sum.into_rectangle() * slope_of_y
}
