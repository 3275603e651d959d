from dockplan.kernel.lns.base_recreate cimport BaseRecreate
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.rounds.data cimport RoundData
from dockplan.kernel.rounds.ejection cimport find_victim
from dockplan.kernel.rounds.insertion cimport TripInserter
from dockplan.kernel.rounds.schedule cimport Schedule
from dockplan.kernel.rounds.solution cimport RoundsSolution
from dockplan.kernel.rounds.trips cimport Trips


cdef class RoundsRecreate(BaseRecreate):
    cdef readonly RoundsSolution solution
    cdef RoundData data
    cdef Trips trips
    cdef Schedule schedule
    cdef TripInserter inserter
    cdef Neighbours neighbours
    cdef bint tries_all

    cdef void begin(self) noexcept nogil
    cdef void consider_all_trucks(self) noexcept nogil
    cdef void remove(self, int stop) noexcept nogil
    cdef double km_to_dock(self, int order) noexcept nogil
    cdef bint put_back(self, int order, double ceiling) noexcept nogil
    cdef bint _put_back(self, int stop, double ceiling) noexcept nogil
    cdef bint add(self, int order, double allowed_loss) noexcept nogil
    cdef bint add_stops(self, int first, bint is_handed_over, double limit) noexcept nogil
    cdef bint finish(self) noexcept nogil
    cdef bint _find(self, int stop, double limit) noexcept nogil
    cdef void _insert(self) noexcept nogil
