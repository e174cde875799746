"""Paths in the commands that we suggest, written so that they can be pasted."""

import re
import shlex
import sys
from pathlib import PurePath


def quoted(path: PurePath) -> str:
    text = path.as_posix()
    text = f"./{text}" if text.startswith("-") else text
    if re.fullmatch(r"[\w./:+-]+", text):
        return text
    # cmd.exe keeps single quotes as part of the name. It and PowerShell both take double ones.
    return f'"{text}"' if sys.platform == "win32" else shlex.quote(text)
