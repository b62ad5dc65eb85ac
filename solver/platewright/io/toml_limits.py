"""A model file that is too large is told by its signs alone, since parsing it first would take long."""

from __future__ import annotations

import re
from collections import Counter

from platewright.io.text import at_line
from platewright.model.errors import refusal
from platewright.model.model import check_counts
from platewright.model.shapes import MAX_POINTS
from platewright.model.source import STRING

MAX_VALUES, MAX_KEYS, MAX_DOTS = 500_000, 100_000, 50

_DOTTED_KEY = re.compile(rf"\.(?:[^.,=\n]++\.){{{MAX_DOTS}}}")
_MANY_POINTS = re.compile(rf"(?i)points\s*=\s*\[(?:\s*+\[[^][]*+\]\s*+,){{{MAX_POINTS + 1}}}")


def check_size(text: str) -> None:
    if max(text.count(",") + text.count("="), text.count("["), text.count("\n") // 2) > MAX_VALUES:
        raise refusal((), f"holds more than {MAX_VALUES:,} values, which is the limit; use fewer points or objects")
    bare = re.sub(rf"{STRING}|#.*", lambda said: ("x" if said[0][0] != "#" else "") + "\n" * said[0].count("\n"), text)
    check_counts(Counter(re.findall(r"\[\[ *(\w+) *\]\]", bare.lower())))
    if bare.count("=") > MAX_KEYS:
        raise refusal((), f"holds more than {MAX_KEYS:,} keys, which is the limit; use fewer objects")
    for pattern, message in (
        (_MANY_POINTS, f"has too many points: the limit is {MAX_POINTS:,}; draw curves as arcs"),
        (_DOTTED_KEY, f"has a key with more than {MAX_DOTS} dots; check that it is the right file"),
    ):
        if found := pattern.search(bare):
            raise at_line(bare.count("\n", 0, found.start()) + 1, message)
