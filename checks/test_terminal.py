"""What only a terminal gets."""

import contextlib
import os
import pty
import subprocess
import termios

from conftest import EARLEY


def on_terminal(*arguments, typed="", **environment):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    process = subprocess.Popen(
        [EARLEY, *arguments], stdin=theirs, stdout=theirs, stderr=theirs, env={"TERM": "xterm", **environment}
    )
    os.close(theirs)
    os.write(ours, typed.encode())
    screen = b""
    with contextlib.suppress(OSError):  # how a terminal says that the other side has gone
        while more := os.read(ours, 4096):
            screen += more
    process.wait()
    os.close(ours)
    return screen.decode()


def test_it_says_that_it_waits_and_ends_with_a_summary():
    screen = on_terminal("count", typed="I saw Mary\n\x04")
    assert "Waiting for sentences" in screen and "1\tI saw Mary" in screen and "1 sentence in" in screen
    assert on_terminal("count", "-q", "-s", "I saw Mary") == "1\tI saw Mary\r\n"


def test_long_work_shows_a_bar(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> S S | 'a'")
    (tmp_path / "s.txt").write_text(("a " * 5000 + "\n") * 3)
    assert "%" in on_terminal("count", "-j1", "--timeout", "0.4", "-g", tmp_path / "g.cfg", tmp_path / "s.txt")


def test_no_color_is_honoured():
    assert "\x1b[" in on_terminal("check", "missing.cfg")
    assert "\x1b[" not in on_terminal("check", "missing.cfg", NO_COLOR="1")
