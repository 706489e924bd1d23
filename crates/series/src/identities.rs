//! Identities for each coefficient type, with the fast paths forced on and off.

use crate::rug::{Complex, Float, Rational};
use crate::tuning::{FORCED, seeded};
use crate::{Ball, Coefficient, ComplexBall, Series};
use num_complex::Complex64;
use proptest::prelude::*;

type Terms = Vec<(i64, i64, i64)>;

fn terms() -> impl Strategy<Value = Terms> {
    prop::collection::vec((-4i64..5, -4i64..5, 4i64..10), 1..22)
}

/// Gives sin w and cosh w.
fn check_circular<T: Coefficient>(
    w: &Series<T>,
    one: &Series<T>,
    same: impl Fn(&Series<T>, &Series<T>),
) -> [Series<T>; 2] {
    let [sin, cos, tan, sinh, cosh, tanh] =
        [Series::sin, Series::cos, Series::tan, Series::sinh, Series::cosh, Series::tanh]
            .map(|f| f(w).unwrap());
    same(&(&sin * &sin + &cos * &cos), one);
    same(&(&tan * &cos), &sin);
    same(&(&tanh * &cosh), &sinh);
    same(&(&cosh + &sinh), &w.exp().unwrap());
    same(&(&cosh - &sinh), &(-w).exp().unwrap());
    same(&sin.asin().unwrap(), w);
    same(&tan.atan().unwrap(), w);
    [sin, cosh]
}

/// z times a series whose terms shrink, so that floating point keeps the identities well conditioned.
fn small<T: Coefficient>(terms: &Terms, bits: u32, i: &T) -> Series<T> {
    let term = |(k, &(re, im, q)): (u32, &(i64, i64, i64))| {
        T::ratio(re, q << (k + 2), bits).plus(&T::ratio(im, q << (k + 2), bits).times(i))
    };
    Series::new((0..).zip(terms).map(term), terms.len() as i64).shift(1)
}

/// `i` is the imaginary unit, or zero for real types. `close` says whether a difference is negligible.
fn check<T: Coefficient>(a: &Terms, b: &Terms, bits: u32, i: T, close: impl Fn(T) -> bool) {
    let number = |p, q| T::ratio(p, q, bits);
    let same = |left: &Series<T>, right: &Series<T>, order: i64| {
        let gap = left - right;
        assert!(
            gap.order() >= order && gap.terms().all(|(_, c)| close(c)),
            "{left} is not {right}"
        );
    };
    let (u, v) = (small(a, bits, &i), small(b, bits, &i));
    let (f, g) = (&u + number(1, 1), &v + number(1, 1));
    let (n, both) = (f.order(), f.order().min(g.order()));
    let (z, map) = (Series::new([number(0, 1), number(1, 1)], 99), g.clone().shift(1));

    let [fast, plain] = [true, false].map(|fast| {
        FORCED.set(Some(fast));
        let (product, quotient, inverse) = (&f * &g, (&f / &g).unwrap(), f.inverse().unwrap());
        let (root, power) = (f.sqrt().unwrap(), f.pow((-2, 3)).unwrap());
        let (exp, log) = (u.exp().unwrap(), f.log().unwrap());
        let (composed, reverted) = (f.compose(&map).unwrap(), map.revert().unwrap());
        same(&(&quotient * &g), &f, both);
        same(&(&inverse * &product), &g, both);
        same(&(&root * &root), &f, n);
        same(&power.pow(-3).unwrap(), &(&f * &f), n);
        same(&log.exp().unwrap(), &f, n);
        same(&(&exp * v.exp().unwrap()), &(&u + &v).exp().unwrap(), both);
        same(&product.derivative(), &(f.derivative() * &g + &f * g.derivative()), both - 1);
        same(&f.derivative().integral().unwrap(), &u, n);
        same(&map.compose(&reverted).unwrap(), &z, g.order() + 1);
        same(&composed.compose(&reverted).unwrap(), &f, both);
        same(&f.hadamard(&(-&z + number(1, 1)).inverse().unwrap()), &f, n);

        let (w, one) = (&u + if T::EXACT { number(0, 1) } else { number(1, 3) }, number(1, 1));
        let [sin, cosh] = check_circular(&w, &(&f - &u), |left, right| same(left, right, n));
        let exponent = number(3, 10).plus(&i);
        let general = f.powf(&exponent).unwrap();
        same(&general, &(&log * exponent).exp().unwrap(), n);
        same(&f.pow_series(&g).unwrap(), &(f.pow_series(&v).unwrap() * &f), both);
        same(&f.pow(5).unwrap(), &(&f * &f * &f * &f * &f), n);
        let moved = f.polynomial_about(&number(1, 4)).unwrap();
        same(&moved.polynomial_about(&number(-1, 4)).unwrap(), &f, n);
        same(&f.to_exponential().unwrap().to_ordinary().unwrap(), &f, n);
        let geometric = Series::implicit(n, |x| Ok(x * &u + one.clone())).unwrap();
        same(&geometric, &(-&u + one).inverse().unwrap(), n);
        [product, quotient, inverse, root, power, exp, log, composed, reverted, sin, cosh, general]
    });
    FORCED.set(None);
    fast.iter().zip(&plain).for_each(|(fast, plain)| same(fast, plain, plain.order()));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn rationals(a in terms(), b in terms()) {
        check(&a, &b, 1, Rational::new(), |c| c == 0);
    }

    #[test]
    fn floats(a in terms(), b in terms()) {
        check(&a, &b, 200, Float::new(200), |c| c.abs() < 1e-55);
    }

    #[test]
    fn complexes(a in terms(), b in terms()) {
        check(&a, &b, 200, Complex::with_val(200, (0, 1)), |c| *c.abs().real() < 1e-55);
    }

    #[test]
    fn balls(a in terms(), b in terms()) {
        check(&a, &b, 200, Ball::new(0, 200), |c| c.contains_zero() && c.radius() < 1e-50);
        check(&a, &b, 200, ComplexBall::i(200), |c| c.contains_zero() && c.radius() < 1e-50);
    }

    #[test]
    fn doubles(a in terms(), b in terms()) {
        check(&a, &b, 53, 0.0, |c| c.abs() < 1e-11);
        check(&a, &b, 53, Complex64::I, |c| c.norm() < 1e-11);
    }

    /// Whatever the unknown terms are, the terms that a result claims stay the same.
    #[test]
    fn claimed_terms_do_not_depend_on_unknown_ones(a in terms(), b in terms(), cut in 0i64..9, shifts in (-3i64..4, 1i64..4)) {
        let exact = |terms: &Terms, shift| Series::<Rational>::new(terms.iter().map(|&(p, _, q)| (p, q)), 30).shift(shift);
        let (f, g) = (exact(&a, shifts.0), exact(&b, shifts.1));
        let all = |f: &Series<Rational>, g: &Series<Rational>| {
            [Ok(f * g), Ok(f + g), f / g, f.compose(g), f.pow(3), f.pow(-2), g.exp(), g.revert(), f.integral()]
        };
        for (short, long) in all(&f.truncate(cut), &g.truncate(cut + 1)).into_iter().zip(all(&f, &g)) {
            if let (Ok(short), Ok(long)) = (short, long) {
                prop_assert_eq!(long.truncate(short.order()), short);
            }
        }
    }
}
