"""One factorisation of a singular stiffness matrix, for any number of balanced loads."""

from typing import Any

import numpy as np
import qdldl
from scipy.sparse import diags
from scipy.sparse.linalg import splu

from csect.arrays import Array
from csect.errors import GeometryError, LimitError
from csect.fem.ordering import dissection_ranks
from csect.fem.space import Space

# QDLDL has the least overhead; SuperLU's dense blocks win once the factors fill in.
_MOST_FOR_QDLDL = 250_000  # entries of the upper triangle


class Factorisation:
    """`pins` are unknowns that just remove the null space. They come out as zero under a balanced load.

    Each pin is a spring, which a balanced load leaves unstretched. That keeps the matrix sparse and definite.
    `node` gives a node of the space for each unknown, unless they are the same thing; −1 puts an unknown last.
    """

    def __init__(self, upper: Any, pins: Array, space: Space, node: Array | None = None) -> None:
        upper.data[upper.indptr[pins + 1] - 1] *= 2
        self._order: Array | None = None
        try:
            if upper.nnz <= _MOST_FOR_QDLDL and upper.shape[0] <= space.count:
                self._factors = qdldl.Solver(upper, upper=True)
            else:
                rank = dissection_ranks(space)
                self._order = np.argsort(rank if node is None else np.append(rank, rank.max() + 1)[node], kind="stable")
                matrix = (upper + upper.T - diags(upper.diagonal())).tocsc()[:, self._order][self._order]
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
        solutions = np.empty_like(loads)
        solutions[:, self._order] = self._factors.solve(loads[:, self._order].T).T
        return solutions
