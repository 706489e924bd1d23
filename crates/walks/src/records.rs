//! The records of a path. A record is strictly above every earlier value, and the start is one.

use castaway::cast;
use std::ops::Sub;

/// One record of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record<T> {
    /// Its index in the path.
    pub time: usize,
    /// The position there.
    pub value: T,
    /// The steps until the next record, or for the last one until the end.
    pub age: usize,
    /// How far the next record lies above it. `None` for the last record, and where a signed
    /// integer type cannot hold the difference.
    pub increment: Option<T>,
}

/// The records of the positions x(0), …, x(n), in one pass with no allocation. A NaN after the
/// start is never a record.
///
/// ```
/// let ages: Vec<_> = recwalk_walks::records(&[0, 1, 0, 1, 2, 0]).map(|record| record.age).collect();
/// assert_eq!(ages, [1, 3, 1]);
/// ```
pub fn records<T: Copy + PartialOrd + Sub<Output = T>>(
    path: &[T],
) -> impl Iterator<Item = Record<T>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let (time, &value) = next.and_then(|time| Some((time, path.get(time)?)))?;
        next = path[time..].iter().position(|x| *x > value).map(|age| time + age);
        Some(Record {
            time,
            value,
            age: next.unwrap_or(path.len() - 1) - time,
            increment: next.and_then(|k| difference(path[k], value)),
        })
    })
}

/// `high − low`, unless that overflows a signed integer type.
fn difference<T: Copy + Sub<Output = T>>(high: T, low: T) -> Option<T> {
    macro_rules! check {
        ($($signed:ty),*) => {$(
            if let (Ok(high), Ok(low)) = (cast!(high, $signed), cast!(low, $signed)) {
                high.checked_sub(low)?;
            }
        )*};
    }
    check!(i8, i16, i32, i64, i128, isize);
    Some(high - low)
}

/// What the paper measures on a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ages {
    /// The number of records.
    pub count: usize,
    /// The longest age, the last one included.
    pub longest: usize,
    /// The steps since the last record.
    pub last: usize,
}

impl Ages {
    /// Of the positions x(0), …, x(n). An empty path has no records.
    pub fn of<T: Copy + PartialOrd + Sub<Output = T>>(path: &[T]) -> Self {
        let add = |ages: Self, record: Record<T>| Self {
            count: ages.count + 1,
            longest: ages.longest.max(record.age),
            last: record.age,
        };
        records(path).fold(Self { count: 0, longest: 0, last: 0 }, add)
    }

    /// Of a path of `steps` steps with records at the rising `times`, which leave out the start.
    pub(crate) fn from_times(times: &[u32], steps: usize) -> Self {
        let (longest, latest) = times
            .iter()
            .fold((0, 0), |(longest, previous), &time| (longest.max(time - previous), time));
        let last = steps - latest as usize;
        Self { count: times.len() + 1, longest: last.max(longest as usize), last }
    }
}
