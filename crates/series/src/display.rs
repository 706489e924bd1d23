//! Series as text.

use crate::{Coefficient, Series};
use std::fmt;

/// Writes `1 - 1/2 z - 1/8 z^2 + O(z^3)`. A precision, as in `{:.5}`, goes to the coefficients.
impl<T: Coefficient> fmt::Display for Series<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let monomial = |power: i64| match power {
            0 => "1".to_owned(),
            1 => "z".to_owned(),
            _ => format!("z^{power}"),
        };
        let mut signs = ["", "-"];
        for (power, c) in self.terms() {
            let text =
                f.precision().map_or_else(|| c.to_string(), |digits| format!("{c:.digits$}"));
            let text =
                if text.ends_with('i') || text.contains('±') { format!("({text})") } else { text };
            let (sign, size) =
                text.strip_prefix('-').map_or((signs[0], &*text), |size| (signs[1], size));
            match (size, power) {
                (_, 0) => write!(f, "{sign}{size}")?,
                ("1", _) => write!(f, "{sign}{}", monomial(power))?,
                _ => write!(f, "{sign}{size} {}", monomial(power))?,
            }
            signs = [" + ", " - "];
        }
        write!(f, "{}O({})", signs[0], monomial(self.order))
    }
}
