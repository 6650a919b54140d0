"""Finding a user's point in the mesh, and the sides that it has."""

import numpy as np

from csect.arrays import Array, components
from csect.errors import InputError, place
from csect.fem.space import Points
from csect.meshing.corners import mean_thickness
from csect.stress.loads import point_of
from csect.stress.survey import Survey


def locate(survey: Survey, x: float, y: float) -> tuple[Points, Array]:
    """The elements that hold a point of the user's, and the side of an interface or slit that each is on."""
    mesh, point = survey.mesh, point_of((x, y), "the point")
    # People type points of a curved boundary with a few digits only.
    reach = min(1e-5 * mesh.size, 1e-2 * mean_thickness(mesh))
    _, elements, barycentric, distance = survey.locator.find((point - mesh.origin)[None], reach)
    if not len(elements):
        raise InputError(f"the point {place(point)} is outside the section. Give a point in the material.")
    nearest = distance <= distance.min() + 1e-9 * mesh.size + 1e-15 * np.abs(point).max()
    elements, barycentric = elements[nearest], barycentric[nearest]
    points = Points(survey.space, barycentric[:, None], elements)
    if not points.is_regular.all():
        points = Points(
            survey.space, np.where(points.is_regular, barycentric, 0.85 * barycentric + 0.05)[:, None], elements
        )
    keys = mesh.triangles[elements] * len(mesh.regions) + mesh.region[elements, None]
    joined = np.argwhere((keys[:, None, :, None] == keys[None, :, None, :]).any(axis=(2, 3)))
    return points, components(len(elements), joined)
