"""Refining until stresses converge at every point that is not right next to a corner."""

from collections.abc import Sequence

import numpy as np

from csect.analysis.accuracy import Solver, refine_towards_corners
from csect.arrays import Array, norm
from csect.fem import reference
from csect.fem.space import in_chunks
from csect.meshing.elements import triangle_lattice
from csect.meshing.refine import GRADING, grade, split_edges
from csect.meshing.triangulation import NEXT, Triangulation
from csect.saint_venant.solution import DT, UNIT_LOADS, Solution
from csect.stress.survey import Survey
from csect.stress.zones import Zones

STRESS_TOLERANCE = 10  # times the tolerance of the properties
_UNCONTROLLED = 0.5  # of a corner's radius
_MOST_ROUNDS = 7
_SHARE_OF_BUDGET = 0.25
_PROBES = triangle_lattice(4) / 4


def converge_stresses(
    start: Solution, solver: Solver, zones: Zones, cases: Sequence[int], tolerance: float, peak_only: bool = False
) -> Survey:
    """A solution in which each of `cases` is within `tolerance` of its own peak, or the best within the limits.

    With `peak_only`, only the places that might hold the peak count.
    """
    order = min(start.space.order + 1, reference.HIGHEST_ORDER)
    mesh = _resolve_corners(start.space.mesh, zones)
    while order > start.space.order and not solver.can_afford(mesh, order, _SHARE_OF_BUDGET / 3):
        order -= 1
    if not solver.can_afford(mesh, order):
        mesh = start.space.mesh
    for _ in range(_MOST_ROUNDS):
        lower, higher = solver.solve(mesh, order - 1), solver.solve(mesh, order)
        error = _pointwise_error(lower, higher, zones, cases, peak_only)
        if error.max() <= tolerance:
            break
        refined = refine_towards_corners(mesh, solver.corners, error > 0.6 * tolerance, (error / tolerance) ** 2)
        if len(refined) == len(mesh) or not solver.can_afford(refined, order, _SHARE_OF_BUDGET):
            break
        mesh = refined
    return Survey(higher, zones, float(error.max()))


def _resolve_corners(mesh: Triangulation, zones: Zones) -> Triangulation:
    """Bring the elements at possibly singular corners inside their zones, with two or more in each material."""
    chosen = zones.corners.may_be_singular
    vertices = zones.corners.vertex[chosen]
    longest = np.zeros(len(mesh.vertices))
    np.maximum.at(longest, mesh.side_ends, mesh.side_lengths.reshape(-1, 1))
    rings = np.log(_UNCONTROLLED / 2 * zones.radii[chosen] / longest[vertices]) / np.log(GRADING)
    mesh = grade(mesh, vertices, np.ceil(rings).clip(0, 12))
    element, k = np.nonzero(np.isin(mesh.triangles, vertices))
    wedge = mesh.triangles[element, k] * len(mesh.regions) + mesh.region[element]
    _, index, counts = np.unique(wedge, return_inverse=True, return_counts=True)
    alone = counts[index] == 1
    return split_edges(mesh, 3 * element[alone] + NEXT[k[alone]]) if alone.any() else mesh


def _pointwise_error(lower: Solution, higher: Solution, zones: Zones, cases: Sequence[int], peak_only: bool) -> Array:
    """For each element, the largest change of any stress of any case, over that case's peak."""
    loads = UNIT_LOADS[list(cases)]
    changes, sizes = [], []
    for low, high in zip(in_chunks(lower.space, _PROBES), in_chunks(higher.space, _PROBES)):
        counts = (zones.around(high.xy, 0.85 if peak_only else _UNCONTROLLED) < 0) & high.is_regular & low.is_regular
        stress = higher.stress(high, loads)
        changes.append((norm(np.moveaxis(stress - lower.stress(low, loads), 1, -1)) * counts).max(axis=2))
        sizes.append((norm(np.moveaxis(stress, 1, -1)) * counts).max(axis=2))
    change, size = np.concatenate(changes, axis=1), np.concatenate(sizes, axis=1)
    # Warming may cause no stress at all, and round-off must not be chased.
    constitution = higher.constitution
    least = 1e-4 * constitution.E.min() * np.abs(constitution.alpha).max() * (loads[:, DT] != 0)
    peak = np.maximum(size.max(axis=1), least + 1e-300)[:, None]
    if peak_only:
        change *= size + 3 * change >= 0.9 * (size - 3 * change).max(axis=1, keepdims=True)
    return (change / peak).max(axis=0)
