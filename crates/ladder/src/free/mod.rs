//! Free walks with any jumps, from the chances kₙ = Pr(x(n) > 0) alone.
//!
//! By Sparre Andersen's theorem, 1/(1 − f) = exp Σ kₙzⁿ/n, and the last piece is g = (1 − f)/(1 − z).
//! All work is in fixed point with a proved bound, and is repeated with more bits until the results have their digits.

mod ages;
mod chances;
mod inversion;
mod pieces;
mod spitzer;

pub use chances::Steps;

use crate::exact::DIGIT;
use crate::fixed_row::FixedRow;
use crate::parallel::in_parallel;
use crate::renewal::Renewal;
use crate::wanted::Statistic;
use crate::{Estimate, Progress, Result, Wanted};
use chances::Chances;
use recwalk_ball::Ball;
use recwalk_precision::{Magnitude, Meter, bits_for};

/// The most steps of the mean number of records.
pub const MAX_STEPS: u32 = 1_000_000;

/// The most steps of Q and of the mean longest age, and half of that for other ranks.
pub const MAX_AGE_STEPS: u32 = 20_000;

/// The most steps of the laws of the records and of a ranked age.
pub const MAX_LAW_STEPS: u32 = 2_000;

/// The most digits where the chances are only estimated.
pub const MAX_ESTIMATED_DIGITS: u32 = 40;

/// The most steps for which Q and the mean age of this `rank` are computed.
pub fn most_age_steps(rank: usize) -> u32 {
    if rank == 1 { MAX_AGE_STEPS } else { MAX_AGE_STEPS / 2 }
}

/// What is left of a limit on the `steps` at so many `digits`. Beyond 100 digits, the longest walks would take many minutes.
pub fn shortened(steps: u32, digits: Option<u32>) -> u32 {
    (u64::from(steps) * 100 / u64::from(digits.unwrap_or(1).max(100))) as u32
}

/// One question about free walks.
pub struct FreeWalk<'a> {
    /// Their steps.
    pub steps: &'a Steps,
    /// What to compute.
    pub wanted: Wanted,
    /// The significant digits to aim for. A value that is too small for the limits on work has fewer, or none.
    pub digits: u32,
    /// Told of the progress.
    pub progress: Progress<'a>,
}

/// The arithmetic of one attempt.
#[derive(Clone, Copy)]
struct Places {
    /// Results are wanted to within 2^−`goal`.
    goal: u32,
    bits: u32,
}

impl FreeWalk<'_> {
    /// Runs `attempt` to more and more places, until the values that are `needed` have their digits. One
    /// attempt multiplies about so many `terms`, and loses so many `guard` bits.
    fn settled(
        &self,
        terms: f64,
        guard: u32,
        needed: impl Fn(usize) -> bool,
        attempt: impl Fn(Places) -> Result<Vec<Ball>>,
    ) -> Result<Vec<Estimate>> {
        /// Terms times bits: about a minute.
        const MAX_WORK: f64 = 2e10;
        const MAX_PLACES: u32 = 1 << 17;
        let first = bits_for(self.digits) + 4;
        let most = match self.steps.is_proved() {
            true => MAX_PLACES.min((MAX_WORK / terms) as u32).max(2 * first),
            false => bits_for(MAX_ESTIMATED_DIGITS + 20),
        };
        let mut goal = first;
        loop {
            let balls = attempt(Places { goal, bits: (goal + guard).next_multiple_of(DIGIT) })?;
            let values: Vec<_> = balls.iter().map(Ball::to_estimate).collect();
            let lacking =
                (0..values.len()).filter(|&k| needed(k) && !values[k].has_digits(self.digits));
            let missing = |k: usize| match &balls[k] {
                ball if ball.contains_zero() => 2 * goal,
                ball => Magnitude::of(&ball.radius()).whole_bits_above(ball.size() >> first) + 16,
            };
            match lacking.map(missing).max() {
                Some(missing) if goal < most => goal = most.min(goal + missing),
                _ => return Ok(values),
            }
        }
    }

    /// ⟨R⟩ for each of the `lengths`, in O(n log² n).
    pub fn mean_records(&self, lengths: &[u32]) -> Result<Vec<Estimate>> {
        let most = lengths.iter().copied().max().unwrap_or(0) as usize;
        let guard = 2 * (most + 2).ilog2() + 8;
        self.settled(
            most as f64 * 300.0,
            0,
            |_| true,
            |Places { goal, .. }| {
                let chances = Chances::new(self.steps, most, goal + 6, goal + guard)?;
                let record_at = spitzer::record_at(&chances);
                let mut order: Vec<_> = (0..lengths.len()).collect();
                order.sort_by_key(|&k| lengths[k]);
                let (mut sums, mut sum, mut done) =
                    (vec![Ball::new(0, 2); lengths.len()], Ball::new(0, 2), 0);
                for k in order {
                    let end = lengths[k] as usize + 1;
                    sum += record_at.ball_of_sum(std::mem::replace(&mut done, end)..end);
                    sums[k] = sum.widened(&(chances.doubt_of_rates() * &sum));
                }
                Ok(sums)
            },
        )
    }

    /// The weights of the ages up to `most`, and how far estimated chances may move a probability.
    fn renewal(&self, most: usize, places: Places) -> Result<(Renewal<FixedRow>, Ball)> {
        let sensitivity = (most + 2).ilog2() + 8;
        let chances = Chances::new(self.steps, most, places.goal + sensitivity, places.bits)?;
        Ok((spitzer::renewal(&chances), chances.doubt_of_rates() * (2 * most + 2)))
    }

    /// Q and the mean ranked age for each of the `lengths`, in turn.
    pub fn mean_ages(&self, lengths: &[u32]) -> Result<Vec<Estimate>> {
        let most = lengths.iter().copied().max().unwrap_or(0) as usize;
        // A strong drift, which alone needs many bits, leaves few caps that matter to the longest age.
        let caps = if self.wanted.rank == 1 { 200 } else { 10 * most };
        self.settled(
            most as f64 * caps as f64,
            guard(most),
            |_| true,
            |places| {
                let (renewal, doubt) = self.renewal(most, places)?;
                let by_steps = ages::last_has_the_rank(
                    &renewal,
                    self.wanted.rank,
                    most,
                    places.goal,
                    self.progress,
                );
                // One more step lengthens the ranked age if the last age has the rank.
                let both = |&n: &u32| match (n as usize + 1).checked_sub(self.wanted.rank) {
                    Some(k) => [
                        by_steps.ball(k).widened(&doubt),
                        by_steps.ball_of_sum(0..k).widened(&(&doubt * k)),
                    ],
                    None => [Ball::new(0, 2), Ball::new(0, 2)],
                };
                Ok(in_parallel(lengths, both).into_flattened())
            },
        )
    }

    /// The probabilities of the values from 0 on. Only those `at` these need their digits, or all if there are none.
    pub fn law(&self, steps: u32, at: &[u32]) -> Result<Vec<Estimate>> {
        let (n, Wanted { statistic, rank }) = (steps as usize, self.wanted);
        let is_quadratic = matches!(statistic, Statistic::Records | Statistic::LongestAge);
        let terms = n as f64 * if is_quadratic { n as f64 } else { 50.0 };
        let needed = |value: usize| at.is_empty() || at.contains(&(value as u32));
        self.settled(terms, guard(n), needed, |places| {
            let (renewal, doubt) = self.renewal(n, places)?;
            let Renewal { record_at, last_piece, .. } = &renewal;
            let meter = Meter::new(n as u64 + 1, self.progress);
            let (least, law): (_, Vec<_>) = match statistic {
                Statistic::Records => (
                    1,
                    renewal
                        .by_records(n)
                        .inspect(|_| meter.advance(1))
                        .map(|row| row.ball(0))
                        .collect(),
                ),
                Statistic::RecordRate => (0, (0..=n).map(|time| record_at.ball(time)).collect()),
                Statistic::LastAge => {
                    (0, (0..=n).map(|age| record_at.ball(n - age) * last_piece.ball(age)).collect())
                }
                _ => {
                    let least = usize::from(rank == 1 && n > 0);
                    let at_most = |cap: usize| {
                        meter.advance(rank as u64);
                        renewal.capped(cap, rank, n..n + 1).at_most.ball(0)
                    };
                    let mut cdf = vec![Ball::new(0, 2)];
                    cdf.extend(in_parallel(least..self.wanted.longest(n), at_most));
                    cdf.push(Ball::new(1, places.bits));
                    (least, cdf.windows(2).map(|pair| &pair[1] - &pair[0]).collect())
                }
            };
            Ok(vec![Ball::new(0, 2); least]
                .into_iter()
                .chain(law.iter().map(|p| p.widened(&doubt)))
                .collect())
        })
    }
}

/// The bits that the bounds lose: each doubling in Newton's iteration multiplies them by up to the length.
fn guard(steps: usize) -> u32 {
    let doublings = (steps + 2).ilog2();
    24 + doublings * (doublings + 5) / 2
}
