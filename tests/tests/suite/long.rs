//! The quick routes for long walks, against the slow ones, the fractions and the limits.

use crate::support::{ask, ask_law, column, is_long_run, question};
use recwalk::finite::{Bridge, Characteristic, Law};
use recwalk::rug::{Float, Rational};
use recwalk::{Jumps, Model, Walk, ages, records};
use recwalk_precision::pi;
use recwalk_quad::integrate;
use recwalk_tests::{assert_refused, output};

#[test]
fn long_means_agree_with_the_cubic_route() {
    let stable = |p, q| Characteristic::stable(&(p, q).into()).unwrap();
    let laws =
        [stable(2, 1), stable(1, 1), stable(1, 2), Characteristic::student(&3.into()).unwrap()];
    for (law, n) in laws.iter().zip([211, 401, 150, 135]) {
        // The index 1/2 loses digits, and must say so.
        let (bridge, digits) = (Bridge::new(law), if n == 150 { 7 } else { 10 });
        for (quick, slow) in
            bridge.long_means(n).unwrap().iter().zip(&bridge.means(&[n]).unwrap()[0])
        {
            let gap = (quick.value.clone() - &slow.value).abs();
            assert!(
                quick.has_digits(digits) && gap <= quick.error.clone() + &slow.error,
                "{n}: {quick}, {slow}, gap {gap:.3}"
            );
        }
    }
}

#[test]
fn their_errors_hold_the_fractions() {
    let exponential = Characteristic::new(|q| (q.clone().square() + 1u32).recip());
    let steps = [100, 101, 199, 360, 401, 503];
    for (n, ages) in
        steps.into_iter().zip(ages::longest_age(Model::ExponentialBridge, &steps, &|_| {}).unwrap())
    {
        let exact = [
            records::mean(Model::ExponentialBridge, n).unwrap(),
            ages.prob_last_longest,
            ages.mean,
        ];
        for (quick, exact) in Bridge::new(&exponential).long_means(n).unwrap().iter().zip(exact) {
            assert!(
                quick.has_digits(11) && (quick.value.clone() - &exact).abs() <= quick.error,
                "{n}: {quick} is off by {:.3}",
                quick.value.clone() - &exact
            );
        }
    }
}

#[test]
fn interpolation_agrees_with_the_proved_route() {
    if !is_long_run() {
        return;
    }
    for (jumps, walk, n) in [
        (Jumps::Exponential, Walk::Bridge, 2609),
        (Jumps::Lattice, Walk::Bridge, 2614),
        (Jumps::Gaussian, Walk::Free, 2700),
    ] {
        let mut question = question(&jumps, walk, n, Some(10));
        let quick = ask(&question).unwrap();
        question.enclose = true;
        assert_eq!(quick, ask(&question).unwrap());
    }
    // For a free walk ⟨ℓ_max⟩ rises by Q at each step.
    let means = column(
        "exact --jumps cauchy --walk free --steps 1e7,9999940 --digits 11",
        "mean_longest_age",
    );
    let [later, earlier] = [0, 1].map(|k| means[k].parse::<f64>().unwrap());
    assert!(((later - earlier) / 60.0 - 0.626_507_6).abs() < 3e-6);
    assert_refused("exact --jumps lattice --steps 1e6", "ask for digits");
    assert_refused("exact --jumps lattice --steps 1e6 --digits 10 --enclose", "20000");
    assert_refused("exact --jumps gaussian --steps 100001 --digits 10", "100000");
}

#[test]
fn closed_forms_in_balls_round_as_the_fractions_do() {
    for (jumps, walk) in [Jumps::Lattice, Jumps::Exponential]
        .into_iter()
        .flat_map(|j| [(j.clone(), Walk::Bridge), (j, Walk::Free)])
    {
        for law in [Law::Records, Law::LastAge, Law::RecordRate] {
            let values = [0, 1, 2, 3, 4, 77, 1250, 1251, 2499, 2500, 2501, 9999];
            let at = |digits| ask_law(question(&jumps, walk, 2500, digits), law, &values).unwrap();
            for digits in [2, 30] {
                for (rounded, exact) in at(Some(digits)).iter().zip(at(None)) {
                    let exact: Rational = exact.probability.to_string().parse().unwrap();
                    assert_eq!(
                        rounded.probability.to_string(),
                        recwalk::Decimal::from_rational(&exact, digits).to_string()
                    );
                }
            }
        }
    }
    // Every step goes up.
    let line =
        "exact --jumps lattice --walk free --steps 1e7 --law records --at 10000001 --digits 6";
    assert_eq!(column(line, "probability"), ["1.10499e-3010300"]);
}

#[test]
fn gaussian_tails_have_their_own_digits() {
    let gaussian = Characteristic::stable(&2.into()).unwrap();
    let (tilted, precise) = (Bridge::new(&gaussian), Bridge::new(&gaussian).digits(16));
    for law in [Bridge::record_law, Bridge::longest_age_law] {
        for (a, b) in law(&tilted, 15).unwrap().iter().zip(law(&precise, 15).unwrap()).skip(1) {
            assert!(a.has_digits(9) && (a.value.clone() - &b.value).abs() <= a.error, "{a}, {b}");
        }
    }
    // With n records, n − 1 steps go up and the last undoes them. Since exp(−s²/2) is the mean of
    // cos(qs), that is a single integral of Faddeeva's function; on the line q + 10i it does not cancel.
    let n = 100u32;
    let integrand = |q: &Float| {
        use recwalk::rug::{Complex, ops::Pow};
        let z = Complex::with_val(q.prec(), (q, 10));
        let up =
            recwalk_special::erfcx(&(z.clone().mul_i(true) / Float::with_val(q.prec(), 2).sqrt()))
                / 2u32;
        (up.pow(n - 1u32) * (-z.square() / 2u32).exp()).into_real_imag().0
    };
    let direct = integrate(integrand, 0, 12, 12).unwrap().value
        * (Float::with_val(99, 2 * n) / pi(99)).sqrt();
    let rows = column("exact --jumps gaussian --steps 100 --law records --digits 6", "probability");
    assert_eq!(rows[99], recwalk::Decimal::from_float(&direct, 6).unwrap().to_string());
    assert_eq!(
        column(
            "exact --jumps gaussian --steps 100 --law longest-age --at 1 --digits 6",
            "probability"
        ),
        rows[99..]
    );
}

#[test]
fn no_positive_probability_is_printed_as_zero() {
    let line = "exact --jumps student:200 --steps 70 --law records";
    assert!(output(line).lines().last().unwrap().contains('<'));
    assert!(column(line, "probability").iter().all(|p| p.parse::<f64>().unwrap() > 0.0));
    assert_eq!(column(line, "is_upper_bound").last().unwrap(), "true");
    let cauchy = column("exact --jumps cauchy --steps 70 --law records", "probability");
    assert!(cauchy[69].len() > 9 && cauchy[69].parse::<f64>().unwrap() < 1e-20, "{}", cauchy[69]);
}
