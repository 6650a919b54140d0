"""Contours of stresses and warping, arrows of shear stress, and the section's deformation."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, Normalize
from matplotlib.ticker import FuncFormatter, MaxNLocator

from csect.arrays import Array, norm
from csect.fem.reference import sub_triangles
from csect.fem.space import Points
from csect.geometry import edges as edge
from csect.meshing.corners import mean_thickness
from csect.output.axes import named_axes
from csect.output.plots.canvas import (
    INK,
    WIDENED,
    add_legend,
    draw_outline,
    extent_of,
    finish,
    is_thin,
    new_axes,
)
from csect.output.stress_tables import load_text
from csect.output.tables import figure, with_unit
from csect.properties.dimensions import unit_of
from csect.saint_venant.solution import LOADS
from csect.stress.deformation import Deformation
from csect.stress.fields import CHECKS, PLY_STRAINS, STRAINS, UNSIGNED
from csect.stress.state import Stresses
from csect.stress.survey import Survey

_SIGNED, _POSITIVE = "RdBu_r", "viridis"


def _triangles(survey: Survey) -> Array:
    per_element = len(survey.points.barycentric)
    return (sub_triangles(survey.degree) + per_element * np.arange(len(survey.mesh))[:, None, None]).reshape(-1, 3)


def _along_sides(survey: Survey, sides: Array, values: Array) -> Array:
    """Sampled `values` (elements, points, ...) in order along some sides."""
    inner = survey.degree - 1
    nodes = np.array([[k, *(3 + k * inner + np.arange(inner)), (k + 1) % 3] for k in range(3)])
    return values[sides[:, None] // 3, nodes[sides % 3]]


def _contours(ax: Any, survey: Survey, values: Array, peak: float, is_signed: bool, label: str) -> None:
    """Elements are contoured one by one, so nothing is smeared across an interface. Colours stop at `peak`."""
    mesh, xy = survey.mesh, np.moveaxis(survey.points.xy, 0, -1) + survey.mesh.origin
    peak = peak or 1.0
    levels = MaxNLocator(16, steps=[1, 2, 2.5, 5, 10], symmetric=is_signed).tick_values(-peak * is_signed, peak)
    colours = colormaps[_SIGNED if is_signed else _POSITIVE]
    scale = BoundaryNorm(levels, colours.N, clip=True)
    margin = 1e-6 * peak
    shown = np.clip(values, levels[0] + margin, levels[-1] - margin)
    triangles = _triangles(survey)
    triangles = triangles[~np.isnan(shown.ravel()[triangles]).any(axis=1)]
    filled = ax.tricontourf(
        *xy.reshape(-1, 2).T, triangles, np.nan_to_num(shown.ravel()), levels, cmap=colours, norm=scale
    )
    filled.set(antialiased=False, rasterized=True, zorder=2)
    filled.sticky_edges.x.clear()
    filled.sticky_edges.y.clear()
    if is_thin(mesh):
        # A wall a pixel wide shows no colour, so each face is drawn again as a band outside it.
        pieces = edge.divide(mesh.side_edges(mesh.boundary), np.full(len(mesh.boundary), 2 * survey.degree))[0]
        on_faces = _along_sides(survey, mesh.boundary, shown)
        quarters = (
            np.stack([3 * on_faces[:, :-1] + on_faces[:, 1:], on_faces[:, :-1] + 3 * on_faces[:, 1:]], axis=-1) / 4
        )
        along = pieces[:, 1] - pieces[:, 0]
        outwards = along[:, ::-1] * np.array([1, -1]) / norm(along)[:, None]
        bands = pieces[:, :2] + mesh.origin + outwards[:, None] * mesh.size / 260
        lines = LineCollection(list(bands), array=quarters.ravel(), cmap=colours, norm=scale, linewidths=WIDENED * 0.75)
        lines.set(capstyle="projecting", zorder=1, rasterized=True)
        ax.add_collection(lines)
        label += " (walls drawn wider)"
    draw_outline(ax, mesh, 0.15 if is_thin(mesh) else 0.5)
    # Beside the drawing and as high as it, whatever the section's proportions.
    width, height = extent_of(mesh) + 0.15 * mesh.size
    unit = max(width, height) / width * min(1, 2 * height / width)
    bar = ax.figure.colorbar(ScalarMappable(scale, colours), cax=ax.inset_axes([1 + 0.04 * unit, 0, 0.04 * unit, 1]))
    bar.set_ticks(levels[(len(levels) // 2) % 2 * is_signed :: 2])
    bar.ax.tick_params(labelsize=8)
    bar.minorticks_off()
    bar.formatter = FuncFormatter(lambda value, _: figure(value, 4, peak / 10).replace("-", "−"))
    bar.set_label(label.replace(" (", "\n("), fontsize=9)


def plot_field(stresses: Stresses, field: str = "von_mises", ax: Any = None, *, axes: str = "native") -> Any:
    """Contours of any field, with its extremes. `field` is the native name, whatever `axes` shows."""
    frame, survey = named_axes(axes), stresses._survey
    extreme = stresses.extreme(field)
    name, sign = frame.turned(field)
    ax = new_axes(ax, extent_of(survey.mesh))
    finite = extreme.away or extreme
    unit = "" if field in (*CHECKS, *STRAINS, *PLY_STRAINS) else unit_of("S", stresses.units)
    values = sign * stresses.field(field)
    _contours(ax, survey, values, abs(finite.value), field not in UNSIGNED, with_unit(frame.symbol(name), unit))
    entries = []
    ends = sorted((finite.min_at, finite.max_at), key=lambda end: -sign * end.value)
    for end, word, marker in list(zip(ends, ("max", "min"), "^v"))[: 1 if field in UNSIGNED else 2]:
        (mark,) = ax.plot(end.x, end.y, marker, color="white", markeredgecolor=INK, markersize=7, zorder=5)
        text = figure(sign * end.value, 4, abs(finite.value) / 10)
        entries.append((mark, f"{word} {text}" + " away from corners" * extreme.singular))
    if extreme.singular:
        entries.append(
            (
                ax.plot(*extreme.corner, "X", color="#d81b60", markeredgecolor="white", markersize=8, zorder=5)[0],
                "singular",
            )
        )
    finish(ax, load_text(stresses.loads, stresses.units, frame), stresses.units, frame)
    ax.title.set_wrap(True)
    axis = stresses.neutral_axis
    if field == "szz" and axis and axis.crosses_section:
        direction = np.array([np.cos(np.radians(axis.angle)), np.sin(np.radians(axis.angle))]) * survey.mesh.size
        ends_of_axis = np.array([axis.point - 2 * direction, axis.point + 2 * direction])
        entries.append(
            (
                ax.plot(*ends_of_axis.T, "--", color=INK, linewidth=0.8, scalex=False, scaley=False, zorder=4)[0],
                "neutral axis",
            )
        )
    add_legend(ax, entries, below=True)
    return ax


def _arrow_sites(survey: Survey) -> tuple[Array, Array]:
    """Where to take the stress, and where to draw it: a grid in thick parts, and rows just inside each face."""
    mesh, spacing = survey.mesh, survey.mesh.size / 26
    edges = mesh.side_edges(mesh.boundary)
    pieces = edge.divide(edges, np.ceil(4 * edge.length(edges) / spacing).astype(int))[0]
    along = pieces[:, 1] - pieces[:, 0]
    inwards = along[:, ::-1] * np.array([-1, 1]) / norm(along)[:, None]
    middles = pieces[:, :2].mean(axis=1)
    facing = np.round(np.arctan2(inwards[:, 1], inwards[:, 0]) / (np.pi / 2)) % 4
    chosen = np.unique(np.column_stack([np.round(middles / spacing), facing]), axis=0, return_index=True)[1]
    thickness = mean_thickness(mesh)
    if thickness < spacing:
        depth = 0.1 * thickness
        return (middles + depth * inwards)[chosen], (middles - (0.5 * spacing if is_thin(mesh) else -depth) * inwards)[
            chosen
        ]
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    counts = np.ceil((high - low) / min(spacing, thickness / 1.5)).astype(int)
    grid = (
        np.stack(np.meshgrid(*((np.arange(n) + 0.5) / n for n in counts)), axis=-1).reshape(-1, 2) * (high - low) + low
    )
    return grid, grid


def plot_shear(stresses: Stresses, ax: Any = None, *, axes: str = "native") -> Any:
    """Arrows of the shear stress, over its contours. On thin walls they stand beside the face that they belong to."""
    survey = stresses._survey
    ax = plot_field(stresses, "tau", ax, axes=axes)
    taken, drawn = _arrow_sites(survey)
    which, elements, barycentric = survey.locator.nearest(taken, 1e-9 * survey.mesh.size)
    if len(which) and stresses.extremes["tau"].value > 0:
        fields = survey.fields(Points(survey.space, barycentric[:, None], elements), stresses._loads)
        # Arrows stop growing below the peak, or a stress concentration would shrink all the others to dots.
        tau = fields["tau"][0, :, 0]
        longest = max(np.quantile(tau, 0.85), 0.05 * tau.max(), 1e-300)
        vectors = np.array([fields["szx"][0, :, 0], fields["szy"][0, :, 0]]) / np.maximum(tau, longest)
        style = {"angles": "xy", "scale_units": "xy", "pivot": "mid", "units": "inches", "width": 0.017, "minlength": 0}
        colours = {"color": INK} if is_thin(survey.mesh) else {"color": "white", "edgecolor": INK, "linewidth": 0.3}
        ax.quiver(
            *(drawn[which] + survey.mesh.origin).T, *vectors, scale=29 / survey.mesh.size, zorder=4, **style, **colours
        )
    return ax


def _significant(deformation: Deformation) -> Array:
    """The displacements, with components that are only discretisation noise set to zero."""
    values, survey = deformation.values, deformation._survey
    fields = survey.fields(survey.points, deformation._loads)
    strain = np.median(fields["von_mises"][0] / survey.points.by_region(survey.solution.constitution.E))
    least = 1e-4 * max(np.abs(values).max(), strain * mean_thickness(survey.mesh))
    values[..., :2] *= np.abs(values[..., :2]).max() > least
    values[..., 2] *= np.abs(values[..., 2]).max() > least
    return values


def _title(deformation: Deformation, frame: Any) -> str:
    return load_text(dict(zip(LOADS, deformation._loads[0])), deformation.units, frame)


def plot_warping(deformation: Deformation, ax: Any = None, *, in_3d: bool = False, axes: str = "native") -> Any:
    """The displacement out of the section's plane, as contours or, on 3D axes, as a surface."""
    frame, survey = named_axes(axes), deformation._survey
    ax = new_axes(ax, extent_of(survey.mesh), "3d" if in_3d else None)
    warping = _significant(deformation)[..., 2]
    peak, title = float(np.abs(warping).max()), _title(deformation, frame)
    if ax.name == "3d":
        return _surface(
            ax,
            deformation,
            warping,
            f"{title}\n" + (f"largest warping {figure(peak, 3)}" if peak else "no warping"),
            frame,
        )
    if peak:
        _contours(ax, survey, warping, peak, True, with_unit(frame.symbol("uz"), unit_of("L", deformation.units)))
    else:
        draw_outline(ax, survey.mesh)
    return finish(ax, title + ": no warping" * (not peak), deformation.units, frame)


def _surface(ax: Any, deformation: Deformation, warping: Array, title: str, frame: Any) -> Any:
    from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

    survey, mesh = deformation._survey, deformation._survey.mesh
    height = warping / (np.abs(warping).max() or 1)
    lifted = np.concatenate([deformation.points, 0.13 * mesh.size * height[..., None]], axis=-1)
    triangles = _triangles(survey)
    colours = colormaps[_SIGNED](Normalize(-1, 1)(height.ravel()[triangles].mean(axis=1)))
    widths = 2 if is_thin(mesh) else 0.2
    ax.computed_zorder = False
    rim = _along_sides(survey, mesh.outline, lifted)
    ax.add_collection(Line3DCollection(rim * np.array([1, 1, 0]), colors="#9aa5b1", linewidths=0.6, zorder=1))
    faces = lifted.reshape(-1, 3)[triangles]
    ax.add_collection(
        Poly3DCollection(faces, facecolors=colours, edgecolors=colours, linewidths=widths, rasterized=True, zorder=2)
    )
    ax.add_collection(Line3DCollection(rim, colors=INK, linewidths=0.3, zorder=3))
    low, high = rim.min(axis=(0, 1)), rim.max(axis=(0, 1))
    low[2], high[2] = -0.13 * mesh.size, 0.13 * mesh.size
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), zlim=(low[2], high[2]))
    ax.set_box_aspect(high - low, zoom=1.05)
    ax.view_init(elev=28, azim=-58)
    ax.set_axis_off()
    names = (f"−{frame.letters[1]}", frame.letters[0]) if frame.quarter_turn else frame.letters[:2]
    for name, way in zip((*names, frame.letters[2]), 0.12 * mesh.size * np.eye(3)):
        corner = np.array([low[0], low[1], low[2]])
        ax.plot(*np.array([corner, corner + way]).T, color=INK, linewidth=0.7, zorder=4, clip_on=False)
        ax.text(*(corner + 1.25 * way), name, fontsize=8, ha="center", va="center")
    ax.set_title(title, fontsize=10)
    return ax


def plot_deformation(deformation: Deformation, ax: Any = None, *, axes: str = "native") -> Any:
    """The Poisson deformation within the section's plane, magnified."""
    frame, survey = named_axes(axes), deformation._survey
    mesh = survey.mesh
    ax = new_axes(ax, extent_of(mesh))
    moves = _significant(deformation)[..., :2]
    peak = float(norm(moves).max())
    draw_outline(ax, mesh, 0.7, "#9aa5b1")
    title = _title(deformation, frame)
    if not peak:
        return finish(ax, f"{title}\nno deformation in the plane", deformation.units, frame)
    factor = float(f"{0.05 * mesh.size / peak:.1g}")
    moved = deformation.points + factor * moves
    ax.add_collection(
        LineCollection(list(_along_sides(survey, mesh.outline, moved)), colors="#c62828", linewidths=1.1, zorder=4)
    )
    return finish(ax, f"{title}\nlargest {figure(peak, 3)}, drawn × {figure(factor, 1)}", deformation.units, frame)
