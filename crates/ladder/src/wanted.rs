//! Which numbers a method is asked for.

/// What to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Statistic {
    /// ⟨R⟩, Q and ⟨ℓ_max⟩.
    Means,
    /// Pr(R = m), from m = 0.
    Records,
    /// Pr(ℓ_max = ℓ), from ℓ = 0.
    LongestAge,
    /// Pr(last age = a), from a = 0.
    LastAge,
    /// The probability of a record at step k, from k = 0.
    RecordRate,
}

/// A statistic, in which the age of this `rank` takes the place of the longest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wanted {
    /// What to compute.
    pub statistic: Statistic,
    /// From 1.
    pub rank: usize,
}

impl From<Statistic> for Wanted {
    fn from(statistic: Statistic) -> Self {
        Self { statistic, rank: 1 }
    }
}

impl Wanted {
    /// The most that the age of this rank can be.
    pub fn longest(self, steps: usize) -> usize {
        steps / self.rank
    }

    /// Its values on the one path that has these `ages`, from the value 0 for a law.
    pub(crate) fn of_path(self, ages: &[usize]) -> Vec<u32> {
        let (steps, last) = (ages.iter().sum(), ages[ages.len() - 1]);
        let exceeding = |cap: usize| ages.iter().filter(|&&age| age > cap).count();
        let ranked = (0..steps).filter(|&cap| exceeding(cap) >= self.rank).count();
        let sure = |value: usize, most: usize| (0..=most).map(|k| u32::from(k == value)).collect();
        match self.statistic {
            Statistic::Means => {
                vec![ages.len() as u32, u32::from(exceeding(last) + 1 == self.rank), ranked as u32]
            }
            Statistic::Records => sure(ages.len(), ages.len()),
            Statistic::LongestAge => sure(ranked, self.longest(steps)),
            Statistic::LastAge => sure(last, steps),
            Statistic::RecordRate => {
                let is_record =
                    |time: usize| (0..ages.len()).any(|k| ages[..k].iter().sum::<usize>() == time);
                (0..=steps).map(|time| u32::from(is_record(time))).collect()
            }
        }
    }
}
