"""Why each house that a plan pumps or leaves on-site is so."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Bools, Ints, Objects
from ..base.text import tr
from ..estimates.estimated_plan import EstimatedPlan
from ..model.kinds import System
from ..systems.draft import below_sewer


def house_reasons(plan: EstimatedPlan, drawn: Ints, asked: Ints) -> Objects:
    """Return each house's reason, or None where its system needs none.

    `drawn` is what the planner's zones ask of it, and `asked` that with the system of the whole site.
    """
    houses, parameters, system = plan.tree.houses, plan.estimates.parameters, plan.plan.house
    reasons, is_placed = houses.reason.copy(), houses.node >= 0
    pumped, onsite = is_placed & (system == System.PRESSURE), is_placed & (system == System.ONSITE)

    def give(rows: Bools, reason: str) -> None:
        reasons[rows] = np.array([reason], object)

    # Each reason replaces the more general ones before it.
    if plan.constraints.person_price:
        give(onsite, tr("Connecting it would cost more than on-site treatment, or break the threshold."))
    else:
        give(onsite, tr("Connecting it would cost more than on-site treatment."))
    give(onsite & houses.keeps_plant, tr("It keeps its own plant, which costs less than connecting it."))
    give(onsite & plan.constraints.must_connect, tr("No pipe of the system asked for can reach it within the limits."))
    give(onsite & ~plan.estimates.sizes.can_pump, tr("It lies too far below its street for any pump in the catalogue."))
    by_rule = onsite & (plan.constraints.house == System.ONSITE) & (asked != System.ONSITE)
    if parameters.threshold_binds:
        give(by_rule, tr("Its sewer would serve too few buildings for a zone, or break the threshold."))
    else:
        give(by_rule, tr("Its sewer would serve fewer than {count} buildings.", count=parameters.min_zone))
    give(
        (pumped | onsite) & (asked == System.VACUUM),
        tr(
            "Vacuum cannot serve it: that would take over {lift:g} m of lifts, or a main or station out of proportion.",
            lift=parameters.max_lift,
        ),
    )
    give(pumped & (asked == System.GRAVITY), tr("It has its own pump: no gravity sewer can pass it at a fair cost."))
    give(pumped & (plan.plan.collector[houses.node] == System.GRAVITY), below_sewer())
    give(pumped & (drawn == System.PRESSURE), tr("The planner chose a pump here."))
    give(onsite & (drawn == System.ONSITE), tr("The planner chose on-site treatment here."))
    return reasons
