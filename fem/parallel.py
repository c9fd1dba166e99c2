"""Share a kernel's range among threads.

These threads sleep between calls. Those of numba's own pool spin, and take the cores from the factorisation.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache

_SMALLEST_SHARE = 400  # elements; below this, waking a thread costs more than it saves


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process: a forked child inherits the object but not its threads."""
    return ThreadPoolExecutor(thread_name_prefix="stubcol-elements")


def share_out(work: Callable[[int, int], None], count: int, threads: int) -> None:
    """Call `work(start, stop)` on slices that cover range(count)."""
    shares = max(1, min(threads, count // _SMALLEST_SHARE))
    edges = [count * share // shares for share in range(shares + 1)]
    others = [_pool(os.getpid()).submit(work, edges[share], edges[share + 1]) for share in range(1, shares)]
    work(edges[0], edges[1])
    for other in others:
        other.result()
