"""Usage: measure.py FILE COMMAND... Runs the command, and writes what it took to FILE as JSON.

Node cannot tell a child's peak memory, and `time` differs from system to system.
"""

import json
import resource
import subprocess
import sys
import time

started = time.monotonic()
code = subprocess.call(sys.argv[2:])
seconds = time.monotonic() - started
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
bytes_per_unit = 1 if sys.platform == "darwin" else 1024
with open(sys.argv[1], "w") as file:
    json.dump(
        {
            "seconds": seconds,
            "cpuSeconds": usage.ru_utime + usage.ru_stime,
            "megabytes": usage.ru_maxrss * bytes_per_unit / 1e6,
        },
        file,
    )
sys.exit(code)
