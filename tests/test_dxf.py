import ezdxf
import numpy as np
import pytest
from helpers import RECTANGLE, box, rectangle_J
from pytest import approx

import csect

TUBE_J = np.pi / 2 * 15
MATERIALS = {"soft": {"E": 2, "nu": 0}, "stiff": {"E": 4, "nu": 0}}


@pytest.fixture
def drawing(folder):
    return ezdxf.new(setup=["linetypes"])


def analysed(drawing, **options):
    drawing.saveas("a.dxf")
    return csect.analyse("a.dxf", **options)


def on(layer):
    return {"dxfattribs": {"layer": layer}}


@pytest.mark.parametrize("seed", range(3))
def test_loose_lines_are_chained_across_tiny_gaps_and_annotation_is_ignored(drawing, seed):
    rng, space = np.random.default_rng(seed), drawing.modelspace()
    for k in rng.permutation(4):
        ends = RECTANGLE[[k, (k + 1) % 4]][:: rng.choice([-1, 1])] + rng.normal(size=(2, 2)) * 1e-5
        space.add_line(*ends)
    space.add_line(*ends[::-1])
    space.add_text("<b>")
    space.add_linear_dim((0, 3), (0, 0), (2, 0)).render()
    space.add_line((-1, 0.5), (3, 0.5), dxfattribs={"linetype": "CENTER"})
    drawing.layers.add("frame").off()
    space.add_lwpolyline(box(-9, -9, 9, 9), close=True, **on("frame"))
    assert approx(rectangle_J(2, 1), rel=2e-4) == analysed(drawing).J


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_bulges_arcs_and_circles_stay_true_curves(drawing, form):
    space = drawing.modelspace()
    space.add_lwpolyline([(2, 0, 1), (-2, 0, 1)], format="xyb", close=True)
    space.add_arc((0, 0), 1, 30, 200)
    space.add_arc((0, 0), 1, 150, 340, dxfattribs={"extrusion": (0, 0, -1)})
    drawing.saveas("a.dxf", fmt=form)
    assert approx(TUBE_J, rel=1e-7) == csect.analyse("a.dxf").J


def test_old_polylines_ellipses_and_splines_stay_true_curves(drawing):
    space = drawing.modelspace()
    space.add_ellipse((0, 0), (0, 3), 2 / 3)
    assert approx(np.pi * 216 / 13, rel=1e-6) == analysed(drawing).J
    space.add_open_spline([(-1, 0), (0, 2), (1, 0)], degree=2)
    space.add_polyline2d([(1, 0, 0), (-1, 0, 0)], format="xyb")
    assert analysed(drawing).area == approx(6 * np.pi - 4 / 3, rel=1e-9)


def test_blocks_are_placed_scaled_and_mirrored(drawing):
    drawing.blocks.new("hole").add_circle((1, 0), 0.5)
    drawing.blocks.new("pair").add_blockref("hole", (0, 0), dxfattribs={"xscale": -2})
    space = drawing.modelspace()
    space.add_lwpolyline(box(-5, -5, 5, 5), close=True)
    space.add_blockref("pair", (0, 0), dxfattribs={"rotation": 90})
    result = analysed(drawing)
    assert (result.area, *result.centroid) == approx((100 - np.pi / 2, 0, np.pi / (100 - np.pi / 2)))


@pytest.mark.parametrize("drawn_twice", [False, True])
def test_layers_are_regions(drawing, drawn_twice):
    space = drawing.modelspace()
    space.add_circle((0, 0), 2, **on("soft"))
    for layer in ["stiff", *["soft"] * drawn_twice]:
        space.add_circle((0, 0), 1, **on(layer))
    assert approx(TUBE_J + np.pi) == analysed(drawing, materials=MATERIALS).GJ
    space.add_circle((0, 0), 0.5, **on("Holes"))
    assert approx(TUBE_J + np.pi * 15 / 16) == analysed(drawing, materials=MATERIALS).GJ


def test_shape_on_another_layer_is_material_and_the_user_is_told(drawing):
    drawing.modelspace().add_circle((0, 0), 2)
    drawing.modelspace().add_circle((0, 0), 1, **on("inner"))
    assert "taken as material" in analysed(drawing).warnings[0]


def test_loop_in_a_hole_is_material_again(drawing):
    for radius in (3, 2, 1):
        drawing.modelspace().add_circle((0, 0), radius)
    assert approx(np.pi / 2 * (81 - 16 + 1)) == analysed(drawing, parts=True).J


def test_open_outline_is_refused_with_its_loose_ends(drawing):
    drawing.modelspace().add_lwpolyline([*RECTANGLE, (0, 0.1)])
    with pytest.raises(csect.GeometryError, match=r"loose ends at \(0, 0\), \(0, 0.1\)"):
        analysed(drawing)


def test_crossing_and_truncated_drawings_are_refused(drawing, folder):
    drawing.modelspace().add_lwpolyline([(0, 0), (2, 2), (2, 0), (0, 2)], close=True)
    with pytest.raises(csect.GeometryError, match="intersects itself"):
        analysed(drawing)
    (folder / "a.dxf").write_bytes((folder / "a.dxf").read_bytes()[:9000])
    with pytest.raises(csect.InputError, match="truncated"):
        csect.analyse("a.dxf")
