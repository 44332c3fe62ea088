"""The Compare page in the real window."""

import csv
import unittest
from pathlib import Path

import numpy as np
import soundfile
from test_window import WindowCase
from window import wait_for

RATE = 22050


def write_tone(name, hz, swells):
    seconds = np.arange(RATE) / RATE
    swell = 0.2 + 0.1 * np.sin(2 * np.pi * swells * seconds)
    soundfile.write(name, swell * np.sin(2 * np.pi * hz * seconds), RATE)


class Compare(WindowCase):
    def test_from_source_files_to_an_exported_table(self):
        Path("parts").mkdir()
        write_tone("parts/high.wav", 1500, 3)
        write_tone("parts/low.wav", 200, 2)
        write_tone("song.wav", 700, 1)
        window = self.launch("song.wav")
        window.find("Spectrogram")
        window.keys("alt+5")
        window.drop(Path("parts").resolve(), "Which Method Suits Your Material?")
        window.find("Remove: low")
        window.keys("ctrl+Return")
        window.find("Undo Compare")

        # The untouched mix is half bass, whichever source it stands for.
        window.press("Sort by high")
        window.press("Untouched mix, high: *")
        window.keys("l", "space")
        self.hear(0.3, 0.7)
        window.keys("x")
        self.hear(0.0, 0.05)
        window.keys("Right", "x")
        self.hear(0.95, 1.0)
        window.keys("space", "ctrl+e")
        window.choose_file("Export Comparison", Path("scores.csv").resolve())
        wait_for(Path("scores.csv").exists, "the table")
        with open("scores.csv", newline="", encoding="utf-8-sig") as file:
            scores = {(row["method"], row["source"]): row["snr"] for row in csv.DictReader(file)}
        self.assertEqual(len(scores), 13 * 2)
        self.assertGreater(float(scores["ideal", "low"]), 30)

        window.press("Remove: low")
        window.find("Out of date*")
        window.wait_for_focus()
        self.assertEqual(self.save()["view"]["compare"]["sorted_column"], 1)
        self.assertIn("have changed", self.cli("export", "work.tierce", "-o", "again").stderr)
        self.assertEqual(Path("again/comparison.csv").read_text(), Path("scores.csv").read_text())


if __name__ == "__main__":
    unittest.main()
