"""Run kernels side by side, on threads that sleep between calls and so leave the cores to other processes."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import TypeVar

Share = TypeVar("Share")

_SMALLEST_SHARE = 400  # elements; below this, waking a thread costs more than it saves


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process: a forked child inherits the object but not its threads."""
    return ThreadPoolExecutor(thread_name_prefix="stubcol")


def run_together(work: Callable[[Share], None], shares: Sequence[Share]) -> None:
    others = [_pool(os.getpid()).submit(work, share) for share in shares[1:]]
    work(shares[0])
    for other in others:
        other.result()


def share_out(work: Callable[[int, int], None], count: int, threads: int) -> None:
    """Call `work(start, stop)` on slices that cover range(count)."""
    shares = max(1, min(threads, count // _SMALLEST_SHARE))
    run_together(lambda ends: work(*ends), list(pairwise(count * share // shares for share in range(shares + 1))))
