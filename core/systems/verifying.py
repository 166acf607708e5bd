"""Sizing a draft again with what the pumps' real curves show, until heads, velocities and surge are all in order."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Bools
from ..base.forest import greatest
from ..base.lru import LruCache
from ..base.progress import SILENT, Progress
from ..model.kinds import System
from .analysis import Analysis
from .pressure.splitting import GENTLE_VELOCITY, Allowances
from .sizing import Sized, size, with_mains

MOST_ROUNDS = 12
"""Of verifying and sizing again. What is still wrong then is reported."""
CLEANSING_ROUNDS = 6
"""After these, only heads are put right; a pipe that is still slow gets a flushing point and a warning."""
CLEANSING_SPARE = 0.985
"""A little under the flow that was seen, since a narrower pipe will lower it again."""
HEAD_STEP = 0.3
"""Metres more in hand for a pump that is still over its limit, so that each round gains something."""
NEARLY_RATED = 0.9
"""Beside a pipe that is too weak, those past this share of their class change too, as its bore raises the surge."""
FREE_ROUNDS = 3
"""After these the stations stay where they are, so that the rounds come to an end."""


def verified(
    nominal: Sized, branches: LruCache | None = None, progress: Progress = SILENT, may_flush: bool = False
) -> Sized:
    """Solve a design with the real curves, and size it again with what that shows, until both criteria hold.

    A slow pipe is made narrower. That costs head, and so can cost a station. It is then tried whether lower heads
    raise the pumps' output enough instead. With `may_flush`, a slow pipe stays as it is.
    """
    first = Sized(nominal.draft, nominal.analysis.in_full())
    narrowed = _settled(first, branches, progress, may_flush, easing=False)
    if may_flush or narrowed.stations <= nominal.stations:
        return narrowed
    eased = _settled(first, branches, progress, may_flush, easing=True)
    return eased if eased.stations < narrowed.stations else narrowed


def _settled(first: Sized, branches: LruCache | None, progress: Progress, may_flush: bool, easing: bool) -> Sized:
    """Tighten the allowances and size again, until there is no fault left that this can mend."""
    draft, analysis = first
    settings, allowances = analysis.settings, Allowances.none(len(draft.network), may_flush)
    sewers_wait = False  # They are laid again only once the mains are settled.
    for done in range(MOST_ROUNDS):
        progress.tick()
        if _tighten(allowances, analysis, cleansing=done < CLEANSING_ROUNDS and not may_flush, easing=easing):
            if done >= FREE_ROUNDS:
                draft = Sized(draft, analysis).draft_with_stations()
            analysis = with_mains(draft, settings, allowances)
            sewers_wait = bool((draft.network.system == System.GRAVITY).any())
        elif sewers_wait:
            draft, nominal = size(draft, settings, branches, allowances)
            analysis, sewers_wait = nominal.in_full(), False
        else:
            break
    if sewers_wait:
        analysis = size(draft, settings, branches, allowances).analysis.in_full()
    return Sized(first.draft, analysis)


def _tighten(allowances: Allowances, analysis: Analysis, cleansing: bool, easing: bool) -> bool:
    """Tighten the allowances by what verifying shows. Return whether there was a fault that they can mend."""
    network, pumped, verified = analysis.network, analysis.pumped, analysis.verified
    sources, forest = pumped.sources, pumped.mains.forest
    in_draft = len(allowances.head)  # Sizing adds the headers of wells after the draft's own nodes.
    above_a_lock = forest.max_down(network.fixed)[sources.node]
    over_limit = (verified.head > sources.limit) & sources.in_main & ~above_a_lock
    too_wide = analysis.slow & (network.od > pumped.narrowest) & ~network.fixed & cleansing
    against_surge = _allow_for_surge(allowances, analysis)
    if not over_limit.any() and not too_wide.any():
        return against_surge

    above_too_wide = forest.max_down(too_wide)[:in_draft] & easing
    if above_too_wide.any() and not allowances.eased.any():
        allowances.eased = above_too_wide
    elif too_wide.any():
        # No pipe may be wider than one below it, so the weakest flow downstream counts.
        delivered = -forest.max_down(-verified.clean_flow)
        share = np.where(pumped.pumped, CLEANSING_SPARE * delivered / np.maximum(pumped.flows.clean, 1e-12), 1)
        allowances.cleansing = np.minimum(allowances.cleansing, share[:in_draft])
        allowances.eased |= above_too_wide

    above_nominal = verified.head - pumped.head
    kept_so_far = np.pad(allowances.head, (0, len(network) - in_draft))[sources.node]
    to_keep = np.where(over_limit, np.maximum(above_nominal, kept_so_far) + HEAD_STEP, above_nominal)
    allowances.head = np.maximum(allowances.head, greatest(sources.node, to_keep, len(network), 0.0)[:in_draft])
    return True


def _allow_for_surge(allowances: Allowances, analysis: Analysis) -> bool:
    """Allow for surge in the mains that are too weak for it, and return whether any allowance is new.

    A fast main is first made wider. A stronger pipe comes second, since its thick wall makes the surge worse.
    """
    surge, forest, in_draft = analysis.surge, analysis.pumped.mains.forest, len(allowances.head)

    def in_main_with(pipes: Bools) -> Bools:
        return np.isin(forest.root, forest.root[pipes])[:in_draft]

    if not surge.too_weak.any():
        return False
    is_weak = in_main_with(surge.too_weak)
    slower = is_weak & in_main_with(surge.envelope.velocity > GENTLE_VELOCITY) & ~allowances.slower
    stronger = is_weak & ~slower & (surge.highest > NEARLY_RATED * surge.rating)[:in_draft] & ~allowances.stronger
    allowances.slower |= slower
    allowances.stronger |= stronger
    return bool(slower.any() or stronger.any())
