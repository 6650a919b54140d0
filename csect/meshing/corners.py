"""The corners of a section: the places where its fields can be singular."""

from dataclasses import dataclass

import numpy as np
import shapely

from csect.arrays import Array, angle_between, norm
from csect.geometry import edges as edge
from csect.meshing.triangulation import PREVIOUS, Triangulation

_KINK = np.radians(0.01)
_NOTICEABLE = np.radians(1)
_STRONG = np.radians(25)


@dataclass(frozen=True, eq=False)
class Corners:
    vertex: Array
    angle: Array  # of material around the vertex, in radians
    is_junction: Array  # whether several regions meet there

    @property
    def may_be_singular(self) -> Array:
        return self.is_junction | (self.angle > np.pi + _NOTICEABLE)

    @property
    def is_strong(self) -> Array:
        """Whether the corner is worth grading before any error is known."""
        return self.angle > np.pi + _STRONG


def find_corners(mesh: Triangulation) -> Corners:
    """Vertices keep their numbers under refinement, so the corners of a mesh are those of its refinements."""
    on_outline = np.zeros(len(mesh.vertices), dtype=bool)
    on_outline[mesh.side_ends[mesh.outline]] = True
    sides = np.flatnonzero(on_outline[mesh.side_ends[:, 0]])
    leaving = edge.tangent(mesh.side_edges(sides), np.zeros(1))[:, 0]
    arriving = edge.tangent(mesh.side_edges(sides - sides % 3 + PREVIOUS[sides % 3]), np.ones(1))[:, 0]
    angles = (angle_between(leaving, -arriving) + 0.5) % (2 * np.pi) - 0.5
    count = len(mesh.regions)
    wedges, index = np.unique(mesh.side_ends[sides, 0] * count + mesh.region[sides // 3], return_inverse=True)
    wedge_angle = np.bincount(index, angles)
    vertices, of_wedge = np.unique(wedges // count, return_inverse=True)
    kink = np.zeros(len(vertices))
    np.maximum.at(kink, of_wedge, np.abs(wedge_angle - np.pi))
    keep = kink > _KINK
    is_junction = (np.bincount(of_wedge) > 1) & (kink > _NOTICEABLE)
    angle = np.bincount(of_wedge, wedge_angle)
    # Inside the material a barely kinked interface is a weak corner, whatever the angle around it.
    is_inside = ~np.isin(vertices, mesh.side_ends[mesh.boundary, 0])
    angle = np.where(is_inside, np.pi + np.where(is_junction, kink, 0), angle)
    return Corners(vertices[keep], angle[keep], is_junction[keep])


def mean_thickness(mesh: Triangulation) -> float:
    """2 A / P, which is the thickness of a thin wall."""
    edges = mesh.side_edges(mesh.boundary)
    t, weights = edge.gauss(edge.DEGREE)
    area = (edge.evaluate(edges, t)[..., 0] * edge.tangent(edges, t)[..., 1]) @ weights
    return float(2 * area.sum() / edge.length(edges).sum())


def corner_radii(mesh: Triangulation, corners: Corners) -> Array:
    """The reach of each corner: a quarter of the mean wall thickness or of the way to the next corner."""
    points = shapely.points(mesh.vertices[corners.vertex])
    radii = np.full(len(points), mean_thickness(mesh))
    if len(points) > 1:
        (which, _), distance = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
        np.minimum.at(radii, which, distance)
    return radii / 4


def faceted_curve(mesh: Triangulation) -> Array | None:
    """A point where straight sides of the boundary seem to stand for a curve, if there is one."""
    edges = mesh.side_edges(mesh.outline)
    ends = mesh.side_ends[mesh.outline] * len(mesh.regions) + mesh.region[mesh.outline // 3, None]
    order = np.argsort(ends[:, 0])
    following = order[np.searchsorted(ends[:, 0], ends[:, 1], sorter=order).clip(max=len(order) - 1)]
    chord = edges[:, 1] - edges[:, 0]
    turn = np.degrees(angle_between(chord, chord[following]))
    ratio = norm(chord) / norm(chord[following])
    is_straight = ~edge.is_curved(edges)
    gentle = is_straight & is_straight[following] & (np.abs(turn) > 0.05) & (np.abs(turn) < 46)
    pair = gentle & gentle[following] & (turn * turn[following] > 0)
    run = pair & pair[following] & (np.abs(np.log(ratio[following])) < 1)
    return edges[following[run.argmax()], 1] if run.any() else None
