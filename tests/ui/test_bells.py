"""The Bells page in the real window."""

import csv
import unittest
from pathlib import Path

from test_window import WindowCase, listen
from window import wait_for, xdotool


def read_notes(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


class Bells(WindowCase):
    def transcribe(self):
        self.window.press("Transcribe")
        self.window.find("Undo Transcribe")

    def test_corrections_outlast_a_second_transcription(self):
        window = self.launch("--example", "clock")
        self.transcribe()
        before = self.save()["bells"]["score"]
        first, second, third = before["notes"][:3]
        rows = [bell["id"] for bell in before["bells"]]

        window.keys("ctrl+Right", "Delete", "ctrl+Right", "alt+Up", "ctrl+Right", "1")
        window.find("Undo Change Bell")
        wait_for(lambda: listen(0.2).any(), "the note in context")
        window.find("Play")
        window.point("Roll", 0.97, 0.03)
        xdotool("click", "--repeat", 2, "--delay", 60, 1)
        window.find("Undo Add Note")
        window.drag("Roll", 0.973, 0.95, down=0.03)
        window.find("Undo Move Note")

        window.keys("x", "x", "h", "Home", "space")
        wait_for(lambda: listen(0.2).any(), "both at half speed")
        window.keys("space")

        wait_for(lambda: window.click("Table of Bells") or window.look_for("Name: *"), "the table")
        window.click("Name: *")
        window.enter("=Great_Tom")
        window.click("Pitch: =Great_Tom")
        window.keys("ctrl+a")
        window.enter("C8 +5")
        window.find("Undo Retune Bell")
        self.transcribe()

        saved = self.save()
        notes = {note["id"]: note for note in saved["bells"]["score"]["notes"]}
        self.assertEqual((saved["view"]["hearing"], saved["view"]["half_speed"]), ("both", True))
        self.assertEqual(len(notes), len(before["notes"]))
        self.assertGreater(min(note["onset"] for note in notes.values()), first["onset"] + 2000)
        self.assertEqual(notes[second["id"]]["bell"], rows[rows.index(second["bell"]) + 1])
        self.assertEqual(notes[third["id"]]["bell"], third["alternatives"][0]["bell"])

        window.keys("ctrl+e")
        window.choose_file("Export Notes", Path("notes.csv").resolve())
        window.find("Notes exported")
        last = read_notes("notes.csv")[-1]
        self.assertIn("=Great_Tom", last["name"])
        self.assertAlmostEqual(float(last["pitch_hz"]), 4198.1, delta=0.2)
        self.assertAlmostEqual(float(last["onset_s"]), 0.947 * 20, delta=0.4)
        self.cli("export", "work.tierce", "-o", "again")
        self.assertEqual(read_notes("again/notes.csv"), read_notes("notes.csv"))


if __name__ == "__main__":
    unittest.main()
