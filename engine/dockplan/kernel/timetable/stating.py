# cython: infer_types=True
"""A settled timetable as the times that a plan states."""

import cython

if not cython.compiled:
    from dockplan.kernel.timetable.chains import Chains
    from dockplan.kernel.timetable.duties import DutyShortener
    from dockplan.kernel.timetable.timetable import Timetable

# A truck that leaves later only to wait less at a stop keeps so much time in hand.
SAFETY_MINUTES = 60.0
# Only absurd distances need more, and their list would fill the memory.
MOST_BREAKS_A_LEG = 1000

# The local search on a timetable may go through about this many steps in all.
MOST_TRIES, STEPS_TO_TIME = 2000, 150_000

Times = tuple[float, float, float, float, tuple[float, ...]]


def tries_for(steps: int) -> int:
    """Gives how many overrides to try on a timetable of so many steps."""
    return min(MOST_TRIES, STEPS_TO_TIME // max(1, steps))


def stated_times(timetable: Timetable) -> dict[int, Times]:
    """Gives by truck when it starts, unloads, loads and leaves, or would; and its breaks."""
    if not timetable.site.counts_duty:
        timetable.duties.run()
    elif not (timetable.violation() or timetable.is_reordered):
        timetable.duties.run_with_safety()
    chains = timetable.chains
    return {chains.truck[c]: _times(chains, timetable.duties, c) for c in range(chains.count)}


def _times(chains: Chains, duties: DutyShortener, chain: cython.int) -> Times:
    """Drives one chain from the LP's times, to find when each of its breaks begins."""
    truck, load, end = chains.truck[chain], chains.unload[chain] + 1, chains.first[chain + 1]
    start, unloads, loads, ends = [duties.lp.time[4 * chain + event] for event in range(4)]
    duties.summarise(2 * chain + 1, load + 1, end - 1, 0.0, SAFETY_MINUTES)
    leaves = min(
        duties.tours[2 * chain + 1].latest_start, ends - duties.tours[2 * chain + 1].duration
    )
    leaves += chains.pause[load + 1]
    not_before = {load - 1: unloads, load: loads}
    longest, length = chains.site.break_after[truck], chains.site.break_minutes[truck]
    now, stint, breaks, begins = start, 0.0, [], dict(not_before)
    if chains.resume[chain] > chains.first[chain]:
        now, stint = chains.begun.free_at[truck], chains.begun.stint[truck]
    for step in range(chains.resume[chain], end):
        if step == load + 1:
            now = leaves = max(now, leaves)
        left, due = chains.drive[step], min(int(chains.breaks[step]), MOST_BREAKS_A_LEG)
        while due and stint + left > longest + chains.site.slack:
            part = max(0.0, longest - stint)
            breaks.append(now + part)
            now, left, stint, due = now + part + length, left - part, 0.0, due - 1
        now, stint = now + left, stint + left
        # A stop that takes no time, and can be made at once, comes before the break.
        at_once = chains.check_in[step] + chains.service[step] == 0 and step not in not_before
        at_once = at_once and chains.first_open(step, now) == now
        if due:
            breaks.append(now)
            now, stint = now + length, 0.0
        if not at_once:
            now = chains.first_open(step, max(now + chains.check_in[step], not_before.get(step, 0)))
        begins[step] = now
        now += chains.service[step]
    return start, begins[load - 1], begins[load], leaves, tuple(breaks)
