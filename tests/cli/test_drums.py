"""tierce-cli drums, and the other commands' part in it."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import mido
import numpy as np
import soundfile
from common import CLI, Case, read, snr_db

RATE = 44100
KEPT = Path(__file__).resolve().parent.parent / "kept"
KIT = ("Kick", "Snare", "Cymbals")


def read_hits(path):
    """The times of each key of a MIDI drum track."""
    hits, seconds = {}, 0
    for message in mido.MidiFile(path):
        seconds += message.time
        if message.type == "note_on":
            hits.setdefault((message.channel, message.note), []).append(seconds)
    return hits


class Drums(Case):
    @classmethod
    def setUpClass(cls):
        cls.band = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run([CLI, "example", "band", "-q", "-o", cls.band], check=True)
        cls.mix = read(cls.band / "mix.wav")
        cls.sources = {path.stem: read(path) for path in (cls.band / "sources").iterdir()}
        cls.drums = sum(cls.sources[name] for name in KIT)

    def setUp(self):
        super().setUp()
        soundfile.write("short.wav", self.mix[:RATE], RATE, "FLOAT")

    def read_stems(self, folder, names, mix, least_db=100):
        """The folder holds these stems and no others, and they sum to the mix."""
        paths = [path for path in Path(folder).iterdir() if path.suffix in (".wav", ".flac")]
        stems = {path.stem: read(path) for path in paths}
        self.assertCountEqual(stems, names)
        self.assertGreater(snr_db(mix, sum(stems.values())), least_db)
        return stems

    def test_the_example_gives_drums_and_hits(self):
        self.assertGreater(snr_db(self.mix, sum(self.sources.values())), 100)
        run = self.cli("drums", self.band / "mix.wav", "-o", "out", "--midi", "hits.mid", "-q")
        self.assertEqual(run.stdout + run.stderr, "")
        stems = self.read_stems("out", ("drums", "pitched"), self.mix)
        self.assertGreater(snr_db(self.drums, stems["drums"]), 7)

        hits = read_hits("hits.mid")
        self.assertCountEqual(hits, [(9, 36), (9, 38), (9, 42)])
        labels = [line.split("\t") for line in (self.band / "hits.txt").read_text().splitlines()]
        kicks = [float(start) for start, _, name in labels if name == "Kick"]
        near = abs(np.subtract.outer(kicks, hits[9, 36])) < 0.03
        self.assertGreater(near.any(axis=0).mean(), 0.85)
        self.assertGreater(near.any(axis=1).mean(), 0.85)

    def test_marked_sources_share_the_pitched_sound(self):
        self.cli("separate", self.band / "mix.wav", "--marks", self.band / "marks.txt", "--drums",
                 "--starts", 1, "-o", "out")
        stems = self.read_stems("out", ("drums", "Bass", "Chords", "Melody"), self.mix)
        for name in ("Bass", "Chords", "Melody"):
            self.assertGreater(snr_db(self.sources[name], stems[name]), 3, name)

    def test_a_source_may_be_called_drums(self):
        Path("marks.txt").write_text("0\t0.5\tDrums\n0.2\t0.8\tRest\n")
        self.cli("separate", "short.wav", "--marks", "marks.txt", "--drums", "-o", "out")
        self.read_stems("out", ("drums", "Drums 2", "Rest", "unmarked"), self.mix[:RATE])

    def test_parts_balance_and_settings(self):
        self.cli("drums", "short.wav", "-o", "parts", "--parts", "--format", "flac")
        self.read_stems("parts", ("kick", "snare", "cymbals", "bass", "other"), self.mix[:RATE], 90)

        def extract(*options):
            self.cli("drums", "short.wav", "-fo", "out", *options)
            return self.read_stems("out", ("drums", "pitched"), self.mix[:RATE])["drums"]

        self.assertLess(np.sum(extract("--balance", -1) ** 2), np.sum(extract("--balance", 1) ** 2))
        paper = ("--method", "paper", "--rounds", 5)
        self.assertLess(snr_db(extract(*paper), extract(*paper, "--kick-prior", "off")), 30)

    def test_a_batch_goes_on_past_a_bad_file(self):
        Path("bad.wav").write_text("no sound")
        soundfile.write("silent.wav", np.zeros(100), 8000)
        run = self.cli("drums", ".", "-o", "out", "--midi", "hits.mid", status=1)
        self.assertIn("bad.wav", run.stderr)
        self.assertRegex(run.stderr, "silent.wav.*No drums were found")
        self.assertCountEqual(os.listdir("out"), ["short", "silent"])
        self.assertCountEqual(os.listdir("out/short"), ["drums.wav", "pitched.wav", "hits.mid"])
        self.assertEqual(read_hits("out/silent/hits.mid"), {})

    def test_a_project_of_the_second_version_still_opens(self):
        run = self.cli("export", KEPT / "band-2.tierce", "-o", "out", "-q")
        self.assertEqual(run.stderr, "")
        mix, rate = soundfile.read(KEPT / "band.flac", always_2d=True)
        stems = self.read_stems("out", ("kick", "snare", "cymbals", "Bass", "Chords"), mix)

        # The kick is struck at 0 and 1.1 seconds.
        struck = np.arange(len(mix)) / rate % 1.1 < 0.3
        kick = np.sum(stems["kick"][struck] ** 2)
        self.assertGreater(kick, 0.85 * np.sum(stems["kick"] ** 2))
        self.assertGreater(kick, 0.3 * np.sum(mix[struck] ** 2))
        self.assertLess(min(abs(np.array(read_hits("out/hits.mid")[9, 36]) - 1.1)), 0.03)

    def test_refusals(self):
        command = ("drums", "short.wav", "-o", "out")
        for options, saying in (
            (("--balance", 2), "from -1 to 1"),
            (("--harmonics", 0), "--harmonics takes a whole number from 1"),
            (("--kick-prior", "maybe"), "off, on"),
            (("--wiener", "off"), "--method paper"),
            (("short.wav", "--midi", "a/b.mid"), "bare name"),
        ):
            self.assert_refused(command + options, saying, status=2)
        self.assert_refused(command + ("--midi", "short.wav", "--force"), "short.wav")
        Path("hits.mid").touch()
        self.assert_refused(command + ("--midi", "hits.mid"), "hits.mid")


if __name__ == "__main__":
    unittest.main()
