"""Finding each policy's path, and the frontier."""
