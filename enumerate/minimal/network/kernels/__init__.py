"""The kernel that only the tables of minimal counts use."""
