"""What a kernel cannot say in plain numba.

Each is a Python function, which defines its meaning and runs when the JIT is off, and the few LLVM
instructions that replace it when the JIT is on. None depends on a particular processor.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, typeof_impl

from preach_core.support.arrays import Ints

_Function = TypeVar("_Function", bound=Callable[..., Any])
_I64 = ir.IntType(64)
_LANES = 8
QUAD = 4
"""The 64-bit words that `any_shared` and `any_missing` look at."""


class Constant(int):
    """An argument for whose value a kernel is compiled anew, so that all code which that value skips is dropped."""


@typeof_impl.register(Constant)
def _type_of_constant(number: Constant, context: Any) -> Any:
    return numba.types.literal(int(number))


def _compiled_as(instructions: Callable[..., Any]) -> Callable[[_Function], _Function]:
    def choose(plain: _Function) -> _Function:
        return plain if numba.config.DISABLE_JIT else cast(_Function, intrinsic(instructions))

    return choose


def _shaped(typing: Any, array: Any, item: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        sizes, strides = cgutils.unpack_tuple(builder, arguments[1]), [_I64(array.dtype.bitwidth // 8)]
        for size in reversed(sizes):
            strides.insert(0, builder.mul(size, strides[0]))
        view.shape = cgutils.pack_array(builder, [builder.extract_value(view.shape, 0), *sizes])
        view.strides = cgutils.pack_array(builder, strides)
        return view._getvalue()  # noqa: SLF001

    return (
        (array(array, numba.types.UniTuple(numba.int64, array.ndim - 1)), build)
        if array.layout == "C"
        else None
    )


@_compiled_as(_shaped)
def shaped(array: Ints, item: tuple[int, ...]) -> Ints:
    """The array itself, each of whose items has this shape. Knowing it turns multiplications into shifts."""
    assert array.shape[1:] == item
    return array


def _cells(typing: Any, array: Any, start: Any, end: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        view.data, view.nitems = (
            builder.gep(view.data, [arguments[1]]),
            builder.sub(arguments[2], arguments[1]),
        )
        view.shape = cgutils.pack_array(builder, [view.nitems])
        return view._getvalue()  # noqa: SLF001

    return (array(array, numba.int64, numba.int64), build) if (array.ndim, array.layout) == (1, "C") else None


@_compiled_as(_cells)
def cells(array: Ints, start: int, end: int) -> Ints:
    """`array[start:end]`, without the tests that a slice makes on its bounds."""
    assert 0 <= start <= end <= len(array)
    return array[start:end]


def _natural(typing: Any, number: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.assume(builder.icmp_signed(">=", arguments[0], _I64(0)))
        return arguments[0]

    return numba.int64(numba.int64), build


@_compiled_as(_natural)
def natural(number: int) -> int:
    """A number that is never negative. Any other index costs a test for counting from the end."""
    assert number >= 0
    return int(number)


def _prefetch(typing: Any, array: Any, row: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        view = context.make_array(array)(context, builder, arguments[0])
        flat = array.ndim == 1 and array.layout == "C"
        stride = _I64(array.dtype.bitwidth // 8) if flat else builder.extract_value(view.strides, 0)
        start = builder.bitcast(view.data, cgutils.voidptr_t)
        address = builder.gep(start, [builder.mul(arguments[1], stride)])
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        for_reading, into_every_cache, as_data = map(cgutils.int32_t, (0, 3, 1))
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, for_reading, into_every_cache, as_data])

    return numba.void(array, numba.int64), build


@_compiled_as(_prefetch)
def prefetch(array: Ints, row: int) -> None:
    """Start to bring `array[row]` into the cache, without waiting for it. A row out of range is harmless."""


def _exceeding(typing: Any, cells: Any, others: Any, picks: Any, margins: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(cgutils.int32_t, _LANES)

        def load(place: int) -> Any:
            data = context.make_array(signature.args[place])(context, builder, arguments[place]).data
            return builder.load(builder.bitcast(data, vector.as_pointer()), align=4)

        own, other, picked, added = load(0), load(1), vector(ir.Undefined), vector(ir.Undefined)
        for lane in range(_LANES):  # LLVM folds these into one shuffle and one constant.
            pick, margin = (builder.extract_value(numbers, lane) for numbers in arguments[2:])
            picked = builder.insert_element(picked, builder.extract_element(other, pick), _I64(lane))
            added = builder.insert_element(added, builder.trunc(margin, cgutils.int32_t), _I64(lane))
        bits = builder.icmp_signed(">", builder.add(picked, added), own)
        return builder.zext(builder.bitcast(bits, ir.IntType(_LANES)), _I64)

    if any((row.dtype, row.ndim, row.layout) != (numba.int32, 1, "C") for row in (cells, others)):
        return None
    lanes = numba.types.UniTuple(numba.int64, _LANES)
    return numba.int64(cells, others, lanes, lanes), build


@_compiled_as(_exceeding)
def exceeding(cells: Ints, others: Ints, picks: tuple[int, ...], margins: tuple[int, ...]) -> int:
    """Eight comparisons of 32-bit numbers at once: bit i says that `others[picks[i]] + margins[i] > cells[i]`."""
    own, other = cells.tolist(), others.tolist()
    return sum((other[picks[lane]] + margins[lane] > own[lane]) << lane for lane in range(_LANES))


def _any_bit(inverted: bool) -> Callable[..., Any]:
    def instructions(typing: Any, words: Any, others: Any, start: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            vector, whole = ir.VectorType(_I64, QUAD), ir.IntType(64 * QUAD)

            def load(place: int) -> Any:
                data = context.make_array(signature.args[place])(context, builder, arguments[place]).data
                return builder.load(
                    builder.bitcast(builder.gep(data, [arguments[2]]), vector.as_pointer()), align=8
                )

            bits = builder.and_(load(0), builder.not_(load(1)) if inverted else load(1))
            return builder.icmp_unsigned("!=", builder.bitcast(bits, whole), whole(0))

        if any((row.dtype, row.ndim, row.layout) != (numba.int64, 1, "C") for row in (words, others)):
            return None
        return numba.boolean(words, others, numba.int64), build

    return instructions


@_compiled_as(_any_bit(inverted=False))
def any_shared(words: Ints, others: Ints, start: int) -> bool:
    """In the four words from `start`, is a bit set in both arrays?"""
    return bool((words[start : start + QUAD] & others[start : start + QUAD]).any())


@_compiled_as(_any_bit(inverted=True))
def any_missing(words: Ints, others: Ints, start: int) -> bool:
    """In the four words from `start`, is a bit of `words` missing from `others`?"""
    return bool((words[start : start + QUAD] & ~others[start : start + QUAD]).any())
