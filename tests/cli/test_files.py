"""Unusual recordings, paths and names in every command, and the limits."""

import json
import os
import re
import resource
import shutil
import signal
import struct
import subprocess
import unittest
import zipfile
from pathlib import Path

import numpy as np
import soundfile
from common import Case, read, snr_db

KEPT = Path(__file__).resolve().parent.parent / "kept"
ORGAN = KEPT / "chamber-1.tierce-organ"
NAMES = ("../x", "=1+1", "<b>", "'); DROP TABLE recordings; --")


def make_sound(rate, n_channels, seconds):
    """A struck tone, and noise that differs between the channels."""
    time = np.arange(max(round(seconds * rate), 1))[:, None] / rate
    noise = np.random.default_rng(0).normal(0, 0.01, (len(time), n_channels))
    return 0.5 * np.sin(2 * np.pi * 880 * time) * np.exp(-9 * (time % 0.25)) + noise


def write_marks(path, seconds, names=("a", "b")):
    step = seconds / len(names)
    Path(path).write_text("".join(
        f"{i * step:.9f}\t{(i + 1) * step:.9f}\t{name}\n" for i, name in enumerate(names)))


class Files(Case):
    @classmethod
    def setUpClass(cls):
        """These tests do without the example."""

    def run_every_command(self, *inputs, **options):
        for command in (
            ("drums", "-o", "drums"),
            ("bells", "-o", "bells"),
            ("organ", "identify", "--organ", ORGAN, "-o", "stops"),
            ("spectrogram", "--width", 400, "--height", 300, "-o", "pictures"),
        ):
            self.cli(*command, "--", *inputs, **options)

    def test_every_command_takes_every_shape(self):
        shapes = {"low": (8000, 1, 1), "high": (192000, 8, 0.1), "instant": (44100, 2, 0)}
        os.mkdir("in")
        for name, shape in shapes.items():
            soundfile.write(f"in/{name}.wav", make_sound(*shape), shape[0], "FLOAT")
            write_marks(f"in/{name}.txt", max(shape[2], 1 / shape[0]))
        self.cli("separate", "in", "--marks", "in", "-o", "stems")
        soundfile.write("in/silent.wav", np.zeros(8000), 8000)
        self.run_every_command("in")
        for name in shapes:
            for folder in ("stems", "drums"):
                stems = [read(path) for path in Path(folder, name).iterdir()]
                self.assertGreater(snr_db(read(f"in/{name}.wav"), sum(stems)), 100, name)
        self.assertFalse(read("drums/silent/drums.wav").any())
        self.assertEqual(len(Path("bells/silent.csv").read_text().splitlines()), 1)
        self.assertEqual(Path("stops/silent.txt").read_text(), "")
        self.assertEqual(len(os.listdir("pictures")), 4)
        self.assert_refused(("separate", "in/silent.wav", "--marks", "in/low.txt", "-o", "x"),
                            "is silent")

    def test_any_path_serves_with_no_locale(self):
        paths = ["-dash.wav", "two\nlines.wav", os.fsdecode(b"caf\xe9.wav"), "鐘 100%s.wav"]
        stems = ["-dash", "two lines", "café", "鐘 100%s"]
        bare = {"env": {**os.environ, "LC_ALL": "C"}}
        soundfile.write("a.wav", make_sound(8000, 1, 0.5), 8000)
        for path in paths:
            shutil.copy("a.wav", path)
            write_marks(Path(path).with_suffix(".txt"), 0.5, ("Flûte", "b"))
        run = self.cli("separate", "--marks", ".", "-o", "stems", "--", *paths, **bare)
        self.assertIn("stems/鐘 100%s/Flûte.wav", run.stderr)
        self.run_every_command(*paths, **bare)
        for folder in ("stems", "drums", "bells", "stops", "pictures"):
            self.assertCountEqual([path.stem for path in Path(folder).iterdir()], stems)

    def test_names_stay_names_in_the_catalogue(self):
        paths = [f"{name}.csv" for name in NAMES[1:]] + [os.fsdecode(b"caf\xe9.csv")]
        for path in paths:
            Path(path).write_text("time,note\n0,C5\n0.5,D5\n1,E5\n1.5,G5\n2,C5\n")
        self.cli("melodies", "add", "-c", "file:tunes?mode=memory", *paths)
        run = self.cli("melodies", "search", "C D E G", "-c", "file:tunes?mode=memory", "--json")
        found = [Path(json.loads(line)["file"]).name for line in run.stdout.splitlines()]
        self.assertCountEqual(found, paths[:-1] + ["caf\ufffd.csv"])

    def test_sixteen_bits_never_wrap_and_the_gain_is_true(self):
        mix = 3 * make_sound(8000, 2, 1)
        soundfile.write("mix.wav", mix, 8000, "FLOAT")
        write_marks("marks.txt", 1, NAMES)
        for command in (("separate", "--marks", "marks.txt"), ("drums", "--parts")):
            run = self.cli(*command, "mix.wav", "--format", "wav16", "-o", command[0])
            decibels = float(re.search(r"turned down by (\S+) dB", run.stderr)[1])
            total = sum(read(path) for path in Path(command[0]).iterdir())
            self.assertGreater(snr_db(mix * 10 ** (-decibels / 20), total), 55)
        self.assertCountEqual(os.listdir("separate"),
                              ["___x.wav"] + [f"{name}.wav" for name in NAMES[1:]])

    def test_a_mark_shorter_than_a_sample_is_a_point(self):
        soundfile.write("a.wav", make_sound(8000, 1, 1), 8000)
        Path("a.txt").write_text("0.5\t0.500000001\ta\n")
        self.assert_refused(("separate", "a.wav", "--marks", "a.txt", "-o", "out"),
                            "line 1: This label is a point", "has no marks")

    def test_an_interrupted_picture_leaves_the_old_one(self):
        soundfile.write("a.wav", np.zeros(8000), 8000)
        Path("a.png").write_text("old")
        words = "spectrogram a.wav --width 8000 --height 8000 -fo a.png".split()
        with subprocess.Popen([os.environ["TIERCE_CLI"], *words], stderr=subprocess.PIPE) as job:
            # The warning comes as the drawing begins.
            self.assertIn(b"silent", job.stderr.readline())
            job.send_signal(signal.SIGINT)
        self.assertEqual(job.returncode, -signal.SIGINT)
        self.assertEqual(Path("a.png").read_text(), "old")

    def test_a_disk_with_no_room_for_a_header(self):
        soundfile.write("a.wav", make_sound(8000, 1, 0.1), 8000)
        self.assert_refused(("drums", "a.wav", "-o", "out"), "Cannot write out/drums.wav",
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))

    def test_recordings_beyond_the_limits(self):
        for rate, n_channels, saying in ((999, 1, "from 1000 to 768000 Hz"),
                                         (768001, 1, "from 1000 to 768000 Hz"),
                                         (8000, 65, "The limit is 64")):
            soundfile.write("a.wav", np.zeros((9, n_channels)), rate)
            self.assert_refused(("info", "a.wav"), "a.wav", saying)
        soundfile.write("a.wav", make_sound(8000, 9, 0.1), 8000)
        self.assert_refused(("drums", "a.wav", "--format", "flac", "-o", "out"), "Choose WAV")

    def test_tables_beyond_the_limits(self):
        soundfile.write("a.wav", make_sound(1000, 1, 200), 1000)
        separate = ("separate", "a.wav", "--marks", "table", "-o", "out")
        self.assert_refused((*separate, "--rank", 101), "from 1 to 100", status=2)
        for command, text, saying in (
            (separate, "".join(f"{3 * i}e-3\t{3 * i + 1}e-3\ta\n" for i in range(50001)),
             "line 50001: A file can give a source no more than 50000 marks"),
            (separate, "\n" * 4000001, "up to 4000000 cells"),
            (separate, " " * (33 << 20), "larger than 32"),
            (("bells", "table.csv", "-o", "a.mid"), "time,hz,bell\n" + "".join(
                f"1,440,{i}\n" for i in range(257)), "line 258: There are more than 256 bells"),
            (("organ", "learn", "table", "-o", "organ"), "stop,feet\n" + "".join(
                f"Stop {i},8\n" for i in range(201)), "line 202: An organ can have up to 200"),
        ):
            Path("table").write_text(text)
            Path("table.csv").write_text(text[:10000])
            self.assert_refused(command, saying)

    def test_a_project_that_would_unpack_beyond_the_limit(self):
        with zipfile.ZipFile("a.tierce", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("manifest.json", "{}")
            archive.writestr("big.npy", "")
        data = bytearray(Path("a.tierce").read_bytes())
        for header, offset in ((b"PK\3\4", 22), (b"PK\1\2", 24)):
            struct.pack_into("<I", data, data.rindex(header) + offset, 3 << 30)
        Path("a.tierce").write_bytes(data)
        self.assert_refused(("export", "a.tierce", "-o", "out"), "more than such a file may hold")


if __name__ == "__main__":
    unittest.main()
