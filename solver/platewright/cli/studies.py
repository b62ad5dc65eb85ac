"""The published tables, and elements side by side."""

from __future__ import annotations

from json import dumps
from pathlib import Path
from typing import Annotated

import typer

import platewright as pw
from platewright.cli.shared import FAILURE, WRONG_INPUT, File, app, check_output, plain_errors, stop, with_own_element

_KEYS = ("paper", "table", "element", "problem", "mesh", "quantity", "published", "computed", "verdict", "remark")
_PICTURES = (".png", ".svg", ".pdf")


@app.command()
def verify(
    json: Annotated[bool, typer.Option("--json", help="Print a JSON list of the rows.")] = False,
    paper: Annotated[str | None, typer.Option(help="Only this paper, by its first author.", metavar="AUTHOR")] = None,
) -> None:
    """Recompute the published benchmarks, and print them beside the published values."""
    from threadpoolctl import threadpool_limits

    from platewright.cli.study_tables import print_paper, print_tally
    from platewright.verification import published

    if not (chosen := [name for name in published.PAPERS if name.startswith((paper or "").lower())]):
        stop(f'--paper: there is no paper by "{paper}"; use {", ".join(published.PAPERS)}', WRONG_INPUT)
    rows = []
    for name in chosen:
        with threadpool_limits(1):
            found = list(published.verify(name))
        rows += found
        if not json:
            print_paper(found, published.PAPERS[name].note)
    if json:
        print(dumps([{key: getattr(row, key) for key in _KEYS} for row in rows], indent=1))
    else:
        print_tally(rows)
    if failed := sum(row.verdict == "failed" for row in rows):
        stop(f"{failed} values are not what they should be: this installation cannot be trusted", FAILURE)


def _words(said: list[str] | None) -> list[str]:
    return ",".join(said or ()).replace(",", " ").split()


@app.command()
def compare(
    file: File,
    elements: Annotated[
        list[str] | None, typer.Option("--elements", "--element", help="Names or files, with commas.", metavar="E,E")
    ] = None,
    sweep: Annotated[str, typer.Option(help="What varies: mesh, thickness or turn.", metavar="S")] = "mesh",
    steps: Annotated[
        list[str] | None, typer.Option(help="Cells across, widths over the thickness, or degrees.", metavar="N,N")
    ] = None,
    result: Annotated[str | None, typer.Option(help="One case or combination.", metavar="NAME")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A plot: .png, .svg or .pdf.", metavar="OUT")
    ] = None,
    measure: Annotated[str, typer.Option(help="What to plot: deflection, moments or shears.", metavar="M")] = "moments",
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Solve a model with several elements, and measure their errors against the adaptive answer."""
    from platewright.cli.study_tables import print_comparison
    from platewright.display.comparison import DEFAULT_ELEMENTS, MEASURES, obstacle
    from platewright.io.atomic import replacing

    if output:
        check_output(output, file)
        if output.suffix.lower() not in _PICTURES:
            stop(f"{output}: a plot cannot be written as that; use {', '.join(_PICTURES)}", WRONG_INPUT)
    if measure.lower() not in MEASURES:
        stop(f'--measure: there is no measure "{measure}"; use {", ".join(MEASURES)}', WRONG_INPUT)
    try:
        numbers = [float(word) for word in _words(steps)] if steps else None
    except ValueError:
        stop("--steps: give numbers with commas between, such as 4,8,16", WRONG_INPUT)
    with plain_errors():
        model, names = pw.load(file), _words(elements) if elements else list(DEFAULT_ELEMENTS)
        if reason := obstacle(model):
            stop(f"{file}: {reason}", WRONG_INPUT)
        for k, name in enumerate(names):
            if own := with_own_element(model, name):
                model, names[k] = own, own.analysis.element
        comparison = pw.compare(model, names, sweep=sweep.lower(), steps=numbers, result=result)
    if json:
        print(dumps({"format": 1, "sweep": comparison.sweep, "trials": list(map(vars, comparison.trials))}, indent=1))
    else:
        print_comparison(comparison)
    if output:
        try:
            with replacing(output) as draft:
                comparison.plot(measure.lower()).savefig(draft, format=output.suffix[1:].lower(), dpi=150)
        except OSError as error:
            stop(f"{output}: cannot be written: {error.strerror}", WRONG_INPUT)
