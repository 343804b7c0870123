"""A command in a real pseudo-terminal, with an emulator that reads its screen."""

import fcntl
import os
import select
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

import pyte

STABRAD = str(Path(sys.executable).with_name("stabrad"))
PATIENCE = 90
#: Makes the terminal the process's own, so that closing it sends the hang-up signal.
_ADOPT = (
    "import fcntl, os, sys, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0);"
    "os.execv(sys.argv[1], sys.argv[1:])"
)
_UNSET = ("NO_COLOR", "COLUMNS", "LINES", "LC_ALL", "LC_CTYPE", "STABRAD_THEME", "STABRAD_DEBUG")


class Terminal:
    def __init__(self, *command, size=(80, 24), env=None, controlling=False):
        self.master, self.slave = os.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        self.modes = termios.tcgetattr(self.slave)
        self.output = b""
        self._screen = pyte.Screen(*size)
        self._stream, self._emulated = pyte.ByteStream(self._screen), 0
        inherited = {name: value for name, value in os.environ.items() if name not in _UNSET}
        usual = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}
        self.process = subprocess.Popen(
            [sys.executable, "-c", _ADOPT, *command] if controlling else command,
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            env=inherited | usual | (env or {}),
            start_new_session=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()
        os.close(self.slave)

    @property
    def text(self):
        # The emulator does not know the Kitty keyboard sequences, and would print their ends.
        fresh = self.output[self._emulated :].replace(b"\x1b[<u", b"")
        self._stream.feed(fresh)
        self._emulated = len(self.output)
        return "\n".join(self._screen.display)

    def read(self, seconds):
        """Take in whatever comes within so long, and say whether anything did."""
        if self.master is None:
            time.sleep(seconds)
            return False
        ready, _, _ = select.select([self.master], [], [], seconds)
        if ready:
            self.output += os.read(self.master, 1 << 16)
        return bool(ready)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"Still waiting, with this on screen:\n{self.text}"
            self.read(0.01)

    def wait_for(self, text):
        self.until(lambda: text in self.text)

    def send(self, data):
        os.write(self.master, data)

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def exit_code(self):
        self.until(lambda: self.process.poll() is not None)
        while self.read(0):
            pass
        return self.process.returncode

    @property
    def restored(self):
        """Whether the modes, the screen and the cursor are as they were."""
        last = self.output.rfind
        return (
            termios.tcgetattr(self.slave) == self.modes
            and last(b"\x1b[?1049l") > last(b"\x1b[?1049h")
            and last(b"\x1b[?25h") > last(b"\x1b[?25l")
        )

    @property
    def scrollback(self):
        """What was printed after the app gave the screen back."""
        return self.output.rpartition(b"\x1b[?1049l")[2].decode(errors="replace")
