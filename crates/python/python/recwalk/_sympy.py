"""An expression of SymPy as a formula, node by node. A node that is not listed here is refused."""

import operator
import sys
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

from ._native import functions
from ._symbol import Symbol, Untraceable, bound, call, heaviside, infinity, integer, real

CONSTANTS = {
    name: Symbol("constant", ours)
    for name, ours in {"Pi": "pi", "Exp1": "e", "ImaginaryUnit": "i", "EulerGamma": "euler"}.items()
}


RENAMED = {
    "RisingFactorial": "rf",
    "LambertW": "lambertw",
    "elliptic_k": "ellipk",
    "elliptic_e": "ellipe",
    "chebyshevt": "chebyt",
    "assoc_laguerre": "laguerre",
}


def _floor(z: Symbol) -> Symbol:
    """SymPy's floor is that of both parts, and ours that of the real part."""
    i = CONSTANTS["ImaginaryUnit"]
    return Symbol("floor", "", z, call("floor", z), call("floor", z) + i * call("floor", -i * z))


def _extreme(name: str, *arguments: Symbol) -> Symbol:
    return reduce(partial(call, name.lower()), (real(name, x) for x in arguments))


FUNCTIONS: dict[str, Callable[..., Symbol]] = {
    # Where SymPy means something else by one of our names, a later entry says what.
    **{name: partial(call, name) for name in functions()},
    **{name: partial(call, name.lower()) for name in ("Abs", "Ei", "Si", "Ci")},
    **{name: partial(_extreme, name) for name in ("Min", "Max")},
    "Add": lambda *terms: reduce(operator.add, terms),
    "log": lambda *x_and_base: reduce(operator.truediv, (call("log", x) for x in x_and_base)),
    "factorial": lambda n: call("gamma", n + 1),
    **{name: partial(call, ours) for name, ours in RENAMED.items()},
    "laguerre": lambda n, x: call("laguerre", n, 0, x),
    "frac": lambda z: z - _floor(z),
    "floor": _floor,
    "ceiling": lambda z: -_floor(-z),
    "Heaviside": heaviside,
}


def _name(node: Any) -> str:
    """That of its class. A class of the user's, such as Function("sin"), has only the looks of SymPy's."""
    kind = type(node)
    is_own = str(kind.__module__).startswith("sympy.") and not isinstance(
        node, sys.modules["sympy"].core.function.AppliedUndef
    )
    return str(kind.__name__) if is_own else ""


def _is_divisor(node: Any) -> bool:
    return bool(node.is_Pow and node.exp.is_Rational and node.exp.p < 0)


def _root_or_power(base: Symbol, top: int, bottom: int) -> Symbol:
    if top == 1 and bottom <= 2:
        return base if bottom == 1 else call("sqrt", base)
    return base ** (top if bottom == 1 else integer(top) / bottom)


def _product(factors: tuple[Any, ...]) -> tuple[list[Any], Callable[..., Symbol]]:
    """SymPy writes a quotient with negative powers."""

    def build(*operands: Symbol) -> Symbol:
        pairs = list(zip(factors, operands))
        above = [x for factor, x in pairs if not _is_divisor(factor)]
        below = [_root_or_power(x, -factor.exp.p, factor.exp.q) for factor, x in pairs if _is_divisor(factor)]
        return reduce(operator.truediv, below, reduce(operator.mul, above or [integer(1)]))

    return [factor.base if _is_divisor(factor) else factor for factor in factors], build


def _atom(node: Any) -> Symbol | None:
    if _name(node) in ("Symbol", "Dummy"):
        return Symbol("name", node.name)
    if node.is_Rational:
        return integer(node.p) if node.q == 1 else integer(node.p) / node.q
    if node.is_Float:
        is_negative, mantissa, exponent, _ = node._mpf_
        return integer(-int(mantissa) if is_negative else int(mantissa)) * integer(2) ** int(exponent)
    return CONSTANTS.get(_name(node))


def _over_ranges(node: Any) -> tuple[list[Any], Callable[..., Symbol]]:
    """A sum, a product or an integral. Its first range is the innermost."""
    if any(len(limits) != 3 for limits in node.limits):
        raise Untraceable(f"SymPy's {type(node).__name__} needs both ends of each range")
    finite = [x for limits in node.limits for x in limits if not infinity(x)]

    def build(body: Symbol, *operands: Symbol) -> Symbol:
        given = iter(operands)
        for limits in node.limits:
            variable, first, last = (x if infinity(x) else next(given) for x in limits)
            forwards = bound(_name(node).lower(), body, variable, first, last)
            if _name(node) == "Integral" or any(map(infinity, limits)):
                body = forwards
            else:
                # SymPy follows Karr: a range that runs backwards takes away what lies between its ends.
                between = bound(_name(node).lower(), body, variable, last + 1, first - 1)
                body = forwards - between if _name(node) == "Sum" else forwards / between
        return body

    return [node.function, *finite], build


def _derivative(body: Symbol, *pairs: Symbol) -> Symbol:
    return reduce(lambda f, pair: bound("derivative", f, *pair), zip(pairs[::2], pairs[1::2]), body)


def _limit(node: Any) -> tuple[list[Any], Callable[..., Symbol]]:
    body, variable, place, side = node.args
    if infinity(place):
        return [body, variable], lambda f, x: bound("limit", f, x, place)
    if str(side) == "+-":
        raise Untraceable("a limit is taken from one side; give SymPy's Limit the direction '+' or '-'")
    if str(side) == "-":
        body, place = body.xreplace({variable: -variable}), -place
    return [body, variable, place], partial(bound, "limit")


def _rule(node: Any) -> tuple[list[Any], Callable[..., Symbol]]:
    """The operands of a node, and what makes it from their formulas."""
    name, operands = _name(node), list(node.args)
    if (atom := _atom(node)) is not None:
        return [], lambda: atom
    if name in ("Sum", "Product", "Integral"):
        return _over_ranges(node)
    if name == "Derivative":
        return [node.expr, *(x for pair in node.variable_count for x in pair)], _derivative
    if name == "Limit":
        return _limit(node)
    if name == "Mul" or _is_divisor(node):
        return _product(node.args if name == "Mul" else (node,))
    if name == "Pow" and node.exp.is_Rational:
        return [node.base], lambda base: _root_or_power(base, node.exp.p, node.exp.q)
    if name == "Pow":
        return operands, operator.pow
    if name == "hyper" and (len(node.ap), len(node.bq)) in ((1, 1), (2, 1)):
        return [*node.ap, *node.bq, node.argument], partial(call, f"hyp{len(node.ap)}f1")
    if name in FUNCTIONS:
        return operands, FUNCTIONS[name]
    raise Untraceable(f"SymPy's {type(node).__name__}{'(...)' if operands else ''} has no formula in recwalk")


def translated(expression: Any) -> Symbol:
    """Nodes are known by identity, since SymPy hashes and compares them by recursion."""
    if not hasattr(expression, "is_Pow"):
        raise Untraceable(f"a formula takes single numbers, not {type(expression).__name__}")
    done: dict[int, tuple[Any, Symbol]] = {}
    symbols: dict[str, Any] = {}
    waiting = [expression]
    while waiting:
        node = waiting.pop()
        if id(node) in done:
            continue
        if node.is_Symbol and symbols.setdefault(node.name, node) != node:
            raise Untraceable(f"two different symbols of SymPy have the name {node.name}")
        operands, build = _rule(node)
        if missing := [x for x in operands if id(x) not in done]:
            waiting += [node, *missing]
        else:
            done[id(node)] = node, build(*(done[id(x)][1] for x in operands))
    return done[id(expression)][1]
