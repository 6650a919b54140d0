"""The accuracy loop. Two orders are solved on one mesh; their difference estimates the error and says where it is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from csect.arrays import Array, norm
from csect.fem import reference
from csect.fem.space import Space, in_chunks
from csect.limits import Limits
from csect.materials.tensors import ZX, ZY
from csect.meshing.corners import Corners
from csect.meshing.refine import GRADING, grade, refine
from csect.meshing.triangulation import Triangulation
from csect.properties.frames import BeamLaw
from csect.saint_venant.constitution import Constitution, apply
from csect.saint_venant.coupled import solve_coupled
from csect.saint_venant.scalar import solve_scalar
from csect.saint_venant.solution import MX, MY, TW, UNIT_LOADS, VX, VY, N, Solution, T

Progress = Callable[[str], None]

# The difference between two orders is mostly the error of the lower. At a crack tip the higher keeps 1.3 times it.
_SAFETY = 1.5
_ROUND_OFF = 1e-10  # also the accuracy with which edges follow curves
_SMALL_IW = 1e-9  # of Ip² / A; a smaller Iw is held to the tolerance of this value, not of its own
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


@dataclass(frozen=True, eq=False)
class Estimate:
    solution: Solution
    errors: dict[str, float]
    worst: float  # of the errors that the tolerance applies to
    indicator: Array  # by element
    distrust: float = 1.0  # the factor by which the errors were raised for slow convergence


def converge(mesh: Triangulation, solver: Solver, tolerance: float) -> Estimate:
    """The first solution within the tolerance or, failing that, the best one."""
    order = 4 if tolerance > 3e-6 else 5 if tolerance > 3e-8 else 6
    while order > 2 and not solver.can_afford(mesh, order, 0.2):
        order -= 1
    graded = graded_at_corners(mesh, solver.corners, tolerance)
    mesh = graded if solver.can_afford(graded, order) else mesh
    lower, history = solver.solve(mesh, order - 1), list[Estimate]()
    for _ in range(_MOST_ROUNDS):
        estimate = _estimate(lower, solver.solve(mesh, order))
        if history:
            estimate = _allowing_for_slow_convergence(history[-1], estimate)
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


def _energy_of_difference(lower: Solution, higher: Solution, cases: list[int]) -> Array:
    """Shaped (cases, elements)."""
    barycentric, weights = reference.quadrature(higher.space.order)
    constitution, energies = higher.constitution, []
    for low, high in zip(in_chunks(lower.space, barycentric), in_chunks(higher.space, barycentric)):
        difference = higher.stress(high, UNIT_LOADS[cases]) - lower.stress(low, UNIT_LOADS[cases])
        if higher.is_coupled:
            density = (difference * apply(constitution.at(high).compliance(), difference)).sum(axis=1)
        else:
            density = (difference[:, ZX] ** 2 + difference[:, ZY] ** 2) / high.by_region(constitution.G)
        energies.append((density * np.abs(high.jacobian)) @ weights)
    return np.concatenate(energies, axis=1)


def _differences(lower: Solution, higher: Solution) -> dict[str, Any]:
    """The relative change of each reported quantity between two solutions."""
    changes = {"J": abs(lower.compliance[T, T] / higher.compliance[T, T] - 1)}
    if higher.space.mesh.part_count > 1:
        return changes
    radius = _polar_radius(higher)
    one, other = (BeamLaw(each.compliance, each.centroid, each.shear_centre) for each in (lower, higher))
    changes["shear_area"] = np.abs(
        np.linalg.eigvals(np.linalg.solve(lower.compliance[:2, :2], higher.compliance[:2, :2])) - 1
    ).max()
    changes["shear_centre"] = norm(lower.shear_centre - higher.shear_centre) / radius
    changes["torsion_centre"] = norm(lower.sectorial.pole - higher.sectorial.pole) / radius
    if lower.elastic_centre is not None and higher.elastic_centre is not None:
        changes["shear_centre_elastic"] = norm(lower.elastic_centre - higher.elastic_centre) / radius
    if not higher.sectorial.is_negligible:
        changes["Iw"] = abs(lower.sectorial.rigidity / higher.sectorial.rigidity - 1)
    changes["stiffness"] = max(
        _matrix_change(one.stiffness_about(point), other.stiffness_about(point))
        for point in (higher.centroid, -higher.space.mesh.origin)
    )
    return changes


def _matrix_change(old: Array, new: Array) -> float:
    return float(np.abs((old - new) / np.sqrt(np.outer(np.diag(new), np.diag(new)))).max())


def _polar_radius(solution: Solution) -> float:
    bending = np.linalg.inv(solution.compliance[MX : MY + 1, MX : MY + 1])
    return float(np.sqrt(np.trace(bending) * solution.compliance[N, N]))


def _weight_of_iw(solution: Solution) -> float:
    if solution.sectorial.is_negligible:
        return 0.0
    scale = _polar_radius(solution) ** 4 / solution.compliance[N, N]
    return float(min(1.0, solution.sectorial.rigidity / (_SMALL_IW * scale)))


def _estimate(lower: Solution, higher: Solution) -> Estimate:
    flexibility = np.append(np.diag(higher.compliance), [0, higher.warping_compliance])
    iw_weight = _weight_of_iw(higher)
    cases = [T, *[N, MX, MY] * higher.is_coupled, *[VX, VY] * (higher.space.mesh.part_count == 1)]
    cases += [TW] * (iw_weight > 0)
    by_element = _energy_of_difference(lower, higher, cases) / flexibility[cases, None]
    energy = np.zeros(len(flexibility))
    energy[cases] = by_element.sum(axis=1)

    # A difference can vanish by chance; these energy bounds on the same errors cannot.
    shear = energy[[VX, VY]].max()
    centre = np.sqrt(energy[T] * shear * flexibility[[VX, VY]].max() / flexibility[T]) / _polar_radius(higher)
    bounds = {"J": energy[T], "shear_area": shear, "stiffness": energy[:6].max()}
    bounds |= dict.fromkeys(["shear_centre", "torsion_centre", "shear_centre_elastic"], centre)
    bounds["Iw"] = 2 * np.sqrt(energy[T] * energy[TW] * flexibility[TW] / flexibility[T])
    errors = {
        key: max(_SAFETY * float(max(change, bounds[key])), _ROUND_OFF, 10 * higher.imbalance)
        for key, change in _differences(lower, higher).items()
    }
    weighted = {key: error * (iw_weight if key == "Iw" else 1) for key, error in errors.items()}
    if iw_weight > 0:
        # Share the blame for the error in Iw between the two fields that it is the product of.
        share = weighted["Iw"] / (2 * _SAFETY)
        by_element[-1] *= share / max(energy[TW], 1e-300)
        by_element[0] *= max(1.0, share / max(energy[T], 1e-300))
    return Estimate(higher, errors, max(weighted.values()), by_element.sum(axis=0))


def _allowing_for_slow_convergence(previous: Estimate, current: Estimate) -> Estimate:
    """Where refinement moved a value by more than the last estimate allowed, distrust this one by as much."""
    moved = _differences(previous.solution, current.solution)
    keys = [key for key in ("J", "shear_area", "stiffness") if key in moved and previous.errors[key] > 1e-8]
    promised = {key: previous.errors[key] / previous.distrust for key in keys}
    ratios = [moved[key] / max(promised[key] - current.errors[key], promised[key] / 4) for key in keys]
    factor = float(np.clip(1.2 * max(ratios, default=0), 1, 20))
    errors = {key: factor * error for key, error in current.errors.items()}
    return Estimate(current.solution, errors, factor * current.worst, current.indicator, factor)
