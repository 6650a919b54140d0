"""Reading mesh files. Gmsh reads MSH 4, which meshio rejects in some valid forms; meshio reads the rest."""

import contextlib
import io
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from csect.arrays import Array
from csect.errors import CsectError, InputError
from csect.geometry.drawing import Group
from csect.meshing.elements import Block, RawMesh, triangle_degree
from csect.meshing.worker import call_gmsh
from csect.reading.text import Inputs, beside, decode

_FORMATS = {".inp": "abaqus", ".bdf": "nastran", ".nas": "nastran", ".fem": "nastran", ".dat": "nastran"}
_FORMATS |= {".msh": "gmsh", ".vtu": "vtu", ".vtk": "vtk", ".med": "med", ".mesh": "medit", ".xdmf": "xdmf"}
_FORMATS |= {".off": "off", ".obj": "obj", ".ply": "ply", ".stl": "stl"}
MESH_SUFFIXES = tuple(_FORMATS)
_TAG_ARRAYS = (
    "gmsh:physical",
    "nastran:ref",
    "cell_tags",
    "medit:ref",
    "cellentityids",
    "region",
    "material",
    "materialids",
)
# meshio knows few of Abaqus's plane elements, but any with as many nodes reads the same.
_ABAQUS_PLANE = re.compile(r"(?i)(type\s*=\s*)(?:CPS|CPE|CPEG|WARP2D|DC2D|M3D|STRI|S)([3468])[A-Z0-9]*")
_ABAQUS_STAND_INS = {"3": "S3", "4": "S4", "6": "STRI65", "8": "S8R"}


def read_mesh(path: Path, inputs: Inputs) -> RawMesh:
    kind, data = _FORMATS[path.suffix.lower()], inputs.read(path)
    if kind == "gmsh":
        data, version = _checked_msh(data)
        if version >= 4:
            return call_gmsh("read_msh", data, seconds=inputs.limits.seconds)
    elif kind == "abaqus":
        data = _plain_abaqus(path, inputs).encode("ascii", "xmlcharrefreplace")
    elif kind == "nastran":
        data = _checked_nastran(decode(data)).encode("ascii", "replace")
    try:
        mesh = _raw_mesh(_read_with_meshio(kind, path, data))
        return _checked_for_truncation(mesh, inputs.text(path)) if kind == "abaqus" else mesh
    except CsectError:
        raise
    except ImportError as error:
        raise InputError(f"reading {path.suffix} needs {error.name}. Run: pip install h5py") from None
    except (Exception, SystemExit) as error:  # meshio lets every kind of error through on a damaged file
        detail = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"the mesh is damaged or truncated ({detail}). Export it again.") from None


def _checked_msh(data: bytes) -> tuple[bytes, float]:
    """Gmsh would run any other text as a script, and both readers take a truncated file for a smaller mesh."""
    if not re.match(rb"\$MeshFormat\s+\S+ 1 ", data):
        text = re.sub(r"[ \t]+\n", "\n", decode(data).strip() + "\n")
        data = re.sub(r"\n\n+", "\n", text).encode()
    header = re.match(rb"\$MeshFormat\s+(\d(?:\.\d)?) [01] \d", data)
    if not header:
        raise InputError("this is not a Gmsh mesh of version 2 or 4: it does not start with $MeshFormat.")
    if b"$EndElements" not in data:
        raise InputError("the mesh is truncated or has no elements: $EndElements is missing. Export it again.")
    return data, float(header[1])


def _plain_abaqus(path: Path, inputs: Inputs, depth: int = 0) -> str:
    if depth > 10:
        raise InputError(f"{path.name} includes itself. Remove one *INCLUDE.")
    text = re.sub(
        r'(?im)^\*include\s*,\s*input\s*=\s*"?([^"\n]+?)"?\s*$',
        lambda found: _plain_abaqus(beside(path, found[1]), inputs, depth + 1),
        inputs.text(path),
    )
    text = re.sub(r"(?m)^\s*(\*\*.*)?\n", "", text + "\n")
    if (
        len(re.findall(r"(?im)^\*(?:part|node)\s*(?:,|$)", text)) > 2
        or len(re.findall(r"(?im)^\*node\s*(?:,|$)", text)) > 1
    ):
        raise InputError("the file has several parts or *NODE blocks. Export the section alone, as one flat mesh.")
    if re.search(r"(?im)^\*instance[^\n]*\n\s*[-+.\d]", text):
        raise InputError("the file moves its part in an *INSTANCE. Export it flat, without parts and assemblies.")
    text = re.sub(r"(?ims)^\*assembly.*?^\*end assembly", "", text)
    text = _ABAQUS_PLANE.sub(lambda found: found[1] + _ABAQUS_STAND_INS[found[2]], text)
    return re.sub(r"(?ims)^(\*element\s*,[^\n]*)\n(.*?)(?=^\*|\Z)", _with_its_own_set, text)


def _checked_for_truncation(mesh: RawMesh, text: str) -> RawMesh:
    """An Abaqus file has no end mark. One that was cut short has nodes that no element uses."""
    used = np.zeros(len(mesh.points), dtype=bool)
    for block in mesh.blocks:
        used[block.cells] = True
    last_keyword = re.findall(r"(?m)^\*(\w+)", text)[-1].lower()
    if used.all() or last_keyword not in ("element", "node"):
        return mesh
    if not text.endswith("\n") or last_keyword == "node":
        raise InputError("the mesh is truncated: it stops in the middle of its nodes or elements. Export it again.")
    return mesh._replace(notes=(f"{(~used).sum()} nodes are in no element. Check that the file is not truncated.",))


def _with_its_own_set(found: re.Match[str]) -> str:
    """meshio gives the set named on an *ELEMENT line to the wrong block, so such sets get a keyword of their own."""
    named = re.search(r"(?i),\s*elset\s*=\s*([^,\n]+)", found[1])
    if not named:
        return found[0]
    numbers = [line.split(",")[0] for line in re.sub(r",\s*\n", ",", found[2]).splitlines() if line.strip()]
    members = "\n".join(numbers)
    return f"{found[1].replace(named[0], '')}\n{found[2]}*ELSET, ELSET={named[1].strip()}@{found.start()}\n{members}\n"


def _checked_nastran(text: str) -> str:
    if not re.search(r"(?im)^ENDDATA", text):
        raise InputError("the mesh is truncated: ENDDATA is missing. Export it again.")
    if re.search(r"(?im)^(INCLUDE|CORD[12][RCS])", text):
        raise InputError("INCLUDE and local coordinate systems are not read. Export one file in the basic system.")
    return text if re.search(r"(?m)^BEGIN BULK", text) else "BEGIN BULK\n" + text


def _read_with_meshio(kind: str, path: Path, data: bytes) -> Any:
    import meshio  # slow to import

    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()):
        copy = Path(folder) / f"mesh{path.suffix.lower()}"
        copy.write_bytes(data)
        # XDMF keeps its arrays in a second file beside it.
        return getattr(meshio, kind).read(str(path if kind == "xdmf" else copy))


def _raw_mesh(mesh: Any) -> RawMesh:
    blocks = []
    for index, cells in enumerate(mesh.cells):
        nodes = np.asarray(cells.data, dtype=np.int64)
        if cells.dim in (1, 2) and len(nodes):
            corners, degree, nodes = _layout(cells.type, nodes)
            blocks += [Block(cells.dim, corners, degree, nodes[rows], groups) for rows, groups in _grouped(mesh, index)]
        elif cells.dim == 3:
            blocks.append(Block(3, 4, 1, nodes))
    points = np.asarray(mesh.points, dtype=float)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise InputError("the mesh has no nodes. Export it again.")
    return RawMesh(points, blocks)


def _layout(kind: str, nodes: Array) -> tuple[int, int, Array]:
    """The number of corners, the degree, and the nodes in Gmsh's order."""
    count, kind = nodes.shape[1], kind.lower()
    if kind.startswith("line") or kind.endswith("curve"):
        return 2, count - 1, nodes
    if "triangle" in kind or (kind == "polygon" and count == 3):
        return 3, 2 if count == 7 else triangle_degree(count) or 1, nodes
    if "quad" not in kind and (kind, count) != ("polygon", 4):
        raise InputError(f"elements of type {kind} cannot be used. Mesh with triangles or quadrilaterals.")
    degree = 2 if count == 8 else round(count**0.5) - 1
    if "lagrange" in kind:
        # VTK runs the last two sides the other way.
        nodes = nodes.copy()
        for side in (2, 3):
            inner = 4 + side * (degree - 1) + np.arange(degree - 1)
            nodes[:, inner] = nodes[:, inner[::-1]]
    return 4, degree, nodes


def _grouped(mesh: Any, index: int) -> Iterator[tuple[Array, tuple[Group, ...]]]:
    """The rows of one block that are in the same groups."""
    count, dimension = len(mesh.cells[index]), mesh.cells[index].dim
    members: dict[Group, Array] = {}

    def add(group: Group, rows: Array) -> None:
        members.setdefault(group, np.zeros(count, dtype=bool))[rows] = True

    for name, blocks in mesh.cell_sets.items():
        if not name.startswith("gmsh:") and index < len(blocks) and blocks[index] is not None and len(blocks[index]):
            add(Group(_abaqus_name(name)), np.asarray(blocks[index], dtype=np.int64))
    arrays = {name.lower(): blocks for name, blocks in mesh.cell_data.items()}
    if key := next((name for name in _TAG_ARRAYS if name in arrays), None):
        tags = np.asarray(arrays[key][index]).reshape(count).astype(np.int64)
        names = {
            int(tag[0]): name for name, tag in mesh.field_data.items() if key == "gmsh:physical" and tag[1] == dimension
        }
        for tag in np.unique(tags).tolist():
            if key == "cell_tags":
                for name in getattr(mesh, "cell_tags", {}).get(tag, []):
                    add(Group(name), tags == tag)
            elif tag != 0 or key != "gmsh:physical":
                add(Group(names.get(tag, ""), tag), tags == tag)
    if not members:
        yield np.arange(count), ()
        return
    kinds, kind = np.unique(np.array(list(members.values())).T, axis=0, return_inverse=True)
    for number, flags in enumerate(kinds):
        yield np.flatnonzero(kind.ravel() == number), tuple(group for group, flag in zip(members, flags) if flag)


def _abaqus_name(name: str) -> str:
    return re.sub(r"&#(\d+);", lambda found: chr(int(found[1])), re.sub(r"@\d+$", "", name).strip('"'))
