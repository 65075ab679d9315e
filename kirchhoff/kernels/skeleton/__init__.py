"""Networks with pieces on their edges. See docs/composition.md."""
