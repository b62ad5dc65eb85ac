"""The commands and their flags. Each imports what it needs, so that `--help` is quick."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

import platewright as pw

COMMANDS = ("open", "solve", "report")
WRONG_INPUT, FAILURE = 2, 1

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)

File = Annotated[Path, typer.Argument(help="The model, a .toml file.", metavar="FILE", show_default=False)]
Element = Annotated[str | None, typer.Option(help='"auto", or one fixed element by name.', metavar="E")]
Accuracy = Annotated[float | None, typer.Option(help="The widest error bar: 0.01 for 1 %.", metavar="A")]
Divisions = Annotated[tuple[int, int] | None, typer.Option(help="A mapped mesh of N by M cells.", metavar="N M")]
Size = Annotated[str | None, typer.Option(help='The length of an element\'s edge: 0.5 or "500 mm".', metavar="H")]
Order = Annotated[int | None, typer.Option(help='The degree of the element "hp".', metavar="P")]


def _stop(message: object, status: int) -> NoReturn:
    print(message, file=sys.stderr)
    raise typer.Exit(status)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except pw.ModelError as error:
        _stop(error, WRONG_INPUT)
    except MemoryError:
        _stop("There is not enough memory for this model; ask for less accuracy, or close other programs.", FAILURE)


def _solve(file: Path, element: Any, accuracy: Any, divisions: Any, size: Any, order: Any) -> pw.Solution:
    model = pw.load(file)
    if divisions and size:
        _stop("--divisions and --size both set the mesh; give one of them", WRONG_INPUT)
    for flag, place, value in (
        ("--element", ("analysis", "element"), element),
        ("--accuracy", ("analysis", "accuracy"), accuracy),
        ("--order", ("analysis", "order"), order),
        ("--divisions", ("mesh",), divisions and {"divisions": divisions}),
        ("--size", ("mesh",), size and {"size": size}),
    ):
        try:
            model = model if value is None else model.edited(place, value)
        except pw.ModelError as error:
            _stop(f"{flag}: {error.problems[0].message}", WRONG_INPUT)
    return pw.solve(model)


def _print_version(asked: bool) -> None:
    if asked:
        print("platewright", import_module("importlib.metadata").version("platewright"))
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_print_version)] = False,
) -> None:
    """Plates and slabs in bending: every number with its error. "platewright [FILE]" opens the window."""


@app.command("open")
def open_window(file: Annotated[Path | None, typer.Argument(metavar="[FILE]", show_default=False)] = None) -> None:
    """Open the window."""
    if file and not file.is_file():
        _stop(f"{file}: there is no such file or command; the commands are {', '.join(COMMANDS)}", WRONG_INPUT)
    # By name, because the library must not depend on the window.
    raise typer.Exit(import_module("platewright_app.main").main(file))


@app.command()
def solve(
    file: File,
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object, in the file's units.")] = False,
    element: Element = None,
    accuracy: Accuracy = None,
    divisions: Divisions = None,
    size: Size = None,
    order: Order = None,
) -> None:
    """Solve a model with no display. Flags override the file."""
    from platewright.cli.summary import print_summary
    from platewright.io.json import dumps

    with _plain_errors():
        solution = _solve(file, element, accuracy, divisions, size, order)
        if json:
            print(dumps(solution))
        else:
            print_summary(solution)


@app.command()
def report(
    file: File,
    output: Annotated[Path, typer.Option("--output", "-o", help="The report to write.", metavar="OUT.pdf")],
    element: Element = None,
    accuracy: Accuracy = None,
    divisions: Divisions = None,
    size: Size = None,
    order: Order = None,
) -> None:
    """Solve a model and write its report, with no display."""
    if output.suffix.lower() != ".pdf":
        _stop(f"{output}: a report is a PDF; end its name with .pdf", WRONG_INPUT)
    if output.exists() and file.exists() and output.samefile(file):
        _stop(f"{output}: that is the model itself; give the report another name", WRONG_INPUT)
    if not output.parent.is_dir():
        _stop(f"{output}: there is no folder {output.parent}; make it, or choose another", WRONG_INPUT)
    with _plain_errors():
        solution = _solve(file, element, accuracy, divisions, size, order)
        try:
            pw.write_report(solution, output)
        except OSError as error:
            _stop(f"{output}: cannot be written ({error.strerror}); close it or choose another place", FAILURE)
    for warning in solution.warnings:
        print(f"warning [{warning.code}]: {warning.message}", file=sys.stderr)
    print(f"Wrote {output}")
