"""Read and test other people's minimal counts. See docs/minimal.md."""
