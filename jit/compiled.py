"""The decorators that compile a function with numba."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from .cache import cache_folder

Array = Any  # inside a kernel, arrays and records have numba's types
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},
    "no_cfunc_wrapper": True,
}


def step(function: Function) -> Function:
    """A named step of a kernel, inlined into it."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """A loop that Python calls, from several threads at once.

    It counts no references, so it cannot allocate, and its threads do not fight over the arrays' counters.
    """
    return _cached(function, _nrt=False)


def allocating_kernel(function: Function) -> Function:
    return _cached(function)


def _cached(function: Function, **options: Any) -> Function:
    config: Any = numba.config
    users_folder = config.CACHE_DIR
    config.CACHE_DIR = str(cache_folder(Path(function.__code__.co_filename).parent))
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **options, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = users_folder
