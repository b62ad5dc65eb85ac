"""Results as tables, in the units that engineers use. Each value has its error beside it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, product, repeat
from typing import Any

import numpy as np
import shapely

from platewright.display.colours import round_step
from platewright.display.quantities import BEAM_FIELDS, FIELDS, Quantity, unit
from platewright.exports.request import Request, Series
from platewright.geometry import Array, pairs
from platewright.model.errors import refusal
from platewright.pictures.beams import stations_of, why_left_out
from platewright.pictures.selection import beams_share, members
from platewright.results.envelope import Bound
from platewright.results.fields import DESIGN_SIGNS, Values
from platewright.results.inner import domain_of, field_of
from platewright.results.plate_field import group_of

MAX_ROWS = 1_000_000
UNBOUNDED, ZONED = "unbounded", "near a singular point"
"""What stands in the place of a number that means nothing, and the note beside one whose accuracy is not promised."""
IN_COLUMN = "inside a column"

_ALONG_BEAM: dict[str, Quantity] = {name: field.quantity for name, field in BEAM_FIELDS.items()}
_ALONG_CUT: dict[str, Quantity] = {"w": "deflection"}
_ALONG_CUT |= dict.fromkeys(["Mn", "Mt", "Mnt"], "moment per length")
_ALONG_CUT |= dict.fromkeys(["Qn", "Qt"], "force per length")
_FOR_BARS: dict[str, Quantity] = dict.fromkeys(["Mn_bottom", "Mn_top"], "moment per length")

Row = Sequence[str | float | None]


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[Row]


class Tables:
    def __init__(self, request: Request) -> None:
        self.request, self.solution, self.model = request, request.solution, request.model
        self.fields: dict[str, Quantity] = {name: FIELDS[name].quantity for name in request.field_names}
        self.length = unit(self.model, "length").label
        self.place = [f"x [{self.length}]", f"y [{self.length}]"]
        self.has_errors = self.solution.accuracy is not None

    def named(self, name: str) -> Table:
        return getattr(self, name.replace("-", "_"))()

    def _heads(self, quantities: Mapping[str, Quantity]) -> list[str]:
        suffixes = ("", " error") if self.has_errors else ("",)
        return [f"{name}{s} [{unit(self.model, kind).label}]" for name, kind in quantities.items() for s in suffixes]

    def _columns(self, values: Values, quantities: Mapping[str, Quantity], void: Array | None = None) -> list[Any]:
        """Lists for arrays of values, and cells for single ones. `void` is (points, groups): what is unbounded."""
        columns = []
        for name, kind in quantities.items():
            unbounded = name in values.singular if void is None else void[:, group_of(name)]
            for numbers, instead in ((values, UNBOUNDED), (values.error, None))[: 1 + self.has_errors]:
                scaled = np.asarray(numbers.get(name, np.nan) if numbers else np.nan) * unit(self.model, kind).factor
                largest = np.abs(np.nan_to_num(scaled)).max(initial=0)
                scaled = np.where(np.abs(scaled) < 1e-12 * largest, 0, scaled)  # round-off
                cells = np.array(scaled, dtype=object)
                cells[np.isnan(scaled)], cells[unbounded] = None, instead
                columns.append(cells.tolist())
        return columns

    def _grid_points(self) -> Array:
        """The points on the plate at multiples of the spacing."""
        geometry = domain_of(self.solution).geometry
        step = self.request.spacing or round_step(min(np.sqrt(geometry.body.area / 1500), geometry.width / 4))
        box = np.reshape(geometry.body.bounds, (2, 2)) + pairs(np.array(geometry.origin))
        first, last = np.ceil(box[0] / step - 1e-6), np.floor(box[1] / step + 1e-6)
        if (count := np.prod(last - first + 1) * len(self.request.series)) > MAX_ROWS:
            message = f"the grid would have {count:,.0f} rows, and the limit is {MAX_ROWS:,}"
            raise refusal(("spacing",), f"{message}; choose a wider spacing, or fewer results")
        digits = 12 - int(np.log10(geometry.size))
        x, y = (np.round(step * np.arange(a, b + 1), digits) for a, b in zip(first, last, strict=True))
        z = (x + 1j * y[:, None]).ravel()
        on = shapely.intersects_xy(geometry.body.buffer(geometry.tolerance / 2), *pairs(z - geometry.origin).T)
        if not on.any():
            raise refusal(("spacing",), "no point of that grid is on the plate; choose a closer spacing")
        return z[on]

    def grid(self) -> Table:
        z, rows = self._grid_points(), list[Row]()
        local = z - domain_of(self.solution).geometry.origin
        for series in self.request.series:
            fields = [field_of(result) for result in members(series.subject)]
            void = np.any([field.unbounded_at(local) for field in fields], axis=0)
            notes = np.where(np.any([field.in_zones(local) for field in fields], axis=0), ZONED, "").tolist()
            columns = self._columns(series.values.at(z.real, z.imag), self.fields, void)
            rows += zip(repeat(series.name), z.real.tolist(), z.imag.tolist(), *columns, notes)
        return Table(["result", *self.place, *self._heads(self.fields), "note"], rows)

    def probes(self) -> Table:
        rows: list[Row] = [
            (series.name, name, *probe.at, *self._columns(values, self.fields))
            for series in self.request.series
            for probe, (name, values) in zip(self.model.probes, series.values.probes.items(), strict=True)
        ]
        return Table(["result", "probe", *self.place, *self._heads(self.fields)], rows)

    def reactions(self) -> Table:
        kinds: dict[str, Quantity] = {"force": "force", "Mx": "moment", "My": "moment"}
        rows: list[Row] = [
            (series.name, name, *self._columns(values, kinds))
            for series in self.request.series
            for name, values in series.values.reactions.items()
        ]
        return Table(["result", "support", *self._heads(kinds)], rows)

    def legs(self) -> Table:
        kinds: dict[str, Quantity] = {"force": "force", "start": "force per length", "end": "force per length"}
        rows: list[Row] = [
            (series.name, name, str(k), *leg.points[[0, -1]].ravel().tolist(), leg.length, *self._columns(leg, kinds))
            for series in self.request.series
            for name, reaction in series.values.reactions.items()
            for k, leg in enumerate(reaction.legs, start=1)
        ]
        places = [f"{end} {axis}" for end in ("from", "to") for axis in self.place]
        return Table(["result", "support", "leg", *places, f"length [{self.length}]", *self._heads(kinds)], rows)

    def peaks(self) -> Table:
        """An envelope has one set, of what governs."""
        shown, rows = unit(self.model, "moment per length"), list[Row]()
        names = [name for name in DESIGN_SIGNS if name in self.fields] or list(DESIGN_SIGNS)
        for subject in self.request.subjects:
            for name, peak in [(field, peak) for field in names for peak in subject.peaks[field]]:
                numbers = peak.value * shown.factor, peak.error and peak.error * shown.factor
                rows.append((subject.name, name, peak.near, *numbers, *peak.at, peak.width, peak.governing))
        values = [f"value [{shown.label}]", f"error [{shown.label}]"]
        return Table(["result", "field", "near", *values, *self.place, f"width [{self.length}]", "governing"], rows)

    def sections(self) -> Table:
        rows: list[Row] = []
        for series in self.request.series:
            for name in self.model.names("sections"):
                cuts, read = [result.sections[name] for result in members(series.subject)], series.values
                values = read.section_values(name) if isinstance(read, Bound) else cuts[0].values
                notes = np.where(np.any([cut.zoned for cut in cuts], axis=0), ZONED, "").tolist()
                places = np.c_[cuts[0].distance, cuts[0].points].T.tolist()
                columns, design = (self._columns(Values(values, values.error), of) for of in (_ALONG_CUT, _FOR_BARS))
                rows += zip(repeat(series.name), repeat(name), *places, *columns, notes, *design)
        header = ["result", "section", f"distance [{self.length}]", *self.place, *self._heads(_ALONG_CUT), "note"]
        return Table([*header, *self._heads(_FOR_BARS)], rows)

    def section_totals(self) -> Table:
        kinds: dict[str, Quantity] = {"moment": "moment", "torsion": "moment", "shear": "force"}
        kinds |= {"moment_bottom": "moment", "moment_top": "moment"}
        shares = {f"{name} in beams": kind for name, kind in kinds.items() if self.model.beams}
        rows: list[Row] = []
        for series in self.request.series:
            for name, cut in members(series.subject)[0].sections.items():
                totals = series.values.section_totals[name] if isinstance(series.values, Bound) else cut.totals
                share = self._columns(_in_beams(series, name, totals), shares)
                rows.append((series.name, name, cut.length, *self._columns(totals, kinds), *share))
        return Table(["result", "section", f"length [{self.length}]", *self._heads(kinds | shares)], rows)

    def beams(self) -> Table:
        rows: list[Row] = []
        for series in self.request.series:
            for name, beam in series.values.beams.items():
                flags = np.c_[beam.zoned, beam.in_column].tolist()
                notes = ["; ".join(compress((ZONED, IN_COLUMN), own)) for own in flags]
                columns = self._columns(Values(beam.values, beam.values.error), _ALONG_BEAM)
                places = np.c_[beam.distance, beam.points].T.tolist()
                rows += zip(repeat(series.name), repeat(name), *places, *columns, notes)
        header = ["result", "beam", f"distance [{self.length}]", *self.place]
        return Table([*header, *self._heads(_ALONG_BEAM), "note"], rows)

    def beam_stations(self) -> Table:
        rows: list[Row] = [
            (series.name, name, station.s, *self._columns(station, _ALONG_BEAM), why_left_out(station))
            for series in self.request.series
            for name, beam in series.values.beams.items()
            for station in stations_of(self.model, beam)
        ]
        return Table(["result", "beam", f"distance [{self.length}]", *self._heads(_ALONG_BEAM), "note"], rows)

    def beam_extremes(self) -> Table:
        header = ["result", "beam", "field", "extreme", "value", "error", "unit", f"distance [{self.length}]"]
        rows: list[Row] = []
        for series in self.request.series:
            for (name, beam), (field, kind) in product(series.values.beams.items(), _ALONG_BEAM.items()):
                for end, it, numbers, note in self._ends(series, beam.extremes[field], kind):
                    rows.append(
                        (series.name, name, field, end, *numbers, it.distance, *it.finite_at, it.governing, note)
                    )
        return Table([*header, *self.place, "governing", "note"], rows)

    def extremes(self) -> Table:
        header = ["result", "field", "extreme", "value", "error", "unit", *self.place, "governing", "note"]
        rows: list[Row] = [
            (series.name, name, end, *numbers, *it.finite_at, it.governing, note)
            for series in self.request.series
            for name, kind in self.fields.items()
            for end, it, numbers, note in self._ends(series, series.subject.extremes[name], kind)
        ]
        return Table(header, rows)

    def _ends(self, series: Series, extremes: Any, kind: Quantity) -> Iterator[tuple[str, Any, Row, str]]:
        """Each extreme that the series has, with its value, error and unit, and its note."""
        shown = unit(self.model, kind)
        for end in [series.side] if series.side else ["max", "min"]:
            it = getattr(extremes, end)
            note = "unbounded at ({:.10g}, {:.10g}); this is the extreme outside the zones".format(*it.at)
            numbers = it.value * shown.factor, it.error and it.error * shown.factor, shown.label
            yield end, it, numbers, note if it.singular else ""

    def frequencies(self) -> Table:
        rows: list[Row] = [(k, it.value, it.error) for k, it in enumerate(self.solution.frequencies, start=1)]
        return Table(["mode", "frequency [Hz]", "error [Hz]"], rows)


def _in_beams(series: Series, section: str, totals: Values) -> Values:
    """Zero if the section crosses none."""
    nothing = dict.fromkeys(totals, 0.0)
    share = beams_share(series.subject, series.side, section) or Values(nothing, nothing)
    values, errors = ({f"{name} in beams": of[name] for name in totals} for of in (share, share.error or nothing))
    return Values(values, errors)
