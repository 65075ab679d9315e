"""Many dissections."""
