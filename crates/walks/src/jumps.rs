//! Jump laws, and the two kinds of walk.

#[cfg(feature = "formulas")]
use crate::CharacteristicFunction;
use crate::error::require;
use crate::{Error, IntegerJumps, Result, Weights};
use recwalk_precision::{parse_exact, rug::Rational};
use std::{fmt, str::FromStr};

/// The laws, as they are typed.
pub const HELP: &str = "lattice, exponential, gaussian, cauchy, stable:MU, student:NU, uniform, discrete:W0,W1,..., integer:K=W,K=W,... or cf:FORMULA";

/// A law of the jumps. Its scale matters only beside a drift or an end point.
///
/// It reads and prints as `lattice`, `exponential`, `gaussian`, `cauchy`, `stable:MU`,
/// `student:NU`, `uniform`, `discrete:W0,W1,…`, `integer:K=W,K=W,…` or `cf:FORMULA`.
/// It also reads `laplace` and `normal`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jumps {
    /// ±1, equation (1.2) of arXiv:1505.06053.
    Lattice,
    /// Density exp(−|η|)/2, equation (1.4).
    Exponential,
    /// Standard normal.
    Gaussian,
    /// Density 1/(π(1 + η²)).
    Cauchy,
    /// Characteristic function exp(−|q|^μ), with 0 < μ ≤ 2.
    Stable(Rational),
    /// Student's t with ν > 0 degrees of freedom.
    Student(Rational),
    /// Uniform on (−1, 1).
    Uniform,
    /// Integers, with these weights. `discrete:0,1` is read as [`Lattice`](Self::Lattice).
    Discrete(Weights),
    /// Integers of either sign, with any weights.
    Integer(IntegerJumps),
    /// Symmetric and continuous, with this characteristic function. It cannot be simulated.
    #[cfg(feature = "formulas")]
    Characteristic(CharacteristicFunction),
}

/// Where a walk may end. It reads and prints as `bridge` or `free`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Walk {
    /// At its start.
    #[default]
    Bridge,
    /// Anywhere.
    Free,
}

impl Jumps {
    /// The name of its `walk`, such as "gaussian bridge".
    pub fn with_walk(&self, walk: Walk) -> String {
        format!("{self} {}", if walk == Walk::Bridge { "bridge" } else { "free walk" })
    }

    /// As `parse`, but `discrete:` jumps that share a factor keep it, since an end point depends on it.
    pub fn with_their_scale(text: &str) -> Result<Self> {
        let jumps: Self = text.parse()?;
        let Some((_, list)) =
            text.split_once(':').filter(|(kind, _)| kind.eq_ignore_ascii_case("discrete"))
        else {
            return Ok(jumps);
        };
        let weights = (0..).zip(list.split(',').filter_map(|weight| parse_exact(weight).ok()));
        let used = weights.filter(|(_, weight)| !weight.is_zero());
        let pairs = used.flat_map(|(k, weight)| {
            [(k, weight.clone()), (-k, weight)].into_iter().take(1 + usize::from(k > 0))
        });
        let typed = IntegerJumps::new(pairs)?;
        Ok(if jumps.integers().as_ref() == Some(&typed) { jumps } else { Self::Integer(typed) })
    }

    /// Checks that the law exists.
    ///
    /// # Errors
    /// If its parameter is out of range.
    pub fn check(&self) -> Result<()> {
        match self {
            Self::Stable(mu) => require(*mu > 0 && *mu <= 2, || {
                "a stable index must be above 0 and at most 2".into()
            }),
            Self::Student(nu) => {
                require(*nu > 0, || "the degrees of freedom must be above 0".into())
            }
            _ => Ok(()),
        }
    }
}

impl FromStr for Jumps {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        #[cfg(feature = "formulas")]
        if let Some((_, formula)) =
            text.split_once(':').filter(|(kind, _)| kind.eq_ignore_ascii_case("cf"))
        {
            return formula.parse().map(Self::Characteristic);
        }
        let text = text.to_ascii_lowercase();
        let number = |text| parse_exact(text).map_err(|error| Error(error.to_string()));
        let plain = [Self::Lattice, Self::Exponential, Self::Gaussian, Self::Cauchy, Self::Uniform];
        let jumps = match text.split_once(':') {
            Some(("stable", mu)) => Self::Stable(number(mu)?),
            Some(("student", nu)) => Self::Student(number(nu)?),
            Some(("discrete", list)) => {
                let weights =
                    Weights::new(&list.split(',').map(number).collect::<Result<Vec<_>>>()?)?;
                if weights.as_slice() == [0, 1] { Self::Lattice } else { Self::Discrete(weights) }
            }
            Some(("integer", list)) => Self::Integer(list.parse()?),
            None if text == "laplace" => Self::Exponential,
            None if text == "normal" => Self::Gaussian,
            _ => plain.into_iter().find(|jumps| jumps.to_string() == text).ok_or_else(|| {
                Error(format!("the jump laws are {}", HELP.replace(" or ", " and ")))
            })?,
        };
        jumps.check().map(|()| jumps)
    }
}

impl fmt::Display for Jumps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lattice => f.write_str("lattice"),
            Self::Exponential => f.write_str("exponential"),
            Self::Gaussian => f.write_str("gaussian"),
            Self::Cauchy => f.write_str("cauchy"),
            Self::Stable(mu) => write!(f, "stable:{mu}"),
            Self::Student(nu) => write!(f, "student:{nu}"),
            Self::Uniform => f.write_str("uniform"),
            Self::Integer(jumps) => write!(f, "integer:{jumps}"),
            #[cfg(feature = "formulas")]
            Self::Characteristic(function) => write!(f, "cf:{function}"),
            Self::Discrete(weights) => {
                write!(
                    f,
                    "discrete:{}",
                    weights.as_slice().iter().map(u32::to_string).collect::<Vec<_>>().join(",")
                )
            }
        }
    }
}

impl FromStr for Walk {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = [Self::Bridge, Self::Free]
            .into_iter()
            .find(|walk| walk.to_string().eq_ignore_ascii_case(text));
        found.ok_or_else(|| Error("a walk is bridge or free".into()))
    }
}

impl fmt::Display for Walk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Bridge { "bridge" } else { "free" })
    }
}
