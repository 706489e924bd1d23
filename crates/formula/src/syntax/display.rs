//! Prints a formula with the brackets that it needs.

use crate::exact::height;
use crate::opened::Opened;
use crate::program::{Binder, Constant, Formula, Id, Operator, Step};
use recwalk_precision::format_exact;
use std::fmt::{self, Write};

/// How tightly a step binds, from a sum up.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Signed,
    Atom,
}

enum Piece {
    Text(&'static str),
    /// A step, in brackets if it binds less tightly than this.
    Step(Id, Binding),
}

/// A part that a message quotes is cut after so many characters.
const MAX_QUOTED: usize = 70;

/// A fraction of more bits is written as a decimal, such as 1e-60, if it is one.
const LONG_FRACTION: u64 = 40;

/// Takes text until it is full.
struct Excerpt(String);

impl Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = MAX_QUOTED.saturating_sub(self.0.chars().count());
        self.0.extend(text.chars().take(room));
        if text.chars().count() > room { Err(fmt::Error) } else { Ok(()) }
    }
}

fn binding(step: &Step) -> Binding {
    match step {
        Step::Binary(Operator::Add | Operator::Subtract, _) => Binding::Sum,
        Step::Binary(Operator::Multiply | Operator::Divide, _) => Binding::Product,
        Step::Fraction(x) if !x.is_integer() => Binding::Product,
        Step::Fraction(x) if x.is_negative() => Binding::Signed,
        Step::Binary(Operator::Power, _) | Step::Negated(_) => Binding::Signed,
        _ => Binding::Atom,
    }
}

impl Formula {
    /// The start of the text of a step, for a message.
    pub(crate) fn quoted(&self, id: Id) -> String {
        let mut excerpt = Excerpt(String::new());
        let is_whole = self.write(id, &mut excerpt).is_ok();
        excerpt.0 + if is_whole { "" } else { "..." }
    }

    fn write_binder(&self, id: Id, out: &mut dyn Write) -> fmt::Result {
        let opened = self.opened(id).ok_or(fmt::Error)?;
        let Opened { binder, variable, body, mut places } = opened;
        if binder == Binder::Derivative {
            places.reverse();
        }
        write!(out, "{}({body}, {variable}", binder.name())?;
        places.iter().try_for_each(|place| write!(out, ", {place}"))?;
        out.write_str(")")
    }

    /// A long sum is a deep tree, so the pieces wait on a stack of their own.
    fn write(&self, root: Id, out: &mut dyn Write) -> fmt::Result {
        let mut open = vec![Piece::Step(root, Binding::Sum)];
        while let Some(piece) = open.pop() {
            match piece {
                Piece::Text(text) => out.write_str(text)?,
                Piece::Step(id, least) if binding(&self.steps[id]) < least => {
                    open.extend([
                        Piece::Text(")"),
                        Piece::Step(id, Binding::Sum),
                        Piece::Text("("),
                    ]);
                }
                Piece::Step(id, _) => match &self.steps[id] {
                    Step::Fraction(x) if height(x) > LONG_FRACTION => {
                        out.write_str(&format_exact(x))?
                    }
                    Step::Fraction(x) => write!(out, "{x}")?,
                    Step::Variable(k) => out.write_str(&self.variables[*k])?,
                    Step::Constant(Constant::Given(given)) => write!(out, "({})", given.value)?,
                    Step::Bound(..) => self.write_binder(id, out)?,
                    step => open.extend(pieces(step).into_iter().rev()),
                },
            }
        }
        Ok(())
    }
}

fn pieces(step: &Step) -> Vec<Piece> {
    use Binding::{Atom, Product, Signed, Sum};
    match step {
        Step::Constant(constant) => vec![Piece::Text(match constant {
            Constant::Pi => "pi",
            Constant::E => "e",
            Constant::I => "i",
            Constant::Euler => "euler",
            Constant::Given(_) => "",
        })],
        Step::Negated(a) => vec![Piece::Text("-"), Piece::Step(*a, Signed)],
        Step::Binary(operator, [a, b]) => {
            let (left, sign, right) = match operator {
                Operator::Add => (Sum, " + ", Product),
                Operator::Subtract => (Sum, " - ", Product),
                Operator::Multiply => (Product, "*", Signed),
                Operator::Divide => (Product, "/", Signed),
                Operator::Power => (Atom, "^", Signed),
            };
            vec![Piece::Step(*a, left), Piece::Text(sign), Piece::Step(*b, right)]
        }
        Step::Call(function, arguments) => {
            let mut all = vec![Piece::Text(function.name())];
            for (k, &argument) in arguments.iter().enumerate() {
                all.extend([
                    Piece::Text(if k == 0 { "(" } else { ", " }),
                    Piece::Step(argument, Sum),
                ]);
            }
            all.push(Piece::Text(")"));
            all
        }
        Step::Fraction(_) | Step::Variable(_) | Step::Bound(..) => Vec::new(),
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            f.write_str(&self.quoted(self.root()))
        } else {
            self.write(self.root(), f)
        }
    }
}
