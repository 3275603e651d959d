"""From tours to times that keep a site's doors, breaks and hours.

    chains          each truck's rounds as one chain of steps, driven as early as it can go
    breaks          chooses the legs on which each driver rests
    doors           gives out the doors, by list scheduling
    duties          moves work later for the least wages, by solving `timing_lp`
    timetable       runs those four in turn
    local_search    tries other choices than their rules of thumb made
    stating         turns the result into the times that a plan states

It is a heuristic: tours that it cannot time may still have times that work.
"""
