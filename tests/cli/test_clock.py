"""tierce-cli bells on a recording: the example clock, whose notes are known."""

import csv
import math
import unittest
from pathlib import Path

from common import Case, read_manifest

KEPT = Path(__file__).resolve().parent.parent / "kept" / "clock-1.tierce-bells"


def read_notes(path):
    with open(path, encoding="utf-8-sig") as file:
        return [(float(row["onset_s"]), float(row["pitch_hz"])) for row in csv.DictReader(file)]


def count_strays(notes, others):
    def agree(a, b):
        return abs(a[0] - b[0]) <= 0.05 and abs(1200 * math.log2(a[1] / b[1])) <= 50

    return sum(not any(agree(note, other) for other in others) for note in notes)


class Clock(Case):
    @classmethod
    def setUpClass(cls):
        """These tests have no use for the trio."""

    def transcribe(self, *arguments):
        self.cli("example", "clock", "-o", ".")
        self.cli("bells", "mix.wav", "-o", "found.csv", *arguments)
        found, truth = read_notes("found.csv"), read_notes("notes.csv")
        self.assertGreater(len(truth), 40)
        self.assertLessEqual(count_strays(found, truth) + count_strays(truth, found), 3)
        return found

    def test_the_tune_is_found_and_its_bells_saved(self):
        found = self.transcribe("--save-bells", "saved")
        self.assertEqual(len(read_manifest("saved")["bells"]), len({hz for _, hz in found}))

    def test_the_kept_bells_open_whole(self):
        self.transcribe("--bells", KEPT, "--save-bells", "again")
        kept, again = (
            [(bell["name"], bell["pitch_hz"]) for bell in read_manifest(path)["bells"]]
            for path in (KEPT, "again")
        )
        self.assertEqual(again, kept)

    def test_damaged_bells_are_refused(self):
        self.cli("example", "clock", "-o", ".")
        Path("cut").write_bytes(KEPT.read_bytes()[:5000])
        self.assert_refused(["bells", "mix.wav", "-o", "found.csv", "--bells", "cut"], "cut")


if __name__ == "__main__":
    unittest.main()
