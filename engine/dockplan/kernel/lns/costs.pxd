cimport cython

from dockplan.kernel.day cimport Day
from dockplan.kernel.lns.base_solution cimport BaseSolution
from dockplan.kernel.lns.penalty cimport Penalty
from dockplan.kernel.lns.selection cimport Selection
from dockplan.kernel.lns.totals cimport Totals


@cython.final
cdef class CostEvaluator:
    cdef Day day
    cdef readonly BaseSolution solution
    cdef Selection selection
    cdef readonly Penalty time_warp_penalty, sync_penalty, load_penalty
    cdef readonly Penalty budget_penalty, timetable_penalty
    cdef double spending_share, room_penalty, tour_penalty, fixed_cost_split, door_penalty
    cdef double change_penalty, absence_step
    cdef long long absence_turn

    cpdef double penalised_cost(self) noexcept nogil
    cdef double objective(self, Totals totals) noexcept nogil
    cdef double prize(self, int order) noexcept nogil
    cdef double next_change_penalty(self) noexcept nogil
    cdef int _cheap_changes(self) noexcept nogil
    cdef double _budget_cost(self, double spent) noexcept nogil
    cdef void adapt(self, double step) noexcept nogil
