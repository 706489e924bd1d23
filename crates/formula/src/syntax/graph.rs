//! Formulas that a program has built node by node, and their linking with named parts.

use super::names;
use super::parser::parsed;
use super::scope::Scope;
use super::tokens::is_in_name;
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::program::{Formula, Id, Operator, Step};
use crate::rug::Rational;
use std::collections::HashMap;

/// One step of a [`Graph`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// An exact number.
    Number(Rational),
    /// `pi`, `e`, `i` or `euler`.
    Constant(String),
    /// A named part, or else the variable. It is never a constant, however it is spelled.
    Name(String),
    /// A sign, one of `+ - * / ^` or a function, with the places of its operands among the nodes before it.
    Call(String, Vec<usize>),
}

/// A formula as a list of nodes, whose last is the whole. It has no limit on its length or its depth.
///
/// ```
/// use recwalk_formula::{Graph, Linker, Node, Source};
/// let square = Graph::new(vec![Node::Name("e".into()), Node::Call("*".into(), vec![0, 0])])?;
/// let linker = Linker { parts: vec![("a", Source::Graph(&square))], variable: None };
/// let formula = linker.formula(Source::Text("sin(a)"))?;
/// assert_eq!(formula.variable(), Some("e"));
/// # Ok::<(), recwalk_formula::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph(Vec<Node>);

impl Graph {
    /// # Errors
    /// If there is no node, or an operand does not come before its node.
    pub fn new(nodes: Vec<Node>) -> Result<Self> {
        let is_in_order = |(k, node): (usize, &Node)| match node {
            Node::Call(_, operands) => operands.iter().all(|&operand| operand < k),
            _ => true,
        };
        if nodes.is_empty() || !nodes.iter().enumerate().all(is_in_order) {
            return Err(Error::Invalid("a graph needs nodes, each after its operands".into()));
        }
        Ok(Self(nodes))
    }

    /// Adds its steps to the `scope`, and gives the place of the whole.
    fn add_to(&self, scope: &mut Scope) -> Result<Id> {
        let mut places: Vec<Id> = Vec::new();
        for node in &self.0 {
            let place = match node {
                Node::Number(x) => scope.builder.fraction(x.clone()),
                Node::Constant(name) => {
                    let unknown = || Error::Invalid(format!("there is no constant {name}"));
                    scope.builder.push(Step::Constant(names::constant(name).ok_or_else(unknown)?))
                }
                Node::Name(name) => named(scope, name)?,
                Node::Call(name, operands) => {
                    let operands: Vec<_> = operands.iter().map(|&k| places[k]).collect();
                    called(&mut scope.builder, name, &operands)?
                }
            };
            places.push(place);
        }
        Ok(places[places.len() - 1])
    }
}

fn named(scope: &mut Scope, name: &str) -> Result<Id> {
    if let Some(&part) = scope.read.get(name) {
        return Ok(part);
    }
    match scope.variables.first() {
        Some((first, _)) if first != name => {
            return Err(Error::Invalid(format!(
                "a formula has one variable, but here are {first} and {name}; give one of them a value"
            )));
        }
        Some(_) => {}
        None => scope.variables.push((name.into(), Error::Invalid(name.into()))),
    }
    Ok(scope.builder.push(Step::Variable(0)))
}

fn called(builder: &mut Builder, name: &str, operands: &[Id]) -> Result<Id> {
    Ok(match (name, operands) {
        ("+", &[a]) => a,
        ("-", &[a]) => builder.push(Step::Negated(a)),
        ("+", &[a, b]) => builder.binary(Operator::Add, a, b),
        ("-", &[a, b]) => builder.binary(Operator::Subtract, a, b),
        ("*", &[a, b]) => builder.binary(Operator::Multiply, a, b),
        ("/", &[a, b]) => builder.binary(Operator::Divide, a, b),
        ("^", &[a, b]) => builder.binary(Operator::Power, a, b),
        ("log", &[x, base]) => {
            let [top, bottom] = [x, base].map(|id| builder.call("log", &[id]));
            builder.binary(Operator::Divide, top, bottom)
        }
        ("min" | "max", &[first, ref rest @ ..]) if !rest.is_empty() => {
            rest.iter().fold(first, |so_far, &next| builder.call(name, &[so_far, next]))
        }
        _ => match names::function(name) {
            Some(function) if function.arity() == operands.len() => {
                builder.push(Step::Call(function, operands.to_vec()))
            }
            Some(function) => {
                let (usage, given) = (names::usage(function), operands.len());
                return Err(Error::Invalid(format!(
                    "{name} is called as {usage}, not with {given} arguments"
                )));
            }
            None => return Err(Error::Invalid(names::unknown(name))),
        },
    })
}

/// A formula before its names have a meaning.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// As it is typed.
    Text(&'a str),
    /// As it was built.
    Graph(&'a Graph),
}

/// As [`Names`](crate::Names), where the formula and its parts may be graphs.
#[derive(Clone, Debug, Default)]
pub struct Linker<'a> {
    /// Names, and the formulas that they stand for.
    pub parts: Vec<(&'a str, Source<'a>)>,
    /// The variable. By default it is the one name that is left over.
    pub variable: Option<&'a str>,
}

/// Until it is linked, part k is the variable with the index k plus this. A parser hands out those below.
const FIRST_PART: usize = 3;

fn part_of(step: &Step) -> Option<usize> {
    if let Step::Variable(index) = step { index.checked_sub(FIRST_PART) } else { None }
}

/// The steps of one source, with a stand-in for each part.
fn unlinked(scope: &mut Scope, source: Source) -> Result<Vec<Step>> {
    let root = match source {
        Source::Text(text) => parsed(scope, text)?,
        Source::Graph(graph) => graph.add_to(scope)?,
    };
    match scope.variables.get(1) {
        Some((_, surplus)) => Err(surplus.clone()),
        None => Ok(scope.builder.finish(root, None).steps),
    }
}

impl<'a> Linker<'a> {
    /// The formula that `source` stands for. It has a variable only if that occurs in it.
    ///
    /// # Errors
    /// For a mistake in it or in a part that it uses, a second variable, or a part that is defined by itself.
    pub fn formula(&self, source: Source) -> Result<Formula> {
        let mut scope = self.scope()?;
        let (mut builder, mut linked) = (Builder::default(), HashMap::new());
        // The whole comes after the parts. Each waits here until those that it names are linked.
        let whole = self.parts.len();
        let mut waiting = vec![(whole, unlinked(&mut scope, source)?)];
        while let Some((k, steps)) = waiting.last() {
            if let Some(part) = steps.iter().filter_map(part_of).find(|k| !linked.contains_key(k)) {
                let (name, source) = self.parts[part];
                if waiting.iter().any(|open| open.0 == part) {
                    return Err(Error::Invalid(format!("the part {name} is defined by itself")));
                }
                waiting.push((part, unlinked(&mut scope, source)?));
                continue;
            }
            let mut places: Vec<Id> = Vec::new();
            for step in steps {
                let part = part_of(step).map(|part| linked[&part]);
                places.push(part.unwrap_or_else(|| builder.push(step.renumbered(|a| places[a]))));
            }
            linked.insert(*k, places[places.len() - 1]);
            waiting.pop();
        }
        Ok(builder.finish(linked[&whole], scope.variables.first().map(|first| first.0.as_str())))
    }

    fn scope(&self) -> Result<Scope<'a>> {
        let mut scope = Scope::default();
        for (k, &(name, _)) in self.parts.iter().enumerate() {
            let stand_in = scope.builder.push(Step::Variable(FIRST_PART + k));
            let is_repeated = scope.read.insert(name, stand_in).is_some();
            if is_repeated || self.variable == Some(name) || !name.chars().all(is_in_name) {
                return Err(Error::Invalid(format!(
                    "a part needs a name of its own, such as a or x_1, not {name:?}"
                )));
            }
        }
        if let Some(name) = self.variable {
            named(&mut scope, name)?;
        }
        Ok(scope)
    }
}
