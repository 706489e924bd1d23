//! The names of constants, other spellings of functions, and the name that a typing mistake meant.

use crate::functions::Function;
use crate::program::Constant;

pub fn constant(name: &str) -> Option<Constant> {
    match name.to_lowercase().as_str() {
        "pi" | "π" => Some(Constant::Pi),
        "e" => Some(Constant::E),
        "i" => Some(Constant::I),
        "euler" | "eulergamma" => Some(Constant::Euler),
        _ => None,
    }
}

pub fn is_infinity(name: &str) -> bool {
    matches!(name.to_lowercase().as_str(), "inf" | "infinity" | "oo" | "∞")
}

/// The function that a user may call `name`.
pub fn function(name: &str) -> Option<Function> {
    let lower = name.to_lowercase();
    let plain = match lower.as_str() {
        _ if name == "Γ" => "gamma".into(),
        "ln" => "log".into(),
        "ψ" | "psi" => "digamma".into(),
        "ζ" => "zeta".into(),
        "lgamma" | "lngamma" => "loggamma".into(),
        _ => lower.strip_prefix("arc").map_or(lower.clone(), |rest| format!("a{rest}")),
    };
    Function::public().find(|function| function.name() == plain)
}

/// Whether `typed` is `name` with a letter doubled or undoubled, or with two neighbours exchanged.
///
/// A letter more, less or other is no such slip: it is how erfi, sinc, rgamma and hyp2f1 differ from ours.
fn is_slip(typed: &str, name: &str) -> bool {
    let [typed, name] = [typed, name].map(|word| word.chars().collect::<Vec<_>>());
    let undoubled = |mut letters: Vec<char>| {
        letters.dedup();
        letters
    };
    let is_exchanged_at = |k: usize| {
        let mut letters = typed.clone();
        letters.swap(k - 1, k);
        letters == name
    };
    (typed.len() == name.len() && (1..typed.len()).any(is_exchanged_at))
        || undoubled(typed.clone()) == undoubled(name.clone())
}

/// Why `name` cannot be called, and what to write.
pub fn unknown(name: &str) -> String {
    /// A longer name is not repeated, since the place is shown.
    const LONGEST: usize = 30;
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let all = || Function::public().map(Function::name).collect::<Vec<_>>().join(", ");
    match Function::public().find(|function| is_slip(&lower, function.name())) {
        _ if length <= 2 => {
            format!("there is no function {name}; for a product, write {name}*(...)")
        }
        Some(function) if length <= LONGEST => {
            format!("there is no function {name}; did you mean {}?", function.name())
        }
        _ if length <= LONGEST => format!("there is no function {name}; there are {}", all()),
        _ => format!("there is no such function; there are {}", all()),
    }
}

/// How `function` is called, as in `besselj(nu, x)`.
pub fn usage(function: Function) -> String {
    format!("{}({})", function.name(), function.arguments())
}
