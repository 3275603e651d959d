"""Array types for the kernels: F is for floats, I for integers, and the digit is the dimensions.

`arrays.pxd` gives the same names to the compiler.
"""

import numpy as np
from numpy.typing import NDArray

F1 = NDArray[np.float64]
F2 = NDArray[np.float64]
F3 = NDArray[np.float64]
I1 = NDArray[np.int32]
I2 = NDArray[np.int32]
I3 = NDArray[np.int32]
U1 = NDArray[np.uint64]
U2 = NDArray[np.uint64]
