ctypedef double[::1] F1
ctypedef double[:, ::1] F2
ctypedef double[:, :, ::1] F3
ctypedef int[::1] I1
ctypedef int[:, ::1] I2
ctypedef int[:, :, ::1] I3
ctypedef unsigned long long[::1] U1
ctypedef unsigned long long[:, ::1] U2
