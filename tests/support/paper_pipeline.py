"""The pipeline of Tang, Ng and Liew on SciPy and scikit-learn, to hold `compare` against.

Matrices are bins x frames, as in the paper. Patterns are T x bins x rank.
"""

import warnings
from math import gcd
from pathlib import Path

import numpy as np
import soundfile
from scipy import fft, linalg, signal
from sklearn.decomposition import NMF, PCA, FastICA
from sklearn.exceptions import ConvergenceWarning

RATE = 22050
WINDOW = 2048
OVERLAP = 1536
MAX_LAG = 256
ITERATIONS = 200
TOLERANCE = 1e-4
FLOOR = 1e-12
BETAS = {"ed": 2, "kl": 1, "is": 0}
METHODS = ("nmf-ed", "nmf-kl", "nmf-is", "cnmf-ed", "cnmf-kl", "cnmf-is", "id", "ica", "svd")

Factors = tuple[np.ndarray, np.ndarray]

warnings.simplefilter("ignore", ConvergenceWarning)


def load(paths: list[Path]) -> np.ndarray:
    rows = []
    for path in paths:
        sound, rate = soundfile.read(path, dtype="f4", always_2d=True)
        common = gcd(RATE, rate)
        rows.append(signal.resample_poly(sound.mean(1), RATE // common, rate // common))
    return np.array(rows, "f4")


def transform(sound: np.ndarray) -> np.ndarray:
    """On Tierce's frames, which begin before the sound and end after it."""
    padded = np.pad(sound, OVERLAP)
    return signal.stft(padded, nperseg=WINDOW, noverlap=OVERLAP, boundary=None)[2]


def invert(spectra: np.ndarray, n_samples: int) -> np.ndarray:
    start = OVERLAP - WINDOW // 2
    return signal.istft(spectra, nperseg=WINDOW, noverlap=OVERLAP)[1][start:start + n_samples]


def choose_rank(v: np.ndarray) -> int:
    return max(int(np.sum(PCA().fit(v).explained_variance_ratio_.cumsum() <= 0.98)), 1)


def delay(h: np.ndarray, length: int) -> np.ndarray:
    """The activations delayed by 0, 1, 2... frames, one block of rows under another."""
    stacked = np.zeros((length, *h.shape), h.dtype)
    for t in range(length):
        stacked[t, :, t:] = h[:, :h.shape[1] - t]
    return stacked.reshape(-1, h.shape[1])


def convolutive_nmf(v: np.ndarray, rank: int, length: int, beta: int) -> Factors:
    """Tierce's updates, with one product for all delays, and no large temporary arrays."""
    generator = np.random.default_rng(0)
    n_bins, n_frames = v.shape
    w = generator.uniform(0.01, 1, (n_bins, length * rank)).astype("f4")
    h = generator.uniform(0.01, 1, (rank, n_frames)).astype("f4")
    h /= np.float32(w.mean() * h.mean() * length * rank)
    upper, lower = np.empty_like(v), np.empty_like(v)
    exponent = 0.5 if beta == 0 else 1

    def halves(left: np.ndarray, right: np.ndarray, turn: bool) -> Factors:
        """The two halves of the gradient for `right`, in a model that is transposed if `turn`."""
        def weigh(weights: np.ndarray) -> np.ndarray:
            return left.T @ (weights.T if turn else weights)

        if beta == 2:
            return weigh(v), left.T @ left @ right
        np.matmul(*((right.T, left.T) if turn else (left, right)), out=lower)
        np.add(lower, FLOOR, out=lower)
        if beta == 1:
            np.divide(v, lower, out=upper)
            return weigh(upper), np.broadcast_to(left.sum(0)[:, None], right.shape)
        np.reciprocal(lower, out=lower)
        np.multiply(np.multiply(v, lower, out=upper), lower, out=upper)
        return weigh(upper), weigh(lower)

    def tie(half: np.ndarray) -> np.ndarray:
        total = half[:rank].copy()
        for t in range(1, length):
            total[:, :-t] += half[t * rank:(t + 1) * rank, t:]
        return total

    def step(factor: np.ndarray, numerator: np.ndarray, denominator: np.ndarray) -> None:
        factor *= (numerator / (denominator + FLOOR)) ** exponent
        # Denormal numbers would slow the products down.
        np.maximum(factor, FLOOR, out=factor)

    for _ in range(ITERATIONS):
        step(h, *map(tie, halves(w, delay(h, length), False)))
        step(w.T, *halves(delay(h, length).T, w.T, True))
    return w.reshape(n_bins, length, rank).transpose(1, 0, 2), h


def interpolate(v: np.ndarray, rank: int) -> Factors:
    drawn = v[:, np.random.default_rng(0).permutation(v.shape[1])[:rank + 2]]
    columns = drawn[:, linalg.qr(drawn, mode="r", pivoting=True)[1][:rank]]
    return columns[None], linalg.pinv(columns) @ v


def find_independent(v: np.ndarray, rank: int) -> Factors:
    ica = FastICA(rank, whiten="unit-variance", max_iter=ITERATIONS, tol=TOLERANCE, random_state=0)
    spectra = ica.fit_transform(v)
    return (spectra + ica.components_ @ ica.mean_)[None], ica.mixing_.T


def factorise(v: np.ndarray, method: str, rank: int, length: int = 2) -> Factors:
    if method == "svd":
        u, s, vt = linalg.svd(v, full_matrices=False)
        return (u[:, :rank] * s[:rank])[None], vt[:rank]
    if method == "id":
        return interpolate(v, rank)
    if method == "ica":
        return find_independent(v, rank)

    kind, cost = method.split("-")
    scaled = np.ascontiguousarray(np.maximum(v / v.mean(), 1e-6))
    if kind == "cnmf":
        w, h = convolutive_nmf(scaled, rank, length, BETAS[cost])
    else:
        nmf = NMF(rank, init="random", solver="mu", beta_loss=BETAS[cost], max_iter=ITERATIONS,
                  tol=TOLERANCE, random_state=0)
        w, h = nmf.fit_transform(scaled)[None], nmf.components_
    return w, h * v.mean()


class Mixture:
    """`max_lag` limits the search for the peak of each cross-correlation; None is no limit."""

    def __init__(self, sources: np.ndarray, max_lag: int | None = MAX_LAG) -> None:
        spectra = transform(sources.sum(0))
        self.sources = sources
        self.magnitudes = abs(spectra)
        self.phases = spectra / np.maximum(self.magnitudes, 1e-30)
        self.max_lag = sources.shape[1] - 1 if max_lag is None else max_lag
        self.size = fft.next_fast_len(sources.shape[1] + self.max_lag, real=True)
        self.conjugates = fft.rfft(sources, self.size).conj()

    def find_owner(self, sound: np.ndarray) -> int:
        lags = fft.irfft(fft.rfft(sound, self.size) * self.conjugates, self.size)
        peaks = np.maximum(lags[:, :self.max_lag + 1].max(1), lags[:, -self.max_lag:].max(1))
        return int(peaks.argmax())

    def sound_component(self, w: np.ndarray, h: np.ndarray, k: int) -> np.ndarray:
        model = (delay(h[k:k + 1], len(w)).T @ w[:, :, k]).T
        return invert(model * self.phases, self.sources.shape[1])

    def make_stems(self, w: np.ndarray, h: np.ndarray) -> np.ndarray:
        stems = np.zeros_like(self.sources)
        for k in range(len(h)):
            sound = self.sound_component(w, h, k)
            stems[self.find_owner(sound)] += sound
        return stems

    def score(self, stems: np.ndarray) -> np.ndarray:
        return 10 * np.log10(np.sum(self.sources**2, 1) / np.sum((self.sources - stems) ** 2, 1))
