"""The kernels that only the listing by composition uses."""
