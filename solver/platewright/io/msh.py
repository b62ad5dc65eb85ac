"""The meshes of gmsh, in the formats 2.2 and 4.1, as text or binary.

gmsh itself does not read them here, since it runs a file that is not a mesh as a script.
"""

from __future__ import annotations

import os
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from platewright.io.mesh_file import MAX_BYTES, MeshFile
from platewright.io.text import at_line, read_text

_TYPES = {15: (1, 1), 1: (2, 2), 8: (2, 3), 26: (2, 4), 2: (3, 3), 9: (3, 6), 21: (3, 10), 3: (4, 4), 16: (4, 8),
          10: (4, 9), 36: (4, 16)}  # fmt: skip
"""The corners and the nodes of each type of element."""
_WORD = re.compile(rb"\S+")
_AGAIN = "save the mesh again from gmsh"

Element = tuple[int, int, list[int], list[int]]
"""Its label, its corners' count, its nodes and its physical groups."""


class _Section:
    """The numbers between $Name and $EndName. Their kinds are named as `struct` names them."""

    def __init__(self, content: bytes, name: str, binary: bool) -> None:
        start = re.search(rb"\$%b[ \t\r]*\n" % name.encode(), content)
        self._end = content.find(b"$End" + name.encode(), start.end()) if start else -1
        if not start or self._end < 0:
            raise at_line(None, f"has no whole section ${name}, so it may have been cut short; {_AGAIN}")
        self._content, self._at, self._name, self.binary = content, start.end(), name, binary

    @property
    def line(self) -> int | None:
        return None if self.binary else self._content.count(b"\n", 0, self._at) + 1

    def count(self) -> int:
        """One that is written as text even in a binary file."""
        count = self._word("Q")
        self._at += self.binary
        return count

    def _word(self, kind: str) -> Any:
        if word := _WORD.search(self._content, self._at, self._end):
            self._at = word.end()
            with suppress(ValueError):
                return float(word[0]) if kind == "d" else int(word[0])
        raise at_line(self.line, f"a number of ${self._name} is missing or damaged; {_AGAIN}")

    def take(self, kinds: str, times: int = 1) -> list[Any]:
        if not 0 <= times * (struct.calcsize(f"<{kinds}") if self.binary else len(kinds)) <= self._end - self._at:
            raise at_line(self.line, f"${self._name} has fewer numbers than it announces; {_AGAIN}")
        if not self.binary:
            return [self._word(kind) for kind in kinds * times]
        start, self._at = self._at, self._at + times * struct.calcsize(f"<{kinds}")
        return [number for row in struct.iter_unpack(f"<{kinds}", self._content[start : self._at]) for number in row]

    def close(self) -> None:
        if _WORD.search(self._content, self._at, self._end):
            raise at_line(self.line, f"${self._name} has more numbers than it announces; {_AGAIN}")

    def sizes(self, kind: int) -> tuple[int, int]:
        if kind not in _TYPES:
            cure = "mesh a flat surface with triangles or quadrilaterals, of an order up to 3"
            raise at_line(self.line, f"elements of type {kind} cannot make a plate; {cure}")
        return _TYPES[kind]


def read_msh(path: str | os.PathLike[str]) -> MeshFile:
    with suppress(OSError), Path(path).open("rb") as file:  # what is wrong with a file is for read_text to say
        if re.match(rb"\$MeshFormat\s+\S+ 1 ", content := file.read(MAX_BYTES + 1)) and len(content) <= MAX_BYTES:
            return parse_msh(content)
    return parse_msh(read_text(path, MAX_BYTES).encode())


def parse_msh(content: bytes) -> MeshFile:
    head = re.search(rb"\$MeshFormat\s+(2|2\.[012]|4\.1)\s+(?:0\s|(1) 8\r?\n\x01\0\0\0)", content)
    if not head or b"$PartitionedEntities" in content:
        raise at_line(None, "is not a gmsh mesh in the format 2.2 or 4.1, in one part; save it from gmsh as one")
    mesh, binary, names = MeshFile(), bool(head[2]), _names(content)
    nodes, elements = _Section(content, "Nodes", binary), _Section(content, "Elements", binary)
    if head[1] == b"4.1":
        groups = _groups(_Section(content, "Entities", binary)) if b"$Entities" in content else {}
        _nodes_4(nodes, mesh)
        listed = _elements_4(elements, groups)
    else:
        for _ in range(nodes.count()):
            label, *place = nodes.take("iddd")
            mesh.add_node(None, label, place)
        listed = _elements_2(elements)
    nodes.close()
    seen: dict[frozenset[int], int] = {}
    for label, corners, own, tags in listed:
        dimension = min(corners - 1, 2)
        kind = ("point", "curve", "surface")[min(dimension, 2)]
        said = [names.get((dimension, abs(tag)), f"{kind} {abs(tag)}") for tag in tags if tag]
        if dimension == 2 and seen.setdefault(frozenset(own), len(mesh.cells)) == len(mesh.cells):
            mesh.add_cell(None, label, own, corners, "".join(said[-1:]))
        elif dimension == 2:  # the format 2.2 repeats an element for each of its groups
            mesh.zones[seen[frozenset(own)]] = "".join(said[-1:])
        for name in said if dimension == 1 else ():
            mesh.curves.setdefault(name, []).append(tuple(own[:2]))
        for name in said if dimension == 0 else ():
            mesh.points.setdefault(name, []).append(own[0])
    elements.close()
    return mesh


def _names(content: bytes) -> dict[tuple[int, int], str]:
    listing = content.partition(b"$PhysicalNames")[2].partition(b"$EndPhysicalNames")[0].decode(errors="replace")
    rows = re.findall(r'^[ \t]*([0-3])[ \t]+([0-9]{1,10})[ \t]+"(.*)"', listing, re.MULTILINE)
    return {(int(dimension), int(tag)): name.strip() for dimension, tag, name in rows if name.strip()}


def _groups(section: _Section) -> dict[tuple[int, int], list[int]]:
    groups = {}
    for dimension, count in enumerate(section.take("QQQQ")):
        for _ in range(count):
            tag, *_box, tags = section.take("i" + "d" * (6 if dimension else 3) + "Q")
            groups[dimension, tag] = section.take("i", tags)
            section.take("i", section.take("Q")[0] if dimension else 0)
    return groups


def _nodes_4(section: _Section, mesh: MeshFile) -> None:
    for _ in range(section.take("QQQQ")[0]):
        dimension, _tag, parametric, count = section.take("iiiQ")
        for label in section.take("Q", count):
            mesh.add_node(None, label, section.take("d", 3 + dimension * bool(parametric))[:3])


def _elements_4(section: _Section, groups: dict[tuple[int, int], list[int]]) -> Iterator[Element]:
    for _ in range(section.take("QQQQ")[0]):
        dimension, tag, kind, count = section.take("iiiQ")
        corners, size = section.sizes(kind)
        for _ in range(count):
            label, *nodes = section.take("Q", 1 + size)
            yield label, corners, nodes, groups.get((dimension, tag), [])


def _elements_2(section: _Section) -> Iterator[Element]:
    """As text each element has a head of its own, and in binary a run of them shares one."""
    left = section.count()
    while left > 0:
        first, second, tags = section.take("iii")
        corners, size = section.sizes(first if section.binary else second)
        for _ in range(second if section.binary else 1):
            label, left = section.take("i")[0] if section.binary else first, left - 1
            groups = section.take("i", tags)[:1]
            yield label, corners, section.take("i", size), groups
