"""Checks that a triangulation is a section: no folds, no hanging nodes, and one connected piece."""

import numpy as np
import shapely

from csect.arrays import Array
from csect.errors import GeometryError, place
from csect.geometry import edges as edge
from csect.geometry.points import points_on_edges
from csect.meshing.elements import triangle_lattice
from csect.meshing.triangulation import Triangulation


def _near(mesh: Triangulation, triangle: int | np.integer) -> str:
    return place(mesh.vertices[mesh.triangles[triangle]].mean(axis=0) + mesh.origin)


def check_elements(mesh: Triangulation) -> None:
    """Refuse triangles with no area, and triangles that fold over themselves or their neighbours."""
    flat = mesh.flat_area <= 1e-12 * mesh.side_lengths.max(axis=1) ** 2
    if flat.any():
        raise GeometryError(f"the element at {_near(mesh, flat.argmax())} is degenerate: it has no area. Mesh again.")
    curved = np.flatnonzero(mesh.curved)
    tangled = curved[mesh.jacobian_ratio(curved, triangle_lattice(5) / 5).min(axis=1) < -1e-6].tolist()
    inner = np.flatnonzero(mesh.twin >= 0)
    tangled += (inner[mesh.side_ends[inner, 0] == mesh.side_ends[mesh.twin[inner], 0]] // 3).tolist()
    tangled += (np.flatnonzero(np.bincount(mesh.side_edge)[mesh.side_edge] > 2) // 3).tolist()
    if tangled:
        raise GeometryError(f"the mesh is tangled at {_near(mesh, tangled[0])}: elements fold or overlap. Mesh again.")


def check_conformity(mesh: Triangulation, apart: bool) -> None:
    """Refuse hanging nodes, and parts of the mesh that lie over each other."""
    edges, ends = mesh.side_edges(mesh.boundary), mesh.side_ends[mesh.boundary]
    vertices, local = np.unique(ends, return_inverse=True)
    if not apart:
        reach = 1e-5 * edge.chord_length(edges)
        _, t, point = points_on_edges(mesh.vertices[vertices], edges, local.reshape(-1, 2), reach)
        if len(point := point[np.abs(t - 0.5) < 0.4999]):
            raise GeometryError(
                f"there is a hanging node at {place(mesh.vertices[vertices[point[0]]] + mesh.origin)}: it lies on "
                "the side of an element that does not use it. Mesh the touching surfaces together."
            )
    steps = np.linspace(0, 1, 9 if edge.is_curved(edges).any() else 2)
    lines = shapely.linestrings(edge.evaluate(edges, steps))
    if not apart and not shapely.is_simple(shapely.multilinestrings(lines)):
        one, other = shapely.STRtree(lines).query(lines, "crosses")
        if len(one):
            point = shapely.get_coordinates(shapely.intersection(lines[one[0]], lines[other[0]]))[0]
            raise GeometryError(
                f"elements overlap at {place(point + mesh.origin)}, or meet there with hanging nodes. "
                "Mesh the surfaces together."
            )
    if mesh.part_count > 1:
        _check_parts_do_not_overlap(mesh)


def _check_parts_do_not_overlap(mesh: Triangulation) -> None:
    rim = np.unique(mesh.boundary // 3)
    centres = mesh.positions(rim, np.full((1, 3), 1 / 3))[:, 0]
    shapes = shapely.polygons(mesh.positions(np.arange(len(mesh)), triangle_lattice(2)[[0, 3, 1, 4, 2, 5]] / 2))
    point, triangle = shapely.STRtree(shapes).query(shapely.points(centres), "intersects")
    foreign = point[mesh.part[rim[point]] != mesh.part[triangle]]
    if len(foreign):
        raise GeometryError(f"elements overlap at {place(centres[foreign[0]] + mesh.origin)}. Remove one layer.")


def separate_at_points(mesh: Triangulation) -> tuple[Triangulation, list[str]]:
    """Part the mesh wherever it meets itself at a single point, which carries no stress."""
    pinches = mesh.pinches()
    if not len(pinches):
        return mesh, []
    note = f"material meets at the single point {place(mesh.vertices[pinches[0]] + mesh.origin)}: it is open there."
    return mesh.unzipped(np.empty(0, dtype=int)), [note]


def check_connected(mesh: Triangulation) -> None:
    if mesh.part_count == 1:
        return
    edges = mesh.side_edges(mesh.boundary)
    in_first = mesh.part[mesh.boundary // 3] == 0
    gap, point = min(_closest(edges[in_first], edges[~in_first]), _closest(edges[~in_first], edges[in_first]))
    where = place(np.round(point + mesh.origin, 5 - int(np.log10(mesh.size))))
    touch = f"they only touch at {where}, with a gap of 0"
    detail = f"there is a gap of {gap:.3g} at {where}" if gap > 1e-7 * mesh.size else touch
    raise GeometryError(
        f"the section is in {mesh.part_count} parts that are not connected: {detail}. "
        "Join them along an edge, or give --parts if they are meant to be separate."
    )


def _closest(these: Array, those: Array) -> tuple[float, list[float]]:
    """The least distance from points along `these` edges to `those`, and where."""
    steps = np.linspace(0, 1, 33)
    points = edge.evaluate(these, steps).reshape(-1, 2)
    tree = shapely.STRtree(shapely.linestrings(edge.evaluate(those, steps)))
    distance = edge.project(those[tree.nearest(shapely.points(points))], points)[1]
    return float(distance.min()), points[distance.argmin()].tolist()
