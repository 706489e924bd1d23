"""A formula in any of its forms, as the text that the library reads."""

from collections.abc import Callable
from typing import Any, TypeAlias

from ._arguments import Number
from ._symbol import Symbol, symbol

# Any other object with `free_symbols` is taken for an expression of SymPy.
Formula: TypeAlias = Number | complex | Symbol | Callable[[Any], object] | Any

# The name of the argument of a Python function.
VARIABLE = "x"

# A symbol of SymPy may have a name that the grammar would read as a constant.
CONSTANTS = {"pi", "e", "i", "euler", "eulergamma", "gamma", "inf", "oo"}


def text(formula: Formula) -> str:
    """A string, a number, an expression of SymPy or a function, as the text of a formula."""
    if isinstance(formula, str):
        return formula
    if hasattr(formula, "free_symbols"):
        typed: Any = formula
        expression = typed.expr if hasattr(typed, "variables") and callable(typed) else typed
        taken = [x for x in expression.free_symbols if str(x).lower() in CONSTANTS or not str(x).isidentifier()]
        return str(expression.xreplace({x: type(x)(f"{VARIABLE}_{k}") for k, x in enumerate(taken)}))
    return str(symbol(formula(Symbol(VARIABLE)) if callable(formula) else formula))
