"""openpyxl builds each sheet in a temporary file, through lxml, which has an error of its own for a full disk."""

from lxml.etree import SerialisationError

NO_ROOM = OSError, SerialisationError


def why_unsaved(error: Exception) -> str:
    cause = getattr(error, "strerror", error)
    return f"the folder for temporary files cannot be written ({cause}): free some space on its disk"
