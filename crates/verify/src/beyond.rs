//! Our laws beyond the paper: the limits for stable jumps, and exact bridges of integer and uniform jumps.

use super::claim::{Claims, ROUNDING, claim};
use super::routes::{extrapolate, invalid};
use recwalk_finite::{Answer, Bridge, Characteristic, Question};
use recwalk_limits::levy;
use recwalk_paper::density::LimitLaw;
use recwalk_paper::rug::{Float, Rational};
use recwalk_walks::Jumps;
use recwalk_walks::{Ages, Simulation};

const WHERE: &str = "table 1";

pub fn claims() -> Claims {
    Ok([of_stable_jumps()?, of_bounded_jumps()?].concat())
}

fn of_bounded_jumps() -> Claims {
    let summary = |jumps: &Jumps, n| {
        Question::new(jumps.clone(), [n]).plan()?.run(&|_| {}).map(Answer::into_means)
    };
    let lazy: Jumps = "discrete:1,1".parse().map_err(invalid)?;
    let tally = Simulation::new(Jumps::Uniform, 12, 1_000_000, 19).run(&|_| {}).map_err(invalid)?;
    let simulated = tally.mean(&tally.records);
    Ok(vec![
        claim(
            WHERE,
            "<l_max>, jumps -1, 0, 1, n = 9: renewal sums, all paths",
            summary(&lazy, 9)?[0].mean_longest_age.to_f64(),
            mean_longest_of_all_paths(9),
            ROUNDING,
        ),
        claim(
            WHERE,
            "<R>, uniform bridge, n = 12: fraction, simulation",
            summary(&Jumps::Uniform, 12)?[0].mean_records.to_f64(),
            simulated.estimate,
            4.0 * simulated.std_error,
        ),
    ])
}

fn of_stable_jumps() -> Claims {
    let one = Rational::from(1);
    let density = |mu: u32| {
        levy::function(levy::Function::Records, &mu.into(), std::slice::from_ref(&one), 13)
    };
    let law = Characteristic::stable(&one)?;
    let cauchy = Bridge::new(&law);

    let at_root = |root: u32| {
        Ok((root * root, cauchy.record_law(root * root)?[root as usize].value.clone() * root))
    };
    let records = (4..=13).map(at_root).collect::<crate::Result<Vec<_>>>()?;
    let below = |n: u32| {
        let law = cauchy.longest_age_law(n)?;
        let terms = law[..=3 * n as usize / 4].iter().map(|x| &x.value);
        Ok((n, Float::with_val(99, Float::sum(terms))))
    };
    let ages = [24, 36, 48, 64, 84, 112, 148, 200]
        .into_iter()
        .map(below)
        .collect::<crate::Result<Vec<_>>>()?;

    Ok(vec![
        claim(
            WHERE,
            "density of R/sqrt(n) at 1, mu = 2: 2/e, Mellin-Barnes integral",
            2.0 / std::f64::consts::E,
            density(2)?[0].value.to_f64(),
            ROUNDING,
        ),
        claim(
            WHERE,
            "the same for Cauchy bridges: our limit, extrapolation",
            density(1)?[0].value.to_f64(),
            extrapolate(records.into_iter(), [1, 2, 2, 3, 3, 4, 4].into_iter())?,
            1e-3,
        ),
        claim(
            WHERE,
            "Pr(longest age <= 3n/4), Cauchy bridge: our limit, extrapolation",
            LimitLaw::stable(&one)?.at(&(3, 4).into(), 8)?.cdf.value.to_f64(),
            extrapolate(ages.into_iter(), [2, 3, 4, 4, 5, 6].into_iter())?,
            2e-6,
        ),
    ])
}

/// Over the bridges of `steps` jumps −1, 0 or 1.
fn mean_longest_of_all_paths(steps: u32) -> f64 {
    let path = |code: i32| {
        (0..=steps).map(|k| (0..k).map(|j| code / 3i32.pow(j) % 3 - 1).sum()).collect::<Vec<i32>>()
    };
    let bridges = (0..3i32.pow(steps)).map(path).filter(|path| path[steps as usize] == 0);
    let longest: Vec<_> = bridges.map(|path| Ages::of(&path).longest as f64).collect();
    longest.iter().sum::<f64>() / longest.len() as f64
}
