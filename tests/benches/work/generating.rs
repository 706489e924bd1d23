//! Classical generating functions, and series of balls. Making the operands is not timed.

use super::{Job, job, texts};
use recwalk::rug::{Integer, Rational};
use recwalk_series::{Ball, Result, Series};

type Exact = Series<Rational>;
type Work = fn(&Exact, &Exact) -> Result<Exact>;

/// Π (1 − zᵏ), by the pentagonal numbers.
fn euler(n: i64) -> Exact {
    let term = |k: i64| {
        let root = (24 * k + 1).isqrt();
        if root * root == 24 * k + 1 { [1, -1][((root + 1) / 6 % 2) as usize] } else { 0 }
    };
    Exact::new((0..n).map(term), n)
}

pub fn classical(case: &str, n: i64) -> Job {
    let (z, one) = (Exact::new([0, 1], n), Rational::from(1));
    let exp = || z.exp().unwrap();
    let log = || -(-&z + one.clone()).log().unwrap();
    let euler = || euler(n);
    let catalan = || Exact::hypergeometric(one.clone(), n, |k| (4 * k - 2, k + 1).into());
    let primes =
        || Exact::new((0..n).map(|k| u8::from(k > 1 && Integer::from(k - 1).next_prime() == k)), n);
    let (a, b, work): (Exact, Exact, Work) = match case {
        "catalan-product" => (catalan(), euler().inverse().unwrap(), |a, b| Ok(a * b)),
        "goldbach-square" => (primes(), z.clone(), |a, _| Ok(a * a)),
        "harmonic-product" => (log(), (log() / (-&z + one.clone())).unwrap(), |a, b| Ok(a * b)),
        "partitions" => (euler(), z.clone(), |a, _| a.inverse()),
        "bernoulli" => ((exp() - one.clone()).shift(-1), z.clone(), |a, _| a.inverse()),
        "gregory" => (log().shift(-1), z.clone(), |a, _| a.inverse()),
        "ramanujan-power" => (euler(), z.clone(), |a, _| a.pow(24)),
        "catalan-power" => (catalan(), z.clone(), |a, _| a.pow(1000)),
        "trinomial-power" => (Exact::new([1, 1, 1], n), z.clone(), |a, _| a.pow(10_000)),
        "motzkin-root" => (Exact::new([1, -2, -3], n), z.clone(), |a, _| a.sqrt()),
        "bell" => (exp() - one.clone(), z.clone(), |a, _| a.exp()),
        "catalan-log" => (catalan(), z.clone(), |a, _| a.log()),
        "tangent" => (z.clone(), z.clone(), |a, _| a.tan()),
        "composition" => (log(), z.sin().unwrap(), Exact::compose),
        _ => (&z * exp(), z.clone(), |a, _| a.revert()),
    };
    timed(a, b, work, n)
}

/// Ten more, most of which count something.
pub fn counting(case: &str, n: i64) -> Job {
    let (z, one) = (Exact::new([0, 1], n), Rational::from(1));
    let divisors = |k: i64| (1..=k).filter(|d| k % d == 0).count();
    let graphs = |k: u32| {
        Rational::from((
            Integer::from(1) << (k * k.saturating_sub(1) / 2),
            Integer::from(Integer::factorial(k)),
        ))
    };
    let (a, b, work): (Exact, Exact, Work) = match case {
        "divisor-power" => (Exact::new((1..=n).map(divisors), n), z.clone(), |a, _| a.pow(100)),
        "dice-power" => (Exact::new([1; 200], n), z.clone(), |a, _| a.pow(60)),
        "dissections" => (Exact::new([0, 1, -1, -1, -1], n), z.clone(), |a, _| a.revert()),
        "fubini" => (-z.exp().unwrap() + Rational::from(2), z.clone(), |a, _| a.inverse()),
        "involutions" => (Exact::new([(0, 1), (1, 1), (1, 2)], n), z.clone(), |a, _| a.exp()),
        "delannoy" => (Exact::new([1, -6, 1], n), z.clone(), |a, _| a.pow((-1, 2))),
        "connected-graphs" => (Exact::new((0..n as u32).map(graphs), n), z.clone(), |a, _| a.log()),
        "derangements" => ((-&z).exp().unwrap(), -&z + one, |a, b| a / b),
        "secant" => (z.cos().unwrap(), z.clone(), |a, _| a.inverse()),
        _ => (z.exp().unwrap(), Exact::new((0..n).map(|k| k.min(1)), n), Exact::compose),
    };
    timed(a, b, work, n)
}

fn timed(a: Exact, b: Exact, work: Work, n: i64) -> Job {
    job(
        move || (work(&a, &b).unwrap(), n),
        |(f, n)| {
            // A product of series that start late has more terms than the peer keeps.
            let order = f.order().min(n);
            texts([order / 2, order - 1].map(|k| f.coefficient(k).unwrap()).into())
        },
    )
}

/// a = Σ zᵏ/√(k + 1) and b = Σ zᵏ/√(2k + 3) at 100 digits. The answer is the last midpoint and radius.
pub fn balls(case: &str, n: i64) -> Job {
    let operand = |slope: i64, start: i64| {
        Series::<Ball>::new((0..n).map(|k| Ball::new(slope * k + start, 333).sqrt().recip()), n)
    };
    let (a, b, case) = (operand(1, 1), operand(2, 3), case.to_owned());
    let work = move || match &*case {
        "product" => &a * &b,
        "inverse" => a.inverse().unwrap(),
        _ => a.exp().unwrap(),
    };
    job(work, |f| {
        let last = f.coefficient(f.order() - 1).unwrap();
        texts(vec![last.midpoint(), last.radius()])
    })
}
