"""The constants and functions of the grammar, for use inside a Python function. They build formulas."""

from collections.abc import Callable

from ._native import functions
from ._symbol import Symbol, call


def _function(name: str) -> Callable[..., Symbol]:
    def function(*arguments: object) -> Symbol:
        return call(name, *arguments)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"The formula {name}(...), of numbers or of other formulas. `evaluate` gives its value."
    return function


pi, e, euler = (Symbol("constant", name) for name in ("pi", "e", "euler"))

# Python's own abs serves, and its min and max must not be shadowed.
_RENAMED = {"abs": None, "min": "minimum", "max": "maximum"}
FUNCTIONS = {public: _function(name) for name in functions() if (public := _RENAMED.get(name, name))}
