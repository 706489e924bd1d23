//! From an equation to its terms, and from terms to their recurrence or their Padé approximant.

use recwalk_series::rug::{Integer, Rational};
use recwalk_series::{Error, Result, Series};

type Exact = Series<Rational>;
type Equation<'a> = &'a dyn Fn(&Exact) -> Result<Exact>;

fn one() -> Rational {
    Rational::from(1)
}

fn z(order: i64) -> Exact {
    Exact::new([0, 1], order)
}

fn binomial(n: u32, k: u32) -> Integer {
    Integer::binomial_u(n, k).into()
}

fn sequence(count: u32, term: impl Fn(u32) -> Integer) -> Exact {
    Exact::new((0..count).map(term), count.into())
}

fn solve(order: i64, equation: impl Fn(&Exact) -> Result<Exact>) -> Exact {
    Exact::implicit(order, equation).unwrap()
}

#[test]
fn equations_are_solved() {
    let catalan = sequence(3000, |n| binomial(2 * n, n) / (n + 1));
    assert_eq!(solve(3000, |c| Ok((c * c).shift(1) + one())), catalan);
    assert_eq!(solve(60, |f| Ok(f * f + z(60))), catalan.truncate(59).shift(1));
    assert_eq!(solve(60, |f| (f * f + one()).integral()), z(60).tan().unwrap());
    assert_eq!(
        solve(40, |f| Ok(f.inverse()?.shift(1) + one())),
        catalan.truncate(39).compose(&-z(40)).unwrap().shift(1) + one()
    );
    // Unlabelled binary trees, A001190.
    let trees =
        solve(50, |f| Ok((f * f + f.compose(&z(50).shift(1))?) * Rational::from((1, 2)) + z(50)));
    assert_eq!(trees.coefficient(20).unwrap(), 293_547);
    for order in [0, 1, 2] {
        assert_eq!(solve(order, |c| Ok((c * c).shift(1) + one())), catalan.truncate(order));
    }
}

#[test]
fn an_equation_must_determine_its_solution() {
    let equations: [Equation; 6] = [
        &|f| Ok(f.clone()),
        &|f| Ok(f * f),
        &|f| Ok(f + z(30)),
        &|f| Ok(f.derivative()),
        &|f| Ok(f.derivative().shift(1)),
        &|f| Ok(f * z(5) + one()),
    ];
    for equation in equations {
        assert!(matches!(Exact::implicit(30, equation), Err(Error::Undetermined(_))));
    }
}

#[test]
fn classical_recurrences_are_found() {
    let motzkin = |n| solve(n, |m| Ok((m * m).shift(2) + m.clone().shift(1) + one()));
    let derangements =
        |n| ((-z(n)).exp().unwrap() / (-z(n) + one())).unwrap().to_ordinary().unwrap();
    let franel = |count: i64| {
        sequence(count as u32, |n| (0..=n).map(|k| binomial(n, k).square() * binomial(n, k)).sum())
    };
    type Known<'a> = (&'a dyn Fn(i64) -> Exact, &'a str);
    let known: [Known; 7] = [
        (
            &|n| sequence(n as u32, |n| binomial(2 * n, n) / (n + 1)),
            "(n + 2) a(n + 1) = (4n + 2) a(n)",
        ),
        (&motzkin, "(n + 4) a(n + 2) = (2n + 5) a(n + 1) + (3n + 3) a(n)"),
        (&derangements, "a(n + 2) = (n + 1) a(n + 1) + (n + 1) a(n)"),
        (&franel, "(n^2 + 4n + 4) a(n + 2) = (7n^2 + 21n + 16) a(n + 1) + (8n^2 + 16n + 8) a(n)"),
        (&|n| z(n).sin().unwrap(), "(n^2 + 3n + 2) a(n + 2) = -a(n)"),
        (&|n| Exact::new([1, -1, -1], n).inverse().unwrap(), "a(n + 2) = a(n + 1) + a(n)"),
        (&|n| Exact::new([1, 1], n).pow(5).unwrap(), "(n + 1) a(n + 1) = -(n - 5) a(n)"),
    ];
    for (series, text) in known {
        let rule = series(40).guess_recurrence().unwrap();
        assert_eq!(rule.to_string(), text);
        assert_eq!(rule.series(200).unwrap(), series(200));
    }
    let large = Exact::hypergeometric(one(), 30, |k| {
        Rational::from((Integer::from(Integer::u_pow_u(7, 90)) + k, k))
    });
    assert_eq!(large.guess_recurrence().unwrap().degree(), 1);
}

#[test]
fn no_recurrence_is_claimed_where_there_is_none() {
    let primes: Vec<_> =
        std::iter::successors(Some(Integer::from(2)), |p| Some(p.clone().next_prime()))
            .take(500)
            .collect();
    let euler =
        (1..300).fold(Exact::new([1], 300), |product, k| &product - product.clone().shift(k));
    let random = std::iter::successors(Some(17u64), |x| {
        Some(x.wrapping_mul(6364136223846793005).wrapping_add(1))
    })
    .map(|x| x >> 40);
    let mut spoiled: Vec<_> = (0..700).map(|n| binomial(2 * n, n)).collect();
    spoiled[699] += 1;
    for series in [
        Exact::new(primes.iter().cloned(), 500),
        euler.inverse().unwrap(),
        Exact::new(random, 200),
        sequence(200, |n| u8::from(primes.contains(&n.into())).into()),
        sequence(120, |n| u8::from(n.isqrt().pow(2) == n).into()),
        z(150).tan().unwrap(),
        Exact::new([1, 2, 3], 3),
    ] {
        assert!(
            matches!(series.guess_recurrence(), Err(Error::NoRecurrence { .. })),
            "{:?}",
            series.guess_recurrence().map(|rule| rule.to_string())
        );
    }
    assert!(Exact::new(spoiled, 700).guess_recurrence().is_err());
}

#[test]
fn a_vanishing_leading_coefficient_is_an_error() {
    let rule = Exact::hypergeometric(one(), 30, |k| (1, k - 50).into()).guess_recurrence().unwrap();
    assert_eq!(rule.series(60).unwrap_err(), Error::SingularRecurrence(50));
    assert_eq!(rule.series(50).unwrap().order(), 50);
}

#[test]
fn pade_approximants_agree_to_their_order() {
    let log = Exact::new([1, 1], 30).log().unwrap();
    for (m, n) in [(1, 0), (3, 3), (5, 9), (14, 15)] {
        let pade = log.pade(m, n).unwrap();
        let order = (m + n + 1) as i64;
        assert_eq!(
            (Exact::new(pade.numerator, order) / Exact::new(pade.denominator, order)).unwrap(),
            log.truncate(order)
        );
    }
    let geometric = Exact::new([1, -1], 9).inverse().unwrap().pade(4, 4).unwrap();
    assert_eq!(geometric.evaluate(&3.into()).unwrap(), Rational::from((-1, 2)));
    assert_eq!(z(9).cos().unwrap().pade(1, 1).unwrap_err(), Error::NoApproximant);
    assert_eq!(log.pade(15, 15).unwrap_err(), Error::TooFewTerms);
}
