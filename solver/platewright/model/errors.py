"""What the user is told about a model: mistakes that stop it, and warnings that do not."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

Place = tuple[str | int, ...]

MAX_PROBLEMS = 50
"""No more are printed."""


@dataclass(frozen=True)
class Problem:
    """One mistake. `place` is its path of keys and indices in the model, and `name` that of the object there.

    `line` is its line in the file, if it came from one.
    """

    place: Place
    message: str
    name: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        path = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.place).removeprefix(".")
        label = " ".join(filter(None, [path, self.name and f'"{self.name}"']))
        return ": ".join(filter(None, [f"line {self.line}" if self.line else "", label, self.message]))


class ModelError(Exception):
    """A model that is wrong, or that cannot be solved as it stands."""

    def __init__(self, problems: Iterable[Problem], file: str | None = None) -> None:
        self.problems = tuple(problems)
        self.file = file
        super().__init__(self.problems, file)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MAX_PROBLEMS]]
        lines += [f"and {more:,} more mistakes"] if (more := len(self.problems) - len(lines)) else []
        return "\n".join(f"{self.file}: {line}" if self.file else line for line in lines)


def refusal(place: Place, message: str, name: str | None = None) -> ModelError:
    return ModelError([Problem(place, message, name)])


@dataclass(frozen=True)
class Notice:
    """A warning. `code` is stable, `message` is for people, and `at` is its place in plan if it has one.

    `names` are the objects that it is about, all of them, where the message names only the first few.
    """

    code: str
    message: str
    at: tuple[float, float] | None = None
    names: tuple[str, ...] = ()


def one_of_each_kind(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Those with one code become one entry."""
    kinds: dict[str, list[Notice]] = {}
    for notice in notices:
        kinds.setdefault(notice.code, []).append(notice)
    return tuple(
        Notice(
            code,
            " ".join(dict.fromkeys(notice.message for notice in alike)),
            next((notice.at for notice in alike if notice.at), None),
            tuple(dict.fromkeys(name for notice in alike for name in notice.names)),
        )
        for code, alike in kinds.items()
    )
