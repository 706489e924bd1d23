//! Integer jumps of either sign, and the lengths at which they make a bridge.

use crate::error::require;
use crate::{Error, Result};
use recwalk_precision::parse_exact;
use recwalk_precision::rug::{Integer, Rational};
use std::collections::BTreeMap;
use std::{fmt, str::FromStr};

/// The largest jump.
pub const MAX_JUMP: i32 = 50;

/// Integer jumps with any weights. It reads and prints as `K=W,K=W,…`.
///
/// ```
/// let jumps: recwalk_walks::IntegerJumps = "2=1/3, -1=2/3".parse()?;
/// assert_eq!(jumps.to_string(), "-1=2,2=1");
/// assert!(jumps.check_bridge(12, 0).is_ok() && jumps.check_bridge(10, 0).is_err());
/// # Ok::<(), recwalk_walks::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegerJumps(pub(crate) Vec<(i32, u32)>);

/// Whole numbers with no common factor, in the ratios of the `weights`.
pub fn whole_weights(weights: &[Rational]) -> Result<Vec<u32>> {
    require(!weights.iter().any(Rational::is_negative), || {
        "the weights must not be negative".into()
    })?;
    let denominator = weights.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
    let common = weights.iter().fold(Integer::new(), |gcd, x| gcd.gcd(x.numer())).max(1.into());
    let whole = |x: &Rational| (x.clone() * &denominator / &common).numer().to_u32();
    let whole = weights.iter().map(whole).collect::<Option<_>>();
    whole.ok_or_else(|| Error("as whole numbers the weights must be at most 4e9".into()))
}

impl IntegerJumps {
    /// With the sign of every jump changed.
    #[must_use]
    pub fn mirrored(&self) -> Self {
        Self(self.0.iter().rev().map(|&(jump, weight)| (-jump, weight)).collect())
    }

    /// From pairs of a jump and its exact weight.
    ///
    /// # Errors
    /// If a jump is repeated or beyond ±50, a weight is negative, no jump moves, or as whole numbers the
    /// weights exceed 4·10⁹.
    pub fn new(pairs: impl IntoIterator<Item = (i32, Rational)>) -> Result<Self> {
        let mut by_jump = BTreeMap::new();
        for (jump, weight) in pairs {
            require((-MAX_JUMP..=MAX_JUMP).contains(&jump), || not_a_jump(jump))?;
            require(by_jump.insert(jump, weight).is_none(), || {
                format!("the jump {jump} is given twice")
            })?;
        }
        let (jumps, weights): (Vec<_>, Vec<_>) = by_jump.into_iter().unzip();
        let pairs: Vec<_> =
            jumps.into_iter().zip(whole_weights(&weights)?).filter(|pair| pair.1 > 0).collect();
        require(pairs.iter().any(|pair| pair.0 != 0), || {
            "some jump other than 0 needs a positive weight, as in integer:-1=2,2=1".into()
        })?;
        Ok(Self(pairs))
    }

    pub(crate) fn lattice() -> Self {
        Self(vec![(-1, 1), (1, 1)])
    }

    /// The jumps that occur, rising, each with its weight as a whole number.
    pub fn as_slice(&self) -> &[(i32, u32)] {
        &self.0
    }

    /// The lowest and the highest jump.
    pub fn ends(&self) -> (i32, i32) {
        (self.0[0].0, self.0[self.0.len() - 1].0)
    }

    /// The size of the largest jump.
    pub fn range(&self) -> usize {
        self.ends().0.unsigned_abs().max(self.ends().1.unsigned_abs()) as usize
    }

    /// Whether k and −k have the same weight.
    pub fn is_symmetric(&self) -> bool {
        self.0.iter().zip(self.0.iter().rev()).all(|(a, b)| *a == (-b.0, b.1))
    }

    /// Whether a walk can be at `end` after n steps, as a function of n.
    ///
    /// Its rise above n lowest jumps must be a sum of at most n rises of one jump. Beyond the square of the
    /// largest rise, a shortest such sum contains that one.
    pub fn reaches(&self, end: i64) -> impl Fn(usize) -> bool + use<> {
        let (lowest, highest) = self.ends();
        let span = (highest - lowest) as usize;
        let mut fewest = vec![Some(0)];
        for total in 1..=span * span + span {
            let rises = self.0[1..].iter().map(|pair| (pair.0 - lowest) as usize);
            fewest.push(rises.filter_map(|rise| Some(fewest[total.checked_sub(rise)?]? + 1)).min());
        }
        move |steps| {
            let Ok(total) = usize::try_from(i128::from(end) - i128::from(lowest) * steps as i128)
            else {
                return false;
            };
            let largest = total.saturating_sub(span * span).checked_div(span).unwrap_or(0);
            let others = fewest.get(total - largest * span).copied().flatten();
            others.is_some_and(|others: usize| largest + others <= steps)
        }
    }

    /// Checks that a walk can be at `end` after so many `steps`.
    ///
    /// # Errors
    /// If it cannot. The error lists lengths that can.
    pub fn check_bridge(&self, steps: usize, end: i64) -> Result<()> {
        /// Enough to show the period.
        const LISTED: usize = 4;
        let reaches = self.reaches(end);
        require(reaches(steps), || {
            // After the least number of steps that covers the distance, the pattern settles within the span squared.
            let first = (end.unsigned_abs() / self.range() as u64).max(1) as usize;
            let last = end.unsigned_abs() as usize + 20_000;
            let lengths: Vec<_> = (first..last).filter(|&n| reaches(n)).take(LISTED + 1).collect();
            let listed: Vec<_> = lengths.iter().take(LISTED).map(usize::to_string).collect();
            let place = if end == 0 { String::new() } else { format!(" to {end}") };
            let others = match lengths.len() {
                0 => "nor of any other length".into(),
                1..=LISTED => format!("but only of {}", listed.join(", ")),
                _ => format!("but of {} and so on", listed.join(", ")),
            };
            format!("these jumps make no bridge of {steps} steps{place}, {others}")
        })
    }
}

fn not_a_jump(jump: impl fmt::Display) -> String {
    format!("a jump must be a whole number from -{MAX_JUMP} to {MAX_JUMP}, not {jump}")
}

impl FromStr for IntegerJumps {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let pair = |item: &str| {
            let form = || Error("integer jumps are JUMP=WEIGHT,..., as in integer:-1=2,2=1".into());
            let (jump, weight) = item.split_once('=').ok_or_else(form)?;
            let jump =
                jump.trim().replace('−', "-").parse().map_err(|_| Error(not_a_jump(jump)))?;
            Ok((jump, parse_exact(weight.trim()).map_err(|error| Error(error.to_string()))?))
        };
        Self::new(text.split(',').map(pair).collect::<Result<Vec<_>>>()?)
    }
}

impl fmt::Display for IntegerJumps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<_> =
            self.0.iter().map(|(jump, weight)| format!("{jump}={weight}")).collect();
        f.write_str(&pairs.join(","))
    }
}
