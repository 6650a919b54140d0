"""Prepare a .geo script for Gmsh: one UTF-8 text that builds geometry and does nothing else.

Includes are inlined, so they are decoded and scanned like the script itself. Statements that mesh, write
files or drive the window are dropped. Commands are refused unless the script is trusted.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from csect.errors import InputError, LimitError, blame
from csect.geometry.script_parameters import declared_values, set_parameters
from csect.geometry.tokens import Token, find_outside_brackets, text_at, tokenise, written_at
from csect.reading.text import Inputs, beside

CAD_SUFFIXES = (".step", ".stp", ".brep", ".iges", ".igs")
# Gmsh remembers macros for the life of its process, so the worker puts a new suffix here on each run.
RUN_MARK = "\0"

_RUNS_COMMANDS = {"System", "SystemCall", "NonBlockingSystemCall", "OnelabRun", "ExternalProcess"}
_MAKES_NAMES = {"StringToName", "S2N"}
_READS = {"Include", "Merge", "MergeWithBoundingBox"}
_WRITES = {"Save", "Print", "CreateDir"}
_DROPPED = _WRITES | {
    *("Mesh", "RefineMesh", "RecombineMesh", "OptimizeMesh", "AdaptMesh", "SetOrder", "PartitionMesh"),
    *("RenumberMeshNodes", "RenumberMeshElements", "Transfinite", "TransfQuadTri", "Recombine", "Smoother"),
    *("Periodic", "Plugin", "Background", "Draw", "Sleep", "General", "Solver", "PostProcessing", "View"),
}
_FOLDER = ("CurrentDir", "CurrentDirectory")
_SPECIAL = (
    _RUNS_COMMANDS | _MAKES_NAMES | _READS | _DROPPED | {*_FOLDER, "ShapeFromFile", "Exit", "Printf", "Coherence"}
)
_NAMES_MACRO = ("Macro", "Function", "Call")
_STATEMENT_FOLLOWS = {"", ";", "}", ")", "Else", "EndIf", "EndFor", "Return"}
_ASSIGNS = {"=", "+=", "-=", "*=", "/=", "++", "--", "~"}
_BLOCK_END = re.compile(r"EndIf|EndFor|Else|Return")
_GUARDED = re.compile(rf"\b({'|'.join(_RUNS_COMMANDS | _MAKES_NAMES | _READS | _WRITES)})\b")
_MOST_TOKENS = 5_000_000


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
    scanner = _Scanner(inputs, trust)
    tokens = scanner.expand(path)
    scanner.refuse_code_in_strings(tokens)
    tokens = set_parameters(tokens, parameters, optional)
    words = [token.text.replace("\n", " ") for token in tokens]
    macros = [index for index, word in enumerate(words[:-1], 1) if word in _NAMES_MACRO]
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


def script_for_cad(path: Path, inputs: Inputs) -> Script:
    name = f"shape{path.suffix.lower()}"
    return Script(f'Merge "{name}";\n', (str(path),), {name: inputs.read(path)})


class _Scanner:
    def __init__(self, inputs: Inputs, trust: bool) -> None:
        self.inputs = inputs
        self.trust = trust
        self.attachments: dict[str, bytes] = {}
        self.unscanned = self.runs_commands = False
        self.open_files: list[Path] = []
        self.token_count = 0

    def expand(self, path: Path) -> list[Token]:
        tokens = tokenise(self.inputs.text(path), str(path))
        self.token_count += len(tokens) + 100
        if self.token_count > _MOST_TOKENS:
            raise LimitError(f"{path}: the script and its includes pass {_MOST_TOKENS} words. Give a mesh instead.")
        self.open_files.append(path.resolve())
        kept: list[Token] = []
        index = 0
        for special in [at for at, token in enumerate(tokens) if token.text in _SPECIAL]:
            if special >= index:
                kept += tokens[index:special]
                replacement, index = self._rewrite(tokens, special, path)
                kept += replacement
        kept += tokens[index:]
        self.open_files.pop()
        return kept

    def _rewrite(self, tokens: list[Token], index: int, path: Path) -> tuple[list[Token], int]:
        """What to give Gmsh for the word at `index`, and where to go on."""
        token, following = tokens[index], text_at(tokens, index + 1)
        word = token.text
        if text_at(tokens, index - 1) in _NAMES_MACRO:
            return [token], index + 1
        if word in _MAKES_NAMES:
            self._need_trust(token, f"{word} makes names as the script runs, so its commands cannot be known")
        if word in _RUNS_COMMANDS:
            self._need_trust(token, f"{word} runs a command on this computer")
            self.runs_commands = True
        if word == "ShapeFromFile" and index + 3 < len(tokens) and tokens[index + 2].kind == "string":
            name = self._attach(tokens[index + 2], path)
            return [token, tokens[index + 1], *written_at(token, f'"{name}"')], index + 3
        if word in _FOLDER:
            return written_at(token, _quoted_folder(path)), index + 1
        if word == "Exit":
            return written_at(token, "Abort;"), find_outside_brackets(tokens, index, (";",)) + 1
        if word == "Printf":
            return self._without_redirection(tokens, index)
        if word == "Coherence" and following == "Mesh":
            return [], index + 3
        if following in _ASSIGNS or not _starts_statement(tokens, index):
            return [token], index + 1
        end = find_outside_brackets(tokens, index, (";",))
        if word in _READS and text_at(tokens, end) == ";":
            return self._read(token, tokens[index + 1 : end], path), end + 1
        if word in _DROPPED | _READS:
            return [], _end_of_dropped(tokens, index, end)
        return [token], index + 1

    def _without_redirection(self, tokens: list[Token], index: int) -> tuple[list[Token], int]:
        close = find_outside_brackets(tokens, index + 2, ())
        if text_at(tokens, close + 1) in (">", ">>"):
            return [], find_outside_brackets(tokens, close + 1, (";",)) + 1
        return [tokens[index]], index + 1

    def _read(self, command: Token, argument: list[Token], path: Path) -> list[Token]:
        # After a command, a file may not be what it is now.
        if len(argument) != 1 or argument[0].kind != "string" or self.runs_commands:
            self._need_trust(command, f"the file that {command.text} reads cannot be known before the script runs")
            self.unscanned = True
            folder = _quoted_folder(path)
            name = " ".join(folder if word.text in _FOLDER else word.text for word in argument)
            absolute = f'!StrCmp(StrSub({name}, 0, 1), "/") || StrFind({name}, ":")'
            return written_at(command, f"{command.text} StrChoice({absolute}, {name}, StrCat({folder}, {name}));")
        target = beside(path, argument[0].text[1:-1])
        if target.suffix.lower() in CAD_SUFFIXES:
            return written_at(command, f'Merge "{self._attach(argument[0], path)}";')
        if target.suffix.lower() in (".msh", ".stl", ".unv", ".vtk", ".med", ".bdf", ".inp"):
            raise InputError(f"{command.where}: the script merges the mesh {target.name}. Analyse that file itself.")
        if target.suffix.lower() in (".py", ".exe", ".pro"):
            self._need_trust(command, f"merging {target.name} runs it as a program")
            self.runs_commands = True
            return self._read(command, argument, path)
        if target.suffix.lower() in (".pos", ".png", ".jpg", ".jpeg"):
            return []  # views and pictures hold no geometry
        with blame(command.where):
            self.inputs.read(target)
        if target.resolve() in self.open_files or len(self.open_files) > 50:
            raise InputError(f"{command.where}: {target.name} includes itself. Remove one {command.text}.")
        return self.expand(target)

    def _attach(self, name: Token, path: Path) -> str:
        target = beside(path, name.text[1:-1])
        if target.suffix.lower() not in CAD_SUFFIXES:
            raise InputError(f"{name.where}: {target.name} is not a STEP, BREP or IGES file. Convert it.")
        attached = f"shape{len(self.attachments)}{target.suffix.lower()}"
        with blame(name.where):
            self.attachments[attached] = self.inputs.read(target)
        return attached

    def refuse_code_in_strings(self, tokens: list[Token]) -> None:
        """Gmsh skips a block by looking for its end word, even inside a string, and may then run the string."""
        strings = [token for token in tokens if token.kind == "string"]
        if any(_BLOCK_END.search(token.text) for token in strings):
            for token in strings:
                if found := _GUARDED.search(token.text):
                    self._need_trust(token, f"Gmsh may run the word {found[0]} inside this string")

    def _need_trust(self, token: Token, reason: str) -> None:
        if not self.trust:
            raise InputError(f"{token.where}: {reason}. If you trust this script, give --trust.")


def _quoted_folder(path: Path) -> str:
    return f'"{path.resolve().parent.as_posix()}/"'


def _starts_statement(tokens: list[Token], index: int) -> bool:
    """Whether the word at `index` is a command, and not a variable or an option inside an expression."""
    if text_at(tokens, index - 1) in _STATEMENT_FOLLOWS or text_at(tokens, index - 2) in ("Macro", "Function"):
        return True
    following = tokens[index + 1] if index + 1 < len(tokens) else None
    return tokens[index].text in _READS | _WRITES and following is not None and following.kind in ("string", "name")


def _end_of_dropped(tokens: list[Token], index: int, end: int) -> int:
    """The index after a dropped statement. One that lacks its semicolon must not take the next with it."""
    depth = 0
    for before, token in zip(tokens[index:end], tokens[index + 1 : end]):
        depth += (before.text in "([{") - (before.text in ")]}")
        complete = before.kind in ("number", "string") or before.text in ")]}"
        if depth == 0 and complete and token.kind == "name" and token.line > before.line:
            if token.text not in ("Using", "Translate", "Rotate", "Affine", "Left", "Right", "Alternate"):
                raise InputError(f"{before.where}: syntax error. End the statement with a semicolon.")
    return end + 1 if text_at(tokens, end) == ";" else end
