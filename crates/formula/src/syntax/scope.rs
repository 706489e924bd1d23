//! The names that a text may use: its variable, and its named parts.

use super::names::is_infinity;
use super::parser::parsed;
use super::tokens::{Kind, Text, is_in_name};
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::place::Place;
use crate::program::{Formula, Id};
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

/// The most characters in a formula, with its named parts.
pub const MAX_LENGTH: usize = 200_000;

/// Reads texts in which some names have a meaning of the caller's. Each shadows a constant that is spelled the same.
///
/// ```
/// use recwalk_formula::Names;
/// let names = Names { parts: &[("beta", "1/2")], variable: Some("E") };
/// assert_eq!(names.formula("e^(-beta*E)")?.variable(), Some("E"));
/// assert!(names.place("2*E").is_err());
/// # Ok::<(), recwalk_formula::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Names<'a> {
    /// Names, and the formulas that they stand for. A part may use other parts, in a chain of any length.
    pub parts: &'a [(&'a str, &'a str)],
    /// The variable. By default it is the one name that is left over.
    pub variable: Option<&'a str>,
}

/// What the texts of a formula and of its named parts share.
#[derive(Default)]
pub struct Scope<'a> {
    pub builder: Builder,
    unread: HashMap<&'a str, &'a str>,
    pub read: HashMap<&'a str, Id>,
    /// Each free name, with the error to give if it is one too many.
    pub variables: Vec<(String, Error)>,
    /// Whether the functions that only rules use may be called.
    pub is_rule: bool,
}

fn require_name(name: &str, of: &str) -> Result<()> {
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit());
    if starts_well && name.chars().all(is_in_name) {
        return Ok(());
    }
    Err(Error::Invalid(format!("{of} needs a name such as a or x_1, not {name:?}")))
}

impl<'a> Names<'a> {
    /// The formula that `text` stands for.
    ///
    /// # Errors
    /// [`Error::Syntax`] points at a mistake, or at what is past a limit.
    pub fn formula(&self, text: &str) -> Result<Formula> {
        let formula = self.read(text)?;
        Ok(match self.variable {
            Some(name) => formula.in_variable(name),
            None => formula,
        })
    }

    /// The point or the infinity that `text` stands for.
    ///
    /// # Errors
    /// Those of a formula, and [`Error::Invalid`] if it has a variable.
    pub fn place(&self, text: &str) -> Result<Place> {
        let text = text.trim();
        let negated = text.strip_prefix(['-', '−']);
        if is_infinity(text.trim_start_matches('+').trim_start()) {
            return Ok(Place::Infinity);
        } else if negated.is_some_and(|rest| is_infinity(rest.trim_start())) {
            return Ok(Place::MinusInfinity);
        }
        let point = self.read(text)?;
        point.require_constant().map(|()| Place::At(point))
    }

    fn scope(&self) -> Result<Scope<'a>> {
        let mut scope = Scope::default();
        for &(name, text) in self.parts {
            require_name(name, "a part")?;
            if scope.unread.insert(name, text).is_some() {
                return Err(Error::Invalid(format!("the part {name} is named twice")));
            }
        }
        if let Some(name) = self.variable {
            require_name(name, "the variable")?;
            if scope.unread.contains_key(name) {
                return Err(Error::Invalid(format!("{name} is both the variable and a part")));
            }
            scope.declare(name);
        }
        Ok(scope)
    }

    fn read(&self, text: &str) -> Result<Formula> {
        let texts = self.parts.iter().map(|part| part.1).chain([text]);
        let length: usize = texts.map(|text| text.chars().count()).sum();
        if length > MAX_LENGTH {
            return Err(Error::Invalid(format!(
                "a formula may have at most {MAX_LENGTH} characters, not {length}"
            )));
        }
        let mut scope = self.scope()?;
        let root = scope.with_its_parts(text)?;
        if let Some((_, surplus)) = scope.variables.get(1) {
            return Err(surplus.clone());
        }
        let formula =
            scope.builder.finish(root, scope.variables.first().map(|first| first.0.as_str()));
        // A mistake in a part that is not used is still a mistake.
        for (name, _) in self.parts {
            scope.variables.clear();
            scope.with_its_parts(name)?;
        }
        Ok(formula)
    }
}

impl<'a> Scope<'a> {
    fn declare(&mut self, name: &str) {
        self.variables.push((name.into(), Error::Invalid(name.into())));
    }

    /// The parts that `text` names and that are not yet read. A mistake in it is left to the parser.
    fn wanted(&self, text: &str) -> Vec<&'a str> {
        let mut text = Text::new(text);
        let kinds = std::iter::from_fn(|| Some(text.token().ok()?.kind));
        let kinds: Vec<_> = kinds.take_while(|kind| *kind != Kind::End).collect();
        let part = |(k, kind): (usize, &Kind)| match kind {
            Kind::Name(name) if kinds.get(k + 1) != Some(&Kind::Sign('(')) => {
                self.unread.get_key_value(name.as_str()).map(|(&name, _)| name)
            }
            _ => None,
        };
        kinds.iter().enumerate().filter_map(part).rev().collect()
    }

    /// Reads each part after those that it names, so that a chain of them is not nested, and then `text`.
    fn with_its_parts(&mut self, text: &str) -> Result<Id> {
        let (mut waiting, mut begun) = (self.wanted(text), HashSet::new());
        while let Some(&name) = waiting.last() {
            let Some(&definition) = self.unread.get(name) else {
                waiting.pop();
                continue;
            };
            let wanted = self.wanted(definition);
            if wanted.is_empty() {
                let id = parsed(self, definition)?;
                self.read.insert(name, id);
                self.unread.remove(name);
            } else if !begun.insert(name) {
                return Err(Error::Invalid(format!("the part {name} is defined by itself")));
            }
            waiting.extend(wanted);
        }
        parsed(self, text)
    }
}

impl std::str::FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Names::default().formula(text)
    }
}

impl Formula {
    /// Parses `text`, in which each name of `parts` stands for its formula, as [`Names`] does.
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
        Names { parts, variable: None }.formula(text)
    }
}

/// The program of one of the rules in the table of functions. Its variables are x, a and b, in that order.
pub fn rule(text: &'static str) -> Arc<Formula> {
    static RULES: LazyLock<Mutex<HashMap<&str, Arc<Formula>>>> = LazyLock::new(Mutex::default);
    let read = || {
        let mut scope = Scope { is_rule: true, ..Scope::default() };
        ["x", "a", "b"].into_iter().for_each(|name| scope.declare(name));
        let root = parsed(&mut scope, text).expect("a test parses every rule");
        Arc::new(scope.builder.finish(root, Some("x")))
    };
    RULES.lock().unwrap_or_else(PoisonError::into_inner).entry(text).or_insert_with(read).clone()
}
