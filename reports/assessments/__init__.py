"""The summary of several stocks' assessments."""
