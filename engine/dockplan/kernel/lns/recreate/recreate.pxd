from dockplan.kernel.lns.base_recreate cimport BaseRecreate
from dockplan.kernel.lns.costs cimport CostEvaluator
from dockplan.kernel.lns.recreate.ejection cimport eject, find_victim
from dockplan.kernel.lns.recreate.insertion cimport Inserter
from dockplan.kernel.lns.recreate.truck_choice cimport TruckChooser
from dockplan.kernel.lns.solution.solution cimport Solution


cdef class Recreate(BaseRecreate):
    cdef Solution solution
    cdef Inserter pickups, deliveries
    cdef TruckChooser truck_chooser

    cdef void begin(self) noexcept nogil
    cdef void consider_all_trucks(self) noexcept nogil
    cdef bint works_on_pickup(self, int order, bint drawn) noexcept nogil
    cdef double km_to_dock(self, int order) noexcept nogil
    cdef bint put_back(self, int order, double ceiling) noexcept nogil
    cdef bint finish(self) noexcept nogil
    cdef bint _put_back(self, Inserter side, int order, double ceiling) noexcept nogil
    cdef bint add(self, int order, double allowed_loss) noexcept nogil
    cdef bint _add_both(self, Inserter first, Inserter second, int order, double limit) noexcept nogil
