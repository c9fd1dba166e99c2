"""The product of two rows of 6 x 6 blocks: most of the arithmetic of a factorisation, and of an element's stiffness.

numba does not keep an array in vector registers, so this one loop is written in LLVM's portable vector code. The block
is held as nine 2 x 2 tiles, which fill four-wide registers exactly and need six loads for every nine multiply-adds.
"""

from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

_PAIR, _TILE = ir.VectorType(ir.DoubleType(), 2), ir.VectorType(ir.DoubleType(), 4)
_EVEN = (0, 2, 4)


def _subtract_product(typing: Any, target: Any, left: Any, right: Any, depth: Any) -> Any:
    """target[6 c + r] -= the sum, over k < depth, of left[6 k + r] x right[6 k + c], each array read as flat"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def values(argument: int) -> Any:
            return context.make_array(signature.args[argument])(context, builder, arguments[argument]).data

        def pair_at(pointer: Any, offset: int) -> Any:
            return builder.bitcast(builder.gep(pointer, [cgutils.intp_t(offset)]), _PAIR.as_pointer())

        def lanes(vector: Any, chosen: list[int]) -> Any:
            return builder.shuffle_vector(vector, vector, ir.VectorType(ir.IntType(32), len(chosen))(chosen))

        block, rows = values(0), (values(1), values(2))
        tiles = {corner: cgutils.alloca_once_value(builder, _TILE(None)) for corner in product(_EVEN, _EVEN)}
        with cgutils.for_range(builder, arguments[3]) as loop:
            a, b = (builder.gep(start, [builder.mul(loop.index, cgutils.intp_t(6))]) for start in rows)
            down = {r: lanes(builder.load(pair_at(a, r), align=8), [0, 1, 0, 1]) for r in _EVEN}
            across = {c: lanes(builder.load(pair_at(b, c), align=8), [0, 0, 1, 1]) for c in _EVEN}
            for (r, c), tile in tiles.items():
                term = builder.fmul(down[r], across[c], flags=["contract"])
                builder.store(builder.fadd(builder.load(tile), term, flags=["contract"]), tile)
        for ((r, c), tile), half in product(tiles.items(), (0, 1)):
            place, total = pair_at(block, 6 * (c + half) + r), lanes(builder.load(tile), [2 * half, 2 * half + 1])
            builder.store(builder.fsub(builder.load(place, align=8), total), place, align=8)

    if not all(array.layout == "C" and array.dtype == types.float64 for array in (target, left, right)):
        return None
    return types.void(target, left, right, types.intp), generate


subtract_product: Any = intrinsic(_subtract_product)  # kernels call it without the first argument
