"""The kernels that only growth uses."""
