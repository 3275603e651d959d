from dockplan.kernel.arrays cimport F2, I1
from dockplan.kernel.random_generator cimport RandomGenerator
from dockplan.kernel.day cimport Day
from dockplan.kernel.paper.chromosomes cimport Chromosomes
from dockplan.kernel.paper.codes cimport (
    BEFORE,
    BEST,
    CHILD,
    FEASIBLE,
    FITNESS,
    GIVEN,
    MEMBERS,
    PROFIT,
    UNREPAIRED,
    Operator,
    Stage,
    Verdict,
)
from dockplan.kernel.paper.fitness cimport Fitness
from dockplan.kernel.paper.repair cimport Repair


cdef class Search:
    cdef Day day
    cdef RandomGenerator rng
    cdef readonly Chromosomes pool
    cdef Fitness fitness
    cdef readonly Repair repair
    cdef double strictness, pickups_kept
    cdef int size
    cdef bint has_start
    cdef public bint tracing
    cdef public double time_spent
    cdef readonly long long iteration, moves, improvements
    cdef long long last_iteration
    cdef readonly int stage, turn, neighbourhood, member, partner, cut
    cdef I1 trials
    cdef F2 keys
    cdef readonly int operator, verdict
    cdef readonly double gain, earned, current, threshold, draw

    cdef double best_profit(self) noexcept nogil
    cdef bint over(self) noexcept nogil
    cdef void step(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef void initial_plan(self) noexcept nogil
    cdef void start_loop(self) noexcept nogil
    cdef void begin(self, int parent) noexcept nogil
    cdef void complete(self, bint strict, double pickups_kept) noexcept nogil
    cdef void evaluate_unrepaired(self) noexcept nogil
    cdef double earned_alone(self) noexcept nogil
    cdef void finish(self) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void vary(self, int parent, int operator) noexcept nogil
    cdef bint keep_if_better(self, int slot) noexcept nogil
    cdef void keep(self, int slot, int verdict) noexcept nogil
    cdef int shake(self, int number) noexcept nogil
    cdef int local_move(self) noexcept nogil
    cdef int fittest(self) noexcept nogil
    cdef double fitness_of(self, int slot) noexcept nogil
