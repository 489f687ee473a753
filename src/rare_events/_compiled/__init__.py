"""What the compiled kernels share: Numba's cache, and arithmetic on vector lanes."""
