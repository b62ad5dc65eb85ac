"""Small models to start a test from."""

from platewright_app.templates import empty

WALLS = {"name": "walls", "kind": "edge", "edges": ["outline"], "fix": "simple"}
LIVE = {"case": "live", "kind": "pressure", "value": 10.0}


def column(name, x, y):
    return {
        "name": name,
        "kind": "column",
        "shape": {"kind": "rectangle", "corner": [x - 0.2, y - 0.2], "size": [0.4, 0.4]},
    }


def floor(**more):
    """12 m by 8 m. With no load nothing is solved, which keeps the tests of drawing quick."""
    data = empty()
    data["plate"]["shape"] = {"kind": "rectangle", "size": [12.0, 8.0]}
    return data | more


def strip(**more):
    """A beam in all but name: with nu = 0, a span of 8 m under 10 kPa has M = 80 kNm/m and w = 5 q L^4 / 384 D."""
    return {
        "units": "kN-m",
        "materials": {"plain": {"E": "30 GPa", "nu": 0.0, "density": 2.5}},
        "plate": {"shape": {"kind": "rectangle", "size": [8.0, 4.0]}, "thickness": "400 mm", "material": "plain"},
        "supports": [{"name": side, "kind": "edge", "edges": [side], "fix": "simple"} for side in ("left", "right")],
        "loads": [LIVE],
        "analysis": {"theory": "thin"},
    } | more
