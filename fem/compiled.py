"""How the kernels are compiled, and where the machine code is kept."""

import getpass
import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Without reference counting a kernel cannot allocate, and threads do not fight over the arrays' counters.
_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},
    "no_cfunc_wrapper": True,
}


def _cache_folder() -> Path:
    """The first place that holds the kernels or can be written to.

    It is named after all of the package's source: numba alone misses an edit to a function inlined from another file.
    """
    package = Path(__file__).parent
    source = b"".join(file.read_bytes() for file in sorted(package.glob("*.py")))
    name = "kernels-" + hashlib.sha256(source + numba.__version__.encode()).hexdigest()[:12]
    places: list[Callable[[], Path]] = [
        lambda: Path(os.environ["NUMBA_CACHE_DIR"]),
        lambda: package / "__pycache__",
        lambda: Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "stubcol",
        lambda: Path(tempfile.gettempdir()) / f"stubcol-{getpass.getuser()}",
    ]
    for place in places:
        try:
            folder = place() / name
            folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cached kernels are code: never take them from another user's folder in a shared place.
            if place is places[-1] and hasattr(os, "getuid") and folder.parent.stat().st_uid != os.getuid():
                continue
            folder.mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except (KeyError, OSError, RuntimeError):
            continue
        return folder
    return Path(tempfile.mkdtemp(prefix="stubcol-"))


CACHE_FOLDER = _cache_folder()


def step(function: Function) -> Function:
    """A named step of a kernel, inlined into it."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """A loop that Python calls. It releases the interpreter's lock, so threads can share out the elements."""
    config: Any = numba.config
    users_folder, config.CACHE_DIR = config.CACHE_DIR, str(CACHE_FOLDER)
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = users_folder
