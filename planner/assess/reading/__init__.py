"""From tables as people keep them to the records of each stock."""
