"""tierce-cli decompose."""

import csv
import os
import unittest
from pathlib import Path

import numpy as np
import soundfile
from common import Case, read, snr_db

RATE = 4000
TIMES = np.arange(4 * RATE) / RATE
QUICK = ("--iterations", 30, "-q")


def play(pitches_hz, note_seconds):
    pitch_hz = np.array(pitches_hz)[(TIMES / note_seconds).astype(int) % len(pitches_hz)]
    envelope = np.minimum(8 * abs(np.sin(np.pi * TIMES / note_seconds)), 1)
    return sum(0.2 / h * envelope * np.sin(2 * np.pi * h * pitch_hz * TIMES) for h in (1, 2, 3))


LOW, HIGH = play([82, 98], 0.8), play([466, 554, 622], 0.3)


def read_table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


class Decompose(Case):
    @classmethod
    def setUpClass(cls):
        """The example is not needed."""

    def setUp(self):
        super().setUp()
        soundfile.write("mix.wav", np.c_[LOW + HIGH, LOW + HIGH], RATE, "FLOAT")

    def test_components_sum_to_the_mix(self):
        # More than are written in one pass.
        self.cli("decompose", "mix.wav", "--rank", 45, "-o", "out", *QUICK)
        sounds = [read(f"out/component-{number:03}.wav") for number in range(1, 46)]
        self.assertGreater(snr_db(read("mix.wav"), sum(sounds)), 100)

        run = self.cli("decompose", "mix.wav", "--rank", 3, "--method", "ica", "-fo", "out", *QUICK)
        self.assertIn("component-004.wav", run.stderr)

    def test_factors_have_true_axes(self):
        command = ("decompose", "mix.wav", "--rank", 5, "--no-audio", *QUICK)
        self.cli(*command, "-o", "arrays")
        self.cli(*command, "--factors", "csv", "-o", "tables")
        self.assertEqual(list(Path("arrays").glob("*.wav")), [])
        w, h, hz, seconds = (np.load(f"arrays/{name}.npy")
                             for name in ("w", "h", "frequencies", "times"))
        for name, columns in (("spectra", (hz, w)), ("activations", (seconds, h.T))):
            table = np.loadtxt(f"tables/{name}.csv", delimiter=",", skiprows=1)
            np.testing.assert_allclose(table, np.hstack(columns), rtol=1e-5, atol=1e-9)

        low = (w @ h)[hz[:, 0] < 120]
        for time, pitch_hz in ((0.7, 82), (0.9, 98)):
            self.assertAlmostEqual(hz[low[:, abs(seconds - time).argmin()].argmax(), 0], pitch_hz,
                                   delta=4)
        rows = read_table("arrays/components.csv")
        self.assertAlmostEqual(sum(float(row["energy"]) for row in rows), 1, places=4)
        costs = [float(row["cost"]) for row in read_table("arrays/costs.csv")]
        self.assertEqual(costs, sorted(costs, reverse=True))

    def test_patterns_have_their_length(self):
        self.cli("decompose", "mix.wav", "--method", "cnmf-kl", "--length", 3, "--rank", 2,
                 "--window-ms", 64, "--factors", "csv", "--no-audio", "-o", "out", *QUICK)
        rows = read_table("out/spectra.csv")
        self.assertEqual(list(rows[1])[3:5], ["component_1_frame_2", "component_2_frame_0"])
        self.assertAlmostEqual(float(rows[1]["frequency_hz"]), 1 / 0.064)

    def test_stems_and_what_follows_from_them(self):
        run = self.cli("decompose", "mix.wav", "--stems", 2, "--rank", "auto", "--format", "flac",
                       "--figure", "svg", "-o", "out")
        self.assertIn("rank of 16", run.stderr)
        self.assertEqual(sorted(os.listdir("out")), ["components.svg", "marks.txt", "paint.txt",
                                                     "stem-1.flac", "stem-2.flac"])
        self.assertIn("<svg", Path("out/components.svg").read_text())

        # Both play throughout, so only the paint tells them apart.
        self.cli("separate", "mix.wav", "--marks", "out/marks.txt", "--paint", "out/paint.txt",
                 "-qo", "again")
        for number, truth in enumerate((LOW, HIGH), 1):
            self.assertGreater(snr_db(truth, read(f"out/stem-{number}.flac")[:, 0]), 10)
            self.assertGreater(snr_db(truth, read(f"again/stem-{number}.wav")[:, 0]), 10)

    def test_a_batch_goes_on_past_a_silent_file(self):
        soundfile.write("a.wav", np.zeros(RATE), RATE)
        run = self.cli("decompose", ".", "--rank", 2, "-o", "out", *QUICK, status=1)
        self.assertIn("a.wav: The recording is silent", run.stderr)
        self.assertEqual(os.listdir("out"), ["mix"])

    def test_refusals(self):
        command = ("decompose", "mix.wav", "-o", "out", *QUICK)
        for words in ("--rank 0", "--rank 501", "--stems 1", "--stems 17", "--method pca",
                      "--length 3", "--figure gif", "--rank 2 --stems 3", "--window-ms 5"):
            self.assert_refused(command + tuple(words.split()), words.split()[0], status=2)
        self.assert_refused(command + ("--method", "svd", "--rank", 400), "mix.wav", "400")
        os.mkdir("out")
        for name in ("stem-2.wav", "marks.txt"):
            Path("out", name).write_text("mine")
            self.assert_refused(command + ("--stems", 2), name)


if __name__ == "__main__":
    unittest.main()
