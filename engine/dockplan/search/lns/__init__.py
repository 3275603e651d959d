"""The default search above its kernels: cycles, threads and temperatures."""
