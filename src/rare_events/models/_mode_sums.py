"""The innermost loop of the one-dimensional models, written as LLVM vector instructions.

Numba vectorises only innermost loops, so it cannot keep the sums of a matrix product in
registers. LLVM maps these vectors to whatever the CPU has. Numba's cache does not notice edits
here: delete this folder's `__pycache__` after one.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

# Six sums of 16 samples fill 12 of the 16 registers of AVX2. Wider sums would spill to memory.
LANES = 16
_VECTOR = ir.VectorType(ir.FloatType(), LANES)


@intrinsic
def sum_modes(_: Any, modes: Any, inputs: Any, sums: Any) -> Any:
    """sums[parity, g, :] = Σ_k modes[k, parity, g] · inputs[k, parity, :].

    The arrays are C-contiguous float32, of shapes (K, 2, 3), (K, 2, LANES) and (2, 3, LANES).
    """
    block = types.Array(types.float32, 3, "C")
    return types.void(block, block, block), _generate


def _generate(context: Any, builder: ir.IRBuilder, signature: Any, arguments: Any) -> None:
    modes, inputs, sums = (
        context.make_array(kind)(context, builder, value)
        for kind, value in zip(signature.args, arguments, strict=True)
    )

    def address(array: Any, k: ir.Value, stride: int, offset: int) -> ir.Value:
        index = builder.add(builder.mul(k, k.type(stride)), k.type(offset))
        return builder.gep(array.data, [index])

    def as_vector(pointer: ir.Value) -> ir.Value:
        return builder.bitcast(pointer, _VECTOR.as_pointer())

    def broadcast(number: ir.Value) -> ir.Value:
        first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    totals = [cgutils.alloca_once_value(builder, _VECTOR(None)) for _ in range(6)]
    terms = builder.extract_value(modes.shape, 0)
    with cgutils.for_range(builder, terms) as loop:
        for row, total in enumerate(totals):
            u = builder.load(
                as_vector(address(inputs, loop.index, 2 * LANES, row // 3 * LANES)), align=4
            )
            mode = broadcast(builder.load(address(modes, loop.index, 6, row)))
            term = builder.fmul(mode, u, flags=["contract"])
            builder.store(builder.fadd(builder.load(total), term, flags=["contract"]), total)
    for row, total in enumerate(totals):
        target = as_vector(address(sums, terms.type(row), LANES, 0))
        builder.store(builder.load(total), target, align=4)
