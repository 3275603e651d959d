from dockplan.kernel.lns.reinserting.insertion cimport Inserter


cdef int find_victim(Inserter side, int order, int spared, double limit, double weight) noexcept nogil
cdef void eject(Inserter side, int order, int victim) noexcept nogil
