import gzip
import os
import unittest
import zipfile
from pathlib import Path

import sample_sets
from common import Case, read_manifest

STOPS = [("Flûte 8'", "Great", 8), ("Octave", "Great", 4), ("Bass", "Pedal", 8)]


def command(name):
    return ("organ", "learn", name, "-o", "out.tierce-organ", "--force")


class SampleSets(Case):
    @classmethod
    def setUpClass(cls):
        cls.files = sample_sets.make_files()

    def setUp(self):
        super().setUp()
        os.mkdir("Flûte")
        for name, contents in self.files.items():
            Path(name).write_bytes(contents)

    def learn(self, name, **options):
        """What was said about the input."""
        run = self.cli(*command(name), **options)
        stops = read_manifest("out.tierce-organ")["stops"]
        self.assertEqual([(s["name"], s["division"], s["feet"]) for s in stops], STOPS)
        return "\n".join(line for line in run.stderr.splitlines() if name in line)

    def test_a_folder_and_a_package_give_the_same_organ(self):
        self.assertEqual(self.learn("tiny.organ"), "")
        self.assertEqual(read_manifest("out.tierce-organ")["name"], "Église")
        learnt = Path("out.tierce-organ").read_bytes()

        files = {**self.files, "Flûte/61.wav": sample_sets.make_wavpack(61, in_trailer=True)}
        Path("tiny.ORGUE").write_bytes(sample_sets.make_package(files, zip64=True))
        self.assertEqual(self.learn("tiny.ORGUE", env={**os.environ, "LC_ALL": "C"}), "")
        self.assertTrue(Path("out.tierce-organ").read_bytes() == learnt)

    def test_bad_samples_cost_only_their_keys(self):
        sample = Path("Flûte/60.wav")
        for spoil, saying in (
            (lambda: None, "is missing"),
            (lambda: os.mkfifo(sample), "not an ordinary file"),
            (lambda: sample.write_text("Just some words."), "neither WAV nor WavPack"),
            (lambda: sample.write_bytes(sample_sets.make_wav(60, looped=False)), "too short"),
        ):
            sample.unlink(missing_ok=True)
            spoil()
            said = self.learn("tiny.organ")
            self.assertRegex(said, f"1 key of “Flûte 8'” is filled in.*60.WAV: .*{saying}")
        for path in Path("Flûte").iterdir():
            path.unlink()
        self.assert_refused(command("tiny.organ"), "tiny.organ: No stop could be learnt", "missing")

    def test_warnings_are_few(self):
        lost = "".join(f"Stop{i:03}=4\n" for i in range(3, 100))
        more = f"[Stop004]\nNumberOfRanks=1\n[Manual001]\nNumberOfStops=99\n{lost}"
        Path("tiny.organ").write_bytes(self.files["tiny.organ"] + more.encode())
        said = self.learn("tiny.organ").splitlines()
        self.assertEqual(len(said), 21)
        self.assertIn("77 more", said[-1])

    def test_bad_sets_are_refused(self):
        package = sample_sets.make_package(self.files)
        for contents, saying in (
            (b"Just some words.", "not a GrandOrgue organ definition"),
            (gzip.compress(bytes(33 << 20), 1), "beyond the limit of 32 MiB"),
            (b"".join(b"[%d]\n" % i for i in range(50_002)), "or 50000 sections"),
            (gzip.compress(self.files["tiny.organ"])[:99], "damaged or cut short"),
            (package[: len(package) // 2], "damaged or cut short"),
            (sample_sets.make_package({"a": b"b"}), "it has no “organindex.ini”"),
            (sample_sets.make_package({"organindex.ini": b"?"}), "defines no organ"),
            (sample_sets.make_package(self.files, zipfile.ZIP_DEFLATED), "Unpack it"),
        ):
            Path("bad.orgue").write_bytes(contents)
            self.assert_refused(command("bad.orgue"), "bad.orgue: ", saying)


if __name__ == "__main__":
    unittest.main()
