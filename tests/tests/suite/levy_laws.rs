//! The limit laws of stable bridges: against references, their own moments, finite n and a simulation.

use crate::support::column;
use recwalk::Jumps;
use recwalk::density::LimitLaw;
use recwalk::levy::{self, Function};
use recwalk::rug::{Float, Rational};
use recwalk::walks::Simulation;

fn near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn the_density_of_records_matches_the_references() {
    let found =
        column("levy --index 1.5,1,0.5 --function records --at 0.5,1,2 --digits 11", "value");
    let expected = [
        0.7473836886,
        0.6441778646,
        0.1157929802,
        0.7186614751,
        0.5855253765,
        0.1403037875,
        0.6966112156,
        0.5475526554,
        0.1542218227,
    ];
    found
        .iter()
        .zip(expected)
        .for_each(|(found, expected)| near(found.parse().unwrap(), expected, 1.5e-10));
    let gaussian = levy::function(Function::Records, &2.into(), &[4.into()], 20).unwrap();
    assert!(
        (Float::with_val(200, -16).exp() * 8u32 - &gaussian[0].value).abs() <= gaussian[0].error
    );
    assert_eq!(
        column("levy --index 2 --moments 2,4,6 --digits 8", "moment"),
        ["1.0000000", "2.0000000", "6.0000000"]
    );
}

#[test]
fn it_has_mass_one_and_its_moments() {
    // The trapezoid rule in u, with X = exp(u − exp(−u)). Near 0 the density is X (a + b ln X).
    const LEAST: f64 = 1.1e-4;
    let mu = Rational::from((3, 2));
    let density = |points: Vec<f64>| -> Vec<f64> {
        let points: Vec<_> = points.into_iter().filter_map(Rational::from_f64).collect();
        let values = levy::function(Function::Records, &mu, &points, 11).unwrap();
        values.iter().map(|y| y.value.to_f64()).collect()
    };
    let places = (-40..=38).map(|k| f64::from(k) / 16.0);
    let nodes: Vec<_> = places.map(|u| ((u - (-u).exp()).exp(), 1.0 + (-u).exp())).collect();
    let values = density(nodes.iter().map(|node| node.0.max(LEAST)).collect());
    let per_octave = density(vec![2.0 * LEAST])[0] / 2.0 - values[0];
    let moment = |p: i32| {
        let term = |(&(x, slope), y): (&(f64, f64), &f64)| {
            let share = (x / LEAST).min(1.0);
            x.powi(p + 1) * slope * share * (y + per_octave * share.log2()) / 16.0
        };
        nodes.iter().zip(&values).map(term).sum::<f64>()
    };
    near(moment(0), 1.0, 1e-9);
    for p in 1..=3 {
        near(moment(p), levy::record_moment(&mu, p as u32, 11).unwrap().value.to_f64(), 1e-9);
    }
}

#[test]
fn the_law_of_the_longest_age_matches_the_references() {
    let law = LimitLaw::stable(&(3, 2).into()).unwrap();
    for (r, cdf) in [((3, 10), 0.036067540), ((2, 5), 0.137944796), ((3, 4), 0.670545652)] {
        near(law.at(&r.into(), 9).unwrap().cdf.value.to_f64(), cdf, 1.5e-9);
    }
    // On either side of r = 1/10 the routes differ.
    let [above, below] = [1, -1].map(|side| {
        law.at(&(Rational::from((1, 10)) + Rational::from((side, 1_000_000_000_000i64))), 5)
            .unwrap()
    });
    near(above.pdf.value.to_f64() / below.pdf.value.to_f64(), 1.0, 2e-5);

    let nearly_gaussian = LimitLaw::stable(&(1_999_999_999, 1_000_000_000).into()).unwrap();
    near(nearly_gaussian.at(&(2, 5).into(), 8).unwrap().pdf.value.to_f64(), 1.369_697_587, 2e-8);
    near(nearly_gaussian.moment(2, 8).unwrap().value.to_f64(), 0.447_275_806_9, 1e-8);
}

#[test]
fn lines_in_doubles_agree_with_the_sum_over_delays() {
    // Eleven digits go by the delays, and seven by a line.
    let law = LimitLaw::stable(&1.into()).unwrap();
    for r in [(17, 100), (19, 100)] {
        let [line, delays] = [7, 11].map(|digits| law.at(&r.into(), digits).unwrap());
        for (found, closer) in [(line.pdf, delays.pdf), (line.cdf, delays.cdf)] {
            assert!((found.value - closer.value).abs() <= found.error + closer.error);
        }
    }
}

#[test]
fn the_density_at_one_is_its_limit_from_the_left() {
    let law = LimitLaw::stable(&1.into()).unwrap();
    let pdf = |r: Rational| law.at(&r, 6).unwrap().pdf.value.to_f64();
    near(pdf(1.into()), pdf((9_999_999, 10_000_000).into()), 2e-6);
}

#[test]
fn both_agree_with_a_simulation() {
    let (n, samples) = (2000, 40_000);
    let tally = Simulation::new(Jumps::Cauchy, n, samples, 19).run(&|_| {}).unwrap();
    let share = |counts: &[u64]| counts.iter().sum::<u64>() as f64 / samples as f64;
    near(share(&tally.longest_age[..=800]), 0.142_298_513, 0.007);
    // Nine values of R about √n.
    near(share(&tally.records[41..=49]) * (n as f64).sqrt() / 9.0, 0.5855, 0.04);
}

#[test]
fn the_law_of_the_longest_age_has_the_mean_that_levy_gives() {
    let mean = column("density --index 1.5 --moments 1 --digits 9", "moment");
    assert_eq!(mean, column("levy --index 1.5 --digits 9", "mean_longest_fraction"));
}
