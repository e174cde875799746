"""The words for a limit's level, and for a change to it."""
