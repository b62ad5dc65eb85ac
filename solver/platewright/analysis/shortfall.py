"""How far a solution is from the accuracy asked for, and where."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array
from platewright.results.domain import SAMPLES
from platewright.results.fields import GROUP, MOMENT, SHEAR
from platewright.results.reactions import reaction_scale
from platewright.results.solution import Solution


def shortfall(solution: Solution) -> tuple[float, Array]:
    """The widest error bar as a share of its quantity's largest value: over all, and in each element."""
    domain, site = solution._domain, solution._domain.plan.site
    readable = ~np.stack(
        [domain.near_rough(domain.probes.z, ~chosen, site.tolerance) for chosen in domain.readable.T], axis=1
    )
    local = np.zeros(solution.elements)
    overall = [mode.error / mode.value for mode in solution.frequencies if mode.error]
    for result in solution.values():
        field = result._field
        shares = field.bars(slice(None), SAMPLES)[..., :4] * domain.promised[..., GROUP[:4]] / field.scales[GROUP[:4]]
        local = np.maximum(local, shares.max(axis=(1, 2)))

        if site.model.probes:
            # Probes are held to their own largest value, unless they all lie where the field is small.
            values, bars = np.abs(field.read(domain.probes)) * readable[:, GROUP]
            largest = np.maximum(np.maximum.reduceat(values.max(axis=0), [0, 1, 4]), [0.3, 0.2, 0.1] * field.scales)
            np.maximum.at(local, domain.probes.element, (bars / largest[GROUP]).max(axis=1)[domain.probes.point])

        totals = [reaction for reaction in result.reactions.values() if reaction.error and not reaction.singular]
        force = max([0.05 * field.scales[MOMENT], *(abs(reaction.force) for reaction in totals)])
        moment = max(
            [0.02 * reaction_scale(field) * site.width, *(abs(r.get(key, 0)) for r in totals for key in ("Mx", "My"))]
        )
        overall += [bar / (force if key == "force" else moment) for r in totals for key, bar in (r.error or {}).items()]
        for section in result.sections.values():
            for name, bar in (section.totals.error or {}).items():
                if name not in section.totals.singular:
                    typical = 0.2 * field.scales[SHEAR if name == "shear" else MOMENT] * section.length
                    overall.append(bar / max(abs(section.totals[name]), typical))
    return float(max([local.max(), *overall])), local
