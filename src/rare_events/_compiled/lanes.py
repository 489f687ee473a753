"""Sixteen floats as one number, for Numba.

Some hot loops are too short or too strided for the automatic vectoriser, and it cannot keep the
sums of a matrix product in registers. These say what they mean, and LLVM maps a `Lanes` value to
whatever vector registers the processor has.

    line = line_at(array, offset)     # the array from `offset` on, in groups of 16
    line[i] = 0.5 * (line[i - 1] + line[i + 1])
    line[i][3]                        # one lane

Nothing checks bounds, and a negative index counts backwards from the offset. Numba's cache does not
notice edits here: delete the callers' `__pycache__` after one.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 16

Lanes = Any
Line = Any

# Kernels allocate nothing, so they need no reference counts, and only Numba calls them.
kernel = njit(error_model="numpy", _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)

_INDICES = ir.VectorType(ir.IntType(32), LANES)


class _OfFloats(types.Type):
    def __init__(self, dtype: types.Float) -> None:
        self.dtype = dtype
        super().__init__(f"{type(self).__name__}({dtype})")

    @property
    def vector(self) -> ir.VectorType:
        return ir.VectorType(
            ir.FloatType() if self.dtype.bitwidth == 32 else ir.DoubleType(), LANES
        )


class _LanesType(_OfFloats):
    pass


class _LineType(_OfFloats):
    pass


register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.vector))
register_model(_LineType)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, kind.vector.as_pointer())
)
_SINGLE = _LanesType(types.float32)


def _spread(context: Any, builder: Any, value: Any, kind: types.Type, goal: _OfFloats) -> Any:
    """`value` as a vector of the goal's precision: a scalar fills every lane."""
    if isinstance(kind, _LanesType):
        return value
    scalar = context.cast(builder, value, kind, goal.dtype)
    first = builder.insert_element(goal.vector(None), scalar, _INDICES.element(0))
    return builder.shuffle_vector(first, first, _INDICES(None))


def _define_arithmetic(instruction: str, *operations: Callable[..., Any]) -> None:
    def result_type(left: types.Type, right: types.Type) -> types.Type | None:
        vectors = {kind for kind in (left, right) if isinstance(kind, _LanesType)}
        return vectors.pop() if len(vectors) == 1 else None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        operands = [_spread(context, builder, *pair, signature.return_type) for pair in pairs]
        return getattr(builder, instruction)(*operands, flags=["contract"])

    for operation in operations:
        type_callable(operation)(lambda context: result_type)
        lower_builtin(operation, _LanesType, _LanesType)(emit)
        lower_builtin(operation, _LanesType, types.Number)(emit)
        lower_builtin(operation, types.Number, _LanesType)(emit)


_define_arithmetic("fadd", operator.add, operator.iadd)
_define_arithmetic("fsub", operator.sub, operator.isub)
_define_arithmetic("fmul", operator.mul)
_define_arithmetic("fdiv", operator.truediv)


@type_callable(operator.getitem)
def _type_of_item(context: Any) -> Any:
    def item_type(container: types.Type, index: types.Type) -> types.Type | None:
        if isinstance(container, _LineType):
            return _LanesType(container.dtype)
        return container.dtype if isinstance(container, _LanesType) else None

    return item_type


@type_callable(operator.setitem)
def _type_of_store(context: Any) -> Any:
    return lambda container, index, value: types.none if isinstance(container, _LineType) else None


@lower_builtin(operator.getitem, _LineType, types.Integer)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    line, index = values
    return builder.load(builder.gep(line, [index]), align=4)


@lower_builtin(operator.setitem, _LineType, types.Integer, types.Any)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> None:
    line, index, value = values
    vector = _spread(context, builder, value, signature.args[2], signature.args[0])
    builder.store(vector, builder.gep(line, [index]), align=4)


@lower_builtin(operator.getitem, _LanesType, types.Integer)
def _extract(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.extract_element(*values)


@intrinsic
def line_at(typing: Any, array: Any, offset: Any) -> Any:
    """The C-contiguous `array`, from its `offset`-th value on."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0]).data
        return builder.bitcast(
            builder.gep(data, [values[1]]), signature.return_type.vector.as_pointer()
        )

    fits = isinstance(array.dtype, types.Float) and array.layout == "C"
    return (_LineType(array.dtype)(array, types.intp), emit) if fits else None


@intrinsic
def ones_between(typing: Any, start: Any, stop: Any) -> Any:
    """1 in the lanes start … stop − 1, and 0 in the others, in float32."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        low, high = (_spread(context, builder, value, types.intp, _SINGLE) for value in values)
        lane = _SINGLE.vector([float(index) for index in range(LANES)])
        inside = builder.and_(
            builder.fcmp_ordered(">=", lane, low), builder.fcmp_ordered("<", lane, high)
        )
        return builder.select(inside, _SINGLE.vector([1.0] * LANES), _SINGLE.vector(None))

    return _SINGLE(types.intp, types.intp), emit


@intrinsic
def zeros(typing: Any) -> Any:
    """Zeros in float32."""
    return _SINGLE(), lambda *_: _SINGLE.vector(None)


@intrinsic
def total(typing: Any, values: Any) -> Any:
    """The sum of the lanes, added in pairs."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (vector,) = arguments
        while (half := vector.type.count // 2) > 0:
            halves = (
                ir.VectorType(_INDICES.element, half)([*range(k, k + half)]) for k in (0, half)
            )
            vector = builder.fadd(*(builder.shuffle_vector(vector, vector, h) for h in halves))
        return builder.extract_element(vector, _INDICES.element(0))

    return values.dtype(values), emit
