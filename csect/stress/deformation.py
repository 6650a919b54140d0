"""The deformation of the section itself: warping out of its plane and Poisson deformation within it."""

from functools import cached_property
from typing import Any

import numpy as np

from csect.arrays import Array
from csect.fem.space import Points, Quadrature
from csect.saint_venant.solution import Axial
from csect.stress.probe import locate
from csect.stress.survey import Survey


class Deformation:
    """The displacements (ux, uy, uz) of one load case, free of rigid motion. Get one from `Result.deformation`.

    They are orthogonal, weighted by E, to the three translations and the three rotations of the section.
    """

    def __init__(self, survey: Survey, loads: Array, units: str | None = None) -> None:
        self._survey, self._loads, self.units = survey, loads[None], units

    @cached_property
    def _rigid_motion(self) -> tuple[Array, Array]:
        solution = self._survey.solution
        axial = Axial(Quadrature(solution.space), solution.constitution)
        mean, gradient = axial.fit(solution.fields.displacement(axial.points, self._loads)[0])
        moments = gradient[:2] @ axial.inertia
        spin = (moments[1, 0] - moments[0, 1]) / np.trace(axial.inertia)
        gradient[:2] = [[0, -spin], [spin, 0]]
        return mean - gradient @ axial.centroid, gradient

    def _at(self, points: Points) -> Array:
        offset, gradient = self._rigid_motion
        total = self._survey.solution.fields.displacement(points, self._loads)[0]
        return np.moveaxis(total - np.tensordot(gradient, points.xy, 1), 0, -1) - offset

    @property
    def points(self) -> Array:
        """Where `values` are sampled, shaped (elements, points, 2)."""
        return self._survey.places()

    @property
    def values(self) -> Array:
        """Shaped (elements, points, 3)."""
        return self._at(self._survey.points)

    def at(self, x: float, y: float) -> tuple[Any, ...]:
        """(ux, uy, uz) at a point."""
        return tuple(self._at(locate(self._survey, x, y)[0])[0, 0].tolist())
