//! The truncated number-theoretic transform.
//!
//! A slice at `node` j holds a polynomial a + xʰb modulo x²ʰ − w(j)². A butterfly takes it to
//! a ± w(j) b, at nodes 2j and 2j + 1. The inverse leaves out the halvings.

use super::field::{Arithmetic, FIELD, Field, Lanes, Moduli, Residue};
use rayon::prelude::*;

/// Slices up to this length fit in the first cache and are transformed layer by layer.
const LEAF: usize = 1 << 10;

/// Shorter slices are not worth a thread.
pub const PARALLEL: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Transform<L> {
    pub lanes: L,
    pub moduli: Moduli,
    pub field: &'static Field,
}

impl<L: Lanes> Transform<L> {
    pub fn new(lanes: L) -> Self {
        Self { lanes, moduli: FIELD.moduli, field: &FIELD }
    }

    #[inline(always)]
    fn root<const BACK: bool>(self, node: usize) -> Residue {
        let roots = if BACK { &self.field.inverse_roots } else { &self.field.roots };
        roots.at(self.lanes, self.moduli, node)
    }

    #[inline(always)]
    pub fn mul<V: Copy>(self, a: V, b: V) -> V
    where
        L: Arithmetic<V>,
    {
        self.lanes.mul(a, b, self.moduli)
    }

    #[inline(always)]
    pub fn reduce<V: Copy>(self, a: V) -> V
    where
        L: Arithmetic<V>,
    {
        self.lanes.reduce(a, self.moduli)
    }

    #[inline(always)]
    fn sum_and_difference<V: Copy>(self, a: V, b: V) -> (V, V)
    where
        L: Arithmetic<V>,
    {
        (self.lanes.add(a, b), self.lanes.sub(a, b))
    }

    /// One butterfly. Results are at most 1.3.
    #[inline(always)]
    fn butterfly<const BACK: bool, V: Copy>(self, a: V, b: V, w: V) -> (V, V)
    where
        L: Arithmetic<V>,
    {
        if BACK {
            let (sum, difference) = self.sum_and_difference(a, b);
            (self.reduce(sum), self.mul(difference, w))
        } else {
            self.sum_and_difference(self.reduce(a), self.mul(b, w))
        }
    }

    /// Two layers at once. Entries stay below 2 forwards and below 1.4 backwards.
    #[inline(always)]
    fn two_layers_of<const BACK: bool, V: Copy>(self, x: &mut [V], node: usize)
    where
        L: Arithmetic<V>,
    {
        let w: V = self.lanes.repeat(self.root::<BACK>(node));
        let left: V = self.lanes.repeat(self.root::<BACK>(2 * node));
        let right: V = self.lanes.repeat(self.root::<BACK>(2 * node + 1));
        let quarter = x.len() / 4;
        let (x0, rest) = x.split_at_mut(quarter);
        let (x1, rest) = rest.split_at_mut(quarter);
        let (x2, x3) = rest.split_at_mut(quarter);
        for (((a, b), c), d) in x0.iter_mut().zip(x1).zip(x2).zip(x3) {
            if BACK {
                let (s, u) = self.sum_and_difference(*a, *b);
                let (t, v) = self.sum_and_difference(*c, *d);
                (*a, *c) = self.butterfly::<true, V>(s, t, w);
                let (sum, difference) =
                    self.sum_and_difference(self.mul(u, left), self.mul(v, right));
                (*b, *d) = (sum, self.mul(difference, w));
            } else {
                let (s, t) = self.butterfly::<false, V>(*a, *c, w);
                let (u, v) = self.sum_and_difference(*b, self.mul(*d, w));
                (*a, *b) = self.sum_and_difference(s, self.mul(u, left));
                (*c, *d) = self.sum_and_difference(t, self.mul(v, right));
            }
        }
    }

    #[inline(always)]
    fn two_layers<const BACK: bool>(self, x: &mut [Residue], node: usize) {
        if x.len() == 4 {
            self.two_layers_of::<BACK, Residue>(x, node)
        } else {
            self.two_layers_of::<BACK, L::Wide>(bytemuck::cast_slice_mut(x), node)
        }
    }

    /// One butterfly for each pair (aᵢ, bᵢ).
    fn butterflies<const BACK: bool>(self, a: &mut [Residue], b: &mut [Residue], w: Residue) {
        let even = a.len() & !1;
        self.lanes.enter(
            #[inline(always)]
            || {
                let [wide_a, wide_b] =
                    [&mut *a, &mut *b].map(|x| bytemuck::cast_slice_mut(&mut x[..even]));
                for (a, b) in wide_a.iter_mut().zip(wide_b) {
                    (*a, *b) = self.butterfly::<BACK, L::Wide>(*a, *b, self.lanes.repeat(w));
                }
                if let Some(last) = a.get_mut(even) {
                    (*last, b[even]) = self.butterfly::<BACK, Residue>(*last, b[even], w);
                }
            },
        );
    }

    /// Replaces each pair (aᵢ, bᵢ) by `rule(aᵢ, bᵢ)`.
    #[inline(always)]
    fn pairs(
        self,
        a: &mut [Residue],
        b: &mut [Residue],
        rule: impl Fn(Residue, Residue) -> (Residue, Residue),
    ) {
        self.lanes.enter(
            #[inline(always)]
            || {
                for (a, b) in a.iter_mut().zip(b) {
                    (*a, *b) = rule(*a, *b);
                }
            },
        );
    }

    /// The whole transform of a slice whose length is a power of 4.
    fn radix_four<const BACK: bool>(self, x: &mut [Residue], node: usize) {
        let length = x.len();
        if length <= LEAF {
            return self.lanes.enter(
                #[inline(always)]
                || {
                    let depth = length.ilog2() / 2;
                    for step in 0..depth {
                        let blocks = 1 << (2 * if BACK { depth - 1 - step } else { step });
                        for (k, block) in x.chunks_exact_mut(length / blocks).enumerate() {
                            self.two_layers::<BACK>(block, node * blocks + k);
                        }
                    }
                },
            );
        }
        let top = |x: &mut [Residue]| {
            self.lanes.enter(
                #[inline(always)]
                || self.two_layers::<BACK>(x, node),
            )
        };
        let child = |(k, part)| self.radix_four::<BACK>(part, 4 * node + k);
        if !BACK {
            top(x);
        }
        if length > PARALLEL {
            x.par_chunks_mut(length / 4).enumerate().for_each(child);
        } else {
            x.chunks_mut(length / 4).enumerate().for_each(child);
        }
        if BACK {
            top(x);
        }
    }

    /// The first `count` values of the polynomial `x`, of which only `filled` entries may be non-zero.
    pub fn forward(self, x: &mut [Residue], node: usize, count: usize, filled: usize) {
        let half = x.len() / 2;
        if count == 0 {
            return;
        }
        if count == x.len() && x.len().ilog2().is_multiple_of(2) {
            return self.radix_four::<false>(x, node);
        }
        let (a, b) = x.split_at_mut(half);
        let (w, paired) = (self.root::<false>(node), filled.saturating_sub(half));
        self.butterflies::<false>(&mut a[..paired], b, w);
        let filled = filled.min(half);
        b[paired..filled].copy_from_slice(&a[paired..filled]);
        both(
            half,
            || self.forward(a, 2 * node, count.min(half), filled),
            || self.forward(b, 2 * node + 1, count.saturating_sub(half), filled),
        );
    }

    /// From `count` values followed by the remaining coefficients, the first `count` coefficients.
    /// Coefficients, given and found, carry the factor `x.len()`. After van der Hoeven.
    pub fn inverse(self, x: &mut [Residue], node: usize, count: usize) {
        let (half, lanes) = (x.len() / 2, self.lanes);
        if count == 0 {
            return;
        }
        if count == x.len() && x.len().ilog2().is_multiple_of(2) {
            return self.radix_four::<true>(x, node);
        }
        let (a, b) = x.split_at_mut(half);
        let (w, back) = (self.root::<false>(node), self.root::<true>(node));
        if count < half {
            let one_half = Residue::each(|i| (1.0 - self.moduli.p.0[i]) / 2.0);
            self.pairs(
                &mut a[count..],
                &mut b[count..],
                #[inline(always)]
                |a, b| (self.mul(lanes.add(a, self.mul(b, w)), one_half), b),
            );
            self.inverse(a, 2 * node, count);
            return self.pairs(
                &mut a[..count],
                b,
                #[inline(always)]
                |u, b| (self.reduce(lanes.sub(lanes.add(u, u), self.mul(b, w))), b),
            );
        }
        let rest = count - half;
        if rest == half {
            both(half, || self.inverse(a, 2 * node, half), || self.inverse(b, 2 * node + 1, half));
        } else {
            self.inverse(a, 2 * node, half);
            self.pairs(
                &mut a[rest..],
                &mut b[rest..],
                #[inline(always)]
                |u, b| {
                    let v = self.reduce(lanes.sub(u, self.mul(b, w)));
                    (self.reduce(lanes.add(u, v)), v)
                },
            );
            self.inverse(b, 2 * node + 1, rest);
        }
        self.butterflies::<true>(&mut a[..rest], b, back);
    }
}

/// Does two jobs of the given size, side by side if that pays.
pub fn both(size: usize, first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    if size >= PARALLEL {
        rayon::join(first, second);
    } else {
        first();
        second();
    }
}
