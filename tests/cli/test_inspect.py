import json
import struct
import subprocess
import unittest
from pathlib import Path

from common import Case


class Inspect(Case):
    def convert(self, name, *options):
        command = ["ffmpeg", "-v", "error", "-i", self.trio / "mix.wav", "-t", "2", *options, name]
        subprocess.run(command, check=True)

    def test_info_reads_what_another_program_wrote(self):
        for name, options, rate, channels in (
            ("a.flac", ("-ar", "96000", "-ac", "6"), 96000, 6),
            ("a.aiff", ("-ar", "8000", "-ac", "1"), 8000, 1),
            ("a.ogg", (), 44100, 2),
            ("a.opus", (), 48000, 2),
            ("a.mp3", ("-q:a", "2", "-write_xing", "0"), 44100, 2),
            ("a.m4a", (), 44100, 2),
            ("a.wv", (), 44100, 2),
        ):
            self.convert(name, *options)
            run = self.cli("info", name, "--json")
            info = json.loads(run.stdout)
            self.assertEqual(run.stderr, "", name)
            self.assertEqual(list(info), ["rate", "channels", "frames"])
            self.assertEqual((info["rate"], info["channels"]), (rate, channels), name)
            self.assertAlmostEqual(info["frames"] / rate, 2, delta=0.06, msg=name)

    def test_a_cut_file_opens_as_far_as_it_goes(self):
        for name in ("a.wav", "a.flac"):
            self.convert(name)
            whole = Path(name).read_bytes()
            Path(name).write_bytes(whole[: len(whole) // 2])
            run = self.cli("info", name, "--json")
            self.assertIn("cut short", run.stderr)
            self.assertAlmostEqual(json.loads(run.stdout)["frames"], 44100, delta=12000)

    def test_a_playlist_is_not_followed(self):
        self.convert("a.mp3")
        Path("list.mp3").write_text("ffconcat version 1.0\nfile a.mp3\n")
        self.assert_refused(("info", "list.mp3"), "not a recording")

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
