"""What people read is translated, and what programs read is not."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from common import Case

KEPT = Path(__file__).resolve().parent.parent / "kept"
FOR_PEOPLE = (".musicxml", ".pdf", ".png", ".svg")
# The kept project has results of every page.
JOBS = (
    "info in/chime.flac --json",
    "bells in/chime.flac -o out/notes.csv",
    "bells out/notes.csv -o out/notes.txt",
    "bells out/notes.csv -o out/notes.mid",
    "melodies add out/notes.csv --catalogue in/tunes --json",
    "melodies list --catalogue in/tunes --json",
    "organ identify in/tune.flac --organ in/chamber-1.tierce-organ -o out/stops.csv",
    "drums in/band.flac --parts --balance 0.5 --midi out/hits.mid -o out/drums",
    "decompose in/duet.flac --rank 3 --iterations 5 --stems 2 --factors csv -o out/parts",
    "compare in/full-low.flac in/full-high.flac --method svd,mix --noise tone --json",
    "export in/full-2.tierce -o out/project",
)


class Languages(Case):
    @classmethod
    def setUpClass(cls):
        """These tests have no use for the trio."""

    def setUp(self):
        super().setUp()
        # Only the numbers of a locale, which is much quicker than all of it. Both have commas.
        Path("source").write_text('LC_NUMERIC\ncopy "de_DE"\nEND LC_NUMERIC\n')
        command = ["localedef", "-c", "-f", "ISO-8859-1", "-i", "source", "./commas"]
        subprocess.run(command, capture_output=True, check=False)
        point = subprocess.check_output(["locale", "decimal_point"], env=self.speaking("de"))
        self.assertEqual(point, b",\n")

    def speaking(self, language):
        return {**os.environ, "LC_ALL": "", "LANG": "C.UTF-8", "LANGUAGE": language,
                "LOCPATH": os.getcwd(), "LC_NUMERIC": "C" if language == "en" else "commas"}

    def test_help_and_errors_are_translated(self):
        for language, summary, option, refusal in (
            ("de", "Befehle:", "Vorhandene Dateien ersetzen", "Die Datei ist leer."),
            ("nl", "Opdrachten:", "Bestaande bestanden vervangen", "Het bestand is leeg."),
        ):
            with self.subTest(language):
                env = self.speaking(language)
                self.assertIn(summary, self.cli("--help", env=env).stdout)
                self.assertRegex(self.cli("bells", "--help", env=env).stdout, f"--force +{option}")
                Path("empty.wav").touch()
                self.assert_refused(["info", "empty.wav"], refusal, env=env)

    def run_jobs(self, language):
        """What each job printed, and each file that they wrote."""
        shutil.copytree(KEPT, "in")
        Path("out").mkdir()
        env = self.speaking(language)
        made = {job: self.cli(*job.split(), env=env).stdout.encode() for job in JOBS}
        paths = (path for path in Path("out").rglob("*.*") if path.suffix not in FOR_PEOPLE)
        made |= {str(path): path.read_bytes() for path in paths}
        shutil.rmtree("in")
        shutil.rmtree("out")
        return {name: re.sub(rb'"seconds" ?: ?[-+.e\d]+', b"", data) for name, data in made.items()}

    def test_output_for_programs_is_the_same(self):
        english = self.run_jobs("en")
        self.assertIn("out/drums/cymbals.wav", english)
        for language in ("de", "nl"):
            made = self.run_jobs(language)
            self.assertCountEqual(made, english, language)
            for name, data in english.items():
                with self.subTest(language=language, output=name):
                    self.assertEqual(made[name], data)


if __name__ == "__main__":
    unittest.main()
