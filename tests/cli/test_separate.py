import os
import pty
import resource
import shutil
import signal
import subprocess
import time
import unittest
import zipfile
from pathlib import Path

import numpy as np
import soundfile
from common import CLI, SOURCES, Case, read, read_manifest, snr_db

SEPARATE = ("separate", "mix.wav", "--marks", "marks.txt", "-o", "out")
KEPT = Path(__file__).resolve().parent.parent / "kept"


class Results(Case):
    def truth(self, name):
        return read(self.trio / "sources" / f"{name}.wav")

    def test_the_example_comes_apart_clearly(self):
        run = self.cli(
            "separate", self.trio / "mix.wav", "--marks", self.trio / "marks.txt", "-o", "out",
            "--save-model", "trio.tierce-model", "--quiet",
        )
        self.assertEqual(run.stdout + run.stderr, "")
        self.assertCountEqual(os.listdir("out"), [f"{name}.wav" for name in SOURCES])
        stems = {name: read(f"out/{name}.wav") for name in SOURCES}
        self.assertGreater(snr_db(read(self.trio / "mix.wav"), sum(stems.values())), 120)
        for name, stem in stems.items():
            self.assertGreater(snr_db(self.truth(name), stem), 8, name)
        self.assertEqual(soundfile.info("out/Harp.wav").subtype, "FLOAT")
        with np.load("trio.tierce-model") as model:
            self.assertEqual(len(model["bases"]), 3 * 3 * 24)

    def test_models_from_solo_and_from_mixed_clips(self):
        """Algorithms 1 and 2, tested on the last bars, where all three play."""
        sounds = {name: self.truth(name)[::2] for name in SOURCES}
        last = slice(22 * 22050, 29 * 22050)
        soundfile.write("last.wav", sum(sounds.values())[last], 22050, "FLOAT")
        solos = [(name,) for name in SOURCES]
        pairs = [tuple(other for other in SOURCES if other != name) for name in SOURCES]
        for method, groups, least_db in (
            ("paper", solos, 4), ("paper", pairs, 3), ("two-stage", pairs, 4)
        ):
            clips = []
            for i, names in enumerate(groups):
                clip = sum(sounds[name] for name in names)[: last.start]
                soundfile.write(f"take={i}.wav", clip, 22050, "FLOAT")
                clips += ["--clip", f"take={i}.wav={','.join(names)}"]
            self.cli("learn", *clips, "--method", method, "-o", "m", "--force")
            self.cli("separate", "last.wav", "--model", "m", "-o", "out", "--force")
            scores = [snr_db(sounds[name][last], read(f"out/{name}.wav")) for name in SOURCES]
            self.assertGreater(np.mean(scores), least_db, (method, groups))

    def test_files_of_the_first_format_still_open(self):
        self.cli("export", KEPT / "duet-1.tierce", "-o", "saved")
        self.cli("separate", KEPT / "duet.flac", "--model", KEPT / "duet-1.tierce-model",
                 "--marks", "saved/marks.txt", "-o", "applied")
        mix = read(KEPT / "duet.flac")
        for folder in ("saved", "applied"):
            flute, cello = read(f"{folder}/Flute.wav"), read(f"{folder}/Cello.wav")
            self.assertGreater(snr_db(mix, flute + cello), 100)
            hz = np.fft.rfftfreq(len(mix), 1 / soundfile.info(KEPT / "duet.flac").samplerate)
            low = [np.sum(abs(np.fft.rfft(x[:, 0]))[hz < 400] ** 2) for x in (flute, cello)]
            self.assertGreater(low[1], 30 * low[0])


class SmallInput(Case):
    def setUp(self):
        super().setUp()
        self.mix = np.random.default_rng(0).uniform(-0.3, 0.3, (24000, 3))
        self.write_mix()
        Path("marks.txt").write_text("0\t2\ta\n1\t3\tb\n")

    def write_mix(self):
        soundfile.write("mix.wav", self.mix, 8000, "FLOAT")

    def test_unmarked_sound_and_odd_names(self):
        Path("marks.txt").write_text("0\t1\t../x\n0.5\t1.5\tunmarked\n2.5\t9\t<b>=1+1\n")
        run = self.cli(*SEPARATE)
        self.assertIn("marks.txt, line 3: The mark runs past the end", run.stderr)
        names = ["___x.wav", "unmarked.wav", "<b>=1+1.wav", "unmarked 2.wav"]
        self.assertCountEqual(os.listdir("out"), names)
        self.assertGreater(snr_db(self.mix, sum(read(f"out/{name}") for name in names)), 120)

    def test_hopeless_marks_warn_but_do_not_block(self):
        Path("marks.txt").write_text("0\t3\ta\n0\t3\tb\n")
        self.assertIn("have the same marks", self.cli(*SEPARATE).stderr)
        self.assertEqual(len(os.listdir("out")), 2)

    def test_hints_change_the_stems_and_bad_ones_are_refused(self):
        Path("marks.txt").write_text("0\t2\ta\n1\t3\tb=c\n")
        stems = []
        for hints in ((), ("--pitched", "a"), ("--percussive", "a"), ("--range", "b=c=C4..C5")):
            self.cli(*SEPARATE, "--force", "--starts", "1", *hints)
            stems.append(read("out/a.wav").tobytes())
        self.assertEqual(len(set(stems)), 4)
        for message, *hints in (
            ("no source called “x”", "--pitched", "x"),
            ("cannot be both", "--pitched", "a", "--percussive", "a"),
            ("takes a name and notes", "--range", "a"),
        ):
            self.assert_refused((*SEPARATE, "--force", *hints), message, status=2)

    def test_integer_formats_share_one_gain(self):
        self.mix *= 6
        self.write_mix()
        self.assertIn("turned down", self.cli(*SEPARATE, "--format", "flac").stderr)
        total = read("out/a.flac") + read("out/b.flac")
        gain = np.sum(total * self.mix) / np.sum(self.mix**2)
        self.assertLess(gain, 0.6)
        self.assertGreater(snr_db(gain * self.mix, total), 100)

    def test_samples_that_are_no_numbers_are_silenced(self):
        self.mix[12000, 1], self.mix[13000, 0] = np.nan, np.inf
        self.write_mix()
        self.assertIn("mix.wav: 2 samples, the first at 0:01.50", self.cli(*SEPARATE).stderr)
        self.assertTrue(np.isfinite(read("out/a.wav")).all())

    def test_bad_recordings(self):
        self.mix[:] = 0
        self.write_mix()
        self.assert_refused(SEPARATE, "mix.wav", "silent")
        Path("mix.wav").write_text("Just some words.\n" * 100)
        self.assert_refused(SEPARATE, "mix.wav", "not a recording")
        Path("mix.wav").write_text("")
        self.assert_refused(SEPARATE, "mix.wav", "empty")
        os.remove("mix.wav")
        self.assert_refused(SEPARATE, "mix.wav", "No such file")

    def test_bad_marks(self):
        for text, saying in (
            ("0\t1\ta\n1\tlater\tb\n", "marks.txt, line 2: “later” is not a time"),
            ("0\t1\ta\n4\t5\tb\n", "marks.txt, line 2: The mark starts at 4.00 s, after"),
            ("0\t1\t\n", "marks.txt, line 1: The mark has no name"),
            ("\n\n", "marks.txt: The file has no marks"),
            ("".join(f"0\t1\t{i}\n" for i in range(40)), "line 33: There can be no more than 32"),
        ):
            Path("marks.txt").write_text(text)
            self.assert_refused(SEPARATE, saying)
        shutil.copy("mix.wav", "marks.txt")
        self.assert_refused(SEPARATE, "marks.txt: This is not a text file")

    def test_outputs_that_cannot_be_written(self):
        self.assert_refused((*SEPARATE[:-1], "mix.wav/out"), "Cannot write mix.wav/out")
        self.cli(*SEPARATE)
        self.assert_refused(SEPARATE, "out/a.wav", "--force")

        def shrink_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))

        for format_name in ("wav", "flac"):
            arguments = (*SEPARATE, "--force", "--format", format_name)
            self.assert_refused(arguments, "Cannot write out/a.", preexec_fn=shrink_disk)
        Path("marks.txt").write_text("0\t2\tmix\n1\t3\tb\n")
        self.assert_refused((*SEPARATE[:-1], ".", "--force"), "one of the inputs")

    def test_bad_models(self):
        self.cli(*SEPARATE, "--save-model", "good")
        arguments = ("separate", "mix.wav", "--model", "bad", "-o", "other")
        for old, new, saying in (
            (b'"version" : 1', b'"version" : 7', "A newer Tierce wrote this file"),
            (b'"rank" : 24', b'"rank" : 23', "damaged at “bases.npy”"),
            (b'"rate" : 8000', b'"rate" : "fast"', "damaged at “rate”"),
            (b"tierce-model", b"tierce-project", "not a Tierce model"),
            (b'"sources" : [', b'"sources" : ' + b"[" * 100000, "damaged at “manifest.json”"),
            (b'"sources" : [', b'"end" : 0 } { "sources" : [', "damaged at “manifest.json”"),
        ):
            with zipfile.ZipFile("good") as good, zipfile.ZipFile("bad", "w") as bad:
                for name in good.namelist():
                    bad.writestr(name, good.read(name).replace(old, new))
            self.assert_refused(arguments, "bad: ", saying)
        Path("bad").write_bytes(Path("good").read_bytes()[:9000])
        self.assert_refused(arguments, "damaged or cut short")

        self.assertEqual([s["name"] for s in read_manifest("good")["sources"]], ["a", "b"])
        Path("marks.txt").write_text("0\t2\tc\n")
        self.assert_refused((*SEPARATE, "--model", "good"), "no source called “c”")

    def test_bad_usage(self):
        for arguments in (
            (), ("dance",), SEPARATE[:4], ("separate", "mix.wav", "-o", "out"),
            (*SEPARATE, "--method", "magic"), (*SEPARATE, "--threads", "-1"),
            (*SEPARATE, "--nonsense"), ("learn", "--clip", "mix.wav", "-o", "m"),
            ("example", "octet", "-o", "out"),
        ):
            self.assert_refused(arguments, "--help", status=2)
        self.assertIn("--save-model", self.cli("separate", "--help").stdout)
        self.assertRegex(self.cli("--version").stdout, r"^tierce-cli \d")

    def test_a_batch_goes_on_past_a_bad_file(self):
        os.mkdir("songs")
        Path("songs/bad.mp3").write_text("no sound")
        shutil.copy("mix.wav", "songs/good.wav")
        shutil.copy("marks.txt", "songs/good.txt")
        run = self.cli("separate", "songs", "--marks", "songs", "-o", "out", status=1)
        self.assertIn("songs/bad.mp3", run.stderr)
        self.assertEqual(os.listdir("out"), ["good"])
        self.assertCountEqual(os.listdir("out/good"), ["a.wav", "b.wav"])

    def test_a_terminal_gets_a_bar_and_an_interrupt_leaves_nothing(self):
        screen, terminal = pty.openpty()
        slow = ("--method", "paper", "--starts", "20", "--rank", "100")
        with subprocess.Popen([CLI, *SEPARATE, *slow], stderr=terminal) as process:
            os.close(terminal)
            shown = b""
            while b"Separating" not in shown:
                shown += os.read(screen, 1000)
            time.sleep(0.05)
            process.send_signal(signal.SIGINT)
        os.close(screen)
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertCountEqual(os.listdir(), ["marks.txt", "mix.wav"])


if __name__ == "__main__":
    unittest.main()
