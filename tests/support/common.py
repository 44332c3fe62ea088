"""What the tests of the two programs share. Meson names the programs in the environment."""

import json
import os
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

import numpy as np
import soundfile

CLI = os.environ["TIERCE_CLI"]
SOURCES = ("Flute", "Cello", "Harp")


def read(path):
    return soundfile.read(path, always_2d=True)[0]


def snr_db(truth, estimate):
    return 10 * np.log10(np.sum(truth**2) / max(np.sum((truth - estimate) ** 2), 1e-30))


def read_manifest(path):
    with zipfile.ZipFile(path) as archive:
        return json.loads(archive.read("manifest.json"))


class Case(unittest.TestCase):
    """Each test runs in an empty folder of its own, and finds the example in `self.trio`."""

    @classmethod
    def setUpClass(cls):
        cls.trio = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run([CLI, "example", "trio", "-q", "-o", cls.trio], check=True)

    def setUp(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))

    def cli(self, *arguments, status=0, **options):
        command = [CLI, *map(str, arguments)]
        run = subprocess.run(command, capture_output=True, text=True, check=False, **options)
        self.assertEqual(run.returncode, status, run.stderr)
        for sign in ("CRITICAL", "Sanitizer", "runtime error"):
            self.assertNotIn(sign, run.stderr)
        return run

    def assert_refused(self, arguments, *sayings, status=1, **options):
        """The command fails, says all of `sayings`, and changes no file."""

        def survey():
            return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}

        before = survey()
        run = self.cli(*arguments, status=status, **options)
        for saying in sayings:
            self.assertIn(saying, run.stderr)
        self.assertEqual(run.stdout, "")
        self.assertTrue(survey() == before, "a file was changed or left behind")
