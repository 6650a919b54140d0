"""The accuracy loop: solve, estimate the error, and raise the order or refine until the tolerance is met."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from csect.analysis.estimate import Estimate, allowing_for_slow_convergence, estimate_error
from csect.arrays import Array
from csect.fem import reference
from csect.fem.space import Space
from csect.limits import Limits
from csect.meshing.corners import Corners
from csect.meshing.refine import GRADING, grade, refine
from csect.meshing.triangulation import Triangulation
from csect.saint_venant.constitution import Constitution
from csect.saint_venant.coupled import solve_coupled
from csect.saint_venant.scalar import solve_scalar
from csect.saint_venant.solution import Solution

Progress = Callable[[str], None]

_MOST_ROUNDS = 14


@dataclass(frozen=True, eq=False)
class Solver:
    """One solver path for one section, and how much it may be asked to do."""

    constitution: Constitution
    is_coupled: bool
    corners: Corners
    limits: Limits
    progress: Progress | None = None

    def solve(self, mesh: Triangulation, order: int) -> Solution:
        if self.progress:
            self.progress(f"solving {len(mesh)} triangles of order {order}")
        return (solve_coupled if self.is_coupled else solve_scalar)(Space(mesh, order), self.constitution)

    def can_afford(self, mesh: Triangulation, order: int, share: float = 1.0) -> bool:
        """The budget of nodes follows the limit on elements, and by default fits in about 4 GB."""
        nodes = len(mesh) * order**2 / 2
        return len(mesh) <= self.limits.elements and nodes <= share * max(
            self.limits.elements * (0.15 if self.is_coupled else 1.2), 5000
        )


def converge(mesh: Triangulation, solver: Solver, tolerance: float) -> Estimate:
    """The first solution within the tolerance or, failing that, the best one."""
    order = 4 if tolerance > 3e-6 else 5 if tolerance > 3e-8 else 6
    while order > 2 and not solver.can_afford(mesh, order, 0.2):
        order -= 1
    graded = graded_at_corners(mesh, solver.corners, tolerance)
    mesh = graded if solver.can_afford(graded, order) else mesh
    lower, history = solver.solve(mesh, order - 1), list[Estimate]()
    for _ in range(_MOST_ROUNDS):
        estimate = estimate_error(lower, solver.solve(mesh, order))
        if history:
            estimate = allowing_for_slow_convergence(history[-1], estimate)
        history = [*history[-3:], estimate]
        if estimate.worst <= tolerance or (len(history) > 3 and estimate.worst > 0.7 * history[0].worst):
            break
        marked, allowance = _mark(estimate.indicator, 0.25 * tolerance / estimate.worst)
        if _order_pays(estimate, solver.corners, marked, tolerance) and solver.can_afford(mesh, order + 1, 0.4):
            lower, order = estimate.solution, order + 1
            continue
        refined = refine_towards_corners(mesh, solver.corners, marked, estimate.indicator / allowance)
        if len(refined) == len(mesh) or not solver.can_afford(refined, order):
            break
        mesh, lower = refined, solver.solve(refined, order - 1)
    # An early estimate that is only a little smaller is more likely to be too hopeful than to be better.
    best = min(history, key=lambda each: each.worst)
    return history[-1] if history[-1].worst <= 2 * best.worst else best


def _order_pays(estimate: Estimate, corners: Corners, marked: Array, tolerance: float) -> bool:
    """A higher order costs one solve where refinement costs two, but it only halves the error at a corner."""
    space = estimate.solution.space
    at_corner = np.isin(space.mesh.triangles, corners.vertex[_exponents(corners) < 1.9]).any(axis=1)
    singular = estimate.indicator[at_corner].sum() / max(estimate.indicator.sum(), 1e-300)
    would_do = estimate.worst * (0.5 * singular + 0.12 * (1 - singular)) < tolerance
    is_spread = singular < 0.2 and marked.mean() > 0.3
    return space.order < reference.HIGHEST_ORDER and bool(would_do or is_spread or space.order < 4)


def _exponents(corners: Corners) -> Array:
    """Near each corner the warping goes as r^λ. At a junction λ depends on the materials; this is a guess."""
    by_angle = np.pi / np.maximum(corners.angle, np.pi / 4)
    return np.where(corners.is_junction, np.minimum(by_angle, 0.7), by_angle)


def graded_at_corners(mesh: Triangulation, corners: Corners, tolerance: float) -> Triangulation:
    """The mesh with as many rings at its re-entrant corners as the tolerance usually needs."""
    strong = corners.is_strong
    typical_error = 4e-3 * ((corners.angle[strong] - np.pi) / (np.pi / 2)).clip(max=1.5) ** 2
    rings = np.log(tolerance / typical_error) / (2 * _exponents(corners)[strong] * np.log(GRADING))
    return grade(mesh, corners.vertex[strong], np.ceil(rings).clip(0, 12))


def refine_towards_corners(mesh: Triangulation, corners: Corners, marked: Array, excess: Array) -> Triangulation:
    """Halve the marked triangles, and grade at corners, where halving gains little, until `excess` is gone.

    `excess` is each element's squared error over what it may keep.
    """
    at_vertex = np.zeros(len(mesh.vertices))
    np.maximum.at(at_vertex, mesh.triangles[marked], excess[marked, None])
    exponent = _exponents(corners)
    left_after_halving = np.maximum(at_vertex[corners.vertex], 1) * 0.25**exponent
    rings = np.log(left_after_halving) / (-2 * exponent * np.log(GRADING))
    return grade(refine(mesh, marked), corners.vertex, np.ceil(rings * (exponent < 2.5)).clip(0, 6))


def _mark(indicator: Array, fraction: float) -> tuple[Array, float]:
    """The fewest elements that leave only `fraction` of the error unmarked, and the error that one may keep."""
    ascending = np.sort(indicator)
    kept = np.searchsorted(np.cumsum(ascending), np.clip(fraction, 1e-4, 0.3) * ascending.sum())
    threshold = max(float(ascending[min(kept, len(ascending) - 1)]), 1e-300)
    return indicator >= threshold, threshold
