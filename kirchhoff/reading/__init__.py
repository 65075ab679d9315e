"""Read dissections and graphs as people write and save them. See docs/formats.md."""
