"""From the kernel's source to machine code: compiled by a child process, kept in a cache, and loaded without Numba."""
