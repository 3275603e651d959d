from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.solution.tours cimport Tours


cdef int find_victim(Inserter side, int order, int spared, double limit, double weight) noexcept nogil
cdef void eject(Inserter side, int order, int victim) noexcept nogil
