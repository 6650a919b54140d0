"""Is the tolerance met, and is the error estimate honest? Run: python benchmarks/accuracy.py

The truth for each section is a solve at 1e-9, or as near to that as the limits allow. It is used only where its
own estimate is ten times smaller than the tolerance under test.
"""

import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from common import print_machine, print_table

import csect

TOLERANCES = (1e-3, 1e-4, 1e-6)
Case = tuple[str, Any, dict[str, Any]]


def random_polygon(seed: int) -> Any:
    """A star with sharp notches; every third one has a hole."""
    rng = np.random.default_rng(seed)
    count = rng.integers(5, 14)
    angles = (np.arange(count) + rng.uniform(0, 0.7, count)) * 2 * np.pi / count
    points = rng.uniform(0.35, 1, count)[:, None] * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    points *= [1, rng.uniform(0.3, 1)]
    return shapely.Polygon(points, [0.35 * points + 0.01] if seed % 3 == 0 else [])


def cases() -> Iterator[Case]:
    plain = "rectangle ellipse triangle regular_polygon circular_sector grooved_shaft keyed_shaft cruciform i_section "
    plain += "tapered_channel angle bulb_flat lipped_zed slit_tube rectangular_hollow radial_ring box_girder"
    for name in plain.split():
        yield name, name, {"nu": 0.3}
    thin = {
        "channel": 0.2,
        "zed": 0.2,
        "rectangular_hollow": 0.2,
        "multicell_box": 0.2,
        "slit_tube": 0.1,
        "angle": 0.15,
    }
    for name, t in thin.items():
        yield f"{name}, t/b = 1/1000", name, {"nu": 0.3, "parameters": {"t": t}}
    yield "strip, t/b = 1/1000", "rectangle", {"nu": 0.3, "parameters": {"b": 1000, "h": 1}}
    yield "notched disc", "circular_sector", {"nu": 0.3, "parameters": {"angle": 359}}
    for seed in range(12):
        yield f"random polygon {seed}", random_polygon(seed), {"nu": 0.25}
    for name in ("composite_girder", "filled_tube", "sandwich", "cross_laminated_timber", "laminated_tube"):
        yield name, name, {}
    yield "off-axis ply", "angle", {"regions": {"section": {"material": "carbon-epoxy", "fibre": 30, "ply": 20}}}


def true_errors(result: csect.Result, truth: csect.Result) -> dict[str, float]:
    radius = np.sqrt((truth.Ixx + truth.Iyy) / truth.transformed_area)
    errors = {}
    for key in result.error or {}:
        got, want = np.array(getattr(result, key)), np.array(getattr(truth, key))
        scale = np.sqrt(np.outer(np.diag(want), np.diag(want))) if want.ndim == 2 else radius if want.ndim else want
        change = np.hypot(*(got - want)) if want.ndim == 1 else got - want
        errors[key] = float(np.max(np.abs(change / scale))) if np.all(scale) else float(np.any(change))
    return errors


def main() -> None:
    print_machine()
    found: dict[float, list[tuple[float, bool, float]]] = {tolerance: [] for tolerance in TOLERANCES}
    rows = []
    for name, source, options in cases():
        truth = csect.analyse(source, tol=1e-9, **options)
        doubt = max((truth.error or {}).values())
        row = [name, f"{doubt:.0e}"]
        for tolerance in TOLERANCES:
            start = time.perf_counter()
            result = csect.analyse(source, tol=tolerance, **options)
            seconds = time.perf_counter() - start
            errors, estimates = true_errors(result, truth), result.error or {}
            is_covered = all(errors[key] <= estimates[key] + doubt for key in errors)
            if doubt <= tolerance / 10:
                found[tolerance].append((max(errors.values()), is_covered, seconds))
            row.append(
                f"{max(errors.values()):.0e} / {max(estimates.values()):.0e}{' !' * (not is_covered)} {seconds:.2f} s"
            )
        rows.append(row)
    print_table(["section", "truth within", *(f"true / estimate at {tolerance:g}" for tolerance in TOLERANCES)], rows)
    summary = []
    for tolerance, results in found.items():
        errors, covered, seconds = np.array(results).T
        within = int((errors <= tolerance).sum())
        summary.append(
            [
                f"{tolerance:g}",
                len(results),
                within,
                int(covered.sum()),
                f"{errors.max():.1e}",
                f"{np.median(seconds):.2f} s",
            ]
        )
    print_table(["tolerance", "sections", "within tolerance", "within estimate", "worst error", "median time"], summary)


if __name__ == "__main__":
    main()
