"""The loads of one case in plan. A force is seen from above: a cross goes down, and a dot comes up."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from platewright.geometry import Array
from platewright.model import EdgeLoad, LineLoad, Model, PointLoad, Pressure, SelfWeight, Settlement, Temperature
from platewright.model.loads import Load
from platewright.pictures.sheet import AROUND, CIRCLE, text_width
from platewright.pictures.style import LOAD
from platewright.report.figures.dimensions import draw_rulers
from platewright.report.figures.plan import Plan, along, midway
from platewright.report.figures.supports import draw_symbol, label_support, lines_of, sketch_supports, symbol_of
from platewright.report.notation import Notation
from platewright.words import counted, exact, listed

_CROSS = np.array([[-1 - 1j, 1 + 1j], [-1 + 1j, 1 - 1j]]) / np.sqrt(2)


def loads_figure(model: Model, case: str, width: float, tallest: float) -> Figure:
    plan, words = Plan(model, width, tallest, (6, 6, 3, 5.5)), Notation(model)
    loads = [load for load in model.loads if load.case == case]
    spread = [load for load in loads if _is_everywhere(load)]
    plan.shade_plate("#fbeceb" if spread else "#f6f7f8")
    plan.outline_plate(0.6)
    sketch_supports(plan)
    draw_rulers(plan)
    placed = [load for load in loads if not _is_everywhere(load)]
    for load in placed:
        _draw(plan, load)
    if spread:
        texts = (f"Everywhere: {listed([_amount(words, load) for load in spread], most)}" for most in (4, 3, 2, 1))
        text = next((text for text in texts if text_width(text) < width), f"Everywhere: {counted(len(spread), 'load')}")
        above = complex(width / 2, plan.spot(plan.high).imag + 3.8)
        plan.text(above, text, LOAD)
        plan.reserve(np.array([above]), text_width(text) / 2 + 1.2j)
    for load in placed:
        _label(plan, load, _amount(words, load))
    return plan.figure


def _is_everywhere(load: Load) -> bool:
    return isinstance(load, SelfWeight | Temperature) or (isinstance(load, Pressure) and load.shape is None)


def _amount(words: Notation, load: Load) -> str:
    match load:
        case Pressure():
            return words.given(load.value, "pressure") + " + gradient" * any(load.gradient)
        case PointLoad():
            parts = [words.given(load.force, "force")] * bool(load.force or not any(load.moment))
            moments = zip(("Mx", "My"), load.moment, strict=True)
            return "\n".join(parts + [f"{name} {words.given(value, 'moment')}" for name, value in moments if value])
        case LineLoad():
            return words.given(load.value, "force per length")
        case EdgeLoad():
            parts = [words.given(load.force, "force per length")] * bool(load.force or not load.moment)
            return "\n".join(parts + [words.given(load.moment, "moment per length")] * bool(load.moment))
        case SelfWeight():
            return "self-weight" + f" × {exact(load.factor)}" * (load.factor != 1)
        case Temperature():
            return f"ΔT {words.given(load.difference, 'temperature')}"
    return f"sinks {words.given(load.value, 'deflection')}"


def _lines(plan: Plan, load: LineLoad | EdgeLoad) -> list[Array]:
    return plan.edges(load.edges) if isinstance(load, EdgeLoad) else [plan.on_paper(load.points)]


def _forces(plan: Plan, points: Array, value: float, radius: float) -> None:
    plan.fill(points[:, None] + radius * CIRCLE, "white", edgecolor=LOAD, linewidth=0.6)
    if value > 0:
        plan.stroke((points[:, None, None] + radius * _CROSS).reshape(-1, 2), LOAD, 0.6)
    elif value < 0:
        plan.fill(points[:, None] + 0.35 * radius * CIRCLE, LOAD)
    plan.reserve(points, 0.7 * radius * (1 + 1j))


def _moments(plan: Plan, points: Array, pressed: Array) -> None:
    """A double arrow by the right-hand rule, for a moment that presses the side `pressed` down."""
    axis = 1j * np.exp(1j * np.angle(pressed))[:, None]
    glyph = ([0, 4.5], [3.5 + 0.7j, 4.5, 3.5 - 0.7j], [2.7 + 0.7j, 3.7, 2.7 - 0.7j])
    plan.stroke([line for part in glyph for line in points[:, None] + axis * np.array(part)], LOAD, 0.6)


def _draw(plan: Plan, load: Load) -> None:
    if isinstance(load, Pressure | PointLoad) and load.shape:
        plan.fill([plan.ring(load.shape)], (LOAD, 0.22), within=plan.body, edgecolor=LOAD, linewidth=0.6)
    if isinstance(load, PointLoad):
        point = np.array([plan.spot(load.at) if load.at else plan.inside(load.shape)])
        if any(load.moment):
            _moments(plan, point, np.array([complex(*load.moment)]))
        if load.at:
            _forces(plan, point, load.force, 1.2)
    elif isinstance(load, LineLoad | EdgeLoad):
        plan.stroke(_lines(plan, load), LOAD, 1.5)
        for points, outward in (along(line, 9) for line in _lines(plan, load)):
            if force := load.value if isinstance(load, LineLoad) else load.force:
                _forces(plan, points, force, 0.8)
            if isinstance(load, EdgeLoad) and load.moment:  # a sagging moment lifts the outer side
                pressed = -outward * np.sign(load.moment)
                _moments(plan, points - 1.8 * outward - 2.2j * pressed, pressed)
    elif isinstance(load, Settlement):
        support = plan.model.supports[plan.model.names("supports").index(load.support)]
        draw_symbol(plan, symbol_of(support), lines_of(plan, support), LOAD)


def _label(plan: Plan, load: Load, text: str) -> None:
    if isinstance(load, Settlement):
        label_support(plan, plan.model.supports[plan.model.names("supports").index(load.support)], text, LOAD)
    elif isinstance(load, LineLoad | EdgeLoad):
        point, normal = midway(_lines(plan, load)[0])
        plan.label(point, text, LOAD, gap=3 if isinstance(load, EdgeLoad) else 1.2, towards=[-normal, normal, *AROUND])
    elif isinstance(load, Pressure | PointLoad) and load.shape:
        ring, centre = plan.ring(load.shape), plan.inside(load.shape)
        if np.ptp(ring.real) > 11 and np.ptp(ring.imag) > 3:
            plan.label(centre, text, LOAD, gap=2, towards=[0, *AROUND])
        else:
            plan.label(centre, text, LOAD, gap=np.ptp(ring.imag) / 2 + 0.5, towards=[1j, -1j, *AROUND])
    elif isinstance(load, PointLoad):
        plan.label(plan.spot(load.at), text, LOAD, gap=1.6)
