"""Hearing regions and painting in the real window."""

import unittest
from pathlib import Path

import numpy as np
import soundfile
from common import read, snr_db
from test_window import WindowCase
from window import wait_for

RATE = 8000
SECONDS = 4
LOW_HZ, HIGH_HZ = 150, 700


def play(pitch_hz, n_partials):
    time = np.arange(SECONDS * RATE) / RATE
    return sum(0.2 / n * np.sin(2 * np.pi * n * pitch_hz * time) for n in range(1, n_partials + 1))


def get_down(hz):
    """Where a frequency lies in the whole logarithmic axis, from the top."""
    return np.log(RATE / 2 / hz) / np.log(RATE / 2 / 27.5)


def find_owner(seconds, hz):
    """The source that the exported labels give this point to."""
    lines = [line.split("\t") for line in Path("paint.txt").read_text().splitlines()]
    for (start, end, name), (_, low, high) in zip(lines[::2], lines[1::2]):
        if float(start) <= seconds < float(end) and float(low) <= hz < float(high):
            return name
    return None


class Painting(WindowCase):
    @classmethod
    def setUpClass(cls):
        """It makes a sound of its own."""

    def stroke(self, *points):
        places = ((seconds / SECONDS, get_down(hz)) for seconds, hz in points)
        self.window.trace("Spectrogram", *places)

    def test_the_walk_through(self):
        soundfile.write("duet.wav", play(LOW_HZ, 2) + play(HIGH_HZ, 3), RATE)
        window = self.launch("duet.wav")
        window.find("Spectrogram")
        self.add_source("Low")
        self.add_source("High")

        self.stroke((0.2, 500), (1.8, 2500))
        window.keys("l", "r")
        self.hear(0, 0.01)
        window.keys("2", "r", "Escape")
        window.find("Undo Paint")

        # By keys alone: a region begins in the middle of the view, and is moved down.
        window.keys("Home", *["ctrl+Down"] * 12, *["ctrl+shift+Right"] * 8, "r")
        self.hear(0.99, 1)
        window.keys("r", "1", "Escape")
        self.separate()

        window.keys("o", "2")
        self.stroke((2.2, HIGH_HZ), (2.6, HIGH_HZ * 1.03), (3, HIGH_HZ))
        window.find("Undo Paint")
        window.keys("b", "1")
        self.stroke((2.2, LOW_HZ), (3.8, LOW_HZ))
        window.keys("e")
        self.stroke((3, 100), (3, 200))
        window.find("Undo Erase Paint")
        window.find("The stems are ready.*")
        window.keys("ctrl+z")
        window.find("Redo Erase Paint")
        window.keys("ctrl+shift+z")

        window.click("Paint Menu")
        window.find("Export Paint…").queryAction().doAction(0)
        window.choose_file("Export Paint", Path("paint.txt").resolve())
        wait_for(Path("paint.txt").exists, "the labels")
        for seconds, hz, owner in (
            (0.5, LOW_HZ, "Low"),
            (1, 1000, "High"),
            (2.6, 3 * HIGH_HZ, "High"),
            (2.6, 2.5 * HIGH_HZ, None),
            (2.5, LOW_HZ, "Low"),
            (3, LOW_HZ, None),
        ):
            self.assertEqual(find_owner(seconds, hz), owner, (seconds, hz))
        self.cli("separate", "duet.wav", "--paint", "paint.txt", "-o", "stems")
        high = play(HIGH_HZ, 3)
        equal_split_db = snr_db(high, read("duet.wav")[:, 0] / 2)
        self.assertGreater(snr_db(high, read("stems/High.wav")[:, 0]), equal_split_db + 1)


if __name__ == "__main__":
    unittest.main()
