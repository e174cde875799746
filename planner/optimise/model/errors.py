"""A fault of ours. It stands apart so that the command can name it without loading Pyomo."""


class ModelError(RuntimeError):
    """The exact projection disagrees with the model that was solved, so neither the plan nor its proof is given."""
