//! A recurrence as it is written on paper.

use super::GuessedRecurrence;
use crate::rug::Integer;
use std::fmt;

/// Joins terms, each given by whether it is negative and by its text, into `a - b + c`.
fn sum(terms: impl Iterator<Item = (bool, String)>) -> String {
    let signed = |(k, (is_negative, text)): (usize, (bool, String))| {
        let signs = if k == 0 { ["", "-"] } else { [" + ", " - "] };
        format!("{}{text}", signs[usize::from(is_negative)])
    };
    Some(terms.enumerate().map(signed).collect::<String>())
        .filter(|text| !text.is_empty())
        .unwrap_or("0".into())
}

fn monomial(size: Integer, power: usize) -> String {
    let factor = if size == 1 && power > 0 { String::new() } else { size.to_string() };
    match power {
        0 => factor,
        1 => format!("{factor}n"),
        _ => format!("{factor}n^{power}"),
    }
}

/// p(n) a(n + `shift`), with the sign of its leading coefficient taken out; `None` if p is zero.
fn term(polynomial: &[Integer], shift: usize) -> Option<(bool, String)> {
    let monomials: Vec<_> =
        polynomial.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()).collect();
    let is_negative = monomials.first()?.1.is_negative();
    let text = sum(monomials
        .iter()
        .map(|&(power, c)| (c.is_negative() != is_negative, monomial(c.clone().abs(), power))));
    let factor = match monomials.len() {
        1 if text == "1" => String::new(),
        1 => format!("{text} "),
        _ => format!("({text}) "),
    };
    let index = if shift == 0 { "n".into() } else { format!("n + {shift}") };
    Some((is_negative, format!("{factor}a({index})")))
}

impl fmt::Display for GuessedRecurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms =
            self.polynomials.iter().enumerate().rev().filter_map(|(shift, p)| term(p, shift));
        let left = sum(terms.by_ref().take(1));
        write!(f, "{left} = {}", sum(terms.map(|(is_negative, text)| (!is_negative, text))))
    }
}
