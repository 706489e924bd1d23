//! Integrals and inverses of typed formulas, all proved. Parsing and nodes are in the times.

#[path = "../../../crates/formula/tests/suite/sets.rs"]
mod sets;

use super::{Job, job, texts};
use recwalk::formula::{Answer, integrate};

/// One of Bailey's integrals, or "all" in one run. With "again", the nodes of the run before are still there.
pub fn bailey(case: &str, digits: u32) -> Job {
    let chosen = case.parse().map_or(0..sets::BAILEY.len(), |k: usize| k - 1..k);
    let is_warm = case == "again";
    let work = move || {
        if !is_warm {
            recwalk_quad::forget_nodes();
        }
        let one = |[f, a, b, _]: &[&str; 4]| integrate(f, a, b, digits).unwrap();
        sets::BAILEY[chosen.clone()].iter().map(one).collect()
    };
    job(work, texts::<Answer>)
}

pub fn davies_martin(case: &str, digits: u32) -> Job {
    let [transform, _] = sets::DAVIES_MARTIN[case.parse::<usize>().unwrap() - 1];
    let at = move |t| {
        let answer = recwalk::formula::invert(transform, t, digits).unwrap();
        assert!(answer.is_proved());
        answer
    };
    job(move || ["0.5", "4", "15"].map(at).into(), texts::<Answer>)
}
