//! The names of constants and functions, the calls that stand for others, and the name that a typing mistake meant.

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
        (None, ..) => return Err(unknown(name)),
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
            return Err(format!(
                "{name} takes {wanted} {noun}, not {given}; write {}",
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

/// Why `name` cannot be called, and what to write.
fn unknown(name: &str) -> String {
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
