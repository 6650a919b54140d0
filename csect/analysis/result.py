"""The result of a finite-element analysis."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from csect.analysis.accuracy import Solver
from csect.analysis.options import Options
from csect.analysis.sources import Section
from csect.analysis.stress_accuracy import STRESS_TOLERANCE, converge_stresses
from csect.arrays import Array
from csect.errors import InputError, blame
from csect.materials.layer import Layer
from csect.meshing.corners import Corners
from csect.meshing.elements import Mesh
from csect.meshing.export import plain_mesh
from csect.properties.contour import Contour
from csect.properties.design import DESIGN_KEYS, design_properties
from csect.properties.dimensions import BEAM_STRAINS
from csect.properties.summary import Properties
from csect.records import Record, frozen, plain
from csect.saint_venant.prandtl import lower_torsional_rigidity
from csect.saint_venant.solution import DT, LOADS, MX, MY, TW, UNIT_LOADS, VX, VY, B, N, Solution, T
from csect.stress.deformation import Deformation
from csect.stress.envelope import Envelope
from csect.stress.loads import at_centres, check_loads, load_row
from csect.stress.state import Stresses
from csect.stress.survey import Survey
from csect.stress.zones import Zones


@dataclass(eq=False)
class Workings:
    """What a result keeps in order to answer later questions. Not public."""

    solution: Solution
    contour: Contour
    reference: Layer
    corners: Corners
    options: Options
    section: Section
    surveys: dict[tuple[bool, tuple[int, ...], bool], Survey] = field(default_factory=dict)

    @cached_property
    def zones(self) -> Zones:
        return Zones(self.solution.space.mesh, self.corners)

    @property
    def stress_tolerance(self) -> float:
        return min(STRESS_TOLERANCE * self.options.tolerance, 0.02)

    def survey(self, is_coupled: bool, cases: Sequence[int], peak_only: bool = False) -> Survey:
        """A solution whose stresses have converged for `cases`, or the one mesh that the user asked for."""
        key = is_coupled, () if self.options.is_single_solve else tuple(cases), peak_only
        if key not in self.surveys:
            start = self.solution
            solver = Solver(start.constitution, is_coupled, self.corners, self.options.limits)
            if key[1]:
                self.surveys[key] = converge_stresses(
                    start, solver, self.zones, cases, self.stress_tolerance, peak_only
                )
            else:
                is_solved = start.is_coupled >= is_coupled
                solution = start if is_solved else solver.solve(start.space.mesh, start.space.order)
                self.surveys[key] = Survey(solution, self.zones, None if self.options.is_single_solve else 0.0)
        return self.surveys[key]

    def survey_for(self, loads: Array) -> Survey:
        """One solution serves all six forces, so that their stresses add exactly."""
        check_loads(loads, self.solution)
        acting = np.abs(loads).max(axis=0) > 0
        is_warmed = acting[DT] and not self.solution.constitution.expands_freely
        is_coupled = bool(self.solution.is_coupled or is_warmed)
        cases = [T, *[VX, VY] * (self.solution.space.mesh.part_count == 1), *[N, MX, MY] * is_coupled]
        cases += [B, TW] * bool(acting[[B, TW]].any()) + [DT] * bool(is_warmed)
        return self.survey(is_coupled, cases if acting[cases].any() else [])

    def stress_notes(self, survey: Survey) -> list[str]:
        if survey.error is None or survey.error <= self.stress_tolerance:
            return []
        return [
            f"stresses did not fully converge within the limits: their error may be {survey.error:.1e} of the peak."
        ]


@dataclass(frozen=True, eq=False, repr=False)
class Result(Properties):
    """The properties of a section. Its attributes are the keys of `csect analyse --json`.

    Design properties such as `Wpl_x`, and `J_bounds`, are computed on first use.
    """

    _workings: Workings = field(repr=False)

    def __getattr__(self, name: str) -> Any:
        if name in DESIGN_KEYS:
            return self._design[name]
        raise AttributeError(f"a result has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *DESIGN_KEYS]

    @cached_property
    def _design(self) -> Record:
        workings = self._workings
        contour = workings.contour.about(np.array(self.centroid) - workings.solution.space.mesh.origin)
        return frozen(design_properties(self, contour, workings.solution.constitution.layers, workings.reference))

    @cached_property
    def J_bounds(self) -> tuple[float, float] | None:
        """The exact J of the meshed geometry lies between these. None unless every material is isotropic."""
        solution = self._workings.solution
        if not solution.constitution.is_isotropic:
            return None
        lower = lower_torsional_rigidity(solution.space, solution.constitution) / self._workings.reference.G
        # Where both solutions are exact, as for a circle, round-off may put them in either order.
        return min(lower, self.J), max(lower, self.J)

    @cached_property
    def _torsional_moduli(self) -> tuple[float | None, float | None]:
        if not self._workings.solution.constitution.is_isotropic:
            return None, None
        survey = self._workings.survey(False, [T], peak_only=True)
        if self._workings.stress_notes(survey):
            return None, None
        peak = Stresses(survey, UNIT_LOADS[T]).extreme("tau")
        return (None, 1 / peak.away.value) if peak.singular else (1 / peak.value,) * 2

    @property
    def Wt(self) -> float | None:
        """The torsional modulus T / τmax. None where τmax is unbounded, or does not converge within the limits."""
        return self._torsional_moduli[0]

    @property
    def Wt_away(self) -> float | None:
        """The torsional modulus from the largest stress away from sharp corners."""
        return self._torsional_moduli[1]

    def stress(self, *, about: Sequence[float] | None = None, **loads: float) -> Stresses:
        """The stresses under any of N, Vx, Vy, Mx, My, T, the bimoment B, the warping torque Tw and a warming dT.

        N, Mx and My act at the centroid, and Vx, Vy and T at the shear centre, unless `about` gives their point.
        """
        survey, row = self._loaded(loads, about)
        notes = [*self.warnings, *self._workings.stress_notes(survey)]
        return Stresses(survey, row, self.units, notes, list(self._workings.section.hashes))

    def deformation(self, *, about: Sequence[float] | None = None, **loads: float) -> Deformation:
        """The warping and the in-plane deformation of the section under the loads of `stress`."""
        if self._workings.solution.space.mesh.part_count > 1 or loads.get("B") or loads.get("Tw"):
            raise InputError("the deformation is given for one connected section, under the six forces and dT.")
        return Deformation(*self._loaded(loads, about), self.units)

    def _loaded(self, loads: Mapping[str, float], about: Sequence[float] | None) -> tuple[Survey, Array]:
        with blame(self.source):
            row = at_centres(load_row(loads)[None], about, self._workings.solution)
            return self._workings.survey_for(row), row[0]

    def envelope(self, cases: Mapping[str, Mapping[str, float]], about: Sequence[float] | None = None) -> Record:
        """The extremes of each named load case on one solution, the worst of each, and the governing case."""
        if not cases:
            raise InputError("there are no load cases. Give at least one.")
        envelope, rows = self._enveloping([(name, load_row(loads)) for name, loads in cases.items()], about)
        return frozen({"cases": list(rows)} | envelope.summary())

    def _enveloping(
        self, cases: Iterable[tuple[str, Array]], about: Sequence[float] | None, notes: Sequence[str] = ()
    ) -> tuple[Envelope, Iterator[dict[str, Any]]]:
        """`cases` is gone through twice, and never held whole."""
        workings = self._workings

        def moved() -> Iterator[tuple[str, Array]]:
            return ((name, at_centres(row[None], about, workings.solution)[0]) for name, row in cases)

        acting = np.zeros(len(LOADS), dtype=bool)
        for _, row in moved():
            acting |= row != 0
        with blame(self.source):
            survey = workings.survey_for(acting[None].astype(float))
        envelope = Envelope(survey, acting, self.units, [*self.warnings, *notes, *workings.stress_notes(survey)])
        return envelope, envelope.rows(moved())

    def thermal(self, dT: float = 1.0) -> Record:
        """The free strains of the beam under a uniform warming: `elongation` at the centroid, and curvatures."""
        return frozen(dict(zip(BEAM_STRAINS, self.stress(dT=dT).section_strains)))

    def to_mesh(self) -> Mesh:
        """The mesh that was solved."""
        space = self._workings.solution.space
        return plain_mesh(space.mesh, space.order)

    def to_dict(self) -> dict[str, Any]:
        extras = {name: getattr(self, name) for name in ("J_bounds", "Wt", "Wt_away", *DESIGN_KEYS)}
        return super().to_dict() | plain(extras)
