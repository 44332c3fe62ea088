"""Converts notes, and reads the results with mido and with Python's own CSV and XML readers."""

import csv
import unittest
from pathlib import Path
from xml.etree import ElementTree

import mido

from common import Case

NAMES = {72: "=1+1", 74: '<b>"Tom", & Co</b>', 76: "Große"}

# Start in crotchets, and key: an upbeat, a grace note, a chord, a tie and a silent bar.
TUNE = [
    (0, 67), (1, 72), (1.9, 76), (2, 74), (3, 76), (4, 72), (4, 76), (6, 78), (7, 79), (8.5, 77),
    (9, 76), (9.5, 74), (11, 71), (12, 74), (13, 72), (19, 72),
]
TEMPO = 90


def write_tune(path, tune=TUNE):
    with open(path, "w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        rows.writerow(["Name", "Time", "Pitch_Hz"])
        for beat, key in tune:
            rows.writerow([NAMES.get(key, ""), beat * 60 / TEMPO, 440 * 2 ** ((key - 68.7) / 12)])


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_strikes(path):
    now, strikes = 0, []
    for message in mido.MidiFile(path):
        now += message.time
        if message.type == "note_on":
            strikes.append((now, message.note))
    return strikes


def read_page(path):
    """The start in crotchets and the key of each note, with grace notes at their main note's."""
    root = ElementTree.parse(path)
    divisions = int(root.findtext(".//divisions"))
    now, start, notes = 0, 0, []
    for item in root.iterfind(".//measure/*"):
        length = int(item.findtext("duration", "0"))
        if item.tag == "backup":
            now -= length
        elif item.tag == "note" and item.find("chord") is None:
            start, now = now, now + length
        if item.find("pitch") is not None and item.find("tie[@type='stop']") is None:
            key = "C D EF G A B".index(item.findtext("pitch/step"))
            key += int(item.findtext("pitch/alter", "0")) + 12 * int(item.findtext("pitch/octave"))
            notes.append((start / divisions, key + 12))
    return notes


class Notes(Case):
    @classmethod
    def setUpClass(cls):
        """No recording is needed."""

    def convert(self, name, tune=TUNE):
        write_tune("tune.csv", tune)
        self.cli("bells", "tune.csv", "-o", name, "--tempo", TEMPO, "--beats", 3)

    def test_midi_has_the_tempo_and_the_true_times(self):
        self.convert("out.mid")
        track = mido.MidiFile("out.mid", charset="utf-8").tracks[0]
        meta = {message.type: message for message in track}
        self.assertAlmostEqual(mido.tempo2bpm(meta["set_tempo"].tempo), TEMPO, 3)
        self.assertEqual(meta["time_signature"].numerator, 3)
        self.assertEqual(
            [message.text for message in track if message.type == "text"],
            [f"Key {key}: {name}" for key, name in NAMES.items()],
        )
        for (seconds, key), (beat, true_key) in zip(read_strikes("out.mid"), TUNE, strict=True):
            self.assertAlmostEqual(seconds, beat * 60 / TEMPO, delta=0.001)
            self.assertEqual(key, true_key)
        sounding = set()
        for message in track:
            if message.type in ("note_on", "note_off"):
                self.assertEqual(message.note in sounding, message.type == "note_off")
                sounding ^= {message.note}
        self.assertEqual(sounding, set())

    def test_midi_from_another_writer(self):
        tempos = [mido.MetaMessage("set_tempo", tempo=t, time=500) for t in (250000, 900000)]
        notes = [mido.Message("note_on", note=60 + i, time=300) for i in range(5)]
        silent = mido.Message("note_on", note=60, velocity=0)
        drum = mido.Message("note_on", note=38, channel=9)
        tracks = [mido.MidiTrack(notes + [silent, drum]), mido.MidiTrack(tempos)]
        mido.MidiFile(type=1, tracks=tracks).save("in.mid")
        self.assertIn("1 note was left out", self.cli("bells", "in.mid", "-o", "out.csv").stderr)
        for row, (time, key) in zip(read_rows("out.csv"), read_strikes("in.mid")[:5], strict=True):
            self.assertAlmostEqual(float(row["onset_s"]), time, 3)
            self.assertAlmostEqual(float(row["pitch_hz"]), 440 * 2 ** ((key - 69) / 12), 1)

        mido.MidiFile(type=2, tracks=tracks).save("two.mid")
        self.assert_refused(["bells", "two.mid", "-o", "x.csv"], "two.mid", "format 2")

    def test_musicxml_has_the_written_rhythm(self):
        self.convert("out.musicxml")
        root = ElementTree.parse("out.musicxml")
        self.assertEqual(read_page("out.musicxml"), [(round(2 * b) / 2, key) for b, key in TUNE])
        self.assertEqual(root.find(".//measure").attrib, {"number": "0", "implicit": "yes"})
        self.assertEqual(root.findtext(".//fifths"), "0")
        self.assertEqual([sign.text for sign in root.iter("accidental")], ["sharp"])
        for path in ("grace", "chord", "tie[@type='start']", "rest[@measure='yes']"):
            self.assertEqual(len(root.findall(".//" + path)), 1, path)
        self.assertCountEqual([text.text for text in root.iter("text")], NAMES.values())

    def test_a_wide_compass_takes_two_staves(self):
        tune = TUNE + [(beat, 36) for beat in (1, 4, 7, 13)]
        self.convert("out.musicxml", tune)
        self.assertEqual(ElementTree.parse("out.musicxml").findtext(".//staves"), "2")
        self.assertCountEqual(read_page("out.musicxml"), [(round(2 * b) / 2, k) for b, k in tune])

    def test_names_stay_text(self):
        self.convert("out.csv")
        rows = read_rows("out.csv")
        self.assertEqual([row["bell"] for row in rows[:4]], ["1", "3", "5", "4"])
        self.assertEqual([row["name"] for row in rows[:4]], ["", "'=1+1", NAMES[76], NAMES[74]])
        self.cli("bells", "out.csv", "-o", "again.csv")
        self.assertEqual(read_rows("again.csv"), rows)
        self.cli("bells", "out.csv", "-o", "out.txt")
        labels = Path("out.txt").read_text(encoding="utf-8").splitlines()
        self.assertEqual(labels[0], "0.000000\t0.000000\tG4 +30")
        self.assertEqual(labels[1].split("\t")[2], "=1+1")

    def test_no_notes_give_valid_files(self):
        for name, read in (("a.csv", read_rows), ("a.mid", read_strikes), ("a.xml", read_page)):
            self.convert(name, [])
            self.assertEqual(read(name), [])

    def test_refusals(self):
        self.convert("out.musicxml")
        self.assert_refused(["bells", "out.musicxml", "-o", "x.csv"], "only from CSV and MIDI")
        self.assert_refused(["bells", "tune.csv", "-o", "tune.csv", "--force"], "tune.csv")
        self.assert_refused(["bells", "tune.csv", "-o", "x.mid", "--save-bells", "b"], "recording")


if __name__ == "__main__":
    unittest.main()
