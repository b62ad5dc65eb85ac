"""What each layer of a drawing is for."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Literal, get_args

from platewright.model.errors import Notice, refusal

Role = Literal["outline", "opening", "column", "wall", "region", "ignore"]
ROLES: tuple[Role, ...] = get_args(Role)

# Whole words in a layer's name. The first role that matches wins, so "COLUMN-TEXT" is ignored.
_WORDS: dict[Role, str] = {
    "ignore": "defpoints|dim|dimension|anno|annotation|text|note|grid|gridline|axis|axes|cent(er|re)line|title|"
    "titleblock|ttlb|furn|furniture|viewport|revcloud|revision",
    "opening": "opening|opng|hole|void|shaft",
    "column": "col|column|pillar|pile",
    "wall": "wall",
    "region": "region|drop|thickening",
}
_FRAME = "frame|border|sheet|rahmen|cadre"  # or the plate itself, so these layers are only pointed out


def suggested_role(name: str) -> Role:
    return next((role for role, words in _WORDS.items() if _has_word(name, words)), "outline")


def _has_word(name: str, words: str) -> bool:
    return bool(re.search(f"(?<![a-z])({words})s?(?![a-z])", name.lower()))


def roles_of(suggested: Mapping[str, Role], given: Mapping[str, str]) -> tuple[dict[str, Role], list[Notice]]:
    """The role of every layer, from the `suggested` ones. Once one is named as the outline, the unnamed are ignored.

    Supports and regions are never made on the strength of a name alone.
    """
    spelling = {name.casefold(): name for name in suggested}
    named: dict[str, Role] = {}
    for name, role in given.items():
        if name.casefold() not in spelling:
            known = ", ".join(f'"{name}"' for name in suggested)
            raise refusal((), f'nothing is drawn on a layer "{name}"; the layers are {known}')
        if (word := role.strip().lower().removesuffix("s")) not in ROLES:
            raise refusal((), f'there is no role "{role}" for the layer "{name}"; use {", ".join(ROLES)}')
        named[spelling[name.casefold()]] = word

    guessed = {name: role for name, role in suggested.items() if name not in named}
    if "outline" in named.values():
        ignored, reason = list(guessed), "were given no role"
    else:
        ignored, reason = [name for name in guessed if guessed[name] == "ignore"], "are hidden or named as annotation"
    names = ", ".join(f'"{name}"' for name in ignored)
    notices = [Notice("layers-ignored", f"Layers that {reason} were left out: {names}.")] if ignored else []
    for name, role in guessed.items():
        if name not in ignored and role in ("column", "wall", "region"):
            message = f'The layer "{name}" was read as outlines and openings. If it holds {role}s, give it that role'
            notices.append(Notice("layer-role", f'{message}: --layer "{name}={role}".'))
        elif name not in ignored and len(suggested) > 1 and _has_word(name, _FRAME):
            message = f'The layer "{name}" was read as outlines and openings.'
            message += " If it holds the sheet's frame, leave it out"
            notices.append(Notice("sheet-frame", f'{message}: --layer "{name}=ignore".'))
    rest: dict[str, Role] = {name: "ignore" if name in ignored else "outline" for name in guessed}
    return rest | named, notices
