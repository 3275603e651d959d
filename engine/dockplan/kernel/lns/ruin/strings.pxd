from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.recreate.recreate cimport Recreate


cdef void cut_near(Recreate recreate, Inserter side, int seed, double mean_removed) noexcept nogil
cdef void cut_both_sides(Recreate recreate, int seed, double mean_removed) noexcept nogil
cdef void cut(Recreate recreate, Inserter side, int stop, int length) noexcept nogil
cdef void cut_tour(Recreate recreate, Inserter side, int truck) noexcept nogil
cdef int near_stop(Inserter side, int seed) noexcept nogil
