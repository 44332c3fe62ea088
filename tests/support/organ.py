"""The example organ, and a way to play it into the null sink."""

import csv
import subprocess
import tempfile
from pathlib import Path

import soundfile
from common import CLI, Case


def read_labels(path):
    rows = (line.split("\t") for line in Path(path).read_text().splitlines())
    return [(float(start), float(end), name) for start, end, name in rows]


def get_sounding(labels, seconds):
    return {name for start, end, name in labels if start <= seconds < end}


def read_csv(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


class ExampleOrgan(Case):
    @classmethod
    def setUpClass(cls):
        cls.example = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run([CLI, "example", "organ", "-q", "-o", cls.example], check=True)
        cls.organ = cls.example / "organ.tierce-organ"
        cls.hymn = cls.example / "mix.wav"
        cls.truth = read_labels(cls.example / "stops.txt")

    def play(self, path, start=0, end=None):
        """Starts to play a part of a file in the room, where the microphone is."""
        sound, rate = soundfile.read(path)
        part = Path(tempfile.mkdtemp(dir=".")) / "part.wav"
        soundfile.write(part, sound[round(start * rate):end and round(end * rate)], rate)
        player = self.enterContext(subprocess.Popen(["paplay", "-d", "room", part]))
        self.addCleanup(player.kill)
        return player
