"""A material as it is laid in one region of a section."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from csect.arrays import Array
from csect.materials.material import Material
from csect.materials.tensors import ZX, ZZ, ply_axes, stress_rotation


@dataclass(frozen=True, eq=False)
class Layer:
    material: Material
    fibre: float = 0.0  # degrees from z towards the ply's tangent
    ply: float | str = 0.0  # the tangent: an angle in degrees, or the name of a curve to follow

    @cached_property
    def _flat_compliance(self) -> Array:
        """With the tangent along x. Turning about z leaves the modulus along z as it is."""
        to_ply = stress_rotation(ply_axes(self.fibre, np.array([1.0, 0.0])))
        return to_ply.T @ self.material.compliance @ to_ply

    @property
    def E(self) -> float:
        """The modulus along z."""
        return float(f"{1 / self._flat_compliance[ZZ, ZZ]:.15g}")

    @property
    def G(self) -> float:
        """The shear modulus between z and the tangent."""
        return float(1 / self._flat_compliance[ZX, ZX])

    @property
    def follows_curve(self) -> bool:
        return isinstance(self.ply, str)
