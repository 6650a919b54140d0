"""From loose strokes on layers to faces: chain them into loops, and nest the loops."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from csect.arrays import Array, components, norm
from csect.errors import GeometryError, place
from csect.geometry import edges as edge
from csect.geometry.drawing import Drawing, Face, Group, Region
from csect.geometry.points import merge_points

_GAP = 1e-4  # loose ends closer than this fraction of the drawing's size are joined
_SAME = 1e-8
_VOID_LAYER = re.compile(r"holes?|voids?|openings?", re.IGNORECASE)


@dataclass(eq=False)
class _Loop:
    layer: str
    edges: Array
    polygon: Any
    host: "_Loop | None" = None  # the loop that it is cut out of
    is_solid: bool = True


def drawing_from_strokes(strokes: dict[str, list[Array]], notes: list[str]) -> Drawing:
    """Each stroke is a run of edges. Each layer is a region."""
    ends = np.concatenate([each[:, :2].reshape(-1, 2) for layer in strokes.values() for each in layer])
    size = float(norm(np.ptp(ends, axis=0)))
    loops = [
        _Loop(layer, edges, _polygon(edges))
        for layer, found in strokes.items()
        for edges in _chain(_distinct(found, size), size, layer, notes)
    ]
    loops = _nest(loops, notes)
    solids = [loop for loop in loops if loop.is_solid]
    if not solids:
        raise GeometryError("the drawing has no surface: no outline encloses any material.")
    starts = np.cumsum([0] + [len(loop.edges) for loop in loops])
    indices = {loop: np.arange(starts[n], starts[n + 1]) for n, loop in enumerate(loops)}
    faces = [
        Face(
            np.concatenate([indices[each] for each in loops if loop in (each, each.host)]),
            Region((Group(loop.layer),)),
            f"the shape on layer {loop.layer!r} through {place(loop.edges[0, 0])}",
        )
        for loop in solids
    ]
    return Drawing(np.concatenate([loop.edges for loop in loops]), faces, notes=tuple(notes))


def _distinct(strokes: list[Array], size: float) -> list[Array]:
    """Without strokes of no length, and with one of each that was drawn twice."""
    found: dict[bytes, Array] = {}
    for stroke in strokes:
        if edge.length(stroke).sum() > _SAME * size:
            probes = np.round(edge.evaluate(stroke, edge.lobatto(2)).reshape(-1, 2) / (10 * _SAME * size)) + 0.0
            found.setdefault(np.unique(probes, axis=0).tobytes(), stroke)
    return list(found.values())


def _chain(strokes: list[Array], size: float, layer: str, notes: list[str]) -> list[Array]:
    closed = [each for each in strokes if norm(each[0, 0] - each[-1, 1]) <= _SAME * size]
    loose = [each.copy() for each in strokes if norm(each[0, 0] - each[-1, 1]) > _SAME * size]
    for loop in closed:
        loop[:, 1] = np.roll(loop[:, 0], -1, axis=0)
    if not loose:
        return closed
    ends = np.array([[each[0, 0], each[-1, 1]] for each in loose]).reshape(-1, 2)
    nodes, node = merge_points(ends, _SAME * size)
    # Only ends that found no partner may reach across a gap, so short segments and narrow slits survive.
    single = np.flatnonzero(np.bincount(node) % 2)
    if len(single):
        joined, cluster = merge_points(nodes[single], _GAP * size)
        if (unmatched := np.bincount(cluster) % 2 == 1).any():
            listed = ", ".join(place(point) for point in joined[unmatched][:6])
            raise GeometryError(
                f"the outline on layer {layer!r} is open: it has loose ends at {listed}. "
                "Close it, or move lines that are not outline to a layer that is off."
            )
        gap = norm(nodes[single] - joined[cluster]).max()
        if gap > 1e-6 * size:
            notes.append(f"gaps of up to {gap:.2g} between segments on layer {layer!r} were closed.")
        target = np.arange(len(nodes))
        target[single] = single[np.unique(cluster, return_index=True)[1]][cluster]
        node = target[node]
    pairs = node.reshape(-1, 2)
    for stroke, (start, end) in zip(loose, pairs):
        stroke[0, 0], stroke[-1, 1] = nodes[start], nodes[end]
        stroke[:-1, 1] = stroke[1:, 0]
    loop_of = components(len(nodes), pairs)[pairs[:, 0]]
    return closed + [np.concatenate([loose[n] for n in np.flatnonzero(loop_of == each)]) for each in np.unique(loop_of)]


def _polygon(edges: Array) -> Any:
    points = edge.evaluate(edges, np.linspace(0, 1, 33 if edge.is_curved(edges).any() else 2))
    points[:, 0], points[:, -1] = edges[:, 0], edges[:, 1]
    return shapely.build_area(shapely.union_all(shapely.linestrings(points)))


def _nest(loops: list[_Loop], notes: list[str]) -> list[_Loop]:
    """A loop inside one of its own layer is a hole. Inside another layer's material it replaces that material."""
    tree = shapely.STRtree([loop.polygon for loop in loops])
    for loop in sorted(loops, key=lambda loop: -loop.polygon.area):
        area = loop.polygon.area
        around = [
            other
            for other in (loops[n] for n in tree.query(loop.polygon))
            if other is not loop and loop.polygon.difference(other.polygon).area <= 1e-3 * area
        ]
        twins = [other for other in around if other.polygon.area <= 1.001 * area and _coincide(loop, other)]
        around = [other for other in around if other not in twins and other.polygon.area > area]
        inner = min(around, key=lambda other: (other.polygon.area, not other.is_solid), default=None)
        same_area = [other for other in around if inner and _coincide(inner, other) and other.is_solid]
        inner = same_area[0] if same_area else inner
        is_void = bool(_VOID_LAYER.fullmatch(loop.layer))
        if inner is None or not inner.is_solid:
            loop.is_solid = not is_void
        elif inner.layer == loop.layer or is_void:
            loop.host, loop.is_solid = inner, False
        elif not any(twin.layer == inner.layer for twin in twins):
            loop.host = inner
            note = (
                f"shapes on layer {loop.layer!r} inside layer {inner.layer!r} are taken as material. "
                "If they are holes, put them on that layer or on one called holes."
            )
            notes += [note] * (note not in notes)
    return [loop for loop in loops if loop.is_solid or loop.host]


def _coincide(one: _Loop, other: _Loop) -> bool:
    return bool(one.polygon.symmetric_difference(other.polygon).area <= 2e-4 * one.polygon.area)
