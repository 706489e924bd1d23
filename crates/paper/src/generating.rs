//! The generating functions in z that the paper derives, as exact series.
//!
//! Those of a bridge are not divided by G(0, 0, n): they are the paper's numerators. Exponential
//! jumps have b = 1, and their two propagators are given without the factor exp(−x).

use crate::Model::{self, ExponentialBridge, LatticeBridge};
use crate::rug::Rational;
use crate::{Error, Progress, Result};
use recwalk_ladder::check_range;
use recwalk_ladder::exact::{self as ages, LongestAge};
use recwalk_series::Series;

/// The most terms of a series.
pub const MAX_TERMS: u32 = ages::MAX_EXACT_STEPS + 1;

macro_rules! catalogue {
    ($($variant:ident $name:literal $equation:literal $parameter:literal $description:literal,)*) => {
        /// A generating function.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum GeneratingFunction {
            $(#[doc = concat!("(", $equation, "): ", $description, ".")] $variant,)*
        }

        impl GeneratingFunction {
            /// Every generating function.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            fn labels(self) -> [&'static str; 4] {
                match self {
                    $(Self::$variant => [$name, $equation, $parameter, $description],)*
                }
            }
        }
    };
}

catalogue! {
    LatticePropagator "lattice-propagator" "2.6" "x" "G(x, 0, n)",
    LatticeAbove "lattice-above" "2.7" "x" "G>(x, 0, n), paths that stay above 0",
    LatticeMeanRecords "lattice-mean-records" "2.8" "" "mean number of records",
    LatticeNonnegative "lattice-nonnegative" "3.5" "x" "G>=(x, 0, n), paths that never go below 0",
    LatticeRecordLaw "lattice-record-law" "3.6" "m" "bridges with m records",
    LatticeFirstPassage "lattice-first-passage" "3.9" "" "first-passage law f",
    LatticeSecondMoment "lattice-second-moment" "3.14" "" "mean square of the number of records",
    LatticeLastLongest "lattice-last-longest" "4.2" "" "bridges whose last age is the longest",
    LatticeCapped "lattice-capped-passage" "4.3" "ell" "h(z, ell), the part of f up to ell",
    LatticeAgesAtMost "lattice-ages-at-most" "4.21" "ell" "bridges with no age above ell",
    LatticeMeanLongest "lattice-mean-longest" "4.22" "" "mean longest age",
    ExponentialPropagator "exponential-propagator" "2.12" "x" "G(x, 0, n) exp(x)",
    ExponentialAbove "exponential-above" "2.13" "x" "G>(x, 0, n) exp(x), paths that stay above 0",
    ExponentialMeanRecords "exponential-mean-records" "2.16" "" "mean number of records",
    ExponentialFirstPassage "exponential-first-passage" "3.26" "" "first-passage law f",
    ExponentialLastPiece "exponential-last-piece" "3.32" "m" "q(m, a), the weight of the last age",
    ExponentialRecordLaw "exponential-record-law" "3.33" "m" "bridges with m records",
    ExponentialSecondMoment "exponential-second-moment" "3.35" "" "mean square of the number of records",
    ExponentialLastLongest "exponential-last-longest" "4.11" "" "bridges whose last age is the longest",
    ExponentialCapped "exponential-capped-passage" "4.11" "ell" "h(z, ell), the part of f up to ell",
    ExponentialMeanLongest "exponential-mean-longest" "4.33" "" "mean longest age",
    ExponentialAgesAtMost "exponential-ages-at-most" "4.42" "ell" "bridges with no age above ell",
}

use GeneratingFunction::*;

impl std::str::FromStr for GeneratingFunction {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        crate::by_name(Self::ALL, Self::name, &name.replace('_', "-"))
    }
}

impl GeneratingFunction {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.labels()[0]
    }

    /// The number of its equation in the paper.
    pub fn equation(self) -> &'static str {
        self.labels()[1]
    }

    /// The name of its parameter, if it has one: `x`, `m` or `ell`.
    pub fn parameter(self) -> Option<&'static str> {
        Some(self.labels()[2]).filter(|name| !name.is_empty())
    }

    /// What its coefficients weigh.
    pub fn description(self) -> &'static str {
        self.labels()[3]
    }

    /// The series to O(z^`terms`).
    ///
    /// # Errors
    /// If `terms` is 0 or above [`MAX_TERMS`], or the parameter is missing, unwanted or out of range.
    /// It goes up to 10⁶, and is whole except for x with exponential jumps, which may be a fraction
    /// whose denominator has up to 128,000/`terms` bits. Only G is defined for x < 0.
    ///
    /// ```
    /// use recwalk_paper::generating::GeneratingFunction::LatticeFirstPassage;
    /// let f = LatticeFirstPassage.series(None, 6, &|_| {})?;
    /// assert_eq!(f.to_string(), "1/2 z + 1/8 z^3 + 1/16 z^5 + O(z^6)");
    /// # Ok::<(), recwalk_paper::Error>(())
    /// ```
    pub fn series(
        self,
        parameter: Option<&Rational>,
        terms: u32,
        progress: Progress,
    ) -> Result<Series<Rational>> {
        let x = self.checked(parameter, terms)?;
        let model =
            if self.name().starts_with("lattice") { LatticeBridge } else { ExponentialBridge };
        let longest = |pick: fn(LongestAge<Rational>) -> Rational| {
            weighted(model, terms, |steps| {
                Ok(ages::longest_age(model, steps, progress)?.into_iter().map(pick).collect())
            })
        };
        let series = match self {
            LatticeLastLongest | ExponentialLastLongest => longest(|age| age.prob_last_longest)?,
            LatticeMeanLongest | ExponentialMeanLongest => longest(|age| age.mean)?,
            LatticeAgesAtMost | ExponentialAgesAtMost => {
                let cap = x.numer().to_u32_wrapping();
                weighted(model, terms, |steps| ages::prob_ages_at_most(model, cap, steps))?
            }
            _ => self.closed_form(x, Radicals::new(model, terms)?)?,
        };
        Ok(series.truncate(terms.into()))
    }

    /// The functions that are no sum over ages, with the parameter `x`.
    fn closed_form(self, x: Rational, parts: Radicals) -> Result<Series<Rational>> {
        let k = x.numer().to_i64_wrapping();
        let Radicals { z, root, f, .. } = &parts;
        let [two, half, quarter] = [(2, 1), (1, 2), (1, 4)].map(Rational::from);
        let exp_of_xf = || (f * x.clone()).truncate(f.order()).exp();
        Ok(match self {
            LatticePropagator => (parts.power_of_f(k, 0)? / root)?,
            LatticeAbove => parts.power_of_f(k, 0)?,
            LatticeNonnegative => parts.power_of_f(k + 1, -1)? * two,
            LatticeMeanRecords => parts.poles((-1, 2))? * half,
            LatticeRecordLaw => parts.power_of_f(2 * k - 1, -1)? * two,
            LatticeSecondMoment => parts.poles((-3, 2))? * half,
            LatticeCapped | ExponentialCapped => {
                Series::new((0..=k).map_while(|age| f.coefficient(age)), parts.terms)
            }
            ExponentialPropagator => (exp_of_xf()? * z / root)? * half,
            ExponentialAbove => exp_of_xf()? * f,
            ExponentialMeanRecords => parts.poles((-1, 2))? * z * quarter,
            ExponentialLastPiece => parts.power_of_f(k, 1 - k)?,
            ExponentialRecordLaw => parts.power_of_f(2 * k - 1, 1 - k)?,
            ExponentialSecondMoment => parts.poles((-3, 2))? * z * quarter,
            // The two first-passage laws.
            _ => parts.f,
        })
    }

    /// Checks the arguments of [`series`](Self::series), and does none of its work.
    ///
    /// # Errors
    /// As for `series`.
    pub fn check(self, parameter: Option<&Rational>, terms: u32) -> Result<()> {
        self.checked(parameter, terms).map(drop)
    }

    fn checked(self, parameter: Option<&Rational>, terms: u32) -> Result<Rational> {
        check_range("terms", terms, 1..=MAX_TERMS)?;
        let refuse = |reason: String| Err(Error::Invalid(format!("{} {reason}", self.name())));
        let (name, value) = match (self.parameter(), parameter) {
            (None, None) => return Ok(Rational::new()),
            (None, Some(_)) => return refuse("has no parameter".into()),
            (Some(name), None) => return refuse(format!("needs the parameter {name}")),
            (Some(name), Some(value)) => (name, value.clone()),
        };
        let value = if matches!(self, LatticePropagator | ExponentialPropagator) {
            value.abs()
        } else {
            value
        };
        check_range(name, value.clone(), u32::from(name == "m").into()..=1_000_000.into())?;
        if matches!(self, ExponentialPropagator | ExponentialAbove) {
            if value.denom().significant_bits().saturating_mul(terms) > 64 * MAX_TERMS {
                return refuse("needs fewer terms, or an x with a shorter denominator".into());
            }
        } else if !value.is_integer() {
            return refuse(format!("needs a whole number for {name}"));
        }
        Ok(value)
    }
}

/// The series from which the closed forms are made.
struct Radicals {
    terms: i64,
    z: Series<Rational>,
    /// 1 − z² on the lattice, and 1 − z for exponential jumps.
    gap: Series<Rational>,
    /// √`gap`.
    root: Series<Rational>,
    /// The first-passage law: 1 − `root`, and on the lattice that over z.
    f: Series<Rational>,
}

impl Radicals {
    fn new(model: Model, terms: u32) -> Result<Self> {
        let terms = i64::from(terms);
        // The formulas divide by z up to twice.
        let z = Series::new([0, 1], terms + 3);
        let gap = -z.pow(if model.is_lattice() { 2 } else { 1 })? + Rational::from(1);
        let root = gap.sqrt()?;
        let f = (-&root + Rational::from(1)).shift(-i64::from(model.is_lattice()));
        Ok(Self { terms, z, gap, root, f })
    }

    /// z^`shift` fᵖ. A power that starts beyond the last term needs no work.
    fn power_of_f(&self, p: i64, shift: i64) -> Result<Series<Rational>> {
        let wanted = self.terms - p - shift;
        if wanted <= 0 {
            return Ok(Series::new([0], self.terms));
        }
        Ok(self.f.truncate(wanted + 1).pow(p)?.shift(shift))
    }

    /// 1/`gap` + `gap`^`power`.
    fn poles(&self, power: (i32, i32)) -> Result<Series<Rational>> {
        Ok(self.gap.inverse()? + self.gap.pow(power)?)
    }
}

/// Σ G(0, 0, n) sₙ zⁿ, for a statistic s of the bridge.
fn weighted(
    model: Model,
    terms: u32,
    statistic: impl Fn(&[u32]) -> Result<Vec<Rational>>,
) -> Result<Series<Rational>> {
    let steps: Vec<u32> = (0..terms).filter(|&n| model.check(n).is_ok()).collect();
    let mut coefficients = vec![Rational::new(); terms as usize];
    for (&n, value) in steps.iter().zip(statistic(&steps)?) {
        coefficients[n as usize] = value * model.weight(n)?;
    }
    Ok(Series::new(coefficients, terms.into()))
}
