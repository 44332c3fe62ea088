"""Peak memory and time of each job on an hour of stereo at 44.1 kHz, beside six minutes.

Usage: bench_hour.py TIERCE_CLI [JOB...]

Each job runs from the file to its exported result. The recordings repeat the built-in examples at
changing levels, over fresh noise. It needs 8 GB of disk, and fails if a job misses a target.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

RATE = 44100
SHORT_MINUTES, LONG_MINUTES = 6, 60
MAX_MIB = 2048
MAX_RATIO = 12

# The example that each job works on, and its command.
JOBS = {
    "separate": ("trio", "separate long.wav --marks long.txt -o out"),
    "drums": ("band", "drums long.wav -o out"),
    "drums-first": ("band", "separate long.wav --drums --marks long.txt --format wav16 -o out"),
    "bells": ("clock", "bells long.wav -o out/notes.musicxml"),
    "organ": ("organ", "organ identify long.wav --organ organ.tierce-organ -o out/stops.txt"),
    "spectrogram": ("trio", "spectrogram long.wav -o out/picture.png"),
}


class Cost(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    peak_mib: float


def lengthen(folder: Path, minutes: int) -> None:
    """Makes long.wav from the example in `folder`, and long.txt if it has marks."""
    command = ["ffmpeg", "-v", "error", "-i", str(folder / "mix.wav"), "-ar", str(RATE), "-ac", "2",
               "-f", "f32le", "-"]
    sound = np.frombuffer(subprocess.check_output(command), "<f4").reshape(-1, 2)
    marks = folder / "marks.txt"
    rows = [line.split("\t") for line in marks.read_text().splitlines()] if marks.exists() else []
    n_frames = minutes * 60 * RATE
    random = np.random.default_rng(0)
    with (soundfile.SoundFile(folder / "long.wav", "w", RATE, 2, "PCM_16") as audio,
          open(folder / "long.txt", "w") as labels):
        for start in range(0, n_frames, len(sound)):
            part = sound[:n_frames - start]
            noise = random.random(part.shape, np.float32) - 0.5
            audio.write(random.uniform(0.5, 0.9) * part + 1e-3 * noise)
            for first, last, name in rows:
                print(start / RATE + float(first), start / RATE + float(last), name, sep="\t",
                      file=labels)


def measure(command: list[str], folder: Path) -> Cost:
    start = time.monotonic()
    with subprocess.Popen(command, cwd=folder) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.monotonic() - start
    if status != 0:
        sys.exit(f"Failed: {' '.join(command)}")
    shutil.rmtree(folder / "out")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def run_job(cli: str, name: str) -> bool:
    """Prints a row of the table, and returns whether the job is within its targets."""
    example, arguments = JOBS[name]
    costs = []
    # The usual temporary folder is often in memory.
    with tempfile.TemporaryDirectory(dir=os.environ.get("TMPDIR", "/var/tmp")) as folder:
        subprocess.run([cli, "example", example, "-qo", folder], check=True)
        for minutes in (SHORT_MINUTES, LONG_MINUTES):
            lengthen(Path(folder), minutes)
            costs.append(measure([cli, *arguments.split(), "-q"], Path(folder)))
    short, long = costs
    wall_ratio = long.wall_seconds / short.wall_seconds
    print(f"{name:12}{short.peak_mib:7.0f}{long.peak_mib:7.0f}"
          f"{short.wall_seconds:10.1f}{long.wall_seconds:7.1f}{wall_ratio:7.1f}"
          f"{short.cpu_seconds:10.1f}{long.cpu_seconds:7.1f}"
          f"{long.cpu_seconds / short.cpu_seconds:7.1f}", flush=True)
    return long.peak_mib < MAX_MIB and wall_ratio <= MAX_RATIO


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(JOBS):
        sys.exit(f"{__doc__}\nJobs: {', '.join(JOBS)}")
    cli = os.path.abspath(sys.argv[1])
    print(f"{'Peak MiB':>26}{'Wall seconds':>24}{'CPU seconds':>24}")
    print(" " * 12 + "  6 min 60 min" + "     6 min 60 min  ratio" * 2, flush=True)
    missed = [name for name in sys.argv[2:] or JOBS if not run_job(cli, name)]
    if missed:
        sys.exit(f"Beyond {MAX_MIB} MiB or {MAX_RATIO} times as long: {', '.join(missed)}")


if __name__ == "__main__":
    main()
