"""`lns`, the default search: one annealer a core, run in slices between which Stop is heard."""

from concurrent.futures import ThreadPoolExecutor, wait

from dockplan.model.plan import Plan
from dockplan.search.job import Job, Limits, Method, Outcome
from dockplan.search.lns_parameters import LnsParameters
from dockplan.search.lns_team import Team


def run(job: Job, parameters: LnsParameters) -> Outcome:
    team = Team(job, parameters)
    if not team.members:
        return Outcome(Plan())
    best = None
    with ThreadPoolExecutor(job.threads) as pool:

        def work(calls):
            nonlocal best
            for member in team.members:
                member.halt = False
            futures = [pool.submit(*call) for call in calls]
            wait(futures, min(0.04, job.seconds_left()))
            for member in team.members:
                member.halt = True
            wait(futures)
            leader = team.leader()
            profit = None if leader.best.missing else leader.best.profit
            if job.observer:
                job.report(
                    team.iterations,
                    profit,
                    leader.draft.profit(),
                    plan=team.best_plan() if profit != best else None,
                )
            best = profit

        while any(m.waiting for m in team.members) and not job.interrupted() and job.seconds_left():
            work([(m.build,) for m in team.members])
        team.begin_cycle()
        while not job.is_over(team.iterations):
            ends = [
                min(q, m.cycle_start + m.cycle_length) for m, q in zip(team.members, team.quotas)
            ]
            if all(m.iterations >= e for m, e in zip(team.members, ends)):
                team.begin_cycle()
                continue
            for m in team.members:
                if job.limits.seconds:
                    m.clock_progress = (
                        (job.elapsed() - team.cycle_began)
                        / max(1e-9, job.limits.seconds - team.cycle_began)
                        if job.limits.iterations is None
                        else 0
                    )
            work([(m.run, e) for m, e in zip(team.members, ends)])
    return Outcome(team.best_plan(), team.iterations)


METHOD = Method(
    title="Best plan",
    summary="Ruin and recreate on all cores: the best plans, and the quickest.",
    parameters=LnsParameters,
    run=run,
    default_limits=lambda _: Limits(seconds=10),
)
