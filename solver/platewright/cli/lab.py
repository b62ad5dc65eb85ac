"""The element lab."""

from __future__ import annotations

import json
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Annotated, Any

import typer

import platewright as pw
from platewright.cli.shared import WRONG_INPUT, File, app, check_output, plain_errors, stop, writing

commands = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
app.add_typer(commands, name="lab", help="Design a hybrid element and test it, or bring a mesh.")

_ELEMENT = 'A name from "lab list", a stress-matrix file, or a model that carries an element.'
Source = Annotated[str, typer.Argument(help=_ELEMENT, metavar="ELEMENT_OR_FILE", show_default=False)]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Shape = Annotated[
    str,
    typer.Option(
        help='square, irregular, turned, rectangle, parallelogram, trapezium, or four corners: "0,0 2,0 2,1 0,1".',
        metavar="S",
    ),
]


def _output(what: str) -> Any:
    return typer.Option("--output", "-o", help=what, metavar="OUT")


@contextmanager
def _writing(output: Path | None, *inputs: str | Path) -> Iterator[None]:
    if output:
        check_output(output, *map(Path, inputs))
    with writing(output) if output else nullcontext(), plain_errors():
        yield
    if output:
        print(f"Wrote {output}", file=sys.stderr)


def _row(head: str, text: str) -> None:
    """It breaks at no no-break space."""
    print(textwrap.fill(text, 110, initial_indent=head, subsequent_indent=" " * len(head)).replace("\xa0", " "))


@commands.command("list")
def list_elements(as_json: Json = False) -> None:
    """List the stress matrices to start from."""
    from platewright import lab
    from platewright.lab.catalogue import outline

    if as_json:
        print(json.dumps({name: element.model_dump() for name, element in lab.named().items()}))
    else:
        print("\n".join(f"{name:15}{outline(element)}" for name, element in lab.named().items()))


@commands.command()
def show(element: Source, output: Annotated[Path | None, _output("Save it, to edit: a .txt file.")] = None) -> None:
    """Print an element as its text file, or save it."""
    from platewright import lab

    with _writing(output, element):
        if output:
            lab.save(lab.load(element), output)
        else:
            print(lab.as_text(lab.load(element)), end="")


@commands.command()
def classify(
    element: Annotated[str | None, typer.Argument(help=_ELEMENT, metavar="[ELEMENT_OR_FILE]")] = None,
    degree: Annotated[int | None, typer.Option(help="Instead, every term up to this degree.", metavar="N")] = None,
    form: Annotated[str | None, typer.Option(help="With --degree: moment, stress, plane-stress.", metavar="F")] = None,
    nodes: Annotated[int | None, typer.Option(help="With --degree: 4 or 8.", metavar="N")] = None,
    natural: Annotated[bool, typer.Option("--natural", help="With --degree: in xi and eta.")] = False,
    shape: Shape = "square",
    pick: Annotated[str, typer.Option(help="The modes to prefer in their groups: 11,26.", metavar="MODES")] = "",
    output: Annotated[Path | None, _output("Save an element with one mode from each group.")] = None,
    as_json: Json = False,
) -> None:
    """Sort the columns of a stress matrix into groups, and pick one from each."""
    from platewright import lab

    given: dict[str, Any] = {"form": form, "nodes": nodes, "natural": natural or None}
    options = {key: value for key, value in given.items() if value is not None}
    if (element is None) == (degree is None) or (element and options):
        stop("give either an element, or --degree with its --form, --nodes and --natural", WRONG_INPUT)
    if not all(word.isdecimal() and len(word) < 9 for word in pick.replace(",", " ").split()):
        stop("--pick: give the numbers of modes, such as 11,26", WRONG_INPUT)
    with _writing(output, *[element] if element else []):
        found = lab.classify(lab.complete(degree or 0, **options) if element is None else element, shape)
        modes = [int(word) for word in pick.replace(",", " ").split()]
        picked = found.pick(modes) if modes or output else None
        if picked and output:
            lab.save(picked, output)
        if as_json:
            print(json.dumps(found.data()))
            return
        groups = {f"Group {k}": group for k, group in enumerate(found.groups, start=1)}
        for name, group in (groups | {"Zero energy": found.zero_energy}).items():
            texts = (f"{mode} ({found.describe(mode)})".replace(" ", "\xa0") for mode in group)
            _row(f"{name:13}", "  ".join(texts) or "none")
        print(f"\n{found.verdict}")
        if picked and not output:
            print(f"\n{lab.as_text(picked)}", end="")


@commands.command()
def diagnose(
    element: Source,
    beside: Annotated[
        list[str] | None, typer.Option(help='Compare with this one, not the named ones; or "none".', metavar="E")
    ] = None,
    output: Annotated[Path | None, _output("The page of verdicts: .pdf, .html, .svg or .png.")] = None,
    as_json: Json = False,
) -> None:
    """Test an element: rank, equilibrium, patches, invariance, locking, distortion and convergence."""
    from platewright import lab
    from platewright.lab.catalogue import outline
    from platewright.lab.findings import page_form

    with _writing(output, element, *beside or []):
        if output:
            page_form(output)
        others = [name for name in beside or [] if name.lower() != "none"]
        found = lab.diagnose(element, None if not beside and (output or as_json) else others)
        if output:
            found.save(output)
        if as_json:
            print(json.dumps(found.data(), allow_nan=False))
            return
        print(f"{found.name}: {outline(found.element)}\n")
        for verdict in found.verdicts:
            _row(f"{verdict.title:18}{verdict.outcome:9}", verdict.text)


@commands.command()
def stiffness(
    element: Source,
    shape: Shape = "square",
    thickness: Annotated[float, typer.Option(metavar="T")] = 0.2,
    modulus: Annotated[float, typer.Option(help="Young's modulus.", metavar="E")] = 1.0,
    nu: Annotated[float, typer.Option("--nu", help="Poisson's ratio.", metavar="NU")] = 0.3,
    as_json: Json = False,
) -> None:
    """Print the stiffness matrix of one element, for w, rx, ry (or u, v) at each node."""
    from platewright import lab

    with plain_errors():
        matrix = lab.stiffness(element, shape, thickness, modulus, nu).tolist()
    rows = ("\t".join(f"{entry:.10g}" for entry in row) for row in matrix)
    print(json.dumps({"format": 1, "stiffness": matrix}) if as_json else "\n".join(rows))


@commands.command()
def use(
    element: Source,
    file: File,
    output: Annotated[Path, _output("The new model, a .toml file.")],
    name: Annotated[str | None, typer.Option("--name", help="What the model calls it.", metavar="NAME")] = None,
) -> None:
    """Copy a model, with an element of your own inside it."""
    from platewright import lab

    with _writing(output, element, file):
        pw.save(lab.use(pw.load(file), element, name), output)


@commands.command()
def mesh(
    file: Annotated[Path, typer.Argument(help="An .mdf file, or a .msh file of gmsh.", metavar="FILE")],
    output: Annotated[Path, _output("The model, a .toml file.")],
    units: Annotated[str | None, typer.Option(help="N-m (default), kN-m, N-mm, lbf-in, kip-ft.", metavar="U")] = None,
    thickness: Annotated[str | None, typer.Option(help='Such as 0.2 or "200 mm".', metavar="T")] = None,
    element: Annotated[str | None, typer.Option(help="By default dkmq, or dkt for triangles.", metavar="E")] = None,
    support: Annotated[
        list[str] | None, typer.Option(help="Hold a named curve or point: left=clamped.", metavar="NAME=FIX")
    ] = None,
) -> None:
    """Make a model whose plate is a given mesh."""
    from platewright import lab

    if not all("=" in pair for pair in support or []):
        stop("--support: give a name and its fix, such as left=clamped", WRONG_INPUT)
    with _writing(output, file):
        fixes = dict(pair.rsplit("=", 1) for pair in support or [])
        found = lab.import_mesh(file, units=units, thickness=thickness, element=element, supports=fixes)
        pw.save(found.model, output)
    model = found.model
    for warning in found.warnings:
        print(f"warning [{warning.code}]: {warning.message}", file=sys.stderr)
    print(f"{len(model.mesh.cells or ()):,} cells, {len(model.mesh.nodes or ()):,} nodes")
    for head, names in (
        ("Edges", model.edges),
        ("Regions", model.names("regions")),
        ("Supports", model.names("supports")),
    ):
        _row(f"{head:10}", ", ".join(names) or "none")
    print("Now set the material and the thickness in the model, and add loads.")
