"""The limits on the size of a table."""

from scenarios.errors import InputError

MAX_BYTES = 100_000_000
MAX_CELLS = 30_000_000
MAX_COLUMNS = 5_000


def too_large(name: str, limit: str) -> InputError:
    return InputError(f"{name} is larger than the limit of {limit}. Keep only the rows and columns that are needed.")


def check_size(name: str, height: int, width: int) -> None:
    if width > MAX_COLUMNS:
        raise too_large(name, f"{MAX_COLUMNS:,} columns")
    if height * width > MAX_CELLS:
        raise too_large(name, f"{MAX_CELLS:,} cells")
