"""One network, one dissection."""
