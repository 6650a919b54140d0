"""Prepare a .geo script for Gmsh: one UTF-8 text that builds geometry and does nothing else.

Includes are inlined, so they are decoded and scanned like the script itself. Statements that mesh, write
files or drive the window are dropped. Commands are refused unless the script is trusted.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from csect.geometry.scanner import NAMES_MACRO, Scanner
from csect.geometry.script_parameters import declared_values, set_parameters
from csect.geometry.tokens import text_at
from csect.reading.text import Inputs

# Gmsh remembers macros for the life of its process, so the worker puts a new suffix here on each run.
RUN_MARK = "\0"


@dataclass(frozen=True)
class Script:
    """All that Gmsh needs to build the geometry, with no reference to the user's disk."""

    text: str
    places: tuple[str, ...]  # the user's file and line, for each line of text
    attachments: Mapping[str, bytes]
    values: Mapping[str, float] = field(default_factory=dict)  # of its declared parameters, and any that were set
    extrudes: bool = False
    folder: str | None = None  # where its commands are to run, if it has any
    taints_worker: bool = False  # whether it leaves state that Gmsh cannot be made to forget


def prepare_script(
    path: Path, inputs: Inputs, parameters: Mapping[str, float], trust: bool, optional: Collection[str] = ()
) -> Script:
    """`optional` names the parameters that the script need not have."""
    scanner = Scanner(inputs, trust)
    tokens = scanner.expand(path)
    scanner.refuse_hidden_code(tokens)
    tokens = set_parameters(tokens, parameters, optional)
    words = [token.text.replace("\n", " ") for token in tokens]
    macros = [index for index, word in enumerate(words[:-1], 1) if word in NAMES_MACRO]
    computed_macros = any(tokens[at].kind != "name" or text_at(tokens, at + 1) in ("(", "[", "~") for at in macros)
    for index in () if computed_macros else macros:
        words[index] += RUN_MARK
    lines = [list(line) for _, line in groupby(range(len(tokens)), lambda at: (tokens[at].file, tokens[at].line))]
    return Script(
        "".join(" ".join(words[line[0] : line[-1] + 1]) + "\n" for line in lines),
        tuple(tokens[line[0]].where for line in lines),
        scanner.attachments,
        declared_values(tokens) | dict(parameters),
        extrudes=any(token.text == "Extrude" for token in tokens),
        folder=str(path.resolve().parent) if scanner.runs_commands else None,
        taints_worker=computed_macros or scanner.unscanned,
    )


def script_for_cad(path: Path, inputs: Inputs, units: str | None) -> Script:
    """STEP and IGES files state their unit. Gmsh gives them in millimetres unless it is asked for another."""
    name = f"shape{path.suffix.lower()}"
    unit = {"m": "M", "in": "INCH"}.get(units or "")
    text = f'Geometry.OCCTargetUnit = "{unit}"; ' * bool(unit) + f'Merge "{name}";\n'
    return Script(text, (str(path),), {name: inputs.read(path)}, taints_worker=bool(unit))
