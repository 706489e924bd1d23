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

/// The formula that `write` makes of a line of a table. Nodes and earlier results are not kept between runs.
fn of_line(table: &str, case: &str, digits: u32, write: fn([&str; 3]) -> String) -> Job {
    let line = table.lines().nth(case.parse::<usize>().unwrap() - 1).unwrap();
    let formula: recwalk::formula::Formula =
        write(line.split(" | ").collect::<Vec<_>>().try_into().unwrap()).parse().unwrap();
    let work = move || {
        recwalk_quad::forget_nodes();
        // An operator that is the whole formula is run anew each time by `enclose`.
        vec![formula.enclose(recwalk_precision::bits_for(digits)).unwrap().real().midpoint()]
    };
    job(work, texts)
}

pub fn sum(case: &str, digits: u32) -> Job {
    let table = include_str!("../../../xtask/peers/sums.txt");
    of_line(table, case, digits, |[term, first, _]| format!("sum({term}, k, {first}, inf)"))
}

pub fn double_integral(case: &str, digits: u32) -> Job {
    let table = include_str!("../../../xtask/peers/double_integrals.txt");
    of_line(table, case, digits, |[f, inner, outer]| {
        format!("integral(integral({f}, y, 0, {inner}), x, 0, {outer})")
    })
}
