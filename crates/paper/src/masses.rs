//! The closed forms of the solvable laws, over fractions or balls. All are made of binomial probabilities.

use crate::Model::{self, *};
use crate::rug::{Float, Rational};
use recwalk_ball::Ball;
use recwalk_ladder::exact::binomial_mass;
use std::ops::{Add, Div, Mul, Sub};

/// An arithmetic in which the formulas can be evaluated.
pub trait Masses {
    /// Its numbers.
    type Number: Add<Output = Self::Number>
        + Sub<Output = Self::Number>
        + Mul<Output = Self::Number>
        + Div<Output = Self::Number>;

    /// p/q.
    fn ratio(&self, p: i64, q: i64) -> Self::Number;

    /// C(n, k)/2ⁿ.
    fn binomial(&self, n: u32, k: u32) -> Self::Number;

    /// uₖ = C(2k, k)/4ᵏ.
    fn central(&self, k: u32) -> Self::Number {
        self.binomial(2 * k, k)
    }

    /// uₖ uₙ₋ₖ/uₙ.
    fn arcsine(&self, k: u32, n: u32) -> Self::Number {
        self.central(k) * self.central(n - k) / self.central(n)
    }

    /// r(k, n), the probability of a record at step k ≤ n: (2.3).
    fn rate(&self, model: Model, k: u32, n: u32) -> Self::Number {
        let (i, m) = (i64::from(k), i64::from(n));
        match model {
            _ if k == 0 => self.ratio(1, 1),
            // The sum over x of (A.8) times (A.3), which telescopes.
            LatticeBridge => self.arcsine(k / 2, n / 2) * self.ratio(m / 2 - i / 2, m),
            // The integral over x of (2.12) times (2.13).
            ExponentialBridge if k == n => self.ratio(0, 1),
            ExponentialBridge => {
                self.arcsine(k, n) * self.ratio((m - i) * (2 * m - 1), 2 * m * m)
                    + self.ratio(1, 2 * m)
            }
            FreeLattice => self.central(k / 2) * self.ratio(1, 2),
            _ => self.central(k),
        }
    }

    /// ⟨R(n)⟩: (2.10) and (2.17) for the bridges.
    fn mean_records(&self, model: Model, n: u32) -> Self::Number {
        let (m, half) = (i64::from(n), self.ratio(1, 2));
        match model {
            FreeLattice => self.central(n.div_ceil(2)) * self.ratio(2 * m + 1 + m % 2, 2) + half,
            FreeContinuous => self.central(n) * self.ratio(2 * m + 1, 1),
            _ => self.ratio(1, 2) / self.central(lattice_steps(model, n) / 2) + half,
        }
    }

    /// Pr(R = `m`): for the bridges (3.13) and (3.34), summed by the reflection principle.
    fn records(&self, model: Model, m: u32, n: u32) -> Self::Number {
        match model {
            _ if m == 0 || m > most_records(model, n) => self.ratio(0, 1),
            FreeLattice => self.binomial(n, (n + 1 - m) / 2),
            FreeContinuous => self.binomial(2 * n + 1 - m, n),
            _ => {
                // C(2h, h + m − 1) − C(2h, h + m), as a multiple of the first.
                let half = lattice_steps(model, n) / 2;
                let share = self.ratio(2 * i64::from(m) - 1, i64::from(half + m));
                self.binomial(2 * half, half + m - 1) * share / self.central(half)
            }
        }
    }

    /// The probability of the last age `age` ≤ n.
    fn last_age(&self, model: Model, age: u32, n: u32) -> Self::Number {
        let m = i64::from(n);
        match model {
            _ if n == 0 => self.ratio(1, 1),
            // The sum over x of G>(x, 0, n − a) G≥(x, 0, a), which telescopes.
            LatticeBridge => {
                let j = (n - age) / 2;
                self.arcsine(j, n / 2) * self.ratio(m - 4 * i64::from(j), m * (m + 2))
                    + self.ratio(1, m + 2)
            }
            // A cyclic shift of the jumps moves the maximum to any time.
            ExponentialBridge => self.ratio((age > 0).into(), m),
            FreeLattice => self.rate(model, n - age, n) * self.binomial(age, age / 2),
            _ => self.rate(model, n - age, n) * self.central(age),
        }
    }
}

/// The steps of the lattice bridge whose records have the same law: 2n − 2 for exponential jumps.
pub fn lattice_steps(model: Model, n: u32) -> u32 {
    if model == ExponentialBridge { 2 * n.saturating_sub(1) } else { n }
}

/// The most records that a path of n steps can have.
pub fn most_records(model: Model, n: u32) -> u32 {
    1 + if model.is_bridge() { lattice_steps(model, n) / 2 } else { n }
}

/// Exact arithmetic.
pub struct Fractions;

impl Masses for Fractions {
    type Number = Rational;

    fn ratio(&self, p: i64, q: i64) -> Rational {
        (p, q).into()
    }

    fn binomial(&self, n: u32, k: u32) -> Rational {
        binomial_mass(n, k)
    }
}

/// Balls of so many bits.
pub struct Balls(pub u32);

impl Masses for Balls {
    type Number = Ball;

    fn ratio(&self, p: i64, q: i64) -> Ball {
        Ball::new(Rational::from((p, q)), self.0)
    }

    fn binomial(&self, n: u32, k: u32) -> Ball {
        // MPFR rounds ln Γ correctly. It is below 2³², and its exponential loses that many bits.
        let ln_factorial =
            |x: u32| Ball::new(Float::with_val(33, x + 1).ln_gamma_ref(), self.0 + 32);
        (ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)).exp() >> n as i32
    }
}
