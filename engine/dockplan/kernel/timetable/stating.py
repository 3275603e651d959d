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


def stated_times(timetable: Timetable) -> dict[int, list[Times]]:
    """Gives by truck and round when it starts, unloads, loads and leaves, or would; and rests."""
    if not timetable.site.counts_duty:
        timetable.duties.run()
    elif not (timetable.violation() or timetable.is_reordered):
        timetable.duties.run_with_safety()
    chains = timetable.chains
    return {chains.truck[c]: _times(chains, timetable.duties, c) for c in range(chains.count)}


def _times(chains: Chains, duties: DutyShortener, chain: cython.int) -> list[Times]:
    """Drives one chain from the LP's times, to find when each of its breaks begins."""
    call: cython.int
    load: cython.int
    truck, end = chains.truck[chain], chains.first[chain + 1]
    calls = range(chains.first_call[chain], chains.first_call[chain + 1])
    # By step: when the work at the dock begins, and when the truck leaves it after a loading.
    begins, sets_off = {}, {chains.first[chain]: duties.lp.time[duties.start_of(chain)]}
    for call in calls:
        load, event = chains.unload[call] + 1, duties.event_of(2 * call + 1)
        begins[load - 1], begins[load] = duties.lp.time[event - 1], duties.lp.time[event]
        run = duties.summarise(load + 1, chains.last[call], 0.0, SAFETY_MINUTES, False)
        leaves = min(run.latest_start, duties.lp.time[event + 1] - run.duration)
        sets_off[load + 1] = leaves + chains.pause[load + 1]
    longest, length = chains.site.break_after[truck], chains.site.break_minutes[truck]
    now, stint = sets_off[chains.first[chain]], 0.0
    if chains.resume[chain] > chains.first[chain]:
        now, stint = chains.begun.free_at[truck], chains.begun.stint[truck]
    breaks: list[tuple[int, float]] = []
    for step in range(chains.resume[chain], end):
        now = sets_off[step] = max(now, sets_off.get(step, now))
        left, due = chains.drive[step], min(int(chains.breaks[step]), MOST_BREAKS_A_LEG)
        while due and stint + left > longest + chains.site.slack:
            part = max(0.0, longest - stint)
            breaks.append((step, now + part))
            now, left, stint, due = now + part + length, left - part, 0.0, due - 1
        now, stint = now + left, stint + left
        # A stop that takes no time, and can be made at once, comes before the break.
        at_once = chains.check_in[step] + chains.service[step] == 0 and step not in begins
        at_once = at_once and chains.first_open(step, now) == now
        if due:
            breaks.append((step, now))
            now, stint = now + length, 0.0
        if not at_once:
            now = chains.first_open(step, max(now + chains.check_in[step], begins.get(step, 0)))
        begins[step] = now
        now += chains.service[step]
    rounds: list[Times] = []
    for call in calls:
        first, unload = chains.sets_off[call], chains.unload[call]
        after = end if chains.is_last(call) else chains.sets_off[call + 1]
        own = tuple([time for at, time in breaks if first <= at < after])
        rounds.append(
            (sets_off[first], begins[unload], begins[unload + 1], sets_off[unload + 2], own)
        )
    return rounds
