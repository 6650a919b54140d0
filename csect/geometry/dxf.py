"""Reading the curves of a DXF drawing, layer by layer."""

import io
import logging
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import recover
from ezdxf.filemanagement import readfile

from csect.arrays import Array
from csect.errors import CsectError, GeometryError, InputError, LimitError
from csect.geometry import edges as edge
from csect.geometry.cad_model import plane_of
from csect.geometry.drawing import Drawing
from csect.geometry.loops import drawing_from_strokes
from csect.reading.text import decode

logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_UNREADABLE_AREAS = ("REGION", "3DSOLID", "BODY", "SURFACE", "MLINE", "MESH", "3DFACE", "MPOLYGON")
_MOST_ENTITIES = 200_000


def read_dxf(data: bytes) -> Drawing:
    strokes: dict[str, list[Array]] = defaultdict(list)
    notes: dict[str, None] = {}
    try:
        document = _load(data)
        for count, (entity, layer) in enumerate(_entities(document.modelspace(), "0", 0)):
            if count > _MOST_ENTITIES:
                raise LimitError(f"the drawing has over {_MOST_ENTITIES} entities. Keep only the section in it.")
            kind = entity.dxftype()
            if kind in _UNREADABLE_AREAS:
                raise InputError(f"layer {layer!r} has a {kind}, which cannot be read. Explode it into lines and arcs.")
            if kind not in _CURVES:
                continue
            if reason := _reason_to_skip(document, entity, layer):
                notes[f"{reason} on layer {layer!r} are left out."] = None
                continue
            if kind == "LWPOLYLINE" and entity.has_width:
                notes[f"the width of polylines on layer {layer!r} is not used: they are outlines."] = None
            if len(edges := _edges(entity)):
                strokes[layer].append(edges)
    except CsectError:
        raise
    except Exception as error:  # ezdxf lets many built-in errors through on a damaged file
        raise InputError(
            f"the DXF file is damaged ({str(error)[:100] or type(error).__name__}). Save it again."
        ) from None
    if not strokes:
        raise GeometryError("the drawing has no surface: its model space holds no lines, arcs or polylines.")
    points = np.concatenate(
        [edge.evaluate(each, edge.lobatto(2)).reshape(-1, 3) for all_ in strokes.values() for each in all_]
    )
    if not np.abs(points).max() < 1e30 or (plane := plane_of(points)) is None:
        raise GeometryError("the drawing is not flat. Put all its curves in one plane.")
    if plane[1] != "x and y":
        notes[f"the drawing is not in the xy plane: its {plane[1]} are used as x and y."] = None
    return drawing_from_strokes(
        {layer: [each @ plane[0].T for each in all_] for layer, all_ in strokes.items()}, list(notes)
    )


def _load(data: bytes) -> Any:
    if data.startswith(b"AutoCAD Binary DXF"):
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "drawing.dxf").write_bytes(data)
            return readfile(path)
    if data.startswith(b"AC10"):
        raise InputError("this is a DWG file. Save it as DXF.")
    if b"\0" in data[:100] or data.startswith(b"\xef\xbb\xbf") or b"\n" not in data:
        data = decode(data).encode()
    if b"EOF" not in data[-4096:]:
        raise InputError("the DXF file is truncated: it has no EOF. Save it again.")
    document, audit = recover.read(io.BytesIO(data))
    lost = [fix for fix in (*audit.errors, *audit.fixes) if fix.entity is not None and not fix.entity.is_alive]
    if audit.errors or lost:
        raise InputError(f"the DXF file is damaged: {(audit.errors or lost)[0].message.rstrip('.')}. Save it again.")
    return document


def _entities(source: Iterable[Any], inherited: str, depth: int) -> Iterator[tuple[Any, str]]:
    """Entities with blocks expanded. Inside a block, layer 0 means the layer of the insert."""
    if depth > 30:
        raise InputError("a block contains itself. Explode the blocks.")
    for entity in source:
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") and entity.dxf.layer != "0" else inherited
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _entities(copy.virtual_entities(skipped_entity_callback=_refuse_skipped), layer, depth + 1)
        else:
            yield entity, layer


def _refuse_skipped(entity: Any, reason: str) -> None:
    if entity.dxftype() in _CURVES:
        raise InputError(f"a {entity.dxftype()} in a block cannot be placed ({reason}). Explode the block.")


def _reason_to_skip(document: Any, entity: Any, layer: str) -> str | None:
    style = document.layers.get(layer) if document.layers.has_entry(layer) else None
    if (
        entity.dxf.invisible
        or layer.lower() == "defpoints"
        or (style is not None and (style.is_off() or style.is_frozen()))
    ):
        return "hidden curves"
    linetype = entity.dxf.linetype.upper()
    linetype = style.dxf.linetype.upper() if linetype == "BYLAYER" and style is not None else linetype
    return "centre lines" if linetype.startswith(("CENTER", "DASHDOT", "ACAD_ISO04")) else None


def _edges(entity: Any) -> Array:
    """The entity's true curve, in world coordinates."""
    kind, keys = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return edge.straight(np.array([keys.start.xyz]), np.array([keys.end.xyz]))
    if kind in ("LWPOLYLINE", "POLYLINE"):
        if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
            raise InputError("a polyface mesh cannot be read. Draw the outline with lines and arcs.")
        if kind == "POLYLINE":
            # A spline-fit polyline also stores its control frame, which is not on the curve.
            entity.vertices[:] = [vertex for vertex in entity.vertices if not vertex.dxf.flags & 16]
        return np.concatenate([np.empty((0, edge.DEGREE + 1, 3)), *map(_edges, entity.virtual_entities())])
    if kind == "SPLINE":
        spline = entity.construction_tool()
        knots = np.unique(spline.knots()[spline.degree : spline.count + 1])

        def curve(t: Array) -> Array:
            return np.array([point.xyz for point in spline.points(t)])

        return np.concatenate([edge.approximate(curve, *span) for span in pairwise(knots)])
    if kind == "ELLIPSE":
        centre, axes = keys.center, [keys.major_axis, entity.minor_axis]
        start, end = keys.start_param, keys.end_param
    else:
        frame = entity.ocs()
        centre, axes = frame.to_wcs(keys.center), [frame.ux * abs(keys.radius), frame.uy * abs(keys.radius)]
        start, end = np.radians([keys.start_angle, keys.end_angle]) if kind == "ARC" else (0, 2 * np.pi)
    sweep = (end - start) % (2 * np.pi)
    sweep = 2 * np.pi if sweep < 1e-7 and abs(end - start) > 1 else sweep
    unit = edge.arc(np.zeros(2), 1.0, start, sweep)
    return edge.shifted(unit @ np.array([axis.xyz for axis in axes]), np.array(centre.xyz))
