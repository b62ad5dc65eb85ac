"""What each layer of a drawing is for."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Literal, get_args

from platewright.model.errors import Notice, refusal

Role = Literal["outline", "opening", "column", "wall", "partition", "beam", "hinge", "region", "ignore"]
ROLES: tuple[Role, ...] = get_args(Role)
_TOGETHER = ({"outline", "wall", "column"}, {"opening", "wall"})

_AXIS = "axis|axes|cent(er|re)line"
_BEAM = "beam|girder|downstand|upstand|(unter|(ü|ue)ber)z(u|ü|ue)ge?|balken|tr(ä|ae)ger|poutre|viga"
_NOT_CONCRETE = "steel|stel|stl|timber|wood|glulam|joist|jois|roof|stahl|holz|acier|bois|acero|madera"
_SLAB = "slab|outline|edge|plate"
# Whole words in a layer's name. The first row that matches wins, so "COLUMN-TEXT" is ignored, and "STAIR-VOID" is not.
_WORDS: tuple[tuple[Role, str], ...] = (
    (
        "ignore",
        "defpoints|dim|dimension|anno|annotation|anntext|text|note|iden|grid|gridline|title|"
        "titleblock|ttlb|furn|furniture|viewport|revcloud|revision|"
        "door|window|glaz|glazing|glass|curtain|cwmg|t(ü|ue)r(en)?|fenster|porte|fen[eê]tre|puerta|ventana",
    ),
    ("ignore", _AXIS),
    ("opening", "opening|opng|hole|void"),
    ("column", "col|column|pillar|pile|pier|st(ü|ue)tzen?|poteaux?|pilar(es)?"),
    (
        "partition",
        "partition|prtn|prht|drywall|stud|non.?(load.?)?bearing|nonstruct|trennw(a|ä|ae)nde?|cloison|tabique",
    ),
    ("wall", "wall|shearwall|w(a|ä|ae)nde?|mur|voile|muro"),
    ("opening", "shaft"),
    ("beam", _BEAM),
    ("hinge", "hinge|thermal.?break|gelenke?|rotule|r[oó]tula"),
    ("region", "region|drop|thickening"),
    ("outline", _SLAB),
    (
        "ignore",
        "stair|strs|hral|handrail|railing|fixture|fixt|pfix|sanitary|plumbing|case|casework|eqpm|equipment|ceiling|clng|"
        "lighting|elec|hvac|flooring|tile|finish|room|header|footer|footing|joist|jois|rebar",
    ),
)
_FRAME = "frame|border|sheet|rahmen|cadre"  # or the plate itself, so these layers are only pointed out


def suggested_role(name: str) -> Role:
    own = re.split(r"\$\d+\$|\|", name)[-1]  # what is before these is the name of a referenced drawing
    if own.upper() == "ANNO-BEAM-FACES":  # as a model is exported
        return "beam"
    is_beam = _has_word(own, _BEAM)
    rows = (row for row in _WORDS if not (is_beam and row[1] == _AXIS))  # a beam's axis is the beam
    role: Role = next((role for role, words in rows if _has_word(own, words)), "outline")
    return "ignore" if role == "beam" and _has_word(own, _NOT_CONCRETE) else role


def names_timber_floor(name: str) -> bool:
    return _has_word(name, "joist|jois|header|rafter")


def names_slab(name: str) -> bool:
    return _has_word(name, _SLAB)


def _has_word(name: str, words: str) -> bool:
    return bool(re.search(f"(?<![a-z])({words})s?(?![a-z])", name.lower()))


def roles_of(
    suggested: Mapping[str, str], given: Mapping[str, str | Sequence[str]]
) -> tuple[dict[str, set[Role]], list[Notice]]:
    """The roles of every layer, from the `suggested` ones. Once one is named as the outline, the unnamed are ignored.

    Supports, beams, hinges, loads and regions are never made on the strength of a name alone.
    """
    spelling = {name.casefold(): name for name in suggested}
    named: dict[str, set[Role]] = {}
    for name, said in given.items():
        if name.casefold() not in spelling:
            known = ", ".join(f'"{name}"' for name in suggested)
            raise refusal((), f'nothing is drawn on a layer "{name}"; the layers are {known}')
        roles = named.setdefault(spelling[name.casefold()], set())
        roles |= {_role(word, name) for word in (said if isinstance(said, str) else "+".join(said)).split("+")}
        if len(roles) > 1 and not any(roles <= allowed for allowed in _TOGETHER):
            cure = "outline, wall and column go together, and so do opening and wall"
            raise refusal((), f'the layer "{name}" cannot be {" and ".join(sorted(roles))} at once; {cure}')

    guessed = {name: role.split("+")[-1] for name, role in suggested.items() if name not in named}
    framing = [name for name, role in guessed.items() if role in ("beam", "hinge")]
    if any("outline" in roles for roles in named.values()):
        ignored, reason = list(guessed), "were given no role"
    else:
        ignored = [name for name in guessed if guessed[name] in ("ignore", "partition")]
        reason = "are hidden, or seem to hold no structure,"
    ignored = [name for name in ignored if name not in framing]
    names = ", ".join(f'"{name}"' for name in ignored)
    notices = [Notice("layers-ignored", f"Layers that {reason} were left out: {names}.")] if ignored else []
    for name, role in guessed.items():
        if name in framing:
            message = f'The layer "{name}" was left out. If it holds {role}s of the slab, give it that role'
            notices.append(Notice("layers-ignored", f'{message}: --layer "{name}={role}".'))
        elif name not in ignored and role in ("column", "wall", "region"):
            message = f'The layer "{name}" was read as outlines and openings. If it holds {role}s, give it that role'
            notices.append(Notice("layer-role", f'{message}: --layer "{name}={suggested[name]}".'))
        elif name not in ignored and len(suggested) > 1 and _has_word(name, _FRAME):
            message = f'The layer "{name}" was read as outlines and openings.'
            message += " If it holds the sheet's frame, leave it out"
            notices.append(Notice("sheet-frame", f'{message}: --layer "{name}=ignore".'))
    rest: dict[str, set[Role]] = {name: {"ignore"} if name in ignored + framing else {"outline"} for name in guessed}
    return rest | named, notices


def _role(word: str, layer: str) -> Role:
    for role in ROLES:
        if role == word.strip().lower().removesuffix("s"):
            return role
    raise refusal((), f'there is no role "{word}" for the layer "{layer}"; use {", ".join(ROLES)}')
