"""One file for each formulation, and the registry of their names."""

from platewright.elements.element import Element
from platewright.elements.hp import Hp
from platewright.elements.hughes import Hughes

ELEMENTS: dict[str, type[Element]] = {"hp": Hp, "hughes": Hughes}

__all__ = ["ELEMENTS", "Element"]
