"""From paths to the tables and typed results of a folder."""
