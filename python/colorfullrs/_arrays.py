"""Takes arrays of any layout and type, and maps calls over their leading dimensions."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
_Entry = TypeVar("_Entry", np.float64, np.complex128)
_OnState = Callable[[Complexes], Complexes]

_COMPLEX = np.dtype(np.complex128)
# Events go to the library in blocks of about this many numbers, which bounds the copies and the wait for Ctrl-C.
_BLOCK = 1 << 22
# Fewer events than this do not fill the vector registers.
_FEWEST_EVENTS = 16


def numeric(name: str, values: ArrayLike) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray) and np.ma.getmaskarray(values).any():
        raise ValueError(f"{name} has masked entries: fill them in, or leave their events out")
    array = np.asarray(values)
    if array.dtype.kind in "biufc":
        return array
    # NumPy would read strings as numbers, and None as NaN.
    if array.dtype.kind == "O" and all(hasattr(x, "__float__") or hasattr(x, "__complex__") for x in array.flat):
        try:
            array = array.astype(_COMPLEX)
        except (TypeError, OverflowError) as error:
            raise ValueError(f"{name} must hold numbers: {error}") from None
        return array if array.imag.any() else array.real
    raise ValueError(f"{name} must hold numbers, but its type is {array.dtype}")


def packed(array: NDArray[Any]) -> Complexes:
    """The array itself if the library can read it, and otherwise a copy."""
    flags = array.flags
    if array.dtype == _COMPLEX and flags.c_contiguous and flags.aligned:
        return array
    return np.array(array, _COMPLEX, order="C")


def shaped(name: str, values: ArrayLike, *shape: int) -> Complexes:
    array = numeric(name, values)
    if array.shape != shape:
        raise ValueError(f"{name} must have the shape {shape}, but has {array.shape}")
    return packed(array)


def states(name: str, values: ArrayLike, size: int) -> NDArray[Any]:
    array = numeric(name, values)
    if array.shape[-1:] != (size,):
        raise ValueError(f"{name} has the shape {array.shape}, but its last axis must have the basis's {size} vectors")
    return array


def pairs(u: ArrayLike, v: ArrayLike, size: int) -> list[NDArray[Any]]:
    """Bras and kets of one shape, by NumPy's broadcasting."""
    bras, kets = states("u", u, size), states("v", v, size)
    if bras.shape == kets.shape:
        return [bras, kets]
    try:
        return list(np.broadcast_arrays(bras, kets))
    except ValueError:
        raise ValueError(f"u has the shape {bras.shape} and v has {kets.shape}, which do not make pairs") from None


def in_blocks(call: Callable[..., NDArray[_Entry]], arrays: list[NDArray[Any]], *each: int) -> NDArray[_Entry]:
    """`call` takes a row of each array for each event, and gives results of the shape `each` for them."""
    leading, size = arrays[0].shape[:-1], arrays[0].shape[-1]
    total, step = math.prod(leading), max(_BLOCK // max(size, math.prod(each)), _FEWEST_EVENTS)
    rows = [array.reshape(total, size) for array in arrays]
    block = call(*(packed(own[:step]) for own in rows))
    if total <= step:
        return block.reshape(leading + each)
    results = np.empty((total, *each), block.dtype)
    results[:step] = block.reshape(step, *each)
    for first in range(step, total, step):
        results[first : first + step] = call(*(packed(own[first : first + step]) for own in rows)).reshape(-1, *each)
    return results.reshape(leading + each)


def one_by_one(
    call: Callable[[Complexes], NDArray[_Entry]], vectors: NDArray[Any], entry: type[_Entry], *each: int
) -> NDArray[_Entry]:
    """`call` takes one vector, and gives a result of the shape `each`."""
    if vectors.ndim == 1:
        return call(packed(vectors)).reshape(each)
    results = np.empty(vectors.shape[:-1] + each, entry)
    for place in np.ndindex(vectors.shape[:-1]):
        results[place] = call(packed(vectors[place])).reshape(each)
    return results


def linear_operator(size: int, apply: _OnState, adjoint: _OnState) -> Any:
    """It can be pickled if the two functions can."""
    from scipy.sparse.linalg import LinearOperator

    return LinearOperator((size, size), partial(_on_column, apply), partial(_on_column, adjoint), dtype=_COMPLEX)


def _on_column(call: _OnState, column: ArrayLike) -> Complexes:
    return call(packed(numeric("the state", column).ravel()))
