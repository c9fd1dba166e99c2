"""What `fem` and `solvers` share: how their loops are compiled, cached and run on threads."""

from .cache import cache_folders
from .compiled import Array, allocating_kernel, kernel, step
from .parallel import run_together, share_out

__all__ = ["Array", "allocating_kernel", "cache_folders", "kernel", "run_together", "share_out", "step"]
