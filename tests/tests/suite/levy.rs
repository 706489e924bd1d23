//! The limits for stable jumps, and the extrapolations that check them.

use crate::support::{assert_agree, assert_digits, column, is_long_run};
use recwalk::Estimate;
use recwalk::constants::{Constant::*, estimates};
use recwalk::finite::{Bridge, Characteristic};
use recwalk::levy::{self, Function};
use recwalk::rug::{Float, Rational};
use recwalk_precision::{parse_exact, pi};
use recwalk_tests::assert_refused;

fn index(text: &str) -> Rational {
    parse_exact(text).unwrap()
}

fn limits(mu: &str, digits: u32) -> [Estimate; 3] {
    let ages = levy::longest_age(&index(mu), digits, &|_| {}).unwrap();
    [levy::amplitude(&index(mu), digits).unwrap(), ages.prob_last_longest, ages.mean]
}

#[test]
fn index_two_gives_the_papers_constants() {
    let paper = estimates(&[AmplitudeBridge, QBridge, LambdaBridge], 60, &|_| {}).unwrap();
    limits("2", 11).iter().zip(&paper).for_each(|(ours, paper)| assert_agree(ours, paper, 11));
    assert_agree(&levy::amplitude(&2.into(), 50).unwrap(), &paper[0], 50);
    assert_agree(
        &levy::amplitude(&(2, 3).into(), 50).unwrap(),
        &Estimate::rounded((3u32 / pi(300)).sqrt()),
        50,
    );
}

#[test]
fn reference_values_and_continuity_at_the_bounds() {
    for (mu, values) in [
        ("1.5", ["0.9260116701", "0.6553002269", "0.6377633380"]),
        ("1", ["0.9592451118", "0.6565127012", "0.6373899208"]),
        ("1.000000000001", ["0.9592451118", "0.6565127012", "0.6373899208"]),
        ("0.5", ["0.98472", "0.6579808", "0.6369242"]),
        ("0.499999999999", ["0.98472", "0.6579808", "0.6369242"]),
    ] {
        limits(mu, 10)
            .iter()
            .zip(values)
            .for_each(|(ours, reference)| assert_digits(&ours.value, reference));
    }
}

/// The limits of ⟨R⟩/√n, Q and ⟨ℓ_max⟩/n, with the powers j + k·`anomalous` of 1/n for ⟨R⟩ beside
/// the half-integer ones that its O(1) term brings.
fn extrapolate(law: &Characteristic, anomalous: &[Rational], terms: usize) -> [Float; 3] {
    let steps: Vec<u32> = vec![12, 24, 36, 48, 60, 84, 120, 180, 240, 360];
    let values = Bridge::new(law).means(&steps).unwrap();
    let mut for_records: Vec<Rational> =
        (1..8).map(|k| (k, 2).into()).chain(anomalous.iter().cloned()).collect();
    for_records.sort();
    let for_ages: Vec<Rational> = (2..8).map(|k| (k, 2).into()).collect();
    [0, 1, 2].map(|k| {
        let scale = |n: u32| [f64::from(n).sqrt(), 1.0, n.into()][k];
        let samples: Vec<_> = steps
            .iter()
            .zip(&values)
            .map(|(&n, row)| (n.into(), Estimate::rounded(row[k].value.clone() / scale(n))))
            .collect();
        recwalk_quad::richardson(&samples, if k == 0 { &for_records[..terms] } else { &for_ages })
            .unwrap()
            .value
    })
}

#[test]
fn finite_bridges_extrapolate_to_the_limits() {
    if !is_long_run() {
        return;
    }
    for (mu, anomalous) in
        [("1.5", "2/3 4/3 5/3"), ("1", "1 2 2"), ("0.75", "4/3 7/3"), ("0.4", "5/2")]
    {
        let anomalous: Vec<_> = anomalous.split(' ').map(index).collect();
        let extrapolated = extrapolate(&Characteristic::stable(&index(mu)).unwrap(), &anomalous, 7);
        for ((far, limit), tolerance) in
            extrapolated.into_iter().zip(limits(mu, 8)).zip([5e-6, 5e-8, 5e-8])
        {
            assert!(
                (far.clone() - &limit.value).abs() < tolerance,
                "{mu}: {far:.10} is not {limit}"
            );
        }
    }
}

#[test]
fn scaling_functions_have_their_closed_forms() {
    let check = |function, mu: i32, points: [(i32, i32); 3], exact: &dyn Fn(Float) -> Float| {
        let points = points.map(Rational::from);
        for (ours, x) in
            levy::function(function, &mu.into(), &points, 14).unwrap().iter().zip(points)
        {
            assert_agree(ours, &Estimate::rounded(exact(Float::with_val(200, x))), 14);
        }
    };
    let gaussian = |x: &Float| (x.clone().square() / -4i32).exp();
    check(Function::Density, 2, [(0, 1), (-1, 3), (6, 1)], &|x| {
        gaussian(&x) / pi(200).sqrt() / 2u32
    });
    check(Function::Density, 1, [(1, 100), (1, 1), (500, 1)], &|x| {
        ((x.square() + 1u32) * pi(200)).recip()
    });
    check(Function::Meander, 2, [(1, 100), (1, 1), (5, 1)], &|x| gaussian(&x) * x / 2u32);
    check(Function::RecordRate, 2, [(1, 1000), (1, 2), (99, 100)], &|y| {
        ((1u32 - y.clone()) / y / pi(200)).sqrt()
    });
}

#[test]
fn scaling_functions_have_the_right_integrals() {
    for mu in ["1.5", "0.6"].map(index) {
        // The trapezoid rule in the logarithm of x, or in the logit of y.
        let integral = |function, range: std::ops::Range<i32>| {
            let nodes = range.map(|k| Rational::from_f64((0.25 * f64::from(k)).exp()).unwrap());
            let points: Vec<_> = nodes
                .map(|x| if function == Function::RecordRate { x.clone() / (x + 1u32) } else { x })
                .collect();
            let weight = |x: &Rational| {
                0.25 * x.to_f64()
                    * if function == Function::RecordRate {
                        (1u32 - x.clone()).to_f64()
                    } else {
                        1.0
                    }
            };
            levy::function(function, &mu, &points, 7)
                .unwrap()
                .iter()
                .zip(&points)
                .map(|(f, x)| f.value.to_f64() * weight(x))
                .sum::<f64>()
        };
        let far = (68.0 / mu.to_f64()) as i32;
        assert!((2.0 * integral(Function::Density, -68..far) - 1.0).abs() < 3e-7);
        assert!((integral(Function::Meander, -52..far) - 1.0).abs() < 3e-7);
        assert!(
            (integral(Function::RecordRate, -136..64) - levy::amplitude(&mu, 9).unwrap().value)
                .abs()
                < 3e-7
        );
    }
}

#[test]
fn the_command() {
    assert_eq!(column("levy --index 2,2/3 --digits 4", "amplitude"), ["0.8862", "0.9772"]);
    assert_eq!(column("levy --index 1 --function density --at 1 --digits 4", "value"), ["0.1592"]);
    assert_refused("levy --index 1,2.5", "0.1 to 2");
    assert_refused("levy --index 1 --digits 100", "--amplitude-only");
    assert_refused("levy --index 1 --function record-rate --at 1", "between 0 and 1");
}

#[test]
fn the_record_rate_keeps_its_digits_at_both_ends() {
    use recwalk::rug::{Float, Rational};
    use recwalk_precision::{parse_exact, pi};

    let rates = |mu: &str, points: &[&str], digits| {
        let points: Vec<Rational> = points.iter().map(|y| parse_exact(y).unwrap()).collect();
        let mu = parse_exact(mu).unwrap();
        (
            recwalk::levy::function(recwalk::levy::Function::RecordRate, &mu, &points, digits)
                .unwrap(),
            points,
        )
    };
    let (values, points) = rates("2", &["1e-30", "0.3", "0.999999999999999999999999999999"], 20);
    for (h, y) in values.iter().zip(points) {
        let truth = (Float::with_val(200, y.recip() - 1u32) / pi(200)).sqrt();
        assert!(h.has_digits(20) && (h.value.clone() - truth).abs() <= h.error);
    }
    // At the start a bridge is a free walk, and towards its end H falls as √(1 − y).
    let (values, _) = rates("0.1", &["1e-20", "0.99999999", "0.999999999999"], 3);
    let [start, late, later] = [0, 1, 2].map(|k| values[k].value.to_f64());
    assert!((start * 1e-10 * std::f64::consts::PI.sqrt() - 1.0).abs() < 1e-3);
    assert!((late / later / 100.0 - 1.0).abs() < 1e-2, "{late} and {later}");
}
