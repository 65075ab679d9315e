"""From a question to rows: plan the plantri runs, scan them, hand over the results."""
