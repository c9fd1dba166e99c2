"""A symmetric sparse matrix as `fem` hands it to `solvers`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class LowerTriangle:
    """Compressed columns, each starting at its diagonal. scipy's class has these fields, but is slow to import."""

    data: NDArray[np.float64]
    indices: NDArray[np.int32]
    indptr: NDArray[np.int32]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.indptr) - 1, len(self.indptr) - 1
