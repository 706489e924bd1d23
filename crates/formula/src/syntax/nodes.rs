//! Formulas that a program has listed node by node.

use super::names::{called, constant};
use crate::builder::Builder;
use crate::error::{Error, Result};
use crate::program::{Formula, Id, Operator, Step};
use crate::rug::Rational;

/// One step of a formula, for [`Formula::from_nodes`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// An exact number.
    Number(Rational),
    /// `pi`, `e`, `i` or `euler`.
    Constant(String),
    /// A variable. It is never a constant, however it is spelled.
    Name(String),
    /// A sign, one of `+ - * / ^` or a function, with the places of its operands among the nodes before it.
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
        for node in nodes {
            places.push(match node {
                Node::Number(x) => builder.fraction(x),
                Node::Constant(name) => {
                    let unknown = || Error::Invalid(format!("there is no constant {name}"));
                    builder.push(Step::Constant(constant(name).ok_or_else(unknown)?))
                }
                Node::Name(name) => builder.variable(name),
                Node::Call(name, operands) => {
                    let operands: Option<Vec<_>> =
                        operands.iter().map(|&k| places.get(k).copied()).collect();
                    applied(&mut builder, name, &operands.ok_or_else(disorder)?)?
                }
            });
        }
        Ok(builder.finish(*places.last().ok_or_else(disorder)?))
    }
}
