"""The command, which lies inside the package."""

import contextlib
import ctypes
import os
import sys
from pathlib import Path

from . import _native
from ._node_files import load_node_files, node_files
from ._nodes import registered


def load_sound_server() -> bool:
    """Loads the system's libraries for live sound, if this wheel lists them in place of linking."""
    listed = Path(__file__).parent / "lib/tonotope/live.needs"
    if not listed.exists():
        return False
    for library in listed.read_text().split():
        with contextlib.suppress(OSError):  # the command then says what to install
            ctypes.CDLL(library, ctypes.RTLD_GLOBAL)
    return True


def main() -> None:
    program = str(Path(__file__).parent / "bin/tonotope")
    arguments = [program, *sys.argv[1:]]
    must_stay = "live" in sys.argv[1:] and load_sound_server()
    if not (files := node_files()) and not must_stay:
        os.execv(program, arguments)
    sys.stdout = sys.stderr  # results may go to standard output, so a node's `print` must not
    hint = "" if load_node_files(files) else " (it may be in a file that did not load)"
    types = list(registered.values())
    sys.exit(_native.run_command([os.fsencode(word) for word in arguments], types, hint))


if __name__ == "__main__":
    main()
