//! The grammar.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed}
//! signed  = ("+" | "-" | "√") signed | atom ["^" signed]
//! atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
//! ```

use super::names;
use super::tokens::{Kind, Text, Token, is_in_name};
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::functions::Function;
use crate::program::{Formula, Id, Operator, Step};
use crate::rug::Float;
use recwalk_precision::Magnitude;
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

/// The most characters in a formula, with its named parts.
pub const MAX_LENGTH: usize = 200_000;

/// The most brackets, signs, powers and named parts that may lie inside one another.
pub const MAX_NESTING: usize = 200;

/// Floats end at 2^(2³⁰).
const MAX_EXPONENT: f64 = (1 << 30) as f64;

/// What the texts of a formula and of its named parts share.
#[derive(Default)]
struct Scope<'a> {
    builder: Builder,
    parts: HashMap<&'a str, Part<'a>>,
    /// Each free name, with the error to give if it is one too many.
    variables: Vec<(String, Error)>,
    depth: usize,
    /// Whether the functions that only rules use may be called.
    is_rule: bool,
}

#[derive(Clone, Copy)]
enum Part<'a> {
    Unread(&'a str),
    Open,
    Read(Id),
}

struct Parser<'a, 'b> {
    scope: &'b mut Scope<'a>,
    text: Text,
    next: Token,
    /// Where the last token began.
    last: usize,
}

impl std::str::FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::with_parts(text, &[])
    }
}

impl Formula {
    /// Parses `text`, in which each name of `parts` stands for its formula. A part may use other parts, and
    /// may shadow a constant.
    ///
    /// # Errors
    /// [`Error::Syntax`] points at a mistake, or at what is past a limit.
    ///
    /// ```
    /// use recwalk_formula::Formula;
    /// let formula = Formula::with_parts("E^2", &[("E", "u*erf(u)")])?;
    /// assert_eq!(formula.to_string(), "(u*erf(u))^2");
    /// # Ok::<(), recwalk_formula::Error>(())
    /// ```
    pub fn with_parts(text: &str, parts: &[(&str, &str)]) -> Result<Self> {
        let texts = parts.iter().map(|part| part.1).chain([text]);
        let length: usize = texts.map(|text| text.chars().count()).sum();
        if length > MAX_LENGTH {
            return Err(Error::Invalid(format!(
                "a formula may have at most {MAX_LENGTH} characters, not {length}"
            )));
        }
        let mut scope = Scope::default();
        for &(name, text) in parts {
            let starts_well = name.starts_with(|c: char| !c.is_ascii_digit());
            if !(starts_well && name.chars().all(is_in_name)) {
                return Err(Error::Invalid(format!(
                    "a part needs a name such as a or x_1, not {name:?}"
                )));
            } else if scope.parts.insert(name, Part::Unread(text)).is_some() {
                return Err(Error::Invalid(format!("the part {name} is named twice")));
            }
        }
        let root = scope.parsed(text)?;
        if let Some((_, surplus)) = scope.variables.get(1) {
            return Err(surplus.clone());
        }
        let formula =
            scope.builder.finish(root, scope.variables.first().map(|first| first.0.as_str()));
        // A mistake in a part that is not used is still a mistake.
        for (name, _) in parts {
            scope.variables.clear();
            scope.part(name).transpose()?;
        }
        Ok(formula)
    }
}

/// The program of one of the rules in the table of functions. Its variables are x, a and b, in that order.
pub fn rule(text: &'static str) -> Arc<Formula> {
    static RULES: LazyLock<Mutex<HashMap<&str, Arc<Formula>>>> = LazyLock::new(Mutex::default);
    let parsed = || {
        let variables = ["x", "a", "b"].map(|name| (name.into(), Error::Invalid(name.into())));
        let mut scope = Scope { variables: variables.into(), is_rule: true, ..Scope::default() };
        let root = scope.parsed(text).expect("a test parses every rule");
        Arc::new(scope.builder.finish(root, Some("x")))
    };
    RULES.lock().unwrap_or_else(PoisonError::into_inner).entry(text).or_insert_with(parsed).clone()
}

impl Scope<'_> {
    fn parsed(&mut self, text: &str) -> Result<Id> {
        let mut text = Text::new(text);
        let next = text.token()?;
        let mut parser = Parser { scope: self, text, next, last: 0 };
        let root = parser.sum()?;
        match parser.next.kind {
            Kind::End => Ok(root),
            Kind::Sign(')') => {
                Err(parser.error("this bracket closes nothing; remove it, or add a ("))
            }
            _ => Err(parser.error("a comma only separates arguments; a decimal is written 0.5")),
        }
    }

    fn part(&mut self, name: &str) -> Option<Result<Id>> {
        let (&name, &part) = self.parts.get_key_value(name)?;
        Some(match part {
            Part::Read(id) => Ok(id),
            Part::Open => Err(Error::Invalid(format!("the part {name} is defined by itself"))),
            Part::Unread(text) => {
                self.parts.insert(name, Part::Open);
                self.parsed(text).inspect(|&id| _ = self.parts.insert(name, Part::Read(id)))
            }
        })
    }
}

impl Parser<'_, '_> {
    fn error(&self, what: impl std::fmt::Display) -> Error {
        self.text.error(self.next.offset, what)
    }

    fn advance(&mut self) -> Result<Token> {
        self.last = self.next.offset;
        Ok(std::mem::replace(&mut self.next, self.text.token()?))
    }

    fn accept(&mut self, sign: char) -> Result<bool> {
        let is_there = self.next.kind == Kind::Sign(sign);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn sum(&mut self) -> Result<Id> {
        self.chain([('+', Operator::Add), ('-', Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Result<Id> {
        let product =
            self.chain([('*', Operator::Multiply), ('/', Operator::Divide)], Self::signed)?;
        if matches!(self.next.kind, Kind::Number(_) | Kind::Name(_) | Kind::Sign('(' | '√')) {
            let (left, right) = (self.text.since(self.last), self.text.since(self.next.offset));
            let mend = left.zip(right).and_then(|(both, right)| {
                Some(format!(", as in {}*{right}", both.strip_suffix(&right)?))
            });
            return Err(self.error(format!("a product needs a *{}", mend.unwrap_or_default())));
        }
        Ok(product)
    }

    fn chain(
        &mut self,
        signs: [(char, Operator); 2],
        operand: fn(&mut Self) -> Result<Id>,
    ) -> Result<Id> {
        let mut left = operand(self)?;
        while let Some((_, operator)) =
            signs.iter().find(|sign| self.next.kind == Kind::Sign(sign.0))
        {
            self.advance()?;
            let right = operand(self)?;
            left = self.scope.builder.binary(*operator, left, right);
        }
        Ok(left)
    }

    fn signed(&mut self) -> Result<Id> {
        if self.scope.depth > MAX_NESTING {
            return Err(self.error(format!("a formula may be nested at most {MAX_NESTING} deep")));
        } else if self.scope.builder.is_full() {
            return Err(self
                .error("the exact numbers of a formula may have at most 5 million digits in all"));
        }
        self.scope.depth += 1;
        let id = if self.accept('+')? {
            self.signed()?
        } else if self.accept('-')? {
            let operand = self.signed()?;
            self.scope.builder.push(Step::Negated(operand))
        } else if self.accept('√')? {
            let operand = self.signed()?;
            self.scope.builder.call("sqrt", &[operand])
        } else {
            self.power()?
        };
        self.scope.depth -= 1;
        Ok(id)
    }

    fn power(&mut self) -> Result<Id> {
        let base = self.atom()?;
        let offset = self.next.offset;
        if !self.accept('^')? {
            return Ok(base);
        }
        let exponent = self.signed()?;
        let builder = &mut self.scope.builder;
        if let Some((a, b)) = builder.as_fraction(base).zip(builder.as_fraction(exponent)) {
            let bits = Float::with_val(64, a).abs().log2() * b;
            if !a.is_zero() && bits > 0 && Magnitude::of(&bits) > Magnitude::of_f64(MAX_EXPONENT) {
                return Err(self
                    .text
                    .error(offset, "this power is too large: numbers end at 1e323228496"));
            }
        }
        Ok(builder.binary(Operator::Power, base, exponent))
    }

    fn atom(&mut self) -> Result<Id> {
        if matches!(self.next.kind, Kind::End | Kind::Sign('*' | '/' | '^' | ')' | ',')) {
            return Err(self.error("a number, a name or a ( is missing here"));
        }
        let Token { kind, offset } = self.advance()?;
        match kind {
            Kind::Number(x) => Ok(self.scope.builder.fraction(x)),
            Kind::Name(name) if self.next.kind == Kind::Sign('(') => self.call(&name, offset),
            Kind::Name(name) => self.name(&name, offset),
            _ => {
                let inner = self.sum()?;
                self.close(offset).map(|()| inner)
            }
        }
    }

    fn close(&mut self, opening: usize) -> Result<()> {
        match self.next.kind {
            Kind::Sign(')') => self.advance().map(drop),
            Kind::End => Err(self.text.error(opening, "this bracket is never closed; add a )")),
            _ => Err(self.error("a comma only separates arguments; a decimal is written 0.5")),
        }
    }

    fn name(&mut self, name: &str, offset: usize) -> Result<Id> {
        if let Some(part) = self.scope.part(name) {
            return part;
        } else if let Some(constant) = names::constant(name) {
            return Ok(self.scope.builder.push(Step::Constant(constant)));
        } else if names::is_infinity(name) || matches!(name, "nan" | "zoo") {
            return Err(self
                .text
                .error(offset, format!("{name} is no number, and cannot be part of a formula")));
        }
        let variables = &mut self.scope.variables;
        let is_greek = matches!(name, "beta" | "zeta" | "psi" | "ζ" | "ψ");
        if let Some(function) = names::function(name).filter(|_| !is_greek) {
            let what = format!("{name} is a function; write {}", names::usage(function));
            return Err(self.text.error(offset, what));
        }
        let index =
            variables.iter().take(3).position(|known| known.0 == name).unwrap_or(variables.len());
        if index == variables.len() && index < 2 {
            let first = variables.first().map_or("", |first| &first.0);
            let what = format!(
                "a formula has one variable, but here are {first} and {name}; give one of them a value"
            );
            variables.push((name.into(), self.text.error(offset, what)));
        }
        Ok(self.scope.builder.push(Step::Variable(index)))
    }

    /// The sums in a pair of brackets. SymPy ends a list of one with a comma.
    fn arguments(&mut self, item: fn(&mut Self) -> Result<Vec<Id>>) -> Result<Vec<Id>> {
        let opening = self.advance()?.offset;
        let mut all = Vec::new();
        while self.next.kind != Kind::Sign(')') {
            all.extend(item(self)?);
            if !self.accept(',')? {
                break;
            }
        }
        self.close(opening).map(|()| all)
    }

    fn argument(&mut self) -> Result<Vec<Id>> {
        Ok(vec![self.sum()?])
    }

    /// SymPy's `hyper((a,), (b,), x)`.
    fn confluent(&mut self, offset: usize) -> Result<Id> {
        let opening = self.advance()?.offset;
        let mut all = Vec::new();
        for _ in 0..2 {
            let is_list = self.next.kind == Kind::Sign('(');
            let list = if is_list { self.arguments(Self::argument)? } else { Vec::new() };
            if list.len() != 1 || !self.accept(',')? {
                return Err(self.text.error(
                    offset,
                    "of the hypergeometric functions there is only hyp1f1(a, b, x)",
                ));
            }
            all.extend(list);
        }
        all.push(self.sum()?);
        self.close(opening).map(|()| self.scope.builder.call("hyp1f1", &all))
    }

    fn call(&mut self, name: &str, offset: usize) -> Result<Id> {
        if name == "hyper" {
            return self.confluent(offset);
        }
        let function =
            if self.scope.is_rule { Some(Function::known(name)) } else { names::function(name) };
        let arguments = self.arguments(Self::argument)?;
        let builder = &mut self.scope.builder;
        let is_zero = |id: Id| builder.as_fraction(id).is_some_and(|x| x.is_zero());
        Ok(match (function.map_or(name, |function| function.name()), &arguments[..], function) {
            ("polygamma", &[order, x], _) if is_zero(order) => builder.call("digamma", &[x]),
            ("factorial", &[n], _) => {
                let one = builder.fraction(1);
                let next = builder.binary(Operator::Add, n, one);
                builder.call("gamma", &[next])
            }
            ("log", &[x, base], _) => {
                let [top, bottom] = [x, base].map(|id| builder.call("log", &[id]));
                builder.binary(Operator::Divide, top, bottom)
            }
            (name @ ("min" | "max"), &[first, ref rest @ ..], _) if !rest.is_empty() => {
                rest.iter().fold(first, |so_far, &next| builder.call(name, &[so_far, next]))
            }
            (.., Some(function)) if function.arity() == arguments.len() => {
                builder.push(Step::Call(function, arguments))
            }
            (.., Some(function)) => {
                let (wanted, given) = (function.arity(), arguments.len());
                let noun = if wanted == 1 { "argument" } else { "arguments" };
                let usage = names::usage(function);
                let what = format!("{name} takes {wanted} {noun}, not {given}; write {usage}");
                return Err(self.text.error(offset, what));
            }
            (.., None) => return Err(self.text.error(offset, names::unknown(name))),
        })
    }
}
