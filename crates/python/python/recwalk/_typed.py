"""A formula in any of its forms, as the text or the graph that the library reads."""

from collections.abc import Callable, Container
from contextvars import ContextVar
from typing import Any, TypeAlias

from ._arguments import Graph, Number
from ._realness import Known, of_node
from ._symbol import Symbol, Untraceable, infinity, is_of_sympy, nodes, symbol

# Any other object with `free_symbols` is taken for an expression of SymPy.
Formula: TypeAlias = Number | complex | Symbol | Callable[[Any], object] | Any

# The name of the argument of a Python function, unless the caller gives one.
VARIABLE = "x"

# Whether a function is being called on a symbol.
TRACING = ContextVar("tracing", default=False)


def traced_call(function: Callable[..., object], *arguments: Symbol) -> object:
    token = TRACING.set(True)
    try:
        return function(*arguments)
    finally:
        TRACING.reset(token)


class Traced:
    """A function, an expression of SymPy or a number, as a graph of symbols.

    The `domain` is what is known of its variable, which is any name that is not among the `parts`.
    """

    def __init__(
        self, formula: Any, variable: str | None = None, domain: Known = Known.NOTHING, parts: Container[str] = ()
    ) -> None:
        self.argument = Symbol("argument", variable or VARIABLE)
        if is_of_sympy(formula) and type(formula).__name__ == "Lambda":
            formula = formula.expr
        self.root = symbol(
            traced_call(formula, self.argument) if callable(formula) and not is_of_sympy(formula) else formula
        )
        self.nodes = list(nodes(self.root))
        if any(node._kind == "argument" and node is not self.argument for node in self.nodes):
            raise Untraceable(
                "this formula holds the argument of an outer function; inside a function write "
                "recwalk.integral or recwalk.sum, as integrate, evaluate, invert and expand do not nest"
            )
        self.known: dict[int, Known] = {}
        for node in self.nodes:
            if node._kind in ("name", "argument"):
                self.known[id(node)] = Known.NOTHING if node._text in parts else domain
            elif node._kind == "bound":
                self.known[id(node)] = Known.REAL if node._text.startswith("k") else Known.NOTHING
            else:
                self.known[id(node)] = of_node(node, [self.known[id(x)] for x in node._operands])

    def graph(self, root: Symbol | None = None) -> Graph:
        """Of the whole, or of a part of it. Each node lists the places of its operands, and the last is the root."""
        graph, places = Graph([]), dict[int, int]()
        for node in self.nodes if root is None else nodes(root):
            operands = [places[id(operand)] for operand in node._operands]
            places[id(node)] = len(graph.nodes)
            if node._kind == "real":
                graph.nodes.append(("call", "+", operands))
            elif node._kind == "floor":
                graph.nodes.append(("call", "+", [operands[1 if self.known[id(node)] else 2]]))
            else:
                graph.nodes.append(
                    ("name" if node._kind in ("argument", "bound") else node._kind, node._text, operands)
                )
        return graph

    def has_names(self) -> bool:
        return any(node._kind in ("name", "argument") for node in self.nodes)

    def real_parts(self) -> list[tuple[str, Symbol]]:
        """Each function that takes only real numbers, with an argument that is not sure to be one."""
        doubtful = (node for node in self.nodes if node._kind == "real" and not self.known[id(node)])
        return [(node._text, node._operands[0]) for node in doubtful]


def source(formula: Formula, variable: str | None = None, domain: Known = Known.NOTHING) -> str | Graph:
    """Text stays text. So does an infinity, which is no formula but may be an end."""
    if isinstance(formula, str):
        return formula
    return infinity(formula) or Traced(formula, variable, domain).graph()
