"""The ufuncs of NumPy and SciPy as formulas. One that is not listed here is refused, whatever its name."""

import operator
from collections.abc import Callable
from functools import partial

from ._symbol import Symbol, Untraceable, call, heaviside, integer, real

CIRCULAR = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
SAME_NAMES = ("sqrt", "exp", "expm1", "log", "log1p", "sign", "erf", "erfc", "erfcx", "gamma", "loggamma", "beta")


def _whole(order: Symbol) -> Symbol:
    """SciPy cuts any other order down to a whole number."""
    if order._kind != "integer":
        raise Untraceable(f"expn, yn and kn take an order of type int from 0 on, not {order}")
    return order


UFUNCS: dict[str, Callable[..., Symbol]] = {
    **{name: partial(call, name) for name in (*SAME_NAMES, *CIRCULAR, "hyp1f1")},
    **{f"arc{name}": partial(call, f"a{name}") for name in CIRCULAR},
    **{f"{kind}v": partial(call, f"bessel{kind}") for kind in "jyik"},
    **{f"{kind}{order}": partial(call, f"bessel{kind}", order) for kind in "jyik" for order in (0, 1)},
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "true_divide": operator.truediv,
    "floor_divide": operator.floordiv,
    "remainder": operator.mod,
    "power": operator.pow,
    "float_power": operator.pow,
    "negative": operator.neg,
    "positive": operator.pos,
    "absolute": abs,
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "exp2": lambda x: 2**x,
    "log2": lambda x: call("log", x) / call("log", 2),
    "log10": lambda x: call("log", x) / call("log", 10),
    "heaviside": heaviside,
    "psi": partial(call, "digamma"),
    "gammainc": lambda a, x: call("lowergamma", a, x) / call("gamma", a),
    "gammaincc": lambda a, x: call("uppergamma", a, x) / call("gamma", a),
    "exp1": partial(call, "expint", 1),
    "expn": lambda n, x: call("expint", _whole(n), x),
    "yn": lambda n, x: call("bessely", _whole(n), x),
    "kn": lambda n, x: call("besselk", _whole(n), x),
    **{name: partial(call, name) for name in ("hyp2f1", "hyperu", "ellipk", "ellipe", "erfi", "rgamma")},
    "binom": partial(call, "binomial"),
    "poch": partial(call, "rf"),
    "_zeta": partial(call, "zeta"),
    "_lambertw": lambda x, k, _: call("lambertw", x, k),
    "spence": lambda x: call("polylog", 2, 1 - x),
    "eval_legendre": partial(call, "legendre"),
    "eval_chebyt": partial(call, "chebyt"),
    "eval_hermite": partial(call, "hermite"),
    "eval_laguerre": lambda n, x: call("laguerre", n, 0, x),
    "eval_genlaguerre": partial(call, "laguerre"),
    "expi": partial(call, "ei"),
    "_riemann_zeta": partial(call, "zeta"),
}

# These formulas are the ufuncs for real arguments only.
ON_REALS: dict[str, Callable[..., Symbol]] = {
    "fabs": abs,
    "floor": partial(call, "floor"),
    "ceil": lambda x: -call("floor", -x),
    "minimum": partial(call, "min"),
    "maximum": partial(call, "max"),
    "cbrt": lambda x: call("sign", x) * abs(x) ** (integer(1) / 3),
    "hypot": lambda x, y: call("sqrt", x**2 + y**2),
    "gammaln": lambda x: call("log", abs(call("gamma", x))),
}


def translated(name: str, arguments: list[Symbol]) -> Symbol:
    """The ufunc of this name, with all its arguments."""
    if name in ON_REALS:
        return ON_REALS[name](*(real(name, x) for x in arguments))
    if name not in UFUNCS:
        raise Untraceable(f"the ufunc {name} has no formula in recwalk")
    return UFUNCS[name](*arguments)
