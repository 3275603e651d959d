"""The default search's kernel for days with rounds or yards. `kernel/lns` has the annealing.

The unit here is the trip, from one call at the dock to the next: loading, deliveries, pickups and
unloading. A truck's day is a list of trips, and a round is where two of them meet:

    yard  P P  DOCK  D D D P  DOCK  D D  yard        P is a pickup and D a delivery
          trip 1     trip 2         trip 3
          round 1 ---------|round 2 ----

A first trip without deliveries starts at the truck's yard, and a last one without pickups ends
where its day does. Goods stay on board from one trip to the truck's next. Any other goods are
handed over, so that their taker's trip starts only after their giver's has ended.

    data        the day by stop and by place
    trips       who drives which stops, with each trip's loads and time segments
    schedule    when each trip runs, through all hand-overs, and what each truck costs
    solution    those together, with the way back
    insertion   the cheapest position for a stop, in a trip or a new one; see `insertion_cost`
    recreate    puts the queued orders back, with `ejection` chains
    ruin        removes stops, and chooses among the `moves` of whole trips
    timer       doors, breaks and exact wages, from `kernel/timetable`
"""
