"""The time of `compare` with all nine methods, beside the same pipeline on scikit-learn and SciPy.

Usage: bench_compare.py TIERCE_CLI [SOURCE...]   (the 30 s of the trio example if none is given)

Both go from the files to the scores, in float32 and on every core; the quicker of two runs counts.
Where their work differs, Tierce has more: its time includes starting up and BSS Eval, and
scikit-learn's test of convergence stops an NMF sooner. The peer is tests/support/paper_pipeline.py.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# The peer gets the BLAS kernel that suits the processor, whatever the environment pins.
TIERCE_ENVIRONMENT = dict(os.environ)
for pinned in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(pinned, None)
sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
sys.dont_write_bytecode = True

import paper_pipeline as paper  # noqa: E402
from scipy import fft  # noqa: E402

N_RUNS = 2
TARGET = 1 / 3


def get_cpu_seconds() -> float:
    return sum(os.times()[:4])


def run_tierce(cli: str, paths: list[Path]) -> dict:
    began, cpu_before = time.perf_counter(), get_cpu_seconds()
    run = subprocess.run([cli, "compare", *paths, "--json"], env=TIERCE_ENVIRONMENT, check=True,
                         stdout=subprocess.PIPE)
    return {"total": time.perf_counter() - began, "cpu": get_cpu_seconds() - cpu_before,
            **json.loads(run.stdout)}


def run_peer(paths: list[Path]) -> dict:
    began, cpu_before = time.perf_counter(), get_cpu_seconds()
    mixture = paper.Mixture(paper.load(paths))
    rank = paper.choose_rank(mixture.magnitudes)
    methods = []
    for method in paper.METHODS:
        started = time.perf_counter()
        factors = paper.factorise(mixture.magnitudes, method, rank)
        found = time.perf_counter()
        stems = mixture.make_stems(*factors)
        methods.append({"factorising": found - started, "seconds": time.perf_counter() - started,
                        "snr": mixture.score(stems).mean()})
    return {"total": time.perf_counter() - began, "cpu": get_cpu_seconds() - cpu_before,
            "rank": rank, "methods": methods}


def report(ours: dict, peer: dict) -> None:
    print(f"{ours['duration']:.0f} s; rank {ours['rank']} for Tierce, {peer['rank']} for the peer")
    print(f"{'':8}{'Tierce, s':>11}{'Peer, s':>9}{'of which factorising':>22}"
          f"{'Tierce, dB':>12}{'Peer, dB':>10}")
    for mine, theirs in zip(ours["methods"], peer["methods"]):
        print(f"{mine['name']:8}{mine['seconds']:11.2f}{theirs['seconds']:9.2f}"
              f"{theirs['factorising']:22.2f}{mine['mean']['snr']:12.1f}{theirs['snr']:10.1f}")
    factorising = sum(method["factorising"] for method in peer["methods"])
    print(f"{'In all':8}{ours['total']:11.2f}{peer['total']:9.2f}{factorising:22.2f}")
    print(f"{'CPU':8}{ours['cpu']:11.2f}{peer['cpu']:9.2f}")
    print(f"Tierce takes {ours['total'] / peer['total']:.2f} of the peer's time; the target is at "
          f"most {TARGET:.2f}.")


def main() -> None:
    cli, *sources = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder, fft.set_workers(-1):
        subprocess.run([cli, "example", "trio", "-qo", folder], check=True)
        paths = [Path(source) for source in sources] or sorted(Path(folder, "sources").iterdir())
        runs = [(run_tierce(cli, paths), run_peer(paths)) for _ in range(N_RUNS)]
    report(*(min(side, key=lambda run: run["total"]) for side in zip(*runs)))


if __name__ == "__main__":
    main()
