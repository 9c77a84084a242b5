"""Run a kernel's source in Python, with the same arithmetic as the compiled kernel.

Python and Numba read a few things differently, such as `x ** 2` and a division by zero, so the
source is rewritten for those. It keeps its lines, and a debugger can step through it.
"""

import ast
import copy
import inspect
import linecache
import math
from collections.abc import Callable
from contextvars import Context, ContextVar, copy_context
from functools import cache
from types import FunctionType, SimpleNamespace
from typing import Any, TypeVar

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

lanes = range
"""Marks a loop whose turns do not depend on each other, which Python then takes as one slice.

Its body uses the loop's variable only as a whole index. It has no `if` statement, and no power but
a whole one, since NumPy rounds those otherwise. It may gather whole numbers in a name by `+=` or
`|=`, and any numbers by `name = min(name, value)` or `max`.
"""
_FEWEST_LANES = 8  # below this, NumPy's calls cost more than the loop

_SOURCES: dict[int, tuple[object, FunctionType]] = {}
_MEANINGS: dict[int, tuple[object, Callable[..., Any]]] = {}
_CALLERS_CONTEXT: ContextVar[Context] = ContextVar("callers_context")


def register(compiled: Function, source: Any) -> Function:
    _SOURCES[id(compiled)] = compiled, source
    return compiled


def in_python(meaning: Callable[..., Any]) -> Callable[[Function], Function]:
    """Give the meaning of something that has no source to run, such as an intrinsic."""

    def note(compiled: Function) -> Function:
        _MEANINGS[id(compiled)] = compiled, meaning
        return compiled

    return note


def run_uncompiled(kernel: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    outer = _CALLERS_CONTEXT.set(copy_context())
    try:
        with np.errstate(all="ignore"):
            return _resolved(kernel, False)(*arguments, **named)
    finally:
        _CALLERS_CONTEXT.reset(outer)


def call_outside(function: Callable[..., object], *arguments: object) -> None:
    """Call back from an uncompiled kernel, to where NumPy warns as its user has told it to."""
    _CALLERS_CONTEXT.get().run(function, *arguments)


def _resolved(value: Any, in_lanes: bool) -> Any:
    if id(value) in _MEANINGS:
        return _MEANINGS[id(value)][1]
    if id(value) in _SOURCES:
        return _rewritten(_SOURCES[id(value)][1], in_lanes)
    return _MATH if value is math else value


@cache
def _rewritten(source: FunctionType, in_lanes: bool) -> Callable[..., Any]:
    definition = copy.deepcopy(
        _definitions(inspect.getfile(source))[source.__code__.co_firstlineno]
    )
    definition.decorator_list, definition.returns, definition.args.defaults = [], None, []
    for argument in definition.args.args:
        argument.annotation = None
    rewriter = _Rewriter(source.__globals__ | inspect.getclosurevars(source).nonlocals, in_lanes)  # type: ignore[operator]
    module = ast.fix_missing_locations(ast.Module([rewriter.visit(definition)], []))
    exec(compile(module, inspect.getfile(source), "exec"), rewriter.space)
    function: Callable[..., Any] = rewriter.space[source.__name__]
    function.__defaults__ = source.__defaults__
    return function


@cache
def _definitions(file: str) -> dict[int, ast.FunctionDef]:
    """By their first line, which is that of their first decorator."""
    nodes = ast.walk(ast.parse("".join(linecache.getlines(file))))
    found = (node for node in nodes if isinstance(node, ast.FunctionDef))
    return {min([node.lineno, *(d.lineno for d in node.decorator_list)]): node for node in found}


class _Rewriter(ast.NodeTransformer):
    def __init__(self, names: dict[str, Any], in_lanes: bool) -> None:
        self._names, self._in_lanes = names, in_lanes
        self.space: dict[str, Any] = {}
        """The globals of the rewritten function."""

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if node.id in self._names:
            self.space[node.id] = _resolved(self._names[node.id], False)
        return node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        name = ast.unparse(node.func)
        self.generic_visit(node)
        if self._in_lanes and name in _IN_LANES:
            node.func = self._name(_IN_LANES[name])
        elif self._in_lanes and name in self._names:
            node.func = self._name(_resolved(self._names[name], True))
        elif name == "np.uint64":  # it only marks an index as one that is not negative
            return node.args[0]
        elif name in _YIELDS_IF and len(node.args) == 2:  # a call would take thrice as long
            (a, first), (b, second) = map(self._kept, node.args)
            choice = ast.IfExp(ast.Compare(a, [_YIELDS_IF[name]], [b]), second, first)
            return ast.copy_location(choice, node)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Pow):
            return self._call(_power, node, node.left, node.right)
        if isinstance(node.op, ast.Div) and not self._in_lanes:  # NumPy's zero raises nothing
            divisor, again = self._kept(node.right)
            node.right = ast.BoolOp(ast.Or(), [divisor, self._call(np.float64, node, again)])
        return node

    def visit_IfExp(self, node: ast.IfExp) -> ast.expr:
        self.generic_visit(node)
        parts = node.test, node.body, node.orelse
        return self._call(_where, node, *parts) if self._in_lanes else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        self.generic_visit(node)
        if self._in_lanes and isinstance(node.target, ast.Name):
            node.value = self._call(_REDUCTIONS[type(node.op)].reduce, node, node.value)
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.stmt:
        target, value = ast.unparse(node.targets[0]), node.value
        is_reduction = self._in_lanes and ast.unparse(value).startswith(
            (f"min({target},", f"max({target},")
        )
        if is_reduction and isinstance(value, ast.Call) and target.isidentifier():
            reduce = (np.fmin if ast.unparse(value.func) == "min" else np.fmax).reduce
            value.args[1] = self._call(reduce, node, self.visit(value.args[1]))
            return node
        self.generic_visit(node)
        return node

    def visit_For(self, node: ast.For) -> ast.stmt:
        if not ast.unparse(node.iter).startswith("lanes("):
            self.generic_visit(node)
            return node
        assert isinstance(node.iter, ast.Call)
        self._in_lanes = True
        body = [self.visit(statement) for statement in copy.deepcopy(node.body)]
        self._in_lanes = False
        self.generic_visit(node)
        *start, end = node.iter.args
        count = ast.BinOp(end, ast.Sub(), start[0]) if start else end
        whole = ast.Assign([node.target], self._call(slice, node, *start, end))
        is_short = ast.Compare(count, [ast.Lt()], [ast.Constant(_FEWEST_LANES)])
        return ast.copy_location(ast.If(is_short, [node], [whole, *body]), node)

    def _kept(self, value: ast.expr) -> tuple[ast.expr, ast.expr]:
        """The value, and a way to read it again."""
        name = self._name(None).id
        return ast.NamedExpr(ast.Name(name, ast.Store()), value), ast.Name(name, ast.Load())

    def _call(self, function: Any, place: ast.AST, *arguments: ast.expr) -> ast.expr:
        return ast.copy_location(ast.Call(self._name(function), list(arguments), []), place)

    def _name(self, value: Any) -> ast.Name:
        name = f"_{len(self.space)}"
        self.space[name] = value
        return ast.Name(name, ast.Load())


def _where(test: Any, chosen: Any, otherwise: Any) -> Any:
    if isinstance(test, np.ndarray):
        return np.where(test, chosen, otherwise)
    return chosen if test else otherwise


def _power(base: Any, exponent: Any) -> Any:
    """Numba multiplies for a whole exponent, which may round otherwise than `pow`."""
    if type(exponent) is int and exponent == 2:
        return base * base
    if not isinstance(exponent, int | np.integer):
        return (base if isinstance(base, np.floating) else np.float64(base)) ** exponent
    result, rest = 1, abs(int(exponent))
    while rest:
        result, base, rest = result * base if rest & 1 else result, base * base, rest >> 1
    return result if exponent >= 0 else np.float64(1) / result


def _never_raising(function: Callable[..., float], fallback: np.ufunc) -> Callable[..., float]:
    def call(*numbers: float) -> float:
        try:
            return function(*numbers)
        except (ValueError, OverflowError):
            return float(fallback(*numbers))

    return call


_REDUCTIONS: dict[type, np.ufunc] = {ast.Add: np.add, ast.BitOr: np.bitwise_or}
_YIELDS_IF = {"min": ast.Gt(), "max": ast.Lt()}
_IN_LANES: dict[str, Any] = {
    "min": lambda a, b: np.where(b < a, b, a),
    "max": lambda a, b: np.where(b > a, b, a),
    "math.sqrt": np.sqrt,
}
_FALLBACKS = {name: getattr(np, name) for name in ("sqrt", "exp", "log", "log1p", "sin", "cos")}
_MATH = SimpleNamespace(
    **vars(math)
    | {name: _never_raising(getattr(math, name), ufunc) for name, ufunc in _FALLBACKS.items()}
)
