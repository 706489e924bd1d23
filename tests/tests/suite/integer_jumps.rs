//! The laws of integer jumps against the count of all paths.

use recwalk::finite::{Law, Question};
use recwalk::request::Request;
use recwalk::rug::Rational;
use recwalk::{Jumps, Walk};
use std::collections::BTreeMap;

/// The weight and the ages of every path of these jumps that gets to the `end`.
fn all_paths(jumps: &[(i32, u32)], steps: u32, end: Option<i32>) -> Vec<(u64, Vec<u32>)> {
    let path = |code: usize| {
        let (mut weight, mut position, mut top, mut ages) = (1, 0, 0, vec![0]);
        for step in 0..steps {
            let (jump, of_jump) = jumps[code / jumps.len().pow(step) % jumps.len()];
            (weight, position) = (weight * u64::from(of_jump), position + jump);
            *ages.last_mut().unwrap() += 1;
            if position > top {
                top = position;
                ages.push(0);
            }
        }
        end.is_none_or(|end| end == position).then_some((weight, ages))
    };
    (0..jumps.len().pow(steps)).filter_map(path).collect()
}

#[test]
fn integer_laws_are_those_of_all_paths() {
    let laws: [&[(i32, u32)]; 6] = [
        &[(-1, 1), (1, 1)],
        &[(-1, 2), (2, 1)],
        &[(-3, 1), (0, 2), (1, 5)],
        &[(-2, 3), (1, 1), (5, 2)],
        &[(0, 1), (2, 3)],
        &[(-2, 1), (-1, 4)],
    ];
    for (jumps, steps) in laws.into_iter().flat_map(|jumps| [0, 1, 2, 7, 9].map(|n| (jumps, n))) {
        let typed: Vec<_> = jumps.iter().map(|(jump, weight)| format!("{jump}={weight}")).collect();
        let typed: Jumps = format!("integer:{}", typed.join(",")).parse().unwrap();
        for (end, rank) in [None, Some(0), Some(3), Some(4), Some(-11)]
            .into_iter()
            .flat_map(|end| [1, 2, 4].map(|k| (end, k)))
        {
            let paths = all_paths(jumps, steps, end);
            let mut question = Question::new(typed.clone(), [steps]);
            question.walk = if end.is_some() { Walk::Bridge } else { Walk::Free };
            (question.extras.end, question.extras.rank) = (end.unwrap_or(0).into(), rank);
            assert_eq!(question.check().is_ok(), !paths.is_empty(), "{question:?}");
            if !paths.is_empty() {
                assert_means(&question, &paths);
                assert_laws(question, &paths);
            }
        }
    }
}

/// The age of the rank that the `question` asks for.
fn ranked(question: &Question, ages: &[u32]) -> u32 {
    let exceeding = |cap: u32| ages.iter().filter(|&&age| age > cap).count() as u32;
    (0..question.steps[0]).filter(|&cap| exceeding(cap) >= question.extras.rank).count() as u32
}

fn assert_means(question: &Question, paths: &[(u64, Vec<u32>)]) {
    let rank = question.extras.rank;
    let total: u64 = paths.iter().map(|path| path.0).sum();
    let mean = |of: &dyn Fn(&[u32]) -> u32| {
        Rational::from((
            paths.iter().map(|(weight, ages)| weight * u64::from(of(ages))).sum::<u64>(),
            total,
        ))
        .to_string()
    };
    let has_rank = |ages: &[u32]| {
        u32::from(ages.iter().filter(|&age| Some(age) > ages.last()).count() + 1 == rank as usize)
    };
    let row = question.run(&|_| {}).unwrap().into_means().remove(0);
    let ours =
        [row.mean_records, row.prob_last_longest, row.mean_longest_age].map(|x| x.to_string());
    assert_eq!(
        ours,
        [mean(&|ages| ages.len() as u32), mean(&has_rank), mean(&|ages| ranked(question, ages))],
        "{question:?}"
    );
}

fn assert_laws(mut question: Question, paths: &[(u64, Vec<u32>)]) {
    let asked = question.clone();
    let total: u64 = paths.iter().map(|path| path.0).sum();
    let values = |law: Law, ages: &[u32]| match law {
        Law::Records => vec![ages.len() as u32],
        Law::LongestAge => vec![ranked(&asked, ages)],
        Law::LastAge => vec![ages[ages.len() - 1]],
        _ => (0..ages.len()).map(|k| ages[..k].iter().sum()).collect(),
    };
    for &law in Law::ALL {
        question.law = Some(law);
        let mut counted = BTreeMap::<u32, Rational>::new();
        for (weight, ages) in paths {
            values(law, ages).into_iter().for_each(|value| {
                *counted.entry(value).or_default() += Rational::from((*weight, total))
            });
        }
        let rows = question
            .run(&|_| {})
            .unwrap()
            .into_law()
            .into_iter()
            .map(|row| (row.value, row.probability.to_string()));
        let counted = counted.into_iter().map(|(value, p)| (value, p.to_string()));
        assert!(rows.filter(|row| row.1 != "0").eq(counted), "{question:?}");
    }
}
