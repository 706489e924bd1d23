//! One entry of a table, with its type.

use recwalk_precision::rug::{Float, Rational};
use recwalk_precision::{Decimal, Guarantee, Number, format_exact};
use std::fmt;

/// An entry. It displays as the command prints it.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// Words.
    Text(String),
    /// Words from the user's own file, which a spreadsheet must not run.
    Foreign(String),
    /// A count or a power.
    Whole(i64),
    /// A result.
    Number(Number),
    /// An exact argument, as it would be typed.
    Argument(Rational),
    /// A double, and the digits of it that mean something.
    Measured(f64, String),
    /// Yes or no.
    Flag(bool),
    /// +∞.
    Infinite,
    /// Nothing.
    Empty,
}

/// A double, rounded.
pub fn significant(x: f64, digits: u32) -> String {
    Decimal::from_float(&Float::with_val(53, x), digits)
        .map_or_else(|| x.to_string(), |x| x.to_string())
}

impl Cell {
    /// `x`, shown to so many significant `digits`.
    pub fn significant(x: f64, digits: u32) -> Self {
        Self::Measured(x, significant(x, digits))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) | Self::Foreign(text) | Self::Measured(_, text) => f.write_str(text),
            Self::Whole(n) => write!(f, "{n}"),
            Self::Number(x) => write!(f, "{x}"),
            Self::Argument(x) => f.write_str(&format_exact(x)),
            Self::Flag(is_set) => write!(f, "{is_set}"),
            Self::Infinite => f.write_str("inf"),
            Self::Empty => Ok(()),
        }
    }
}

macro_rules! conversions {
    ($($type:ty => |$x:ident| $cell:expr,)*) => {$(
        impl From<$type> for Cell {
            fn from($x: $type) -> Self {
                $cell
            }
        }
    )*};
}

conversions! {
    &str => |text| Self::Text(text.into()),
    String => |text| Self::Text(text),
    u32 => |n| Self::Whole(n.into()),
    i64 => |n| Self::Whole(n),
    usize => |n| Self::Whole(n as i64),
    Number => |x| if x == Number::Missing { Self::Empty } else { Self::Number(x) },
    Rational => |x| Self::Number(Number::Exact(x)),
    Decimal => |x| Self::Number(Number::Rounded(x)),
    &Decimal => |x| x.clone().into(),
    Guarantee => |guarantee| Self::Text(guarantee.to_string()),
    bool => |is_set| Self::Flag(is_set),
}

/// A row of anything that converts to a [`Cell`].
#[macro_export]
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::Cell::from($cell)),*] };
}
