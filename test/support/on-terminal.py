"""Runs a command on a pseudo-terminal, copying this process's stdin and stdout to and from it."""

import os
import pty
import sys

sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))
