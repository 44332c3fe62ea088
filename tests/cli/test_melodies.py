"""tierce-cli melodies."""

import json
import shutil
import sqlite3
import unittest
from contextlib import closing
from pathlib import Path

from common import Case

KEPT = Path(__file__).resolve().parent.parent / "kept" / "tunes-1.tierce-catalogue"
SCALE = (60, 62, 64, 65, 67, 69)
LEAPS = (60, 67, 61, 68, 62, 69, 63)


def write_notes(path, keys):
    rows = (f"{1 + i / 2},{key},{440 * 2 ** ((key - 69) / 12)}\n" for i, key in enumerate(keys))
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text("onset_s,bell,pitch_hz\n" + "".join(rows))


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


class Melodies(Case):
    @classmethod
    def setUpClass(cls):
        """These tests have no use for the trio."""

    def melodies(self, *arguments, catalogue="db", **options):
        run = self.cli("melodies", *arguments, "--catalogue", catalogue, "--json", **options)
        self.stderr = run.stderr
        return [json.loads(line) for line in run.stdout.splitlines()]

    def assert_adds(self, arguments, added, skipped, failed=0, **options):
        tally = self.melodies("add", *arguments, status=int(failed > 0), **options)
        self.assertEqual(tally, [{"added": added, "skipped": skipped, "failed": failed}])

    def test_a_folder_of_recordings(self):
        self.cli("example", "clock", "-o", "clocks/hall")
        Path("clocks/hall/notes.csv").rename("clocks/hall/mix.csv")
        Path("clocks/bad.wav").write_text("no sound")
        Path("clocks/loop").symlink_to(".")
        write_notes("clocks/scale.csv", SCALE)
        self.assert_adds(["clocks"], 2, 0, failed=1)
        self.assertIn("clocks/bad.wav", self.stderr)

        hit = self.melodies("search", "F F E E D D C")[0]
        self.assertEqual(hit["file"], str(Path("clocks/hall/mix.wav").resolve()))
        self.assertAlmostEqual(hit["start_s"], 3.5, delta=0.05)
        self.assertAlmostEqual(hit["end_s"], 5.75, delta=0.05)

        Path("clocks/bad.wav").unlink()
        write_notes("clocks/scale.csv", SCALE[:4])
        self.assert_adds(["clocks"], 1, 1)
        write_notes("right.csv", LEAPS)
        self.assert_adds(["clocks/hall/mix.wav", "--notes", "right.csv"], 1, 0)
        self.assert_adds(["clocks", "--force"], 1, 1)
        entries = [(entry["origin"], entry["notes"]) for entry in self.melodies("list")]
        self.assertEqual(entries, [("corrected", 7), ("imported", 4)])

    def test_moving_and_removing(self):
        write_notes("old/in/o'clock.csv", SCALE)
        write_notes("outside.csv", LEAPS)
        self.assert_adds(["old", "outside.csv"], 2, 0, catalogue="old/db")
        Path("old").rename("new")
        self.assert_adds(["new", "outside.csv"], 0, 2, catalogue="new/db")
        self.melodies("remove", "absent.wav", "new/in/o'clock.csv", catalogue="new/db", status=1)
        self.assertIn("absent.wav: It is not in the catalogue", self.stderr)
        self.assertTrue(Path("new/in/o'clock.csv").exists())
        Path("new/db").rename("db")
        self.assert_adds(["outside.csv", "--force"], 1, 0)
        self.assertEqual([Path(e["file"]).name for e in self.melodies("list")], ["outside.csv"])

    def test_a_catalogue_of_version_1(self):
        shutil.copy(KEPT, "db")
        self.assertEqual(len(self.melodies("list")), 2)
        text = self.cli("melodies", "search", "G", "A", "B", "G", "-c", "db", "--limit", 1).stdout
        self.assertEqual(text, f"100 %\t0:01.00\t0:02.50\t{Path.cwd()}/tunes/jacques.csv\n")
        self.assertEqual(self.melodies("search", "C C C C C C"), [])
        self.assertEqual(Path("db").read_bytes(), KEPT.read_bytes())

    def test_files_that_are_refused(self):
        write_notes("a.csv", SCALE)
        run_sql("foreign", "PRAGMA journal_mode = WAL; CREATE TABLE recordings (path)")
        for name, script in (
            ("newer", "PRAGMA user_version = 2"),
            ("damaged", "UPDATE recordings SET notes = x'0102'"),
        ):
            shutil.copy(KEPT, name)
            run_sql(name, script)
        Path("short").write_bytes(KEPT.read_bytes()[:5000])
        for name, saying in (
            ("foreign", "not a Tierce melody catalogue"),
            ("a.csv", "not a Tierce melody catalogue"),
            ("newer", "format version 2"),
            ("short", "cannot be used"),
            (".", "not an ordinary file"),
        ):
            self.assert_refused(("melodies", "add", "a.csv", "-c", name), f"{name}: ", saying)
        self.assert_refused(("melodies", "search", "C D E", "-c", "damaged"), "is damaged")
        self.assert_refused(("melodies", "list", "-c", "absent"), "Cannot read absent")

    def test_bad_usage(self):
        for arguments, saying in (
            (("-c", "db"), "add, search, list or remove"),
            (("list",), "--catalogue"),
            (("add", "-c", "db"), "at least one file"),
            (("search", "do re mi", "-c", "db"), "“do” is not a note"),
            (("search", "C D E", "--limit", "0", "-c", "db"), "--limit"),
            (("list", "--force", "-c", "db"), "go with “add”"),
        ):
            self.assert_refused(("melodies", *arguments), saying, status=2)


if __name__ == "__main__":
    unittest.main()
