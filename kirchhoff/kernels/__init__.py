"""Compiled kernels. Internal: they trust their callers and check no array bounds."""
