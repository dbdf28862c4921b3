"""The `earley` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Run the command on this process's arguments, and exit with its status."""
    # Python's own handler would only note a Ctrl-C, for Python code that never comes to run.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.run_command(["earley", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
