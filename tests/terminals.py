"""Running the command on a terminal of 80 columns."""

import os
import struct
import subprocess
from contextlib import suppress

import pytest
from running import COMMAND


def on_terminal(*arguments, env=None, command=COMMAND):
    """The bytes that reach the screen, from standard output and standard error together."""
    pty = pytest.importorskip("pty", reason="there are no pseudo-terminals here")
    import fcntl
    import termios

    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", "PYTHONIOENCODING": "utf-8"} | (env or {})
    with subprocess.Popen([*command, *arguments], stdout=terminal, stderr=terminal, env=env):
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # which is how Linux tells of the end
            while chunk := os.read(screen, 65536):
                shown += chunk
    os.close(screen)
    return shown.replace(b"\r\n", b"\n")
