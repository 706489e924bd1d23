#![doc = include_str!("../README.md")]

mod asymptotic;
mod beyond;
mod census;
mod claim;
mod conjectures;
mod finite;
mod integrals;
mod misprints;
mod printed;
mod ranks;
mod routes;
mod typed;

pub use claim::{Claim, Verdict};
pub use recwalk_ladder::{Error, Result};

/// Claims that belong together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// The paper's integrals and transforms.
    Integrals,
    /// Its laws at finite n.
    Finite,
    /// Its limits as n grows.
    Asymptotic,
    /// What it guesses.
    Conjectures,
    /// Results that it does not have.
    Beyond,
    /// Its equations that are wrong as printed.
    Misprints,
}

impl Group {
    /// Every group.
    pub const ALL: &[Self] = &[
        Self::Integrals,
        Self::Finite,
        Self::Asymptotic,
        Self::Conjectures,
        Self::Beyond,
        Self::Misprints,
    ];

    /// Its name as an option.
    pub fn name(self) -> &'static str {
        ["integrals", "finite", "asymptotic", "conjectures", "beyond", "misprints"][self as usize]
    }

    /// Computes both values of each of its claims, which takes a few seconds.
    ///
    /// # Errors
    /// If a route fails. Values that disagree are no error, but a [`Verdict::Mismatch`].
    pub fn claims(self) -> Result<Vec<Claim>> {
        match self {
            Self::Integrals => integrals::claims(),
            Self::Finite => finite::claims(),
            Self::Asymptotic => asymptotic::claims(),
            Self::Conjectures => conjectures::claims(),
            Self::Beyond => Ok([beyond::claims()?, ranks::claims()?].concat()),
            Self::Misprints => misprints::claims(),
        }
    }
}

impl std::str::FromStr for Group {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        recwalk_paper::by_name(Self::ALL, Self::name, name)
    }
}
