//! Whether a complex ball is a mere value, or the image of a region under an analytic function.
//!
//! A proof by Cauchy's formula needs the second. The variable is marked, the mark spreads to all that
//! is computed from it, and an operation that is not analytic on a marked ball gives an indeterminate one.

use std::cell::Cell;

/// The order is that of spreading: a result has the last role among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It does not depend on a marked variable.
    Value,
    /// An analytic function of the variable that is real where the variable is.
    RealOnAxis,
    /// Any analytic function of the variable.
    Analytic,
}

thread_local! {
    /// Whether a marked ball was taken apart, which no analytic function does.
    static WAS_OPENED: Cell<bool> = const { Cell::new(false) };
}

impl Role {
    /// Notes that the parts of a ball with this role are being read.
    pub fn open(self) {
        if self != Self::Value {
            WAS_OPENED.set(true);
        }
    }
}

/// The result of `work`, unless it took a marked ball apart.
pub fn unless_opened<T>(work: impl FnOnce() -> T) -> Option<T> {
    let before = WAS_OPENED.replace(false);
    let result = work();
    (!WAS_OPENED.replace(before)).then_some(result)
}
