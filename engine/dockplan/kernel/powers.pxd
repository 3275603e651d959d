cpdef double exp(double power) noexcept nogil
cpdef double log(double number) noexcept nogil
