"""One factorisation of a singular stiffness matrix, for any number of balanced loads."""

from collections.abc import Callable
from typing import Any

import numpy as np
import qdldl
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from csect.arrays import Array
from csect.errors import GeometryError, LimitError

# QDLDL has the least overhead; SuperLU's dense blocks win once the factors fill in.
_MOST_FOR_QDLDL = 250_000  # entries of the upper triangle


def _whole(upper: Any, order: Array) -> Any:
    """The symmetric matrix, with its unknowns in `order`."""
    position = np.empty(len(order), dtype=np.int32)
    position[order] = np.arange(len(order))
    upper.data[upper.indptr[1:] - 1] /= 2
    half = upper[:, order]
    # Each change of format sorts the indices, for less than a sort would cost.
    rows = csc_matrix((half.data, position[half.indices], half.indptr), half.shape).tocsr()
    return rows.tocsc() + rows.T


class Factorisation:
    """`pins` are unknowns that just remove the null space. They come out as zero under a balanced load.

    Each pin is a spring, which a balanced load leaves unstretched. That keeps the matrix sparse and definite.
    `ranks` is called for large problems, and gives numbers that sort the unknowns for elimination.
    """

    def __init__(self, upper: Any, pins: Array, ranks: Callable[[], Array], is_scalar: bool = True) -> None:
        upper.data[upper.indptr[pins + 1] - 1] *= 2
        self._order: Array | None = None
        try:
            if is_scalar and upper.nnz <= _MOST_FOR_QDLDL:
                self._factors = qdldl.Solver(upper, upper=True)
            else:
                self._order = np.argsort(ranks(), kind="stable")
                matrix = _whole(upper, self._order)
                settings = {"diag_pivot_thresh": 0, "relax": 4, "panel_size": 8, "options": {"SymmetricMode": True}}
                self._factors = splu(matrix, permc_spec="NATURAL", **settings)
        except MemoryError:
            raise LimitError("the equations do not fit in memory. Use a larger --size or --tol.") from None
        except (RuntimeError, ValueError):
            raise GeometryError("the equations are singular. Look for slivers, or extreme stiffness ratios.") from None

    def solve(self, loads: Array) -> Array:
        """The solutions for loads shaped (cases, unknowns)."""
        if self._order is None:
            return np.array([self._factors.solve(load) for load in loads])
        solutions, loaded = np.zeros_like(loads), np.flatnonzero(loads.any(axis=1))[:, None]
        if len(loaded):
            solutions[loaded, self._order] = self._factors.solve(loads[loaded, self._order].T).T
        return solutions
