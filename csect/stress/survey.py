"""Finding the extremes of fields: sample every element, then close in on the best few."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from csect.arrays import Array
from csect.fem.locate import Locator
from csect.fem.space import Points
from csect.materials.tensors import XX
from csect.meshing.elements import triangle_lattice
from csect.saint_venant.solution import DT, N, Solution
from csect.stress.fields import CHECKS, FieldSet, components_behind
from csect.stress.zones import Zones

_SPOKES = np.array([[1, -1, 0], [1, 0, -1], [0, 1, -1], [-1, 1, 0], [-1, 0, 1], [0, -1, 1]])
_STENCIL = np.concatenate([[[0, 0, 0]], _SPOKES / 2, (_SPOKES + np.roll(_SPOKES, 1, axis=0)) / 2.5, _SPOKES / 5])
_RING_POINTS = 96
_MOST_RINGS = 100
# Elements that meet at a corner agree there if the field is regular. Beyond this fraction of its peak it is not.
_SINGULAR_SPREAD = 0.01


class Target(NamedTuple):
    """The greatest of `sign` times a field, perhaps in some regions only, or away from singular corners."""

    field: str
    sign: int = 1
    regions: tuple[int, ...] | None = None
    away: bool = False


class Peaks(NamedTuple):
    """Each shaped (cases, targets). `xy` is in the user's axes, and has a last axis of two."""

    value: Array
    xy: Array
    region: Array


class Survey:
    """The points at which one solution's fields are sampled, and the searches over them."""

    def __init__(self, solution: Solution, zones: Zones, error: float | None = None) -> None:
        self.solution, self.zones, self.error = solution, zones, error
        self.space, self.mesh = solution.space, solution.space.mesh
        self.degree = max(self.space.order, 6 if len(self.mesh) < 1500 else 2)
        self.locator = Locator(self.mesh)

    def __reduce__(self) -> tuple[Any, ...]:
        return Survey, (self.solution, self.zones, self.error)

    @cached_property
    def points(self) -> Points:
        return Points(self.space, triangle_lattice(self.degree) / self.degree)

    def places(self) -> Array:
        """The points in the user's coordinates, shaped (elements, points, 2)."""
        return np.moveaxis(self.points.xy, 0, -1) + self.mesh.origin

    @cached_property
    def _is_near(self) -> Array:
        return self.zones.is_near_singular(self.points.xy)

    @cached_property
    def _ring(self) -> Points | None:
        """Points on the rim of each singular zone, where the largest stress outside it usually is."""
        chosen = np.flatnonzero(self.zones.corners.may_be_singular)
        if not 0 < len(chosen) <= _MOST_RINGS:
            return None
        angles = np.linspace(0, 2 * np.pi, _RING_POINTS, endpoint=False)
        radii = self.zones.radii[chosen]
        rim = self.zones.centres[chosen, None] + radii[:, None, None] * np.stack([np.cos(angles), np.sin(angles)], 1)
        reach = np.repeat(radii, _RING_POINTS) * 2 * np.pi / _RING_POINTS
        _, elements, barycentric = self.locator.nearest(rim.reshape(-1, 2), reach)
        return Points(self.space, barycentric[:, None], elements)

    @cached_property
    def _tips(self) -> tuple[Points, Array, Array]:
        """The elements' own points at the possibly singular corners, where each wedge starts, and its corner."""
        corner_of = np.full(len(self.mesh.vertices), -1)
        chosen = np.flatnonzero(self.zones.corners.may_be_singular)
        corner_of[self.zones.corners.vertex[chosen]] = chosen
        element, k = np.nonzero(corner_of[self.mesh.triangles] >= 0)
        wedge = corner_of[self.mesh.triangles[element, k]] * len(self.mesh.regions) + self.mesh.region[element]
        order = np.argsort(wedge)
        wedges, starts = np.unique(wedge[order], return_index=True)
        return Points(self.space, np.eye(3)[k[order], None], element[order]), starts, wedges // len(self.mesh.regions)

    def fields(self, points: Points, loads: Array) -> FieldSet:
        return FieldSet(self.solution.stress(points, loads), points, self.solution.constitution, loads[:, DT])

    def singular_corners(self, loads: Array, sampled: FieldSet, targets: Sequence[Target]) -> Array:
        """For each case and target, the corner at which the field is most clearly unbounded, or −1."""
        found = np.full((len(loads), len(targets)), -1)
        if not self.zones.corners.may_be_singular.any():
            return found
        tips, starts, corner = self._tips
        stress = self.solution.stress(tips, loads)[..., 0] * tips.is_regular[:, 0]
        spread = np.maximum.reduceat(stress, starts, axis=2) - np.minimum.reduceat(stress, starts, axis=2)
        away = sampled.stress.reshape(len(loads), 6, -1)[:, :, self._scale_points]
        size = np.abs(away).max(axis=2, initial=0)
        # The three-component solution leaves noise in components that should vanish.
        noise = (1e-1 if size[:, XX].any() else 1e-9) * size.max(axis=1)
        for index, target in enumerate(targets):
            behind = components_behind(target.field)
            jump = spread[:, behind].max(axis=1) * self._allowed(target, tips.region[starts])
            is_singular = jump.max(axis=1) > _SINGULAR_SPREAD * np.maximum(size[:, behind].max(axis=1), noise)
            found[is_singular, index] = corner[jump.argmax(axis=1)][is_singular]
        return found

    @cached_property
    def _scale_points(self) -> Array:
        """Enough points away from corners to tell the size of a field."""
        usable = np.flatnonzero(~self._is_near & self.points.is_regular)
        return usable[:: 1 + 6 * (len(usable) // 25_000)]

    @staticmethod
    def _allowed(target: Target, region: Array) -> Array:
        return np.ones(len(region), dtype=bool) if target.regions is None else np.isin(region, target.regions)

    def _score(self, values: Array, target: Target, region: Array, usable: Array) -> Array:
        score = values if target.sign > 0 else -values
        usable = usable & self._allowed(target, region)[:, None]
        if usable.all() and target.field not in CHECKS:
            return score
        return np.where(usable & ~np.isnan(score), score, -np.inf)

    def peaks(self, loads: Array, sampled: FieldSet, targets: Sequence[Target], candidates: int = 4) -> Peaks:
        """`sampled` holds the fields of `loads` at `self.points`."""
        cases, lattice = len(loads), self.points.barycentric
        elements = np.empty((len(targets), cases, candidates), dtype=np.int64)
        start = np.empty((*elements.shape, 3))
        for index, target in enumerate(targets):
            usable = self.points.is_regular & ~self._is_near if target.away else self.points.is_regular
            score = self._score(sampled[target.field], target, self.points.region, usable)
            score = score.reshape(cases, -1) + 0.0
            for rank in range(candidates):
                element, node = np.divmod(score.argmax(axis=1), len(lattice))
                elements[index, :, rank], start[index, :, rank] = element, lattice[node]
                score.reshape(cases, -1, len(lattice))[np.arange(cases), element] = -np.inf
        score, xy = self._close_in(loads, targets, elements, start)
        region = self.mesh.region[elements]
        if any(target.away for target in targets) and self._ring is not None:
            score, xy, region = (
                np.concatenate(pair, axis=2) for pair in zip((score, xy, region), self._on_rims(loads, targets))
            )
        best = (*np.indices(score.shape[:2]), score.argmax(axis=2))
        signs = np.array([target.sign for target in targets])
        return Peaks(score[best].T * signs, xy[best].swapaxes(0, 1) + self.mesh.origin, region[best].T)

    def _close_in(self, loads: Array, targets: Sequence[Target], elements: Array, centre: Array) -> tuple[Array, Array]:
        """A pattern search inside each candidate element. Arrays are shaped (targets, cases, candidates, ...)."""
        used = np.flatnonzero(loads.any(axis=0) | (np.arange(loads.shape[1]) == N))  # never none
        basis, weights = (loads, np.ones((1, 1))) if len(loads) == 1 else (np.eye(loads.shape[1])[used], loads[:, used])
        weights = np.broadcast_to(weights[:, None], (*elements.shape, len(basis))).reshape(elements.size, -1)
        flat, centre = elements.ravel(), centre.reshape(-1, 3)
        rows, share = np.arange(len(flat)), elements[0].size
        step = 1 / self.degree
        for _ in range(3):
            trial = np.maximum(centre[:, None] + step * _STENCIL, 0)
            points = Points(self.space, trial / trial.sum(axis=-1, keepdims=True), flat)
            stress = np.einsum("eb,bcek->cek", weights, self.solution.stress(points, basis))[None]
            # Only strains need each case's own warming, and they are asked of single cases only.
            fields = FieldSet(stress, points, self.solution.constitution, max(loads[:, DT], key=abs))
            is_away = ~self.zones.is_near_singular(points.xy) if any(each.away for each in targets) else True
            score = np.empty(points.jacobian.shape)
            for index, target in enumerate(targets):
                own = slice(index * share, (index + 1) * share)
                usable = points.is_regular & is_away if target.away else points.is_regular
                score[own] = self._score(fields[target.field][0, own], target, points.region[own], usable[own])
            best = score.argmax(axis=1)
            centre, step = points.barycentric[rows, best], step / 3.5
        return score[rows, best].reshape(elements.shape), points.xy[:, rows, best].T.reshape(*elements.shape, 2)

    def _on_rims(self, loads: Array, targets: Sequence[Target]) -> tuple[Array, Array, Array]:
        ring = self._ring
        assert ring is not None
        fields = self.fields(ring, loads)
        scores = [self._score(fields[each.field], each, ring.region, ring.is_regular & each.away) for each in targets]
        score = np.array(scores)[..., 0]
        best = score.argmax(axis=2)[..., None]
        return np.take_along_axis(score, best, 2), ring.xy[:, :, 0].T[best], ring.region[best]
