"""Pydantic's complaints in the user's words, each at its place in their data."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from platewright.model.errors import MAX_PROBLEMS, Place, Problem

_OTHER_WORDS = {
    **dict.fromkeys(["poisson", "poissons_ratio", "v", "ν"], "nu"),
    **dict.fromkeys(["young", "youngs_modulus", "modulus"], "e"),
    **dict.fromkeys(["t", "h", "depth"], "thickness height"),
    **dict.fromkeys(["position", "location", "point"], "at points"),
    **dict.fromkeys(["load", "magnitude", "pressure", "force", "value", "q", "p"], "value force loads"),
    **{"rho": "density", "weight": "unit_weight", "holes": "openings", "vertices": "points", "k": "stiffness modulus"},
}
_CURES = {
    "missing": "is missing; add it",
    "union_tag_not_found": 'needs a "kind"; add one',
    "union_tag_invalid": 'there is no kind "{tag}"; use one of {expected_tags}',
    "literal_error": "must be {expected}",
    "too_short": "needs at least {min_length} entries",
    "too_long": "has too many entries: the limit is {max_length:,}",
    "less_than_equal": "must be at most {le:,}, which is the limit",
    "greater_than_equal": "must be at least {ge}",
    "int_type": "must be a whole number",
    "bool_type": "must be true or false",
    "tuple_type": "must be a list in square brackets",
    "string_type": "must be text in quotes",
    "bool_parsing": "must be true or false",
    **dict.fromkeys(["dict_type", "model_type", "model_attributes_type"], "must be a table of keys and values"),
}


@dataclass(frozen=True)
class Stray:
    """Marks a key that a part does not have, or has been given already."""

    owner: type[BaseModel]
    repeats: str | None

    def nearest(self, key: str) -> str | None:
        keys = {name.lower(): name for name in self.owner.model_fields}
        meant = [word for word in _OTHER_WORDS.get(key.lower(), "").split() if word in keys]
        return next((keys[word] for word in meant or difflib.get_close_matches(key.lower()[:50], keys, n=1)), None)

    def message(self, key: str) -> str:
        if self.repeats:
            return f'the key "{self.repeats}" is given twice; remove one'
        if key.lower() in ("format", "title", "units"):
            cure = "move it to the top of the file, above the first [header]"
        else:
            meant = self.nearest(key)
            cure = f'did you mean "{meant}"?' if meant else f"use {', '.join(self.owner.model_fields)}"
        return f'unknown key "{key[:50]}"; {cure}'


def problems_of(details: list[ErrorDetails], data: Any) -> Iterator[Problem]:
    """What merely follows from another mistake is left out, and so is all past the first thousand."""
    details = details[: 20 * MAX_PROBLEMS]
    strays = [detail for detail in details if isinstance(detail["input"], Stray)]
    misspelt = {(*d["loc"][:-1], d["input"].nearest(str(d["loc"][-1]))) for d in strays}
    within = {detail["loc"][:k] for detail in details for k in range(len(detail["loc"]))}
    for detail in details:
        excuses = {"missing": misspelt, "too_short": within}.get(detail["type"], set())
        if detail["loc"] not in excuses:
            yield _problem(detail, data)


def _problem(detail: ErrorDetails, data: Any) -> Problem:
    place: Place = ()
    name, tag = None, None
    for key in detail["loc"]:
        if key == tag:  # pydantic puts the kind that it chose into the path
            tag = None
            continue
        place += (key,)
        data = _member(data, key)
        name, kind = _member(data, "name") or name, _member(data, "kind")
        tag = kind.lower() if isinstance(kind, str) else None
    if isinstance(detail["input"], Stray):
        place = (*place[:-1], str(place[-1]).removesuffix(" "))
    elif detail["type"] == "union_tag_invalid":
        place += ("kind",)
    return Problem(place, _message(detail), name if isinstance(name, str) else None)


def _member(data: Any, key: str | int) -> Any:
    if isinstance(data, BaseModel):
        return getattr(data, str(key), None)
    if isinstance(data, Mapping):
        alike = (value for typed, value in data.items() if str(typed).lower() == str(key).lower())
        return data[key] if key in data else next(alike, None)
    return data[key] if isinstance(data, list | tuple) and isinstance(key, int) and key < len(data) else None


def _message(detail: ErrorDetails) -> str:
    kind, given, context = detail["type"], detail["input"], detail.get("ctx", {})
    if isinstance(given, Stray):
        return given.message(str(detail["loc"][-1]))
    if kind == "tuple_type" and isinstance(given, Mapping) and len(detail["loc"]) == 1:
        return f"is a list; head each entry with double brackets: [[{detail['loc'][0]}]]"
    if kind == "too_short" and context["min_length"] == 1:
        return "is empty; give at least one"
    if kind == "too_long" and context["max_length"] <= 4:
        return f"takes at most {context['max_length']} entries; write decimals with a point, not a comma"
    if kind == "union_tag_not_found" and isinstance(given, Mapping):
        for key in map(str, given):
            if key.lower() == "type" or difflib.get_close_matches(key.lower()[:50], ["kind"]):
                return f'unknown key "{key}"; did you mean "kind"?'
    if kind not in _CURES:
        return detail["msg"].removeprefix("Value error, ").replace("Input should be", "must be")
    message = _CURES[kind].format(**context)
    words = re.findall(r"'(.*?)'", context.get("expected") or context.get("expected_tags") or "")
    alike = difflib.get_close_matches(str(context.get("tag", given)).lower()[:50], words, n=1) if words else []
    return f'{message}; did you mean "{alike[0]}"?' if alike else message
