"""Many load cases on one solution: the extremes of each, and the case that governs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from csect.arrays import Array
from csect.saint_venant.solution import DT, LOADS, UNIT_LOADS
from csect.stress.fields import FieldSet
from csect.stress.survey import Survey, Target

_TARGETS = {
    "szz_max": Target("szz"),
    "szz_min": Target("szz", -1),
    "tau": Target("tau"),
    "von_mises": Target("von_mises"),
    "tresca": Target("tresca"),
    "utilisation": Target("utilisation"),
}
_VALUES_AT_ONCE = 1_500_000  # cases times points, which fixes the memory


class Envelope:
    """Feed it cases with `rows`; it keeps only the worst of each quantity."""

    def __init__(self, survey: Survey, acting: Array, units: str | None, notes: Sequence[str]) -> None:
        """`acting` marks the loads that any case uses."""
        self._survey, self._acting, self._units, self._notes = survey, acting, units, list(notes)
        has_strength = any(layer.material.strength for layer in survey.solution.constitution.layers)
        self.targets = {key: target for key, target in _TARGETS.items() if key != "utilisation" or has_strength}
        self.worst: dict[str, dict[str, Any]] = {}
        self.count, self._met_singular = 0, False
        self._unit_stress = survey.solution.stress(survey.points, UNIT_LOADS[acting])

    def summary(self) -> dict[str, Any]:
        """The governing case has the highest utilisation or, without strengths, von Mises stress."""
        decisive = "utilisation" if "utilisation" in self.worst else "von_mises"
        singular = (
            "the stress is singular at sharp corners or material junctions: where a case is marked singular, "
            "its values are the largest away from them. Add a fillet for finite peaks."
        )
        return {
            "envelope": self.worst,
            "governing": self.worst[decisive]["case"],
            "governed_by": decisive,
            "size": self._survey.mesh.size,
            "units": self._units,
            "error": self._survey.error,
            "warnings": self._notes + [singular] * self._met_singular,
        }

    def rows(self, cases: Iterable[tuple[str, Array]]) -> Iterator[dict[str, Any]]:
        """A row for each (name, loads). Where a field is singular, its value is taken away from the corners."""
        pending = iter(cases)
        count = max(1, min(_VALUES_AT_ONCE // self._survey.points.jacobian.size, 64))
        while chunk := list(islice(pending, count)):
            yield from self._chunk([name for name, _ in chunk], np.array([loads for _, loads in chunk]))

    def _chunk(self, names: list[str], loads: Array) -> Iterator[dict[str, Any]]:
        survey, targets = self._survey, list(self.targets.values())
        stress = np.tensordot(loads[:, self._acting], self._unit_stress, 1)
        sampled = FieldSet(stress, survey.points, survey.solution.constitution, loads[:, DT])
        is_singular = survey.singular_corners(loads, sampled, targets) >= 0
        self.count += len(names)
        self._met_singular |= bool(is_singular.any())
        wanted = [
            target._replace(away=away)
            for target, column in zip(targets, is_singular.T)
            for away in (False, True)
            if (column == away).any()
        ]
        peaks = survey.peaks(loads, sampled, wanted, candidates=2)
        for case, name in enumerate(names):
            row: dict[str, Any] = {"case": name, **dict(zip(LOADS, loads[case].tolist()))}
            for (key, target), away in zip(self.targets.items(), is_singular[case].tolist()):
                at = case, wanted.index(target._replace(away=away))
                row[key] = value = float(peaks.value[at])
                if key not in self.worst or target.sign * value > target.sign * self.worst[key]["value"]:
                    x, y = peaks.xy[at].tolist()
                    region = survey.mesh.regions[peaks.region[at]].label
                    self.worst[key] = {"value": value, "case": name, "x": x, "y": y, "region": region, "singular": away}
            yield row | {"singular": bool(is_singular[case].any())}
