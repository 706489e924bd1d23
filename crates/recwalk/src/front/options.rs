//! Options as a user has typed them, and their conversion to values.

use crate::request::{Count, Error, Points, Result};
use crate::rug::Rational;
use recwalk_formula::Formula;
use recwalk_precision::parse_exact;
use recwalk_report::{Message, Name, message, option, quoted};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

/// The most values of one option.
const MAX_VALUES: usize = 1_000_000;

/// The values of each option that was given. A switch has none.
#[derive(Clone, Debug, Default)]
pub struct Options(BTreeMap<String, Vec<Value>>);

/// One value of an option.
#[derive(Clone, Debug)]
pub enum Value {
    /// As it is typed.
    Text(OsString),
    /// A formula that a program has built.
    Graph {
        /// Its nodes.
        graph: Formula,
        /// The name that it has as a part.
        name: Option<String>,
    },
}

fn invalid(name: Name, text: &str, reason: impl Display) -> Error {
    let positional = [Name::Name, Name::Names, Name::Groups].contains(&name);
    let place = if positional { Message::default() } else { message!(" for {}", option(name)) };
    Error::refused(message!("invalid value '{}'{}: {}", quoted(text), place, quoted(&reason)))
}

/// `a, b or c`.
fn alternatives(items: impl IntoIterator<Item = impl Into<Message>>) -> Message {
    let mut items: Vec<Message> = items.into_iter().map(Into::into).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        return last;
    }
    Message::joined([Message::joined(items, ", "), last], " or ")
}

impl Options {
    /// Gives the option `name`, in which an underscore stands for a hyphen.
    pub fn set(&mut self, name: &str, values: impl IntoIterator<Item = impl Into<OsString>>) {
        self.set_values(name, values.into_iter().map(|text| Value::Text(text.into())).collect());
    }

    /// The same, where some values may be graphs.
    pub fn set_values(&mut self, name: &str, values: Vec<Value>) {
        self.0.insert(name.replace('_', "-"), values);
    }

    /// Its value, if that is one graph.
    pub(crate) fn graph(&self, name: Name) -> Option<&Formula> {
        if let [Value::Graph { graph, .. }] = &self.0.get(name.as_str())?[..] {
            Some(graph)
        } else {
            None
        }
    }

    pub(crate) fn is_given(&self, name: Name) -> bool {
        self.0.contains_key(name.as_str())
    }

    /// Whether it is given, with no value.
    pub(crate) fn is_bare(&self, name: Name) -> bool {
        self.0.get(name.as_str()).is_some_and(Vec::is_empty)
    }

    pub(crate) fn missing(&self, name: Name) -> Error {
        Error::refused(message!("{} is needed", option(name)))
    }

    pub(crate) fn choose_one(&self, names: &[Name]) -> Error {
        Error::refused(message!(
            "give just one of {}",
            alternatives(names.iter().copied().map(option))
        ))
    }

    /// Which of these options is given, if any. They exclude each other.
    pub(crate) fn one_of(&self, names: &[Name]) -> Result<Option<Name>> {
        let mut given = names.iter().copied().filter(|&name| self.is_given(name));
        let first = given.next();
        if given.next().is_some() { Err(self.choose_one(names)) } else { Ok(first) }
    }

    pub(crate) fn paths(&self, name: Name) -> impl Iterator<Item = PathBuf> {
        let path =
            |value: &Value| if let Value::Text(text) = value { Some(text.into()) } else { None };
        self.0.get(name.as_str()).into_iter().flatten().filter_map(path)
    }

    pub(crate) fn path(&self, name: Name) -> Option<PathBuf> {
        self.paths(name).next()
    }

    /// Its values; none if the option is not given.
    pub(crate) fn values(&self, name: Name) -> Result<&[Value]> {
        let Some(values) = self.0.get(name.as_str()) else { return Ok(&[]) };
        if !(1..=MAX_VALUES).contains(&values.len()) {
            return Err(Error::refused(message!(
                "{} must list from 1 to {MAX_VALUES} values",
                option(name)
            )));
        }
        Ok(values)
    }

    /// Each value, by `parse`.
    pub(crate) fn list<T>(&self, name: Name, parse: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
        let parsed = |value: &Value| match value {
            Value::Text(text) => parse(&text.to_string_lossy()),
            Value::Graph { .. } => {
                Err(Error::refused(message!("{} takes no formula", option(name))))
            }
        };
        self.values(name)?.iter().map(parsed).collect()
    }

    pub(crate) fn single<T>(
        &self,
        name: Name,
        parse: impl Fn(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.0.get(name.as_str()).is_some_and(|values| values.len() != 1) {
            return Err(Error::refused(message!("{} takes one value", option(name))));
        }
        Ok(self.list(name, parse)?.pop())
    }

    pub(crate) fn all_parsed<T: FromStr<Err: Display>>(&self, name: Name) -> Result<Vec<T>> {
        self.list(name, |text| text.parse().map_err(|error| invalid(name, text, error)))
    }

    pub(crate) fn parsed<T: FromStr<Err: Display>>(&self, name: Name) -> Result<Option<T>> {
        self.single(name, |text| text.parse().map_err(|error| invalid(name, text, error)))
    }

    /// One of some `choices`, by its name. Only the first name of each is shown.
    pub(crate) fn choice<T: Copy + PartialEq>(
        &self,
        name: Name,
        choices: &[(&str, T)],
    ) -> Result<Option<T>> {
        let is_first = |&(k, (_, value)): &(usize, &(&str, T))| {
            choices[..k].iter().all(|other| other.1 != *value)
        };
        let names = || {
            alternatives(choices.iter().enumerate().filter(is_first).map(|(_, (name, _))| *name))
        };
        self.single(name, |text| {
            let found = choices.iter().find(|(choice, _)| *choice == text.replace('_', "-"));
            found
                .map(|&(_, value)| value)
                .ok_or_else(|| invalid(name, text, format_args!("it must be {}", names())))
        })
    }

    pub(crate) fn count<T: TryFrom<u64>>(&self, count: Count) -> Result<Option<T>> {
        self.single(count.name, |text| count.parse(text))
    }

    pub(crate) fn counts<T: TryFrom<u64>>(&self, count: Count) -> Result<Vec<T>> {
        self.list(count.name, |text| count.parse(text))
    }

    /// Any exact number: `0.1`, `1/3` or `1e-5`.
    pub(crate) fn parse_number(name: Name, text: &str) -> Result<Rational> {
        parse_exact(text).map_err(|error| invalid(name, text, error))
    }

    pub(crate) fn number(&self, name: Name) -> Result<Option<Rational>> {
        self.single(name, |text| Self::parse_number(name, text))
    }

    pub(crate) fn numbers(&self, name: Name) -> Result<Vec<Rational>> {
        self.list(name, |text| Self::parse_number(name, text))
    }

    /// Those of the option `at`, or else of the option `grid`.
    pub(crate) fn points(&self, grid: Count) -> Result<Option<Points>> {
        if self.is_given(Name::At) {
            return Ok(Some(Points::At(self.numbers(Name::At)?)));
        }
        Ok(self.count(grid)?.map(Points::Grid))
    }
}
