"""Short sources for the tests of `compare`."""

import json

import numpy as np
import soundfile
from common import Case

RATE = 22050
NAMES = ("low", "high")
FILES = tuple(f"{name}.wav" for name in NAMES)


def make_tune(seed, pitches_hz, note_seconds, seconds=1.5, rate=RATE):
    """Plucked notes in turn, each with four partials, over a faint hiss."""
    generator = np.random.default_rng(seed)
    time = np.arange(round(seconds * rate)) / rate
    note, age = np.divmod(time, note_seconds)
    hz = np.take(pitches_hz, note.astype(int), mode="wrap")
    partials = sum(np.sin(2 * np.pi * k * hz * age) / k for k in range(1, 5))
    envelope = np.sin(np.pi * np.sqrt(age / note_seconds)) ** 2
    return (0.2 * envelope * partials + 1e-3 * generator.standard_normal(len(time))).astype("f4")


def write(path, sound, rate=RATE):
    soundfile.write(path, sound, rate, "FLOAT")


def read_stems(method):
    return np.array([soundfile.read(f"out/{method}/{file}")[0] for file in FILES])


class CompareCase(Case):
    """Each test finds two sources in FILES, and their sound in `self.sources`."""

    @classmethod
    def setUpClass(cls):
        cls.sources = np.array([make_tune(1, (147, 185), 0.37), make_tune(2, (659, 831), 0.25)])

    def setUp(self):
        super().setUp()
        for path, sound in zip(FILES, self.sources):
            write(path, sound)

    def compare(self, *options, files=FILES):
        return json.loads(self.cli("compare", *files, "--json", "--threads=1", *options).stdout)

    def make_stems(self, method, *options):
        return self.compare("--method", method, "--stems=out", "-f", *options), read_stems(method)
