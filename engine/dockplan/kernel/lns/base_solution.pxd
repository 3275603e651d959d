from dockplan.kernel.arrays cimport I2
from dockplan.kernel.day cimport Day
from dockplan.kernel.index_set cimport IndexSet
from dockplan.kernel.lns.base_timer cimport BaseTimer
from dockplan.kernel.lns.selection cimport Selection
from dockplan.kernel.lns.totals cimport Totals
from dockplan.kernel.site cimport Site


cdef class BaseSolution:
    cdef Day day
    cdef Site site
    cdef readonly Selection selection
    cdef readonly BaseTimer timer
    cdef IndexSet unsaved

    cdef void save(self, I2 successors) noexcept nogil

    cdef Totals totals(self) noexcept nogil
    cdef void drop(self, int order) noexcept nogil
    cdef double saving(self, int order) noexcept nogil
    cdef bint is_changed(self) noexcept nogil
    cdef void mark_changes(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef void recount(self) noexcept nogil
    cdef void copy_truck(self, int truck, I2 successors) noexcept nogil
