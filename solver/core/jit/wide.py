"""Signed integers of 128 bits or more for compiled code. LLVM has them, but numba does not.

They add, subtract, multiply, shift and compare, also with ordinary integers. Like those they wrap
round, so the caller must choose a width that holds every value.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import extending, types
from numba.core.typeconv import Conversion
from numba.core.typing import templates

_WORD = 64
_ARITHMETIC = {
    **dict.fromkeys((operator.add, operator.iadd), "add"),
    **dict.fromkeys((operator.sub, operator.isub), "sub"),
    **dict.fromkeys((operator.mul, operator.imul), "mul"),
    **dict.fromkeys((operator.rshift, operator.irshift), "ashr"),
}
_COMPARISONS = {
    operator.lt: "<",
    operator.le: "<=",
    operator.eq: "==",
    operator.gt: ">",
    operator.ge: ">=",
    operator.ne: "!=",
}

#: numba has no annotations.
_numba: Any = extending


class Wide(types.Type):  # type: ignore[misc]
    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(f"wide{bits}")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.promote if isinstance(other, types.Integer) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Integer) else None


class WideArray(np.ndarray[Any, Any]):
    """Each item holds the bytes of one integer, in the machine's order."""

    @property
    def _numba_type_(self) -> Any:
        return types.Array(Wide(8 * self.itemsize), 1, "C", aligned=False)


class _Model(_numba.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Wide) -> None:
        super().__init__(manager, kind, ir.IntType(kind.bits))


def _widen(context: Any, builder: Any, narrow: Any, wide: Wide, value: Any) -> Any:
    return builder.sext(context.cast(builder, value, narrow, types.int64), ir.IntType(wide.bits))


def _box(kind: Wide, value: Any, boxing: Any) -> Any:
    """The Python integer, built from its highest word down."""
    builder, python = boxing.builder, boxing.pyapi

    def word(shift: int) -> Any:
        return builder.trunc(builder.lshr(value, value.type(shift)), ir.IntType(_WORD))

    number = python.long_from_longlong(word(kind.bits - _WORD))
    step = python.long_from_longlong(ir.IntType(_WORD)(_WORD))
    for shift in reversed(range(0, kind.bits - _WORD, _WORD)):
        parts = number, python.number_lshift(number, step), python.long_from_ulonglong(word(shift))
        number = python.number_or(*parts[1:])
        for part in parts:
            python.decref(part)
    python.decref(step)
    return number


def _define(function: Any, arity: int, build: Callable[..., Any], *, is_test: bool = False) -> None:
    """Let ``function`` take wide integers. ``build`` gets LLVM's builder and the operands."""

    class Typing(templates.AbstractTemplate):  # type: ignore[misc]
        key = staticmethod(function)

        def generic(self, given: Any, keywords: Any) -> Any:
            wide = next((kind for kind in given if isinstance(kind, Wide)), None)
            if wide and len(given) == arity and self.context.unify_types(*given) == wide:
                return templates.signature(types.boolean if is_test else wide, *[wide] * arity)
            return None

    templates.infer_global(function)(Typing)
    _numba.lower_builtin(function, *[Wide] * arity)(
        lambda context, builder, signature, operands: build(builder, *operands)
    )


def _calculate(name: str, builder: Any, *operands: Any) -> Any:
    return getattr(builder, name)(*operands)


def _compare(sign: str, builder: Any, *operands: Any) -> Any:
    return builder.icmp_signed(sign, *operands)


def _choose(sign: str, builder: Any, *operands: Any) -> Any:
    return builder.select(builder.icmp_signed(sign, *operands), *operands)


_numba.typeof_impl.register(WideArray)(lambda array, context: array._numba_type_)
_numba.register_model(Wide)(_Model)
_numba.lower_cast(types.Integer, Wide)(_widen)
_numba.box(Wide)(_box)
for _function, _name in _ARITHMETIC.items():
    _define(_function, 2, partial(_calculate, _name))
for _function, _name in _COMPARISONS.items():
    _define(_function, 2, partial(_compare, _name), is_test=True)
_define(min, 2, partial(_choose, "<"))
_define(max, 2, partial(_choose, ">"))
_define(bool, 1, lambda builder, value: _compare("!=", builder, value, value.type(0)), is_test=True)
