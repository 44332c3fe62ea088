"""The time that `factorise` takes to reach the KL cost of scikit-learn's 200 iterations.

Usage: bench_solver.py TIERCE_CLI [AUDIO...]   (the trio example if no audio is given)

Each uses its own random start. Tierce's time is the median over five seeds. It leaves out the
program's start-up and its files, as measured by a run of no iterations.
"""

import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

# The peer gets the BLAS kernel that suits the processor, whatever the environment pins.
TIERCE_ENVIRONMENT = dict(os.environ)
for pinned in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(pinned, None)

import numpy as np  # noqa: E402
import soundfile  # noqa: E402
from scipy.signal import stft  # noqa: E402
from scipy.special import kl_div  # noqa: E402
from sklearn.decomposition import non_negative_factorization  # noqa: E402

RANK = 32


def quickest(work, repeats):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - began)
    return min(times), result


def compare(cli, audio, folder):
    sound = soundfile.read(audio, always_2d=True)[0].mean(1)
    v = abs(stft(sound, nperseg=2048, noverlap=1536)[2]).astype("f4", order="C")
    v /= v.mean()
    np.save(folder / "v", v)

    def get_cost(w, h):
        return kl_div(v, w.astype("f8") @ h + 1e-12).sum()

    def run(n_iterations, seed):
        subprocess.run(
            [cli, "factorise", "v.npy", "--solver=accelerated", f"--iterations={n_iterations}",
             "--tolerance=0", f"--rank={RANK}", f"--seed={seed}", "-qfo", "out"],
            cwd=folder, env=TIERCE_ENVIRONMENT, check=True,
        )

    def time_to_goal(seed):
        for n_iterations in (*range(2, 40, 2), *range(40, 201, 10)):
            run(n_iterations, seed)
            if get_cost(np.load(folder / "out/w.npy"), np.load(folder / "out/h.npy")) <= goal:
                return quickest(lambda: run(n_iterations, seed), 5)[0] - start_up
        return np.inf

    peer_seconds, (peer_w, peer_h, _) = quickest(
        lambda: non_negative_factorization(
            v, n_components=RANK, init="random", random_state=0, solver="mu", beta_loss=1,
            max_iter=200, tol=0,
        ), 2)
    goal = get_cost(peer_w, peer_h)
    start_up = quickest(lambda: run(0, 0), 9)[0]
    gains = sorted(peer_seconds / time_to_goal(seed) for seed in range(5))
    print(f"{Path(*Path(audio).parts[-2:])} {v.shape}: scikit-learn {peer_seconds:.2f} s; Tierce "
          f"{gains[2]:.1f} times as fast ({gains[0]:.1f} to {gains[-1]:.1f})")


def main():
    warnings.simplefilter("ignore")
    cli, *recordings = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([cli, "example", "trio", "-qo", "trio"], cwd=folder, check=True)
        for audio in recordings or [Path(folder, "trio/mix.wav")]:
            compare(cli, audio, Path(folder))


if __name__ == "__main__":
    main()
