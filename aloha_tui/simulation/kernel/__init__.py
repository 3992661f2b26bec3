"""The compiled part. Importing a module of this package loads Numba."""
