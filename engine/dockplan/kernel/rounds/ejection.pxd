from dockplan.kernel.lns.neighbours cimport Neighbours
from dockplan.kernel.rounds.insertion cimport TripInserter
from dockplan.kernel.rounds.trips cimport Trips


cdef int find_victim(
    TripInserter inserter, Trips trips, Neighbours near, int spared, double limit, double weight
) noexcept nogil
