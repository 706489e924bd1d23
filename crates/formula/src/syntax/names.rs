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

/// Why `name` cannot be called, and what to write.
pub fn unknown(name: &str) -> String {
    let lower = name.to_lowercase();
    let distance = |function: &Function| strsim::osa_distance(&lower, function.name());
    // Of two that are as near, the one that shares the longer start is the likelier.
    let rank = |function: &Function| (distance(function), !lower.starts_with(function.name()));
    match Function::public().min_by_key(rank).filter(|f| 3 * distance(f) <= name.len()) {
        Some(function) => format!("there is no function {name}; did you mean {}?", function.name()),
        None if name.chars().count() <= 2 => {
            format!("there is no function {name}; for a product, write {name}*(...)")
        }
        None => {
            let all: Vec<_> = Function::public().map(Function::name).collect();
            format!("there is no such function; there are {}", all.join(", "))
        }
    }
}

/// How `function` is called, as in `besselj(nu, x)`.
pub fn usage(function: Function) -> String {
    format!("{}({})", function.name(), function.arguments())
}
