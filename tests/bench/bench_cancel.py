"""How soon each job stops at Ctrl-C, wherever in its work that comes.

Usage: bench_cancel.py TIERCE_CLI [JOB...]

Each job is timed on six minutes of stereo, and then interrupted at even steps through that time. It
fails if one takes over half a second to end, or leaves a file. The window cancels the same code.
"""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench_hour import JOBS as LONG_JOBS
from bench_hour import SHORT_MINUTES, lengthen

N_INTERRUPTIONS = 7
MAX_SECONDS = 0.5
JOBS = {
    **LONG_JOBS,
    "decompose": ("trio", "decompose long.wav --stems 3 -o out"),
    "compare": ("trio", "compare sources --method all --stems out"),
}


def interrupt(command: list[str], folder: Path, seconds: float) -> float:
    """The time from the signal to the end."""
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as job:
        time.sleep(seconds)
        sent = time.monotonic()
        job.send_signal(signal.SIGINT)
        job.wait()
        delay = time.monotonic() - sent
    if (folder / "out").exists():
        if sorted(map(str, (folder / "out").rglob("*"))) != (folder / "whole").read_text().split():
            sys.exit(f"{command[1]} left a part of its files")
        shutil.rmtree(folder / "out")
    return delay


def measure(cli: str, example: str, words: str) -> float:
    with tempfile.TemporaryDirectory() as name:
        folder, command = Path(name), [cli, *words.split(), "-q"]
        subprocess.run([cli, "example", example, "-q", "-o", folder], check=True)
        lengthen(folder, SHORT_MINUTES)
        began = time.monotonic()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        whole_seconds = time.monotonic() - began
        (folder / "whole").write_text("\n".join(sorted(map(str, (folder / "out").rglob("*")))))
        shutil.rmtree(folder / "out")
        return max(interrupt(command, folder, whole_seconds * (step + 0.5) / N_INTERRUPTIONS)
                   for step in range(N_INTERRUPTIONS))


def main(cli: str, names: list[str]) -> None:
    delays = []
    for name in names:
        delays.append(measure(cli, *JOBS[name]))
        print(f"{name:12} {delays[-1]:.2f} s at worst", flush=True)
    sys.exit(max(delays) > MAX_SECONDS)


if __name__ == "__main__":
    main(os.path.abspath(sys.argv[1]), sys.argv[2:] or list(JOBS))
