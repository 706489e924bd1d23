//! Arithmetic modulo four primes below 2⁴⁹ at once, one to a vector lane, in doubles.
//!
//! Residues are signed and only loosely reduced. The bounds in comments are in units of p.

use crate::rug::{Integer, integer::IsPrime};
use std::array::from_fn;
use std::sync::LazyLock;

pub const LANES: usize = 4;

/// Adding and subtracting this rounds a double below 2⁵¹ to an integer.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// Each of the two tables of roots has 2^`TABLE_BITS` entries.
const TABLE_BITS: usize = 13;

/// The longest transform that the tables serve.
pub const MAX_LENGTH: usize = 2 << (2 * TABLE_BITS);

#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(32))]
pub struct Residue(pub [f64; LANES]);

impl Residue {
    #[inline(always)]
    pub fn each(lane: impl Fn(usize) -> f64) -> Self {
        Self([lane(0), lane(1), lane(2), lane(3)])
    }

    #[inline(always)]
    pub fn splat(x: f64) -> Self {
        Self([x; LANES])
    }
}

/// Lane-wise arithmetic on vectors `V` of one or more residues.
pub trait Arithmetic<V>: Copy {
    /// The same residue in each place.
    fn repeat(self, a: Residue) -> V;
    fn add(self, a: V, b: V) -> V;
    fn sub(self, a: V, b: V) -> V;
    /// a·b − p·round(a·b/p), exactly. For |a| ≤ A < 7.5 and |b| ≤ 0.53 it is at most 1/2 + A/15.
    fn mul(self, a: V, b: V, primes: Moduli) -> V;
    /// The residue nearest to zero.
    fn reduce(self, a: V, primes: Moduli) -> V;
}

/// An instruction set.
pub trait Lanes: Arithmetic<Residue> + Arithmetic<Self::Wide> + Send + Sync {
    /// The residues that fill one of its registers.
    type Wide: bytemuck::Pod;

    /// Runs `work` with the instruction set enabled for all that is inlined into it.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;
}

#[derive(Clone, Copy)]
pub struct Moduli {
    pub p: Residue,
    pub reciprocal: Residue,
}

/// Needs no fused multiply-add: the remainder is small, so integers may wrap on the way to it.
#[derive(Clone, Copy)]
pub struct Portable;

impl Lanes for Portable {
    type Wide = Residue;

    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

impl Arithmetic<Residue> for Portable {
    fn repeat(self, a: Residue) -> Residue {
        a
    }
    fn add(self, a: Residue, b: Residue) -> Residue {
        Residue::each(|i| a.0[i] + b.0[i])
    }
    fn sub(self, a: Residue, b: Residue) -> Residue {
        Residue::each(|i| a.0[i] - b.0[i])
    }
    fn mul(self, a: Residue, b: Residue, primes: Moduli) -> Residue {
        Residue::each(|i| {
            let quotient = (a.0[i] * b.0[i] * primes.reciprocal.0[i] + ROUNDER) - ROUNDER;
            let product = |x: f64, y: f64| (x as i64).wrapping_mul(y as i64);
            product(a.0[i], b.0[i]).wrapping_sub(product(quotient, primes.p.0[i])) as f64
        })
    }
    fn reduce(self, a: Residue, primes: Moduli) -> Residue {
        self.mul(a, Residue::splat(1.0), primes)
    }
}

#[cfg(target_arch = "x86_64")]
mod fused {
    use super::{Arithmetic, Lanes, Moduli, ROUNDER, Residue};
    use bytemuck::cast;
    use pulp::x86::{V3, V4};

    macro_rules! arithmetic {
        ($set:ty, $vector:ty, $count:literal: $add:ident $sub:ident $mul:ident $mul_add:ident $mul_sub:ident $splat:ident) => {
            impl Arithmetic<$vector> for $set {
                #[inline(always)]
                fn repeat(self, a: Residue) -> $vector {
                    cast([a; $count])
                }
                #[inline(always)]
                fn add(self, a: $vector, b: $vector) -> $vector {
                    cast(self.$add(cast(a), cast(b)))
                }
                #[inline(always)]
                fn sub(self, a: $vector, b: $vector) -> $vector {
                    cast(self.$sub(cast(a), cast(b)))
                }
                #[inline(always)]
                fn mul(self, a: $vector, b: $vector, primes: Moduli) -> $vector {
                    let high = self.$mul(cast(a), cast(b));
                    let low = self.$mul_sub(cast(a), cast(b), high);
                    self.add(self.reduce(cast::<_, $vector>(high), primes), cast(low))
                }
                #[inline(always)]
                fn reduce(self, a: $vector, primes: Moduli) -> $vector {
                    let rounder = self.$splat(ROUNDER);
                    let shifted =
                        self.$mul_add(cast(a), cast([primes.reciprocal; $count]), rounder);
                    let minus_quotient = self.$sub(rounder, shifted);
                    cast(self.$mul_add(minus_quotient, cast([primes.p; $count]), cast(a)))
                }
            }
        };
    }
    arithmetic!(V3, Residue, 1: add_f64x4 sub_f64x4 mul_f64x4 mul_add_f64x4 mul_sub_f64x4 splat_f64x4);
    arithmetic!(V4, Residue, 1: add_f64x4 sub_f64x4 mul_f64x4 mul_add_f64x4 mul_sub_f64x4 splat_f64x4);
    arithmetic!(V4, [Residue; 2], 2: add_f64x8 sub_f64x8 mul_f64x8 mul_add_f64x8 mul_sub_f64x8 splat_f64x8);

    macro_rules! lanes {
        ($set:ty, $wide:ty) => {
            impl Lanes for $set {
                type Wide = $wide;

                #[inline(always)]
                fn enter<R>(self, work: impl FnOnce() -> R) -> R {
                    self.vectorize(work)
                }
            }
        };
    }
    lanes!(V3, Residue);
    lanes!(V4, [Residue; 2]);
}

/// Roots of unity in bit-reversed order: w(2j)² = w(j) = −w(2j+1)².
pub struct Roots {
    low: Vec<Residue>,
    high: Vec<Residue>,
}

impl Roots {
    /// `root(b)` has order 2^(b+2), and is the square of `root(b + 1)`.
    fn new(moduli: Moduli, root: impl Fn(usize) -> Residue) -> Self {
        let table = |first: usize| {
            let mut table = vec![Residue::splat(1.0)];
            for factor in (first..first + TABLE_BITS).map(&root) {
                let times = |&w| Portable.reduce(Portable.mul(w, factor, moduli), moduli);
                table.extend(table.iter().map(times).collect::<Vec<_>>());
            }
            table
        };
        Self { low: table(0), high: table(TABLE_BITS) }
    }

    #[inline(always)]
    pub fn at(&self, lanes: impl Arithmetic<Residue>, moduli: Moduli, j: usize) -> Residue {
        let low = self.low[j % (1 << TABLE_BITS)];
        if j >> TABLE_BITS == 0 { low } else { lanes.mul(low, self.high[j >> TABLE_BITS], moduli) }
    }
}

pub struct Field {
    pub primes: [Integer; LANES],
    pub moduli: Moduli,
    pub roots: Roots,
    pub inverse_roots: Roots,
}

/// The residue nearest to zero of `value(lane)`.
pub fn residue(primes: &[Integer; LANES], value: impl Fn(usize) -> Integer) -> Residue {
    Residue::each(|i| value(i).div_rem_round(primes[i].clone()).1.to_f64())
}

pub static FIELD: LazyLock<Field> = LazyLock::new(|| {
    let candidates = (1..1u64 << 17).rev().map(|k| Integer::from((k << 32) + 1));
    let mut primes = candidates.filter(|p| p.is_probably_prime(25) != IsPrime::No);
    let primes: [Integer; LANES] = from_fn(|_| primes.next().expect("there are thousands"));
    let p = Residue::each(|i| primes[i].to_f64());
    let moduli = Moduli { p, reciprocal: Residue::each(|i| p.0[i].recip()) };
    let root = |b: usize, sign: i32| {
        residue(&primes, |i| {
            let p = &primes[i];
            let no_square = (2..1000).map(Integer::from).find(|g| g.legendre(p) < 0);
            let power = no_square.and_then(|g| g.pow_mod(&((p.clone() >> (b + 2)) * sign), p).ok());
            power.expect("a prime has a small non-residue")
        })
    };
    let [roots, inverse_roots] = [1, -1].map(|sign| Roots::new(moduli, |b| root(b, sign)));
    Field { primes, moduli, roots, inverse_roots }
});
