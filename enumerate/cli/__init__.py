"""The `squared` command: a thin layer that imports nothing heavy until a command runs."""
