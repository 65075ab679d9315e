"""Solve every graph of an order. See docs/method.md."""
