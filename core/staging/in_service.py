"""The network as it runs after each stage: pipes of their final size, with only some of their load."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.forest import greatest
from ..base.text import joined, tr
from ..economics.bill import Bill
from ..model.findings import INFO, WARNING, Finding
from ..model.kinds import System
from ..model.names import name_of
from ..systems.analysis import Analysis
from ..systems.checks import errors_of
from .stages import Staging


def bill_after(stage: int, staging: Staging, final: Bill) -> Bill:
    """Return the bill of what runs once a stage is built. Only its running costs and its analysis mean anything."""
    if stage == len(staging):
        return final
    design = final.analysis.design.copy()
    houses = design.houses
    is_absent = (staging.house > stage) | (houses.node < 0)
    houses.leave_out(is_absent, System.SKIPPED, None)
    design.prune()
    design.houses.connection.joins[np.isin(houses.connection.joins, houses.id[is_absent])] = 0
    return Bill(Analysis(design, final.analysis.settings, quick=True), final.unit_costs)


def troubles_after(stage: int, staging: Staging, bill: Bill, final: Bill) -> Iterator[Finding]:
    """Yield what is wrong while the network ends with this stage, and is right once it is whole."""
    analysis, whole = bill.analysis, final.analysis
    network = analysis.network
    if not (analysis.design.houses.node >= 0).any():
        return
    meanwhile = tr("After stage {stage}:", stage=stage)
    known = {(finding.code, finding.layer, finding.feature) for finding in errors_of(whole)}
    for finding in errors_of(analysis):
        if (finding.code, finding.layer, finding.feature) not in known:
            remedy = tr("Pin its village to another stage, or give the stage more.")
            message = joined([meanwhile, finding.message])
            yield Finding(WARNING, "stage_fails", message, remedy, finding.layer, finding.feature, finding.xy)

    built = {
        (whole.network.pipe_id[each.pipe], each.kind) for each in whole.remedies if staging.node[each.pipe] <= stage
    }
    hours = greatest(analysis.design.houses.node, np.nan_to_num(analysis.retention), len(network), 0.0)
    oldest = network.forest().max_up(hours) - network.forest().at_next(analysis.hours_to_outlet)
    for discharge in analysis.septicity.discharges if analysis.pumped.pumped.any() else ():
        pipe = discharge.pipe
        if lacking := [
            each.kind for each in discharge.remedies if (network.pipe_id[each.pipe], each.kind) not in built
        ]:
            message = tr(
                "This main discharges sewage that is up to {hours:.0f} h old, "
                "with about {sulphide:.1f} mg/l of sulphide.",
                hours=oldest[pipe],
                sulphide=discharge.untreated,
            )
            remedy = tr(
                "Until more is connected it needs: {remedy}. That is not in the costs.",
                remedy=name_of(lacking[0].value),
            )
            where = "pipes", int(network.pipe_id[pipe]), tuple(network.xy[pipe])
            yield Finding(WARNING, "stage_septic", joined([meanwhile, message]), remedy, *where)

    flushed_at_last = whole.network.pipe_id[whole.needs_flushing | whole.slow]
    is_flushed = (analysis.needs_flushing | analysis.slow) & ~np.isin(network.pipe_id, flushed_at_last)
    if metres := network.length[is_flushed & analysis.design.counted_nodes].sum():
        message = tr("{km:.2f} km of pipes do not yet clean themselves.", km=metres / 1000)
        yield Finding(
            INFO,
            "stage_flushing",
            joined([meanwhile, message]),
            tr("They must be flushed, which is in the running cost."),
        )
