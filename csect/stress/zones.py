"""The surroundings of corners, where stresses may have no finite peak."""

from functools import cached_property
from typing import Any

import numpy as np
import shapely

from csect.arrays import Array, norm
from csect.meshing.corners import Corners, corner_radii
from csect.meshing.triangulation import Triangulation


class Zones:
    """A disc around each corner. Any refinement of the mesh has the same ones."""

    def __init__(self, mesh: Triangulation, corners: Corners) -> None:
        self.corners = corners
        self.centres = mesh.vertices[corners.vertex]
        self.radii = corner_radii(mesh, corners)

    @cached_property
    def _tree(self) -> Any:
        return shapely.STRtree(shapely.box(*(self.centres.T - self.radii), *(self.centres.T + self.radii)))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_tree"}

    def around(self, xy: Array, fraction: float = 1.0) -> Array:
        """The corner whose disc, scaled by `fraction`, holds each point (2, elements, k), or −1."""
        found = np.full(xy.shape[1:], -1)
        element, corner = self._tree.query(shapely.box(*xy.min(axis=2), *xy.max(axis=2)))
        distance = norm(np.moveaxis(xy[:, element], 0, -1) - self.centres[corner, None])
        pair, point = np.nonzero(distance < fraction * self.radii[corner, None])
        found[element[pair], point] = corner[pair]
        return found

    def is_near_singular(self, xy: Array) -> Array:
        return np.append(self.corners.may_be_singular, False)[self.around(xy)]
