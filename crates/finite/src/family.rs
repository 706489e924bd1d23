//! The kinds of walk that are computed alike, each with what it assumes of the jumps.

use crate::rug::{Float, Rational};
use crate::{Characteristic, Error, Extras, Jumps, Model, Result, Walk};
use recwalk_formula::Formula;
use recwalk_ladder::free::Steps;
use recwalk_walks::profile::Shape;
use recwalk_walks::{CharacteristicFunction, IntegerJumps};

#[derive(Clone, Debug, PartialEq)]
pub enum Family {
    /// Its laws are known in closed form or as renewal sums of fractions.
    Solvable(Model),
    /// Integer jumps, whose paths are counted, and the end of their bridge.
    Integers(IntegerJumps, Option<i64>),
    /// The bridge of uniform jumps, as a limit of those.
    UniformBridge,
    /// A bridge that is known by its characteristic function.
    SmoothBridge(Smooth),
    /// A free walk with a drift.
    Drifting(Steps),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Smooth {
    Stable(Rational),
    Student(Rational),
    /// Gaussian jumps of this variance, and an end that is not 0.
    Pinned(u32, Rational),
    Typed {
        function: CharacteristicFunction,
        has_ripples: bool,
        index: f64,
    },
}

/// p̂ of Student's law: 2 (z/2)^(ν/2) K(ν/2, z)/Γ(ν/2), with z = q√ν.
fn student(nu: &Rational, q: &Formula) -> Option<Formula> {
    let (order, z) = (Formula::from(nu) / 2, Formula::from(nu).sqrt() * q);
    let (bessel, gamma) =
        (Formula::call("besselk", &[&order, &z]).ok()?, Formula::call("gamma", &[&order]).ok()?);
    Some(2 * (z / 2).pow(order) * bessel / gamma)
}

fn function(formula: Option<Formula>) -> Result<CharacteristicFunction> {
    formula.and_then(|formula| CharacteristicFunction::new(&formula).ok()).ok_or_else(|| {
        Error::Invalid("these jumps are not computed with a drift; `simulate` takes them".into())
    })
}

/// The steps of a free walk of continuous `jumps` with a `drift`.
fn drifting(jumps: &Jumps, drift: Rational) -> Result<Family> {
    if let Some(variance) = jumps.gaussian_variance() {
        return Ok(Family::Drifting(Steps::Gaussian(variance, drift)));
    }
    let q = Formula::variable("q");
    let function = match jumps.shape() {
        Shape::Stable(index) | Shape::Student(index) if index == 1 => {
            return Ok(Family::Drifting(Steps::Cauchy(drift)));
        }
        Shape::Exponential => return Ok(Family::Drifting(Steps::Exponential(drift))),
        // Every step goes the way of the drift.
        Shape::Uniform if drift.clone().abs() >= 1 => {
            let jumps = IntegerJumps::new([(drift.cmp0() as i32, 1.into())]);
            return Ok(Family::Integers(jumps?, None));
        }
        Shape::Uniform => function(Some(q.sin() / &q))?,
        Shape::Stable(mu) => Smooth::Stable(mu.clone())
            .characteristic()
            .and_then(|_| function(Some((-q.pow(&mu)).exp())))?,
        Shape::Student(nu) if nu.clone() * 4u32 < 1 || nu > MAX_DRIFTING_STUDENT => {
            return Err(Error::Invalid(format!(
                "with a drift the degrees of freedom must be from 1/4 to {MAX_DRIFTING_STUDENT}, not {nu}; `simulate` goes further"
            )));
        }
        Shape::Student(nu) => function(student(&nu, &q))?,
        Shape::Typed(function) => function,
        Shape::Lattice | Shape::Integers(_) => unreachable!("integer jumps take no drift"),
    };
    Ok(Family::Drifting(Steps::Other(function, drift)))
}

/// The cost of the Bessel function in Student's p̂ grows with its order.
const MAX_DRIFTING_STUDENT: u32 = 1_000;

impl Family {
    /// For `extras` that go with the jumps and the walk.
    pub fn of(jumps: &Jumps, walk: Walk, extras: &Extras) -> Result<Self> {
        let is_bridge = walk == Walk::Bridge;
        if !extras.drift.is_zero() {
            return drifting(jumps, extras.drift.clone());
        } else if let Some(model) = model(jumps, walk).filter(|_| extras.end.is_zero()) {
            return Ok(Self::Solvable(model));
        } else if let Some(integers) = jumps.integers() {
            return Ok(Self::Integers(integers, is_bridge.then(|| extras.whole_end())));
        } else if let Some(variance) = jumps.gaussian_variance().filter(|_| !extras.end.is_zero()) {
            return Ok(Self::SmoothBridge(Smooth::Pinned(variance, extras.end.clone())));
        }
        Ok(match jumps.shape() {
            Shape::Uniform => Self::UniformBridge,
            Shape::Stable(mu) => Self::SmoothBridge(Smooth::Stable(mu)),
            Shape::Student(nu) => Self::SmoothBridge(Smooth::Student(nu)),
            Shape::Typed(function) => {
                let (has_ripples, index) = Characteristic::typed(&function).ripples_and_index()?;
                Self::SmoothBridge(Smooth::Typed { function, has_ripples, index })
            }
            Shape::Lattice | Shape::Integers(_) | Shape::Exponential => {
                unreachable!("these were taken above")
            }
        })
    }

    /// The integer jumps, and the end of their bridge.
    pub fn integers(&self) -> Option<(IntegerJumps, Option<i64>)> {
        match self {
            Self::Integers(jumps, end) => Some((jumps.clone(), *end)),
            Self::Solvable(model) if model.is_lattice() => {
                Some((Jumps::Lattice.integers()?, model.is_bridge().then_some(0)))
            }
            _ => None,
        }
    }

    /// The steps of a free walk.
    pub fn free_steps(&self) -> Option<Steps> {
        match (self, self.integers()) {
            (Self::Drifting(steps), _) => Some(steps.clone()),
            (Self::Solvable(Model::FreeContinuous), _) => Some(Steps::Cauchy(Rational::new())),
            (_, Some((jumps, None))) => Some(Steps::Integers(jumps)),
            _ => None,
        }
    }

    /// The jumps of a bridge, for the integral over wave numbers.
    pub fn smooth(&self) -> Option<Smooth> {
        match self {
            Self::SmoothBridge(smooth) => Some(smooth.clone()),
            Self::Solvable(Model::ExponentialBridge) => Some(Smooth::Typed {
                function: EXPONENTIAL.clone()?,
                has_ripples: false,
                index: 2.0,
            }),
            _ => None,
        }
    }
}

static EXPONENTIAL: std::sync::LazyLock<Option<CharacteristicFunction>> =
    std::sync::LazyLock::new(|| recwalk_precision::stop::shielded(|| "1/(1 + q^2)".parse().ok()));

impl Smooth {
    /// Nothing is computed until it is sampled.
    pub fn characteristic(&self) -> Result<Characteristic> {
        let law = match self {
            Self::Stable(mu) => Characteristic::stable(mu),
            Self::Student(nu) => Characteristic::student(nu),
            Self::Pinned(..) => Characteristic::stable(&2.into()),
            Self::Typed { function, .. } => Ok(Characteristic::typed(function)),
        };
        law.map_err(|error| Error::Invalid(format!("{error}; `simulate` may go further")))
    }

    /// The index of the stable law that attracts the jumps.
    pub fn index(&self) -> f64 {
        match self {
            Self::Stable(index) | Self::Student(index) => index.to_f64().min(2.0),
            Self::Pinned(..) => 2.0,
            Self::Typed { index, .. } => *index,
        }
    }

    /// The end point, in standard deviations of a jump, to more bits than any route uses.
    pub fn end(&self) -> Float {
        const BITS: u32 = 1024;
        let Self::Pinned(variance, end) = self else { return Float::new(2) };
        Float::with_val(BITS, *variance).recip_sqrt() * end
    }

    /// Whether the bridge returns to its start, so that a cyclic shift of its steps is as likely.
    pub fn is_closed(&self) -> bool {
        !matches!(self, Self::Pinned(..))
    }

    pub fn has_ripples(&self) -> bool {
        matches!(self, Self::Typed { has_ripples: true, .. })
    }
}

/// The solvable model with the same record statistics, if there is one.
pub fn model(jumps: &Jumps, walk: Walk) -> Option<Model> {
    Some(match (jumps.shape(), walk) {
        (Shape::Lattice, Walk::Bridge) => Model::LatticeBridge,
        (Shape::Lattice, Walk::Free) => Model::FreeLattice,
        (Shape::Exponential, Walk::Bridge) => Model::ExponentialBridge,
        (Shape::Integers(_), _) => return None,
        // By Sparre Andersen's theorem, all symmetric continuous jumps give the same free walk.
        (_, Walk::Free) => Model::FreeContinuous,
        _ => return None,
    })
}
