//! Labels that are no dates which we know, and whose numbers yet show that the newest row is first.

use super::numeral::Numeral;
use crate::words::names_age;

/// The value of a decimal digit of any script. Unicode lists each ten in a row.
fn digit(c: char) -> Option<u32> {
    let is_numeric = |code: &u32| char::from_u32(*code).is_some_and(char::is_numeric);
    let below = || (0..u32::from(c)).rev().take_while(is_numeric).count() as u32 % 10;
    c.to_digit(10).or_else(|| c.is_numeric().then(below))
}

/// The whole numbers in a label, which are negative in an age.
fn numbers(label: &str) -> Vec<f64> {
    let sign = if names_age(label) { -1.0 } else { 1.0 };
    let value = |run: &str| {
        run.chars().filter_map(digit).fold(0.0, |sum, next| 10.0 * sum + f64::from(next))
    };
    let whole = || label.split(|c: char| !c.is_numeric()).filter(|run| !run.is_empty()).map(value);
    Numeral::any(label)
        .map_or_else(|| whole().map(|x| sign * x).collect(), |x| vec![x.value().to_f64()])
}

/// The first of the `steps`, from one label to the next, in which the numbers fall, if they mostly do.
///
/// Of several numbers in a label, the one that changes least often is the longest unit of time.
pub fn first_fall<'a>(steps: impl Iterator<Item = [&'a str; 2]>) -> Option<usize> {
    /// A date and a time of day.
    const MOST_NUMBERS: usize = 6;
    /// So many steps show the direction.
    const SAMPLE: usize = 5000;
    let mut changes: [(Vec<usize>, usize); MOST_NUMBERS] = Default::default();
    for (step, [from, to]) in steps.take(SAMPLE).enumerate() {
        for ((falls, rises), (from, to)) in
            changes.iter_mut().zip(numbers(from).iter().zip(numbers(to)))
        {
            // Such as from the 31st to the 1st, where the month is a word.
            let turns_month = [*from, to].iter().all(|day| (1.0..=31.0).contains(day))
                && (to - from).abs() >= 27.0;
            falls.extend((to < *from && !turns_month).then_some(step));
            *rises += usize::from(to > *from && !turns_month);
        }
    }
    let count = |(falls, rises): &&(Vec<usize>, usize)| falls.len() + rises;
    let (falls, rises) = changes.iter().filter(|place| count(place) > 0).min_by_key(count)?;
    (falls.len() > 2 * rises).then(|| falls[0])
}
