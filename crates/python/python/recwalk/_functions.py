"""The constants and functions of the grammar, for use inside a Python function. They build formulas."""

from collections.abc import Callable as _Callable

from ._symbol import Symbol
from ._symbol import call as _call


def _function(name: str) -> _Callable[..., Symbol]:
    def function(*arguments: object) -> Symbol:
        return _call(name, *arguments)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"The formula {name}(...), of numbers or of other formulas. `evaluate` gives its value."
    return function


pi, e, euler = (Symbol("constant", name) for name in ("pi", "e", "euler"))

sqrt = _function("sqrt")
exp = _function("exp")
expm1 = _function("expm1")
log = _function("log")
log1p = _function("log1p")
sin = _function("sin")
cos = _function("cos")
tan = _function("tan")
cot = _function("cot")
sec = _function("sec")
csc = _function("csc")
sinh = _function("sinh")
cosh = _function("cosh")
tanh = _function("tanh")
coth = _function("coth")
sech = _function("sech")
csch = _function("csch")
asin = _function("asin")
acos = _function("acos")
atan = _function("atan")
acot = _function("acot")
asec = _function("asec")
acsc = _function("acsc")
asinh = _function("asinh")
acosh = _function("acosh")
atanh = _function("atanh")
acoth = _function("acoth")
asech = _function("asech")
acsch = _function("acsch")
sign = _function("sign")
floor = _function("floor")
erf = _function("erf")
erfc = _function("erfc")
erfcx = _function("erfcx")
gamma = _function("gamma")
loggamma = _function("loggamma")
digamma = _function("digamma")
beta = _function("beta")
uppergamma = _function("uppergamma")
lowergamma = _function("lowergamma")
expint = _function("expint")
ei = _function("ei")
si = _function("si")
ci = _function("ci")
besselj = _function("besselj")
bessely = _function("bessely")
besseli = _function("besseli")
besselk = _function("besselk")
hyp1f1 = _function("hyp1f1")
zeta = _function("zeta")
minimum = _function("min")
maximum = _function("max")
