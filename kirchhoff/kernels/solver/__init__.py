"""The stream solver: every battery of every graph, to rows. See docs/method.md."""
