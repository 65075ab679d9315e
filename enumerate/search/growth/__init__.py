"""Simple or perfect rectangles of one shape, grown from smaller graphs. See docs/growth.md."""
