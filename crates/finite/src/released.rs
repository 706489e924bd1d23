//! Short forms, each of which asks one [`Question`].

use crate::{Answer, Jumps, Law, Number, Progress, Question, Result, Summary, Walk, model};

fn question(jumps: &Jumps, walk: Walk, steps: &[u32], digits: Option<u32>) -> Question {
    Question { walk, digits, ..Question::new(jumps.clone(), steps.iter().copied()) }
}

fn means(question: &Question, progress: Progress) -> Result<Vec<Summary>> {
    match question.plan()?.run(progress)? {
        Answer::Means(rows) => Ok(rows),
        Answer::Law(_) => unreachable!("no law was asked for"),
    }
}

fn pairs(question: &Question, progress: Progress) -> Result<Vec<(u32, Number)>> {
    match question.plan()?.run(progress)? {
        Answer::Law(rows) => Ok(rows.into_iter().map(|row| (row.value, row.probability)).collect()),
        Answer::Means(_) => unreachable!("a law was asked for"),
    }
}

/// The means, proved for a solvable model.
pub fn summaries(
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Summary>> {
    means(
        &Question { enclose: model(jumps, walk).is_some(), ..question(jumps, walk, steps, digits) },
        progress,
    )
}

/// The means, by the quickest route.
pub fn quick_summaries(
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Summary>> {
    means(&question(jumps, walk, steps, digits), progress)
}

/// The pairs (value, probability) of a law.
pub fn law(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    steps: u32,
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<(u32, Number)>> {
    pairs(&Question { law: Some(law), ..question(jumps, walk, &[steps], digits) }, progress)
}

/// The probabilities of some `values` of a law.
pub fn law_at(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    steps: u32,
    values: &[u32],
    digits: Option<u32>,
    progress: Progress,
) -> Result<Vec<Number>> {
    let question =
        Question { law: Some(law), at: values.to_vec(), ..question(jumps, walk, &[steps], digits) };
    if values.is_empty() {
        return Ok(question.plan().map(|_| Vec::new())?);
    }
    Ok(pairs(&question, progress)?.into_iter().map(|(_, probability)| probability).collect())
}

/// Checks that these walks have routes that prove their digits, whatever the limits on those.
pub fn check_proved(jumps: &Jumps, walk: Walk, steps: &[u32]) -> Result<()> {
    if model(jumps, walk).is_some() || jumps.is_discrete() {
        return Ok(());
    }
    Ok(Question { enclose: true, ..question(jumps, walk, steps, None) }.plan().map(drop)?)
}

/// Checks the size of a law for each n in `steps`, at the `values`, or with none at all of them.
pub fn check_laws(
    law: Law,
    jumps: &Jumps,
    walk: Walk,
    steps: &[u32],
    values: &[u32],
    digits: Option<u32>,
) -> Result<()> {
    let question =
        Question { law: Some(law), at: values.to_vec(), ..question(jumps, walk, steps, digits) };
    question.check_rows()?;
    Ok(question.plan().map(drop)?)
}
