import json
import struct
import unittest
from pathlib import Path

import numpy as np
import soundfile
from common import Case


class Inspect(Case):
    def test_info_tells_what_decodes(self):
        soundfile.write("a.flac", np.zeros((1000, 6)), 96000)
        run = self.cli("info", "a.flac", "--json")
        self.assertEqual((run.stdout, run.stderr),
                         ('{"rate":96000,"channels":6,"frames":1000}\n', ""))

    def test_a_cut_file_opens_as_far_as_it_goes(self):
        whole = (self.trio / "mix.wav").read_bytes()
        Path("a.wav").write_bytes(whole[: len(whole) // 10])
        run = self.cli("info", "a.wav", "--json")
        self.assertIn("cut short", run.stderr)
        self.assertAlmostEqual(json.loads(run.stdout)["frames"], 3 * 44100, delta=100)

    def test_spectrogram(self):
        draw = ("spectrogram", self.trio / "mix.wav", "--width", 640, "--height", 300)
        self.cli(*draw, "-o", "log.png")
        self.cli(*draw, "-o", "mel.png", "--scale", "mel")
        picture = Path("log.png").read_bytes()
        self.assertEqual(picture[1:4], b"PNG")
        self.assertEqual(struct.unpack(">II", picture[16:24]), (640, 300))
        self.assertNotEqual(picture, Path("mel.png").read_bytes())
        self.assert_refused((*draw, "-o", "log.png"), "--force")
        for name, start in (("a.svg", b"<?xml"), ("a.PDF", b"%PDF")):
            self.cli(*draw, "-o", name)
            self.assertTrue(Path(name).read_bytes().startswith(start), name)
        self.assertIn("<image", Path("a.svg").read_text())
        self.assert_refused((*draw, "-o", "a.gif"), ".svg", status=2)
        for transform in ("constant-q", "onsets"):
            self.cli(*draw, "-o", "other.png", "--force", "--transform", transform)
            self.assertNotEqual(picture, Path("other.png").read_bytes(), transform)

    def test_the_clock_example(self):
        self.cli("example", "clock", "-o", "clock")
        info = json.loads(self.cli("info", "clock/mix.wav", "--json").stdout)
        heading, *notes = (row.split(",") for row in Path("clock/notes.csv").read_text().split())
        self.assertEqual(heading, ["onset_s", "bell", "pitch_hz"])
        self.assertAlmostEqual(info["frames"] / info["rate"], float(notes[-1][0]) + 2, delta=0.01)
        bells = sorted({(float(pitch), int(bell)) for _, bell, pitch in notes})
        self.assertEqual([bell for _, bell in bells], list(range(1, 9)))


if __name__ == "__main__":
    unittest.main()
