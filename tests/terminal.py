"""Run a command on a terminal of its own, to see what a user would see."""

import os
import subprocess
from contextlib import suppress

import pyte
import pytest

LINES, COLUMNS = 24, 100


def shown_on_a_terminal(command, watch=None, **options):
    """All that the command prints. `watch` is called with what has been printed so far."""
    termios = pytest.importorskip("termios")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (LINES, COLUMNS))
    shown, options["env"] = b"", {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=terminal, stderr=terminal, **options):
        os.close(terminal)
        with suppress(OSError):  # Linux reports the end as an error
            while chunk := os.read(screen, 4096):
                shown += chunk
                if watch:
                    watch(shown.decode(errors="replace"))
    os.close(screen)
    return shown.decode()


def final_screen(shown):
    """The lines that a terminal has left, after all that was erased or overwritten."""
    screen = pyte.Screen(COLUMNS, LINES)
    pyte.Stream(screen).feed(shown)
    assert not screen.cursor.hidden
    return "\n".join(line.rstrip() for line in screen.display).rstrip().splitlines()
