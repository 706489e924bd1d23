//! The paper's constants, to any number of digits.

use crate::rug::float::Round;
use crate::{Decimal, Error, Estimate, Progress, Result};
use recwalk_ball::Ball;
use recwalk_limits::longest::{ConstantSums, MAX_RANKED_DIGITS, RankedLimit};
use recwalk_precision::bits_for;
use std::cell::LazyCell;

/// The most digits that can be asked for.
pub const MAX_DIGITS: u32 = 20_000;

/// A limit as n → ∞. The amplitudes are the A in ⟨R⟩ ~ A√n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constant {
    /// The probability that the last record of a bridge lasts longest, (4.9).
    QBridge,
    /// ⟨ℓ_max⟩/n of a bridge, (4.30).
    LambdaBridge,
    /// Both of these for the free walk, (1.12) and (1.14).
    QFree,
    /// The variance of ℓ_max/n of a bridge, from the moments of (4.44).
    VarianceBridge,
    /// 2/√π, (1.10).
    AmplitudeFree,
    /// √(2/π), (1.15).
    AmplitudeFreeLattice,
    /// √π/2^(3/2), (1.19).
    AmplitudeBridgeLattice,
    /// √π/2, (1.22).
    AmplitudeBridge,
}

use Constant::*;

impl std::str::FromStr for Constant {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        crate::by_name(Self::ALL, Self::name, name)
    }
}

impl Constant {
    /// Every constant.
    pub const ALL: &[Self] = &[
        QBridge,
        LambdaBridge,
        QFree,
        VarianceBridge,
        AmplitudeFree,
        AmplitudeFreeLattice,
        AmplitudeBridgeLattice,
        AmplitudeBridge,
    ];

    fn labels(self) -> [&'static str; 3] {
        match self {
            QBridge => ["Q_bridge", "4.9", "probability that the last age is the longest, bridge"],
            LambdaBridge => ["lambda_bridge", "4.30", "mean longest age over n, bridge"],
            QFree => ["Q_free", "1.12", "both of these, free walk"],
            VarianceBridge => {
                ["variance_bridge", "4.44", "variance of the longest age over n, bridge"]
            }
            AmplitudeFree => ["A_free", "1.10", "mean records over sqrt(n), continuous free walk"],
            AmplitudeFreeLattice => {
                ["A_free_lattice", "1.15", "mean records over sqrt(n), lattice free walk"]
            }
            AmplitudeBridgeLattice => {
                ["A_bridge_lattice", "1.19", "mean records over sqrt(n), lattice bridge"]
            }
            AmplitudeBridge => ["A_bridge", "1.22", "mean records over sqrt(n), continuous bridge"],
        }
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.labels()[0]
    }

    /// The number of its equation in the paper.
    pub fn equation(self) -> &'static str {
        self.labels()[1]
    }

    /// What it measures.
    pub fn description(self) -> &'static str {
        self.labels()[2]
    }
}

/// The `constants`, each with a proved error of at most 10^−`digits` of it.
///
/// # Errors
/// If `digits` is 0 or too large; [`MAX_DIGITS`] is always accepted.
///
/// # Cost
/// That of [`ConstantSums`], once, unless only amplitudes are wanted.
pub fn estimates(constants: &[Constant], digits: u32, progress: Progress) -> Result<Vec<Estimate>> {
    // The variance is a twentieth of the terms it is the difference of.
    let sums = ConstantSums::new(digits.saturating_add(2)).progress(progress);
    if digits == 0 || digits > MAX_DIGITS + 200 {
        return Err(out_of_range());
    }
    let free = LazyCell::new(|| sums.compute());
    let free = || free.as_ref().map_err(Error::clone);
    let bridge = LazyCell::new(|| {
        if constants.contains(&QFree) { Ok(free()?.0.clone()) } else { sums.bridge() }
    });
    let bridge = || bridge.as_ref().map_err(Error::clone);
    let pi = || Ball::pi(bits_for(digits) + 16);
    let value = |constant: &Constant| {
        Ok(match constant {
            QBridge => bridge()?.prob_last_longest.clone(),
            LambdaBridge => bridge()?.mean.clone(),
            QFree => free()?.1.clone(),
            VarianceBridge => {
                let [mean, square] = [&bridge()?.mean, &bridge()?.second_moment].map(Ball::from);
                (square - mean.square()).to_estimate()
            }
            AmplitudeFree => (4 / pi()).sqrt().to_estimate(),
            AmplitudeFreeLattice => (2 / pi()).sqrt().to_estimate(),
            AmplitudeBridgeLattice => (pi() / 8).sqrt().to_estimate(),
            AmplitudeBridge => (pi() / 4).sqrt().to_estimate(),
        })
    };
    constants.iter().map(value).collect()
}

/// The `constants`, correctly rounded to `digits` significant digits.
///
/// # Errors
/// If `digits` is 0 or above [`MAX_DIGITS`].
///
/// ```
/// use recwalk_paper::constants::{Constant, rounded};
/// let q = rounded(&[Constant::QBridge], 20, &|_| {})?;
/// assert_eq!(q[0].to_string(), "0.65430371252622693331");
/// # Ok::<(), recwalk_paper::Error>(())
/// ```
pub fn rounded(constants: &[Constant], digits: u32, progress: Progress) -> Result<Vec<Decimal>> {
    Ok(enclosures(constants, digits, progress)?.into_iter().map(|x| x.value).collect())
}

/// A constant, rounded three ways.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enclosure {
    /// Correctly rounded.
    pub value: Decimal,
    /// Proved not to be above the constant.
    pub lower: Decimal,
    /// Proved not to be below the constant.
    pub upper: Decimal,
}

/// The `constants` to `digits` significant digits, between bounds at most two units of the last apart.
///
/// # Errors
/// If `digits` is 0 or above [`MAX_DIGITS`].
pub fn enclosures(
    constants: &[Constant],
    digits: u32,
    progress: Progress,
) -> Result<Vec<Enclosure>> {
    enclosures_for_rank(constants, 1, digits, progress)
}

/// Checks that [`enclosures_for_rank`] takes this `rank` and these `digits`.
pub fn check_rank(rank: u32, digits: u32) -> Result<()> {
    recwalk_ladder::check_range("the rank", rank, 1..=recwalk_walks::MAX_RANK)?;
    if rank > 1 {
        recwalk_ladder::check_range("for a rank above 1, digits", digits, 1..=MAX_RANKED_DIGITS)?;
    }
    if (1..=MAX_DIGITS).contains(&digits) { Ok(()) } else { Err(out_of_range()) }
}

fn estimates_for_rank(
    constants: &[Constant],
    rank: u32,
    digits: u32,
    progress: Progress,
) -> Result<Vec<Estimate>> {
    if rank == 1 {
        return estimates(constants, digits, progress);
    }
    // The variance is a few times smaller than the terms it is the difference of.
    let limit = |limit: RankedLimit| limit.value(rank, digits + 2);
    let mean = LazyCell::new(|| limit(RankedLimit::MomentOfBridge(1)));
    let value = |(k, constant): (usize, &Constant)| {
        progress(k as f64 / constants.len() as f64);
        match constant {
            QBridge => limit(RankedLimit::LastOfBridge),
            LambdaBridge => (*mean).clone(),
            QFree => limit(RankedLimit::MomentOfFree(1)),
            VarianceBridge => {
                let square = Ball::from(&limit(RankedLimit::MomentOfBridge(2))?);
                Ok((square - Ball::from(&(*mean).clone()?).square()).to_estimate())
            }
            amplitude => Ok(estimates(&[*amplitude], digits, &|_| {})?.remove(0)),
        }
    };
    constants.iter().enumerate().map(value).collect()
}

/// [`enclosures`] with the K-th longest age in the place of the longest.
///
/// # Errors
/// Also unless K is from 1 to 50, and if K is above 1 and `digits` above 1,000.
pub fn enclosures_for_rank(
    constants: &[Constant],
    rank: u32,
    digits: u32,
    progress: Progress,
) -> Result<Vec<Enclosure>> {
    check_rank(rank, digits)?;
    let mut latest = Vec::new();
    let values = recwalk_precision::rounded(digits, |digits| {
        latest = estimates_for_rank(constants, rank, digits, progress)?;
        Result::Ok(latest.clone())
    })?;
    let enclose = |(value, ball): (Decimal, Ball)| {
        let lower = Decimal::from_float_towards(&ball.lower(), digits, Round::Down)?;
        let upper = Decimal::from_float_towards(&ball.upper(), digits, Round::Up)?;
        Some(Enclosure { value, lower, upper })
    };
    let all: Option<_> =
        values.into_iter().zip(latest.iter().map(Ball::from)).map(enclose).collect();
    all.ok_or_else(|| Error::Inaccurate("a constant has no finite bound".into()))
}

fn out_of_range() -> Error {
    Error::Invalid(format!("digits must be from 1 to {MAX_DIGITS}"))
}
