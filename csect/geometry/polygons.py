"""Drawings from anything with a __geo_interface__, such as shapely's polygons."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from csect.arrays import Array
from csect.errors import GeometryError, InputError
from csect.geometry import edges as edge
from csect.geometry.drawing import Drawing, Group, Region, drawing_of


def polygon_drawing(shape: Mapping[str, Any]) -> Drawing:
    try:
        outlines = [(edges, region, f"polygon {n}") for n, (edges, region) in enumerate(_polygons(shape, Region()), 1)]
    except (KeyError, TypeError, ValueError, IndexError, AttributeError):
        raise InputError("the polygon's coordinates are malformed. Give rings of (x, y) points.") from None
    if not outlines:
        raise GeometryError("there is no surface to analyse: the polygon is empty.")
    return drawing_of(outlines)


def _ring_edges(ring: Any) -> Array:
    points = np.array(ring, dtype=float)
    if points.shape[1] > 2 and np.ptp(points[:, 2]) > 0:
        raise GeometryError("the polygon's z varies. Give it in the xy plane.")
    return edge.straight(points[:, :2], np.roll(points[:, :2], -1, axis=0))


def _polygons(shape: Mapping[str, Any], region: Region) -> Iterator[tuple[Array, Region]]:
    kind = shape["type"]
    if kind == "Feature":
        name = (shape.get("properties") or {}).get("name")
        yield from _polygons(shape["geometry"], region if name is None else Region((Group(str(name)),)))
    elif kind in ("FeatureCollection", "GeometryCollection"):
        for member in shape["features" if kind == "FeatureCollection" else "geometries"]:
            yield from _polygons(member, region)
    elif kind in ("Polygon", "MultiPolygon"):
        for rings in [shape["coordinates"]] if kind == "Polygon" else shape["coordinates"]:
            if len(rings):
                yield np.concatenate([_ring_edges(ring) for ring in rings]), region
    else:
        raise GeometryError(f"a {kind} is not a surface. Give a Polygon or a MultiPolygon.")
