//! The names of constants and functions, the calls that stand for others, and the name that a typing mistake meant.

use super::operators;
use crate::builder::Builder;
use crate::program::{Constant, Function, Id, Operator};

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
    let plain = lower.strip_prefix("arc").map_or(lower.clone(), |rest| format!("a{rest}"));
    Function::public().find(|function| {
        let spellings = function.definition().spellings;
        function.name() == plain || spellings.contains(&name) || spellings.contains(&lower.as_str())
    })
}

/// Adds the call of what a user calls `name`, or says why there is none.
pub fn called(builder: &mut Builder, name: &str, arguments: &[Id]) -> Result<Id, String> {
    let is_zero = |id: Id| builder.as_fraction(id).is_some_and(|x| x.is_zero());
    Ok(match (function(name), name, arguments) {
        (Some(Function::ZETA), _, &[s, a]) => builder.call(Function::HURWITZ, &[s, a]),
        (Some(Function::LAMBERTW), _, &[x, k]) if is_zero(k) => {
            builder.call(Function::LAMBERTW, &[x])
        }
        (Some(Function::LAMBERTW), _, &[x, k]) => builder.call(Function::LAMBERTWK, &[k, x]),
        (None, "factorial", &[n]) => {
            let one = builder.fraction(1);
            let next = builder.binary(Operator::Add, n, one);
            builder.call(Function::GAMMA, &[next])
        }
        (None, ..) => return Err(unknown(name, arguments.len())),
        (Some(Function::LOG), _, &[x, base]) => {
            let [top, bottom] = [x, base].map(|id| builder.call(Function::LOG, &[id]));
            builder.binary(Operator::Divide, top, bottom)
        }
        (Some(extreme @ (Function::MIN | Function::MAX)), _, &[first, ref rest @ ..])
            if !rest.is_empty() =>
        {
            rest.iter().fold(first, |so_far, &next| builder.call(extreme, &[so_far, next]))
        }
        (Some(function), ..) if function.arity() == arguments.len() => {
            builder.call(function, arguments)
        }
        (Some(function), ..) => {
            let (wanted, given) = (function.arity(), arguments.len());
            let noun = if wanted == 1 { "argument" } else { "arguments" };
            let other = meant(name, given)
                .map_or_else(String::new, |other| format!(", or did you mean {other}?"));
            return Err(format!(
                "{name} takes {wanted} {noun}, not {given}; write {}{other}",
                function.usage()
            ));
        }
    })
}

/// Whether `typed` is `name` with a letter doubled or undoubled, or with two neighbours exchanged.
///
/// A letter more, less or other is no such slip: it is how sinc and hyp0f1 differ from ours.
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

/// What papers mean by a `name` with so many `arguments`.
fn meant(name: &str, arguments: usize) -> Option<&'static str> {
    Some(match (name.to_lowercase().as_str(), arguments) {
        ("e1", 1) => "expint(1, x)",
        ("j0" | "j1", 1) | ("j", 2) => "besselj(nu, x)",
        ("y0" | "y1", 1) | ("y", 2) => "bessely(nu, x)",
        ("i0" | "i1", 1) | ("i", 2) => "besseli(nu, x)",
        ("k0" | "k1", 1) | ("k", 2) => "besselk(nu, x)",
        ("k", 1) => "ellipk(m), where m is the squared modulus",
        ("ai", 1) => "airyai(x)",
        ("bi", 1) => "airybi(x)",
        ("w", 1) => "lambertw(x)",
        ("u", 3) => "hyperu(a, b, x)",
        ("m", 3) => "hyp1f1(a, b, x)",
        ("gamma" | "γ" | "gammainc", 2) => "uppergamma(a, x) or lowergamma(a, x)",
        ("li", 2) | ("li2" | "dilog", 1) => "polylog(s, x)",
        _ => return None,
    })
}

/// Why `name` cannot be called with so many `arguments`, and what to write.
fn unknown(name: &str, arguments: usize) -> String {
    /// A longer name is not repeated, since the place is shown.
    const LONGEST: usize = 30;
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let all = || {
        Vec::from_iter(Function::public().map(Function::name).chain(operators::names())).join(", ")
    };
    let slip = || Function::public().map(Function::name).find(|known| is_slip(&lower, known));
    match (meant(name, arguments), length <= 2 && arguments == 1) {
        _ if length > LONGEST => format!("there is no such function; there are {}", all()),
        (Some(other), true) => format!(
            "there is no function {name}; did you mean {other}? For a product, write {name}*(...)"
        ),
        (None, true) => format!("there is no function {name}; for a product, write {name}*(...)"),
        (other, false) => match other.or_else(slip) {
            Some(other) => format!("there is no function {name}; did you mean {other}?"),
            None => format!("there is no function {name}; there are {}", all()),
        },
    }
}
