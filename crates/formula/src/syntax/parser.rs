//! The grammar.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed}
//! signed  = ("+" | "-" | "√") signed | atom ["^" signed]
//! atom    = number | name | name "(" sum {"," sum} ")" | operator "(" sum "," name {"," end} ")" | "(" sum ")"
//! ```

use super::tokens::{Kind, Text, Token};
use super::{names, operators};
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::place::Place;
use crate::program::{Formula, Function, Id, Operator, Step};
use crate::rug::Float;
use recwalk_precision::Magnitude;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

/// The most brackets, signs and powers that may lie inside one another in one text.
pub const MAX_NESTING: usize = 200;

/// The most steps of a part inside an operator or a function. Functions of functions can double them with each line.
const MAX_WRITTEN_STEPS: usize = 200_000;

/// Floats end at 2^(2³⁰).
const MAX_EXPONENT: f64 = (1 << 30) as f64;

/// A named part. With parameters it is a function.
#[derive(Clone)]
pub struct Definition {
    pub parameters: Vec<String>,
    pub body: std::result::Result<Formula, String>,
}

/// What the texts of a formula and of its named parts share.
#[derive(Default)]
pub struct Scope {
    builder: Builder,
    texts: Vec<Text>,
    /// Where each name that was not declared first occurs: the number of the text, and the offset.
    occurrences: HashMap<String, (usize, usize)>,
    /// The names that are variables, whatever else they could mean.
    declared: HashSet<String>,
    /// Those of the operators and the functions that the parser is inside.
    bound: Vec<String>,
    /// Each part, as it was built or else as its text.
    pub definitions: HashMap<String, Definition>,
    /// The parts that have been written out under some bound names; `None` while that goes on.
    written: HashMap<(String, Vec<String>), Option<Formula>>,
    depth: usize,
    /// Whether the functions that only rules use may be called.
    is_rule: bool,
}

impl Scope {
    /// Makes `name` a variable, whatever else it could mean. It says whether it was none before.
    pub fn declare(&mut self, name: &str) -> bool {
        self.declared.insert(name.into())
    }

    pub fn parse(&mut self, text: &str) -> Result<Formula> {
        let mut text = Text::new(text);
        let next = text.token()?;
        let mut parser = Parser { scope: self, text, next, last: 0 };
        let root = parser.sum()?;
        match parser.next.kind {
            Kind::End => {}
            Kind::Sign(')') => {
                return Err(parser.error("this bracket closes nothing; remove it, or add a ("));
            }
            _ => {
                return Err(
                    parser.error("a comma only separates arguments; a decimal is written 0.5")
                );
            }
        }
        let Parser { text, .. } = parser;
        self.texts.push(text);
        Ok(self.builder.finish(root))
    }

    /// The part `name` with all the parts that it names written into it, so that it sees the variables that are bound here.
    pub fn written_out(&mut self, name: &str) -> Result<Formula> {
        let (Definition { parameters, body }, outer) =
            (self.definitions[name].clone(), self.bound.len());
        let key = (name.to_owned(), self.bound.clone());
        match self.written.get(&key) {
            Some(Some(formula)) => return Ok(formula.clone()),
            _ if self
                .written
                .iter()
                .any(|((open, _), formula)| open == name && formula.is_none()) =>
            {
                return Err(Error::Invalid(format!("the part {name} is defined by itself")));
            }
            _ => self.written.insert(key.clone(), None),
        };
        self.bound.extend(parameters);
        let formula = body.or_else(|text| self.parse(&text)).and_then(|formula| {
            let named: Vec<_> =
                formula.variables.iter().filter(|name| self.is_part(name)).cloned().collect();
            named
                .iter()
                .try_fold(formula, |formula, name| Ok(formula.with(name, self.written_out(name)?)))
        })?;
        self.bound.truncate(outer);
        if formula.steps.len() > MAX_WRITTEN_STEPS {
            return Err(Error::Invalid(format!(
                "the part {name} may have at most {MAX_WRITTEN_STEPS} steps when it is written out"
            )));
        }
        self.written.insert(key, Some(formula.clone()));
        Ok(formula)
    }

    fn is_part(&self, name: &str) -> bool {
        !self.bound.iter().any(|bound| bound == name)
            && self.definitions.get(name).is_some_and(|part| part.parameters.is_empty())
    }

    /// An error that points at a `name`, if that was typed.
    pub fn error_at(&self, name: &str, what: String) -> Error {
        match self.occurrences.get(name) {
            Some(&(text, offset)) => self.texts[text].error(offset, what),
            None => Error::Invalid(what),
        }
    }
}

/// The program of one of the rules in the table of functions. Its variables are x, and then a, b, c and so on.
pub fn rule(text: &'static str) -> Arc<Formula> {
    static RULES: LazyLock<Mutex<HashMap<&str, Arc<Formula>>>> = LazyLock::new(Mutex::default);
    let read = || {
        let formula = Scope { is_rule: true, ..Scope::default() }
            .parse(text)
            .expect("a test parses every rule");
        Arc::new(formula.in_order_of(['x'].into_iter().chain('a'..'x').map(String::from).collect()))
    };
    RULES.lock().unwrap_or_else(PoisonError::into_inner).entry(text).or_insert_with(read).clone()
}

struct Parser<'a> {
    scope: &'a mut Scope,
    text: Text,
    next: Token,
    /// Where the last token began.
    last: usize,
}

impl Parser<'_> {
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
        if matches!(&self.next.kind, Kind::Name(name) if matches!(&**name, "dx" | "dy" | "dt" | "du" | "dk"))
        {
            return Err(self.error("leave out a differential; a product needs a *"));
        } else if matches!(self.next.kind, Kind::Number(_) | Kind::Name(_) | Kind::Sign('(' | '√'))
        {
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
            self.scope.builder.call(Function::SQRT, &[operand])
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
        if !self.scope.bound.is_empty() && self.scope.is_part(name) {
            let part = self.scope.written_out(name)?;
            return Ok(self.scope.builder.include(&part));
        } else if self.scope.declared.contains(name)
            || self.scope.bound.iter().any(|bound| bound == name)
        {
            return Ok(self.scope.builder.variable(name));
        } else if let Some(function) = self.scope.definitions.get(name) {
            return Err(self.text.error(
                offset,
                format!("{name} is a function; write {name}({})", function.parameters.join(", ")),
            ));
        } else if let Some(constant) = names::constant(name) {
            return Ok(self.scope.builder.push(Step::Constant(constant)));
        } else if names::is_infinity(name) || matches!(name, "nan" | "zoo") {
            return Err(self
                .text
                .error(offset, format!("{name} is no number, and cannot be part of a formula")));
        }
        let is_greek = matches!(name, "beta" | "zeta" | "psi" | "ζ" | "ψ");
        if let Some(function) = names::function(name).filter(|_| !is_greek) {
            let constant =
                if function == Function::GAMMA { ", or euler for Euler's constant" } else { "" };
            let what = format!("{name} is a function; write {}{constant}", function.usage());
            return Err(self.text.error(offset, what));
        }
        self.scope.occurrences.insert(name.into(), (self.scope.texts.len(), offset));
        Ok(self.scope.builder.variable(name))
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
        self.close(opening).map(|()| self.scope.builder.call(Function::HYP1F1, &all))
    }

    /// A call of a function that is a named part.
    fn defined(&mut self, name: &str, offset: usize) -> Result<Id> {
        let (arguments, parameters) =
            (self.arguments(Self::argument)?, self.scope.definitions[name].parameters.clone());
        if arguments.len() != parameters.len() {
            return Err(self
                .text
                .error(offset, format!("write {name}({})", parameters.join(", "))));
        }
        let body = self.scope.written_out(name)?;
        Ok(self.scope.builder.substitute(&body, |name| {
            parameters.iter().position(|own| own == name).map(|k| arguments[k])
        }))
    }

    /// An end of a range, which may be infinite.
    fn place(&mut self) -> Result<Place> {
        let (text, next, last) = (self.text.mark(), self.next.clone(), self.last);
        let sign = if self.accept('-')? { -1 } else { 1 };
        self.accept('+')?;
        if matches!(&self.next.kind, Kind::Name(name) if names::is_infinity(name)) {
            return self.advance().map(|_| Place::infinite(sign));
        }
        self.text.go_back(text);
        (self.next, self.last) = (next, last);
        let point = self.sum()?;
        Ok(self.scope.builder.finish(point).into())
    }

    fn operator(&mut self, name: &str, usage: &str, offset: usize) -> Result<Id> {
        let misused = |parser: &Self| {
            parser.text.error(offset, format!("write {usage}, with a name after the first comma"))
        };
        let variable = self
            .text
            .name_after_comma()
            .filter(|name| name.starts_with(|c: char| !c.is_ascii_digit()))
            .ok_or_else(|| misused(self))?;
        let opening = self.advance()?.offset;
        self.scope.bound.push(variable.clone());
        let body = self.sum()?;
        self.scope.bound.pop();
        if !self.accept(',')? || self.advance()?.kind != Kind::Name(variable.clone()) {
            return Err(misused(self));
        }
        let mut places = Vec::new();
        while self.accept(',')? {
            places.push(self.place()?);
        }
        self.close(opening)?;
        let whole = operators::bound(name, &self.scope.builder.finish(body), &variable, &places);
        let whole = whole.map_err(|what| self.text.error(offset, what))?;
        // A derivative is taken at the present value of its variable, which may be a part.
        let is_part =
            !self.scope.bound.is_empty() && whole.has(&variable) && self.scope.is_part(&variable);
        let whole =
            if is_part { whole.with(&variable, self.scope.written_out(&variable)?) } else { whole };
        Ok(self.scope.builder.include(&whole))
    }

    fn call(&mut self, name: &str, offset: usize) -> Result<Id> {
        if self.scope.definitions.get(name).is_some_and(|part| !part.parameters.is_empty()) {
            return self.defined(name, offset);
        } else if name == "hyper" {
            return self.confluent(offset);
        } else if let Some(usage) = operators::usage(name) {
            return self.operator(name, usage, offset);
        } else if let Some(usage) = operators::meant(name) {
            return Err(self
                .text
                .error(offset, format!("there is no function {name}; did you mean {usage}?")));
        }
        let arguments = self.arguments(Self::argument)?;
        match self.scope.is_rule {
            true => Ok(self.scope.builder.call(Function::named(name), &arguments)),
            false => names::called(&mut self.scope.builder, name, &arguments)
                .map_err(|what| self.text.error(offset, what)),
        }
    }
}
