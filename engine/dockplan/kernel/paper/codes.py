"""Named numbers that the kernels and the trace share: codes.pxd has them, codes.pyi their types."""
