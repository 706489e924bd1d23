//! The paper's formulas at finite n, typed as printed, in doubles. They use nothing from our crates.

use libm::tgamma;
use std::f64::consts::PI;

/// 1/Γ(x), which is 0 at the poles.
fn over_gamma(x: f64) -> f64 {
    if x <= 0.0 && x.fract() == 0.0 { 0.0 } else { tgamma(x).recip() }
}

fn factorial(n: i32) -> f64 {
    (1..=n).map(f64::from).product()
}

fn binomial(n: i32, k: i32) -> f64 {
    if (0..=n).contains(&k) { factorial(n) / factorial(k) / factorial(n - k) } else { 0.0 }
}

fn sign(power: i32) -> f64 {
    (-1f64).powi(power)
}

/// Σⱼ (−1)ʲ C(2m − 1, j) Γ(j/2 + 1)/Γ(j/2 + `shift`).
fn gamma_sum(m: i32, shift: i32) -> f64 {
    let term = |j: i32| {
        let half = f64::from(j) / 2.0;
        sign(j) * binomial(2 * m - 1, j) * tgamma(half + 1.0) * over_gamma(half + f64::from(shift))
    };
    (0..2 * m).map(term).sum()
}

/// P(m, n) on the lattice, (3.13).
pub fn lattice_law(m: i32, n: i32) -> f64 {
    let factor = 2f64.powi(n + 1) / binomial(n, n / 2) * sign(n / 2 + m) / factorial(n / 2 + m);
    factor * gamma_sum(m, 1 - n / 2 - m)
}

/// P(m, n) for exponential jumps, (3.34).
pub fn exponential_law(m: i32, n: i32) -> f64 {
    let factor = 2f64.powi(2 * n - 1) / binomial(2 * n - 2, n - 1);
    factor * sign(n + m - 1) / factorial(n + m - 1) * gamma_sum(m, 2 - n - m)
}

/// ⟨R²⟩ on the lattice, (3.14), whose formula is printed for n of the `parity` 1.
pub fn second_moment(n: i32, parity: i32) -> f64 {
    let half = f64::from(n) / 2.0;
    let formula = half + 0.5 + PI.sqrt() / 2.0 * tgamma(half + 1.0) / tgamma(half + 0.5);
    if n % 2 == parity { formula } else { 0.0 }
}

/// A series in z, up to some power.
type Terms = Vec<f64>;

fn power(base: &Terms, exponent: i32) -> Terms {
    let times_base =
        |a: Terms, _| (0..a.len()).map(|k| (0..=k).map(|j| a[j] * base[k - j]).sum()).collect();
    (0..exponent).fold((0..base.len()).map(|k| f64::from(k == 0)).collect(), times_base)
}

/// A bridge of n steps.
#[derive(Clone, Copy)]
pub enum Bridge {
    Lattice(i32),
    Exponential(i32),
}

impl Bridge {
    fn steps(self) -> i32 {
        let (Self::Lattice(n) | Self::Exponential(n)) = self;
        n
    }

    /// G(0, 0, n).
    fn all_paths(self) -> f64 {
        match self {
            Self::Lattice(n) => binomial(n, n / 2) / 2f64.powi(n),
            Self::Exponential(n) => binomial(2 * n - 2, n - 1) / 2f64.powi(2 * n - 1),
        }
    }

    /// f(ℓ): (3.10) and (3.27).
    fn first_passage(self, age: i32) -> f64 {
        let l = f64::from(age);
        let half_root_pi = PI.sqrt() / 2.0;
        match self {
            Self::Lattice(_) if age % 2 == 0 => 0.0,
            Self::Lattice(_) => {
                sign((age - 1) / 2) * half_root_pi / (tgamma(1.0 - l / 2.0) * tgamma(1.5 + l / 2.0))
            }
            Self::Exponential(_) => {
                sign(age + 1) * half_root_pi / (tgamma(1.5 - l) * tgamma(l + 1.0))
            }
        }
    }

    /// h(z, ℓ) of (4.3), up to the power `order`.
    fn h(self, cap: i32, order: i32) -> Terms {
        (0..=order)
            .map(|k| if (1..=cap).contains(&k) { self.first_passage(k) } else { 0.0 })
            .collect()
    }

    /// G≥(m − 1, 0, a) by reflection, and q(m, a) from its series (1 − √(1 − z))ᵐ/zᵐ⁻¹.
    fn last_piece(self, m: i32, a: i32) -> f64 {
        let order = a + m - 1;
        match self {
            Self::Lattice(_) if order % 2 == 1 => 0.0,
            Self::Lattice(_) => {
                (binomial(a, order / 2) - binomial(a, order / 2 + 1)) / 2f64.powi(a)
            }
            Self::Exponential(_) => power(&self.h(order, order), m)[order as usize],
        }
    }

    /// [zⁿ] zᵃ Σₘ h(z, ℓ)ᵐ⁻¹ times the last piece.
    fn with_last_age(self, a: i32, cap: i32) -> f64 {
        let rest = self.steps() - a;
        let h = self.h(cap, rest);
        (1..=rest + 1).map(|m| power(&h, m - 1)[rest as usize] * self.last_piece(m, a)).sum()
    }

    /// Q(n): (4.2) and (4.11).
    pub fn last_longest(self) -> f64 {
        (1..=self.steps()).map(|a| self.with_last_age(a, a)).sum::<f64>() / self.all_paths()
    }

    /// F(ℓ, n): (4.42), and the inner sum of (4.22).
    pub fn ages_at_most(self, cap: i32) -> f64 {
        (1..=cap).map(|a| self.with_last_age(a, cap)).sum::<f64>() / self.all_paths()
    }

    /// ⟨ℓ_max⟩ from its generating function, (4.22). The terms from ℓ = n on vanish.
    pub fn mean_longest_by_series(self) -> f64 {
        (0..self.steps()).map(|cap| 1.0 - self.ages_at_most(cap)).sum()
    }

    /// The sum of P(ℓ₁, …, ℓₘ₋₁, a) over all ages up to `cap`, with `rest` steps after record m.
    fn sum_over_ages(self, cap: i32, m: i32, rest: i32) -> f64 {
        let as_last = if rest <= cap { self.last_piece(m, rest) } else { 0.0 };
        let broken = |age| self.first_passage(age) * self.sum_over_ages(cap, m + 1, rest - age);
        as_last + (1..=cap.min(rest - 1)).map(broken).sum::<f64>()
    }

    /// The right side of (4.21), over G(0, 0, n).
    pub fn one_cap(self, cap: i32) -> f64 {
        1.0 - self.sum_over_ages(cap, 1, self.steps()) / self.all_paths()
    }

    /// ⟨ℓ_max⟩ as the sum of those over ℓ, (4.33).
    pub fn mean_longest_by_ages(self) -> f64 {
        (0..self.steps()).map(|cap| self.one_cap(cap)).sum()
    }
}
