"""tierce-cli organ learn and organ show, and the organ's file."""

import io
import json
import unittest
import zipfile
from pathlib import Path

import numpy as np
import soundfile
from common import Case, read_manifest

KEPT = Path(__file__).resolve().parent.parent / "kept" / "chamber-1.tierce-organ"
RATE = 8000
KEYS = range(48, 66)
FLUTE = (1, 0.02, 0.1)
REED = (0.3, 0.6, 1, 0.5, 0.7, 0.4)
HEADING = "stop,division,feet,first_note,last_note,file\n"
LEARN = ("organ", "learn", "stops.csv", "-o", "organ")


def write_scale(path, partials, keys=KEYS, gain=0.1):
    time = np.arange(RATE // 2) / RATE
    envelope = np.clip(np.minimum(time, time[-1] - time) / 0.02, 0, 1)
    parts = [np.zeros(RATE // 2)]
    for key in keys:
        phase = 2 * np.pi * 440 * 2 ** ((key - 69) / 12) * time
        tone = sum(level * np.sin((h + 1) * phase) for h, level in enumerate(partials))
        parts += [gain * envelope * tone, np.zeros(RATE // 5)]
    sound = np.concatenate(parts)
    sound += np.random.default_rng(0).normal(0, 1e-4, len(sound))
    soundfile.write(path, np.clip(sound, -1, 1), RATE)


def write_list(*stops):
    rows = (f"{name},Great,8,C3,F4,{file}\n" for name, file in stops)
    Path("stops.csv").write_text(HEADING + "".join(rows))


def rewrite(source, path, changes):
    """Copies a container with other bytes, or None, for some of its entries."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            if (data := changes.get(name, old.read(name))) is not None:
                new.writestr(name, data)


class OrganLearn(Case):
    @classmethod
    def setUpClass(cls):
        """These tests have no use for the trio."""

    def setUp(self):
        super().setUp()
        write_scale("flute.wav", FLUTE)
        write_list(("Flute 8", "flute.wav"))

    def show(self, path):
        return json.loads(self.cli("organ", "show", path, "--json").stdout)

    def test_tells_what_is_missing_and_what_is_alike(self):
        write_scale("reed.wav", REED, (*KEYS[:-4], 64, 65), gain=0.5)
        write_scale("mute.wav", FLUTE, ())
        write_list(("Flute 8", "flute.wav"), ("Gedackt 8", "flute.wav"), ("Oboe 8", "reed.wav"),
                   ("Mute 8", "mute.wav"), ("Planned 8", ""))
        run = self.cli(*LEARN, "--name", "St Anne")
        self.assertIn("Oboe 8\t8′\treed\tC3–F4\t16 of 18 pipes heard; missing: D4–E♭4", run.stdout)
        for saying in ("16 notes are clipped", "line 5: Mute 8 is not taught", "line 6: Planned"):
            self.assertIn(saying, run.stderr)
        self.assertEqual(self.cli("organ", "show", "organ").stdout, run.stdout)

        organ = self.show("organ")
        self.assertEqual(organ["name"], "St Anne")
        self.assertEqual([stop["taught"] for stop in organ["stops"]], [True] * 3 + [False] * 2)
        self.assertEqual([stop["missing"] for stop in organ["stops"][:3]], [[], [], [62, 63]])
        self.assertEqual([{pair["first"], pair["second"]} for pair in organ["alike"]],
                         [{"Flute 8", "Gedackt 8"}])

        alone = self.cli(*LEARN[:-1], "alone", "--name", "St Anne", "--threads", 1, "--quiet")
        self.assertEqual(alone.stdout, "")
        self.assertEqual(Path("alone").read_bytes(), Path("organ").read_bytes())

    def test_stops_are_added_and_done_again(self):
        self.cli(*LEARN)
        write_scale("part.wav", REED, KEYS[:-2])
        write_scale("whole.wav", REED)
        write_list(("Oboe 8", "part.wav"))
        self.cli(*LEARN, "--organ", "organ", "--force")
        self.assertEqual([stop["missing"] for stop in self.show("organ")["stops"]], [[], [64, 65]])

        again = ("organ", "learn", "whole.wav", "--organ", "organ", "-o", "new", "--stop")
        self.assert_refused((*again, "Tuba"), "Choose from: Flute 8, Oboe 8")
        organ = json.loads(self.cli(*again, "oboe 8", "--json").stdout)
        self.assertEqual([stop["missing"] for stop in organ["stops"]], [[], []])

    def test_refusals(self):
        self.assert_refused(("organ",), "learn", "show", status=2)
        self.assert_refused(LEARN[:3], "-o ORGAN", "tierce-cli organ learn --help", status=2)
        self.assert_refused((*LEARN, "--stop", "Flute 8"), "--organ", status=2)
        self.assert_refused((*LEARN[:-1], "flute.wav", "--force"), "flute.wav")
        write_list(("Flute 8", "flute.wav"), ("Oboe 8", "lost.wav"))
        self.assert_refused(LEARN, "stops.csv, line 3", "lost.wav")
        write_list(("Flute 8", "stops.csv"))
        self.assert_refused(LEARN, "No stop could be learnt")
        Path("organ").touch()
        self.assert_refused(LEARN, "--force")

    def test_damaged_and_later_files_are_refused(self):
        def assert_bad(changes, saying):
            rewrite("organ", "bad", changes)
            self.assert_refused(("organ", "show", "bad"), "bad", saying)

        self.cli(*LEARN)
        manifest = read_manifest("organ")
        stop = manifest["stops"][0]
        for change, saying in (({"version": 99}, "A newer Tierce"),
                               ({"format": "tierce-model"}, "not a Tierce organ"),
                               ({"stops": [stop, stop]}, "damaged"),
                               ({"stops": [stop | {"last_key": 128}]}, "damaged"),
                               ({"stops": [stop | {"pipes": 1}]}, "damaged")):
            assert_bad({"manifest.json": json.dumps(manifest | change)}, saying)
        with np.load("organ") as matrices:
            for name in set(matrices) - {"manifest.json"}:
                assert_bad({f"{name}.npy": None}, "damaged")
            np.save(too_high := io.BytesIO(), matrices["stop-1-dictionary"] + 3000)
        assert_bad({"stop-1-dictionary.npy": too_high.getvalue()}, "damaged")
        Path("bad").write_bytes(Path("organ").read_bytes()[:-100])
        self.assert_refused(("organ", "show", "bad"), "bad")

    def test_kept_organ_opens_and_identifies(self):
        stops = self.show(KEPT)["stops"]
        self.assertEqual([(stop["name"], stop["missing"]) for stop in stops],
                         [("Flute 8", []), ("Oboe 8", [63])])
        write_scale("tune.wav", REED, (60, 64, 62, 65))
        for method in ("search", "paper"):
            self.cli("organ", "identify", "tune.wav", "--organ", KEPT, "--method", method,
                     "-o", "stops.txt", "--force")
            labels = [line.split("\t") for line in Path("stops.txt").read_text().splitlines()]
            seconds = sum(float(end) - float(start) for start, end, name in labels
                          if name == "Oboe 8")
            self.assertGreater(seconds, 1.5, method)


if __name__ == "__main__":
    unittest.main()
