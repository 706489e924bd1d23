//! Formulas that a program has listed node by node.

use super::names::{called, constant};
use super::operators;
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::place::Place;
use crate::program::{Formula, Id, Operator, Step};
use crate::rug::Rational;

/// One step of a formula, for [`Formula::from_nodes`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// An exact number.
    Number(Rational),
    /// `pi`, `e`, `i` or `euler`; or as an end of a range, `inf` or `-inf`.
    Constant(String),
    /// A variable. It is never a constant, however it is spelled.
    Name(String),
    /// A sign, one of `+ - * / ^`, a function or an operator such as `sum`, with the places of its operands among the nodes before it.
    Call(String, Vec<usize>),
}

fn applied(builder: &mut Builder, name: &str, operands: &[Id]) -> Result<Id> {
    Ok(match (name, operands) {
        ("+", &[a]) => a,
        ("-", &[a]) => builder.push(Step::Negated(a)),
        ("+", &[a, b]) => builder.binary(Operator::Add, a, b),
        ("-", &[a, b]) => builder.binary(Operator::Subtract, a, b),
        ("*", &[a, b]) => builder.binary(Operator::Multiply, a, b),
        ("/", &[a, b]) => builder.binary(Operator::Divide, a, b),
        ("^", &[a, b]) => builder.binary(Operator::Power, a, b),
        _ => called(builder, name, operands).map_err(Error::Invalid)?,
    })
}

impl Formula {
    /// The last of some `nodes`. There is no limit on their number or their depth.
    ///
    /// # Errors
    /// If there is no node, an operand does not come before its node, or a name is unknown.
    ///
    /// ```
    /// use recwalk_formula::{Formula, Node};
    /// let square = Formula::from_nodes(&[Node::Name("e".into()), Node::Call("*".into(), vec![0, 0])])?;
    /// assert_eq!(square.variables(), ["e"]);
    /// # Ok::<(), recwalk_formula::Error>(())
    /// ```
    pub fn from_nodes(nodes: &[Node]) -> Result<Self> {
        let disorder = || Error::Invalid("a formula needs nodes, each after its operands".into());
        let (mut builder, mut places) = (Builder::default(), Vec::<Id>::new());
        let infinity = |k: &usize| match nodes.get(*k)? {
            Node::Constant(name) => name.parse().ok().filter(|place: &Place| place.rank() != 0),
            _ => None,
        };
        for node in nodes {
            places.push(match node {
                Node::Number(x) => builder.fraction(x),
                Node::Constant(_) if infinity(&places.len()).is_some() => Id::MAX,
                Node::Call(name, operands) if operators::usage(name).is_some() => {
                    let part = |k: &usize| {
                        places
                            .get(*k)
                            .filter(|&&id| id != Id::MAX)
                            .map(|&id| builder.finish(id))
                            .ok_or_else(disorder)
                    };
                    let [body, variable, ends @ ..] = &operands[..] else { return Err(disorder()) };
                    let Some(Node::Name(variable)) = nodes.get(*variable) else {
                        return Err(disorder());
                    };
                    let ends: Vec<_> = ends
                        .iter()
                        .map(|k| infinity(k).map_or_else(|| part(k).map(Place::At), Ok))
                        .collect::<Result<_>>()?;
                    let whole = operators::bound(name, &part(body)?, variable, &ends)
                        .map_err(Error::Invalid)?;
                    builder.include(&whole)
                }
                Node::Constant(name) => {
                    let unknown = || Error::Invalid(format!("there is no constant {name}"));
                    builder.push(Step::Constant(constant(name).ok_or_else(unknown)?))
                }
                Node::Name(name) => builder.variable(name),
                Node::Call(name, operands) => {
                    let operands: Option<Vec<_>> = operands
                        .iter()
                        .map(|&k| places.get(k).copied().filter(|&id| id != Id::MAX))
                        .collect();
                    applied(&mut builder, name, &operands.ok_or_else(disorder)?)?
                }
            });
        }
        Ok(builder.finish(*places.last().filter(|&&id| id != Id::MAX).ok_or_else(disorder)?))
    }
}
