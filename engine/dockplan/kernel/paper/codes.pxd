# What a move does.
cpdef enum Operator:
    INITIAL_PLAN
    GIVEN_PLAN
    CROSSOVER
    MUTATION
    SWITCH
    EXCHANGE
    TRADE_TOURS
    REVERSION
    INSERTION
    SWAP
    BLOCK_SWAP
    MOVE_OR_NOT
    EMPLOYED_BEE
    ONLOOKER_BEE
    SCOUT_BEE


# Where in its loop a method is.
cpdef enum Stage:
    STARTING
    CROSSING
    MUTATING
    SHAKING
    DESCENDING
    DECIDING
    ANNEALING
    EMPLOYING
    ONLOOKING
    SCOUTING


# Why a move was kept or, from NO_BETTER on, rejected.
cpdef enum Verdict:
    UNCONDITIONAL
    BETTER
    BEATS_WORST
    KEPT_BY_CHANCE
    NO_BETTER
    BELOW_WORST
    DUPLICATE
    REJECTED_BY_CHANCE


# What repair did with a stop, and why.
cpdef enum Fate:
    STAYS
    BUILT
    MOVED_FOR_TIME
    MOVED_FOR_LOAD
    MOVED_FOR_PIN
    OFF_FOR_BUDGET
    OFF_FOR_ROOM
    FORCED


# The columns of a chromosome's scores.
cpdef enum:
    FITNESS
    PROFIT
    PICKUP_COST
    PICKUP_LATENESS
    DELIVERY_LATENESS
    PICKUP_OVERLOAD
    DELIVERY_OVERLOAD
    OVERSPEND
    FEASIBLE


# The slots of chromosomes with a fixed role; a method's own follow from MEMBERS on.
cpdef enum:
    BEST
    CHILD
    BEFORE
    UNREPAIRED
    GIVEN
    MEMBERS
