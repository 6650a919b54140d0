"""Isotropic materials with one Poisson's ratio ν: scalar Neumann problems on one factorisation.

With x and y from the centroid, r = (−y, x), and an axial strain whose rate along z is a x + b y,

    τ = G (∇w + κz r + ν d),    d = −a ((x² − y²)/2, x y) − b (x y, (y² − x²)/2),
    div τ = −E (a x + b y),     τ · n = 0 on the boundary.

Torsion is κz = 1 with a = b = 0. The two shear functions are κz = 0 with the a and b of a unit shear force.
"""

from dataclasses import dataclass

import numpy as np

from csect.arrays import Array
from csect.fem.assembly import laplacian
from csect.fem.factorisation import Factorisation
from csect.fem.ordering import dissection_ranks
from csect.fem.space import Points, Quadrature, Space
from csect.materials.tensors import ZX, ZY, ZZ
from csect.saint_venant.constitution import Constitution
from csect.saint_venant.solution import DT, LOADS, MX, MY, TW, VX, VY, Axial, N, Solution, T, stiffest_nodes


def _rotation_field(xy: Array) -> Array:
    return np.stack([-xy[1], xy[0]])


def _poisson_field(xy: Array, slope: Array) -> Array:
    """The in-plane displacement (cases, 2, ...) per unit ν under an axial strain `slope` · (x, y)."""
    x, y = xy
    a, b = slope.T
    return np.tensordot(np.array([[-a / 2, -b], [b / 2, -a]]).transpose(2, 0, 1), np.array([x * x - y * y, x * y]), 1)


@dataclass(frozen=True, eq=False)
class ScalarFields:
    """Each array has a row for each load case."""

    constitution: Constitution
    nu: float
    centroid: Array
    axial_strain: Array  # ε, a and b of the strain ε + a x + b y
    strain_rate: Array  # the a and b of its rate along z
    twist: Array
    warping: Array

    def stress(self, points: Points, loads: Array) -> Array:
        xy = points.xy - self.centroid[:, None, None]
        stress = np.zeros((len(loads), 6, *xy.shape[1:]))
        axial = loads @ self.axial_strain
        if axial.any():
            strain = axial[:, :1, None] + np.tensordot(axial[:, 1:], xy, 1)
            stress[:, ZZ] = points.by_region(self.constitution.E) * strain
        if loads[:, [VX, VY, T, TW]].any():
            shear = self.shear_strain(points, loads) * points.by_region(self.constitution.G)
            stress[:, ZX], stress[:, ZY] = shear[:, 0], shear[:, 1]
        return stress

    def shear_strain(self, points: Points, loads: Array) -> Array:
        xy = points.xy - self.centroid[:, None, None]
        strain = points.gradient(loads @ self.warping)
        strain += np.multiply.outer(loads @ self.twist, _rotation_field(xy))
        if self.nu and loads[:, [VX, VY]].any():
            strain += _poisson_field(xy, self.nu * loads @ self.strain_rate)
        return strain

    def displacement(self, points: Points, loads: Array) -> Array:
        xy = points.xy - self.centroid[:, None, None]
        axial = loads @ self.axial_strain
        stretch = loads[:, DT] * self.constitution.alpha[0, 0] - self.nu * axial[:, 0]
        in_plane = np.multiply.outer(stretch, xy) + _poisson_field(xy, self.nu * axial[:, 1:])
        return np.concatenate([in_plane, points.value(loads @ self.warping)[:, None]], axis=1)


def solve_scalar(space: Space, constitution: Constitution) -> Solution:
    """Torsion does not involve ν, so that case is exact for any isotropic materials."""
    points = Quadrature(space)
    axial = Axial(points, constitution)
    G, nu = points.by_region(constitution.G), constitution.common_nu or 0.0
    factors = Factorisation(laplacian(points, G), stiffest_nodes(space, constitution), lambda: dissection_ranks(space))
    is_connected = space.mesh.part_count == 1

    flexibility = np.linalg.inv(axial.inertia)
    rate = flexibility * is_connected  # separate parts cannot share a shear force
    r = _rotation_field(axial.xy)
    imposed = np.concatenate([_poisson_field(axial.xy, nu * rate), r[None]])
    sources = np.zeros((3, space.count))
    sources[:2] = points.load(axial.E * np.tensordot(rate, axial.xy, 1))
    warping, strain = np.zeros_like(sources), imposed
    for _ in range(axial.passes):
        warping += factors.solve(sources - points.load_against_gradient(G * strain))
        strain = points.gradient(warping) + imposed
    # Integrating the squared strain avoids the cancellation in J = Ip − wᵀKw, which ruins thin open walls.
    energy = points.products(G * strain, strain)
    rigidity = energy[2, 2]
    torques = points.products(G * strain[:2], r[None])[:, 0]
    forces = points.integrate(G * strain[:2])

    # Twist each shear solution until it does no work against torsion: that moves its force to the shear centre.
    extra_twist = -energy[:2, 2] / rigidity
    moments = torques + extra_twist * rigidity
    sectorial = axial.sectorial(warping[2])
    source = axial.E * points.value(sectorial.bimoment_strain())
    secondary = factors.solve(points.load(source[None]))[0]

    cases = len(LOADS)
    nodal, twist = np.zeros((cases, space.count)), np.zeros(cases)
    axial_strain, strain_rate = np.zeros((cases, 3)), np.zeros((cases, 2))
    nodal[:2], twist[:2], strain_rate[:2] = warping[:2] + np.outer(extra_twist, warping[2]), extra_twist, rate
    nodal[T], twist[T], nodal[TW] = warping[2] / rigidity, 1 / rigidity, secondary
    axial_strain[N, 0], axial_strain[MX, 1:], axial_strain[MY, 1:] = 1 / axial.rigidity, flexibility[1], -flexibility[0]

    compliance = np.zeros((6, 6))
    compliance[:2, :2] = energy[:2, :2] - rigidity * np.outer(extra_twist, extra_twist)
    compliance[N : MY + 1, N : MY + 1] = axial_strain[N : MY + 1, [0, 2, 1]] * np.array([1, 1, -1])
    compliance[T, T] = 1 / rigidity
    return Solution(
        space,
        constitution,
        ScalarFields(constitution, nu, axial.centroid, axial_strain, strain_rate, twist, nodal),
        axial.centroid,
        shear_centre=axial.centroid + np.array([moments[1], -moments[0]]),
        compliance=compliance,
        sectorial=sectorial,
        warping_compliance=float(points.integrate(source * points.value(secondary))),
        elastic_centre=axial.centroid + np.array([torques[1], -torques[0]]),
        thermal_strains=constitution.alpha[0, 0] * np.eye(6)[N] if constitution.expands_freely else None,
        imbalance=float(np.abs(forces - np.eye(2) * is_connected).max()),
        is_coupled=False,
    )
