"""csect plot and csect report."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

import csect
from csect.cli.messages import print_json, progress_line, warn
from csect.cli.options import At, AxesName, Cases, Decimal, Json, Loads, SectionKeywords, Source, numbers
from csect.cli.sections import load_cases
from csect.errors import blame
from csect.output.axes import named_axes
from csect.output.files import check_target, replacing
from csect.reading.text import Inputs

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
_SHOW = "section, mesh, a field such as szz, tau or von_mises, shear, warping, warping3d, poisson, mohr or flow."


def save_figure(figure: Any, path: Path, inputs: Any) -> None:
    from csect.output.plots.figures import picture

    data = picture(figure, path.suffix)
    with replacing(path, inputs, PICTURE_SUFFIXES) as temporary:
        temporary.write_bytes(data)


def _done(output: Path, warnings: Any, as_json: bool) -> None:
    warn(warnings)
    if as_json:
        print_json({"file": str(output), "warnings": list(warnings)})


def plot(
    source: Source,
    loads: Loads,
    keywords: SectionKeywords,
    output: Annotated[Path, Option("-o", "--output", metavar="FILE", help=".png, .svg or .pdf.")],
    show: Annotated[str | None, Option("--show", metavar="WHAT", help=_SHOW)] = None,
    at: At = None,
    axes: AxesName = "native",
    as_json: Json = False,
) -> None:
    """Draw the section or, when a load is given, its von Mises stress."""
    from csect.output.plots.figures import require_kind, section_figure, wall_figure
    from csect.stress.fields import FIELDS

    kind = show or ("mohr" if at else "von_mises" if loads.values else "section")
    require_kind(kind)
    named_axes(axes)
    check_target(output, [source], PICTURE_SUFFIXES)
    points = [numbers(text, "--at", "x,y") for text in at or ()]
    with progress_line() as progress, blame(source):
        if kind == "flow":
            comparison = csect.check(source, progress=progress, **keywords)
            result, figure, warnings = comparison.fe, wall_figure(comparison, axes), comparison.warnings
        else:
            result = csect.analyse(source, progress=progress, **keywords)
            progress("drawing")
            figure = section_figure(result, kind, loads.keywords, points, axes)
            warnings = result.stress(**loads.keywords).warnings if kind in (*FIELDS, "shear") else result.warnings
    save_figure(figure, output, result._workings.section.hashes)
    _done(output, warnings, as_json)


def report(
    source: Source,
    loads: Loads,
    keywords: SectionKeywords,
    output: Annotated[Path, Option("-o", "--output", metavar="FILE.html", help="The report.")],
    at: At = None,
    cases: Cases = None,
    decimal: Decimal = None,
    title: Annotated[str | None, Option(help="The report's heading.")] = None,
    axes: AxesName = "native",
    as_json: Json = False,
) -> None:
    """Write a calculation report as one HTML file."""
    from csect.output.report import REPORT_SUFFIXES, build_report

    named_axes(axes)
    check_target(output, [source], REPORT_SUFFIXES)
    points = [numbers(text, "--at", "x,y") for text in at or ()]
    inputs, summary = Inputs(keywords["limits"]), None
    with progress_line() as progress:
        result = csect.analyse(source, progress=progress, **keywords)
        progress("writing the report")
        if cases:
            envelope, rows = load_cases(result, cases, decimal, loads.about, inputs)
            summary = {"cases": list(rows)} | envelope.summary()
        warnings = build_report(result, output, loads.values, summary, loads.about, points, title, axes, inputs.hashes)
    _done(output, warnings, as_json)
