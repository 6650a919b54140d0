"""One factorisation of a singular stiffness matrix, for any number of balanced loads."""

from typing import Any

import numpy as np
import qdldl
from scipy.sparse import diags
from scipy.sparse.linalg import splu

from csect.arrays import Array
from csect.errors import GeometryError, LimitError

# QDLDL has the least overhead; SuperLU's dense blocks win once the factors fill in.
_MOST_FOR_QDLDL = 400_000  # entries of the upper triangle


class Factorisation:
    """`pins` are unknowns that just remove the null space. They come out as zero under a balanced load.

    Each pin is a spring, which a balanced load leaves unstretched. That keeps the matrix sparse and definite.
    """

    def __init__(self, upper: Any, pins: Array, is_scalar: bool = True) -> None:
        upper.data[upper.indptr[pins + 1] - 1] *= 2
        self._is_small = is_scalar and upper.nnz <= _MOST_FOR_QDLDL
        try:
            if self._is_small:
                self._factors = qdldl.Solver(upper, upper=True)
            else:
                matrix = (upper + upper.T - diags(upper.diagonal())).tocsc()
                options = {"SymmetricMode": True}
                self._factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
        except MemoryError:
            raise LimitError("the equations do not fit in memory. Use a larger --size or --tol.") from None
        except (RuntimeError, ValueError):
            raise GeometryError("the equations are singular. Look for slivers, or extreme stiffness ratios.") from None

    def solve(self, loads: Array) -> Array:
        """The solutions for loads shaped (cases, unknowns)."""
        if self._is_small:
            return np.array([self._factors.solve(load) for load in loads])
        return np.ascontiguousarray(self._factors.solve(loads.T).T)
