//! The exact results at finite n: against a count of paths, a simulation, or the Fourier route.

use super::census::{self, STEPS, ends_at};
use super::claim::{Claims, ROUNDING, claim};
use super::printed;
use super::routes::{invalid, second_opinion};
use recwalk_finite::{Bridge, Characteristic};
use recwalk_paper::Model::*;
use recwalk_paper::{ages, propagators, records};
use recwalk_walks::Jumps;
use recwalk_walks::{Ages, Simulation, records as records_of};

pub fn claims() -> Claims {
    Ok(lattice()?.into_iter().chain(exponential()?).collect())
}

fn counted(equation: &'static str, what: &str, formula: f64, count: f64) -> crate::Claim {
    let text = format!("{what}, lattice, n = {STEPS}: formula, count of paths");
    claim(equation, text, formula, count, ROUNDING)
}

fn lattice() -> Claims {
    Ok([lattice_records()?, lattice_ages()?].concat())
}

fn lattice_records() -> Claims {
    let n = STEPS;
    Ok(vec![
        counted(
            "A.3",
            "G(2, 0, n)",
            propagators::lattice(2, n)?.to_f64(),
            census::share(|path| ends_at(path, 2)),
        ),
        counted(
            "A.5",
            "G>=(2, 0, n)",
            propagators::lattice_nonnegative(2, n)?.to_f64(),
            census::share(|path| ends_at(path, 2) && path.iter().all(|&x| x >= 0)),
        ),
        counted(
            "A.8",
            "G>(2, 0, n)",
            propagators::lattice_above(2, n)?.to_f64(),
            census::share(|path| ends_at(path, 2) && path[1..].iter().all(|&x| x > 0)),
        ),
        counted(
            "3.10",
            "f(5)",
            LatticeBridge.first_passage(5)?.to_f64(),
            census::share(|path| path.iter().position(|&x| x > 0) == Some(5)),
        ),
        counted(
            "2.3",
            "r(5, n)",
            records::rates(LatticeBridge, n)?.remove(5).to_f64(),
            census::bridges(|path| records_of(path).any(|record| record.time == 5).into()),
        ),
        counted(
            "2.10",
            "<R>",
            records::mean(LatticeBridge, n)?.to_f64(),
            census::bridges(|path| Ages::of(path).count),
        ),
        counted(
            "3.13",
            "P(3, n)",
            printed::lattice_law(3, n as i32),
            census::bridges(|path| (Ages::of(path).count == 3).into()),
        ),
    ])
}

fn lattice_ages() -> Claims {
    let (n, as_printed) = (STEPS, printed::Bridge::Lattice(STEPS as i32));
    let free = ages::longest_age(FreeLattice, &[n - 1, n], &|_| {})?;
    Ok(vec![
        counted(
            "3.7",
            "ages 1, 5, 8",
            ages::joint_law(LatticeBridge, &[1, 5], 8)?.to_f64(),
            census::bridges(|path| records_of(path).map(|record| record.age).eq([1, 5, 8]).into()),
        ),
        counted(
            "4.2",
            "Q(n)",
            as_printed.last_longest(),
            census::bridges(|path| (Ages::of(path).last == Ages::of(path).longest).into()),
        ),
        counted(
            "4.22",
            "<l_max>",
            as_printed.mean_longest_by_series(),
            census::bridges(|path| Ages::of(path).longest),
        ),
        counted(
            "1.13",
            "free <l_max> from n - 1",
            free[0].mean.to_f64() + free[0].prob_last_longest.to_f64(),
            census::walks(|path| Ages::of(path).longest as f64),
        ),
    ])
}

fn exponential() -> Claims {
    Ok([exponential_by_integrals()?, exponential_by_simulation()?].concat())
}

fn exponential_by_simulation() -> Claims {
    let (samples, mut hits) = (400_000u32, [0.0; 2]);
    let tally = |path: &[f64]| {
        if records_of(path).map(|record| record.age).eq([2, 3]) {
            hits[0] += 1.0 / f64::from(samples);
            hits[1] += f64::from(u8::from(path[2] < 1.0)) / f64::from(samples);
        }
        Ok::<(), crate::Error>(())
    };
    Simulation::new(Jumps::Exponential, 5, samples.into(), 1)
        .for_each_path(tally)
        .map_err(invalid)??;
    let density = |rho: f64| {
        let rho = recwalk_paper::rug::Rational::from(((rho * 2f64.powi(52)) as u64, 1u64 << 52));
        ages::joint_density(&[(2, rho)], 3, 60).map_or(f64::NAN, |x| x.to_f64())
    };
    let simulated = |equation, what: &str, exact: f64, k: usize| {
        claim(
            equation,
            format!("{what}, exponential: formula, simulation"),
            exact,
            hits[k],
            4.0 * (exact / f64::from(samples)).sqrt(),
        )
    };
    Ok(vec![
        simulated("3.30", "ages 2, 3", ages::joint_law(ExponentialBridge, &[2], 3)?.to_f64(), 0),
        simulated("3.21", "ages 2, 3 and increment below 1", second_opinion(density, 0.0, 1.0), 1),
    ])
}

fn exponential_by_integrals() -> Claims {
    let (n, law) = (10, Characteristic::new(|q| (q.clone().square() + 1u32).recip()));
    let bridge = Bridge::new(&law);
    let fourier = |equation, what: &str, formula: f64, other: f64| {
        claim(
            equation,
            format!("{what}, exponential, n = {n}: formula, Fourier integral"),
            formula,
            other,
            ROUNDING,
        )
    };
    let [mean, q, age] = bridge.means(&[n])?.remove(0).map(|x| x.value.to_f64());
    let number: Vec<f64> = bridge.record_law(n)?.iter().map(|p| p.value.to_f64()).collect();
    let as_printed = printed::Bridge::Exponential(n as i32);

    Ok(vec![
        fourier("2.17", "<R>", records::mean(ExponentialBridge, n)?.to_f64(), mean),
        fourier("3.34", "P(3, n)", printed::exponential_law(3, n as i32), number[3]),
        fourier(
            "3.36",
            "<R^2>",
            records::second_moment(ExponentialBridge, n)?.to_f64(),
            (0..).zip(&number).map(|(m, p)| f64::from(m * m) * p).sum(),
        ),
        fourier("4.11", "Q(n)", as_printed.last_longest(), q),
        fourier("4.33", "<l_max>", as_printed.mean_longest_by_ages(), age),
        fourier(
            "4.42",
            "F(5, n)",
            as_printed.ages_at_most(5),
            bridge.longest_age_law(n)?[..=5].iter().map(|p| p.value.to_f64()).sum(),
        ),
    ])
}
