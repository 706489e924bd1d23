//! Formulas in one variable, and their named parts.

use super::names::is_infinity;
use super::parser::{Definition, Scope};
use super::tokens::is_in_name;
use crate::builder::Builder;
use crate::error::{Error, Result, several_variables};
use crate::place::Place;
use crate::program::{Formula, Id};
use std::collections::HashMap;

/// The most characters in a formula, with its named parts.
pub const MAX_LENGTH: usize = 200_000;

/// A formula before its names have a meaning.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// As it is typed.
    Text(&'a str),
    /// As it was built.
    Built(&'a Formula),
}

impl<'a> From<&'a str> for Source<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

/// Reads formulas in at most one variable, in which some names have a meaning of the caller's. Each shadows a constant
/// that is spelled the same.
///
/// ```
/// use recwalk_formula::Names;
/// let names = Names { parts: vec![("beta", "1/2".into())], variable: Some("E") };
/// assert_eq!(names.formula("e^(-beta*E)")?.variables(), ["E"]);
/// assert!(names.place("2*E").is_err());
/// # Ok::<(), recwalk_formula::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Names<'a> {
    /// Names, and the formulas that they stand for. A part may use other parts, in a chain of any length, and sees the variables of
    /// the operators that it stands in. A name such as `F(x, y)` makes a function.
    pub parts: Vec<(&'a str, Source<'a>)>,
    /// The variable. By default it is the one name that is left over.
    pub variable: Option<&'a str>,
}

fn require_name(name: &str, of: &str) -> Result<()> {
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit());
    if starts_well && name.chars().all(is_in_name) {
        return Ok(());
    }
    Err(Error::Invalid(format!("{of} needs a name such as a or x_1, not {name:?}")))
}

/// Of `F` or `F(x, y)`.
fn name_and_parameters(head: &str) -> Result<(&str, Vec<String>)> {
    let Some((name, list)) = head.strip_suffix(')').and_then(|head| head.split_once('(')) else {
        return require_name(head, "a part").map(|()| (head, Vec::new()));
    };
    let parameters: Vec<String> =
        list.split(',').map(|parameter| parameter.trim().into()).collect();
    require_name(name.trim(), "a function")?;
    for (k, parameter) in parameters.iter().enumerate() {
        require_name(
            parameter,
            &format!("a function has one formula for all values, so an argument of {name}"),
        )?;
        if parameters[..k].contains(parameter) {
            return Err(Error::Invalid(format!("{head} has the argument {parameter} twice")));
        }
    }
    Ok((name.trim(), parameters))
}

fn require_short<'a>(sources: impl Iterator<Item = Source<'a>>) -> Result<()> {
    let length: usize = sources
        .map(|source| if let Source::Text(text) = source { text.chars().count() } else { 0 })
        .sum();
    if length > MAX_LENGTH {
        return Err(Error::Invalid(format!(
            "a formula may have at most {MAX_LENGTH} characters, not {length}"
        )));
    }
    Ok(())
}

/// Adds the part `name` to the `builder`, after those that it names, so that a chain of them is not nested.
fn link<'a>(
    name: &'a str,
    parts: &'a HashMap<&str, Formula>,
    builder: &mut Builder,
    linked: &mut HashMap<&'a str, Option<Id>>,
) -> Result<()> {
    let mut waiting = vec![name];
    while let Some(&name) = waiting.last() {
        let part = &parts[name];
        let named =
            || part.variables.iter().map(String::as_str).filter(|name| parts.contains_key(name));
        match linked.get(name) {
            None => {
                linked.insert(name, None);
                if let Some(open) = named().find(|name| linked.get(name) == Some(&None)) {
                    return Err(Error::Invalid(format!("the part {open} is defined by itself")));
                }
                waiting.extend(named());
            }
            Some(None) => {
                let id = builder.substitute(part, |name| *linked.get(name)?);
                linked.insert(name, Some(id));
            }
            Some(Some(_)) => _ = waiting.pop(),
        }
    }
    Ok(())
}

impl Names<'_> {
    /// The formula that `source` stands for.
    ///
    /// # Errors
    /// [`Error::Syntax`] points at a mistake, at a second variable, or at what is past a limit.
    pub fn formula<'s>(&self, source: impl Into<Source<'s>>) -> Result<Formula> {
        let formula = self.read(source.into())?;
        Ok(self.variable.into_iter().fold(formula, Formula::in_variable))
    }

    /// The point or the infinity that `source` stands for.
    ///
    /// # Errors
    /// Those of a formula, and [`Error::Invalid`] if it has a variable.
    pub fn place<'s>(&self, source: impl Into<Source<'s>>) -> Result<Place> {
        let mut source = source.into();
        if let Source::Text(text) = &mut source {
            *text = text.trim();
            let negated = text.strip_prefix(['-', '−']);
            if is_infinity(negated.unwrap_or(text.trim_start_matches('+')).trim_start()) {
                return Ok(Place::infinite(if negated.is_some() { -1 } else { 1 }));
            }
        }
        let point = self.read(source)?;
        point.require_constant().map(|()| Place::At(point))
    }

    fn scope(&self) -> Result<Scope> {
        let mut scope = Scope::default();
        for &(head, source) in &self.parts {
            let (name, parameters) = name_and_parameters(head)?;
            let body = match source {
                Source::Text(text) => Err(text.to_owned()),
                Source::Built(formula) => Ok(formula.clone()),
            };
            if parameters.is_empty() {
                scope.declare(name);
            }
            if scope.definitions.insert(name.into(), Definition { parameters, body }).is_some() {
                return Err(Error::Invalid(format!("the part {name} is named twice")));
            }
        }
        if let Some(name) = self.variable {
            require_name(name, "the variable")?;
            if !scope.declare(name) {
                return Err(Error::Invalid(format!("{name} is both the variable and a part")));
            }
        }
        Ok(scope)
    }

    fn read(&self, source: Source) -> Result<Formula> {
        /// No part has this name.
        const WHOLE: &str = "";
        require_short(self.parts.iter().map(|part| part.1).chain([source]))?;
        let sources = || {
            [(WHOLE, source)]
                .into_iter()
                .chain(self.parts.iter().copied().filter(|part| !part.0.ends_with(')')))
        };
        let (mut scope, mut parts) = (self.scope()?, HashMap::new());
        for (head, _) in self.parts.iter().filter(|part| part.0.ends_with(')')) {
            scope.written_out(name_and_parameters(head)?.0)?;
        }
        for (name, source) in sources() {
            parts.insert(
                name,
                match source {
                    Source::Text(text) => scope.parse(text)?,
                    Source::Built(formula) => formula.clone(),
                },
            );
        }
        let (mut builder, mut linked) = (Builder::default(), HashMap::new());
        // A mistake in a part that is not used is still a mistake.
        sources().try_for_each(|(name, _)| link(name, &parts, &mut builder, &mut linked))?;
        let formula = builder.finish(linked[WHOLE].unwrap_or_default());

        let others = formula
            .variables
            .iter()
            .map(String::as_str)
            .filter(|&name| Some(name) != self.variable);
        match Vec::from_iter(self.variable.into_iter().chain(others))[..] {
            [first, second, ..] => Err(scope.error_at(second, several_variables(first, second))),
            _ => Ok(formula),
        }
    }
}

impl std::str::FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        require_short([text.into()].into_iter())?;
        Scope::default().parse(text)
    }
}

impl std::str::FromStr for Place {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Names::default().place(text)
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
        Names {
            parts: parts.iter().map(|&(name, part)| (name, part.into())).collect(),
            variable: None,
        }
        .formula(text)
    }
}
