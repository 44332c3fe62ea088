"""What paint gains, when a simulated user paints the ten worst boxes of a separation.

Usage: bench_paint.py TIERCE_CLI [CASES]

CASES has a folder for each song, with mix.*, marks.txt and the true sources/NAME.*; without it,
the trio example is the only song. A box is two seconds by an octave, and at least 80 % of its
energy is one source's. The worst hold the most error. A gain is the rise in a stem's SNR where it
plays with another, averaged over the stems. "Outside" leaves out the boxes and a margin around
them, so a mask on the output would gain nothing there.
"""

import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from scipy import fft, signal

N_BOXES = 10
BOX_SECONDS = 2.0
STEP_SECONDS = 0.5
LOW_EDGES_HZ = 27.5 * 2 ** (np.arange(18) / 2)
PURITY = 0.8
WINDOW_SECONDS = 0.186
MARGIN_BINS = 2


@dataclass(frozen=True)
class Box:
    start: float
    low_hz: float
    name: str

    def label(self) -> str:
        return (f"{self.start}\t{self.start + BOX_SECONDS}\t{self.name}\n"
                f"\\\t{self.low_hz}\t{2 * self.low_hz}\n")

    def overlaps(self, other: "Box") -> bool:
        return (abs(self.start - other.start) < BOX_SECONDS
                and abs(np.log2(self.low_hz / other.low_hz)) < 0.99)


def read(path: Path) -> np.ndarray:
    return soundfile.read(path, always_2d=True, dtype="float32")[0]


class Song:
    def __init__(self, folder: Path) -> None:
        self.mix_path, self.marks_path = next(folder.glob("mix.*")), folder / "marks.txt"
        self.sources = {path.stem: read(path) for path in sorted(folder.glob("sources/*"))}
        mix = read(self.mix_path)
        self.rate = soundfile.info(self.mix_path).samplerate
        self.hop = fft.next_fast_len(round(WINDOW_SECONDS * self.rate / 2))
        self.times = (np.arange(len(mix) // self.hop - 1) + 1) * self.hop / self.rate
        self.hz = fft.rfftfreq(2 * self.hop, 1 / self.rate)

        marked = {name: np.zeros((len(mix), 1), bool) for name in self.sources}
        for line in self.marks_path.read_text().splitlines():
            start, end, name = line.split("\t")
            marked[name][round(float(start) * self.rate):round(float(end) * self.rate)] = True
        count = np.sum(list(marked.values()), 0)
        self.shared = {name: marked[name] & (count > 1) for name in marked}
        self.equal_split = mix / np.maximum(count, 1).astype("f4")

    def power(self, sound: np.ndarray) -> np.ndarray:
        """Frames x bins. The window's squares add up to 1, so every sample counts alike."""
        frames = np.lib.stride_tricks.sliding_window_view(sound, 2 * self.hop, 0)[::self.hop]
        window = signal.windows.cosine(2 * self.hop).astype("f4")
        return np.sum(abs(fft.rfft(frames * window)) ** 2, 1)

    def errors(self, stems: dict[str, np.ndarray]) -> np.ndarray:
        """Sources x frames x bins."""
        return np.array([self.power((stems[name] - self.sources[name]) * shared)
                         for name, shared in self.shared.items() if shared.any()])

    def separate(self, cli: str, folder: Path, *options: str) -> np.ndarray:
        """Returns the errors."""
        subprocess.run([cli, "separate", self.mix_path, "--marks", self.marks_path, "-qfo", folder,
                        *options], check=True, stderr=subprocess.DEVNULL)
        return self.errors({name: read(folder / f"{name}.wav") for name in self.sources})

    def find(self, box: Box, margin: int = 0) -> tuple[slice, slice]:
        seconds, hz = margin * WINDOW_SECONDS, margin * MARGIN_BINS * self.hz[1]
        end = box.start + BOX_SECONDS
        frames = np.searchsorted(self.times, [box.start - seconds, end + seconds])
        bins = np.searchsorted(self.hz, [box.low_hz - hz, 2 * box.low_hz + hz])
        return slice(*frames), slice(*bins)

    def choose_boxes(self, errors: np.ndarray) -> list[Box]:
        powers = np.array([self.power(sound) for sound in self.sources.values()])
        error = errors.sum(0)
        candidates = []
        for start in np.arange(0, self.times[-1] - BOX_SECONDS, STEP_SECONDS):
            for low_hz in LOW_EDGES_HZ:
                frames, bins = self.find(Box(start, low_hz, ""))
                energies = powers[:, frames, bins].sum((1, 2))
                if energies.max() > PURITY * energies.sum():
                    box = Box(start, low_hz, list(self.sources)[energies.argmax()])
                    candidates.append((error[frames, bins].sum(), box))
        boxes: list[Box] = []
        for _, box in sorted(candidates, key=lambda candidate: -candidate[0]):
            if len(boxes) < N_BOXES and not any(box.overlaps(other) for other in boxes):
                boxes.append(box)
        return boxes

    def outside(self, boxes: list[Box]) -> np.ndarray:
        points = np.ones((len(self.times), len(self.hz)), "f4")
        for box in boxes:
            points[self.find(box, margin=1)] = 0
        return points


def gain_db(before: np.ndarray, after: np.ndarray) -> float:
    return float(np.mean(10 * np.log10(before.sum((1, 2)) / after.sum((1, 2)))))


def measure(cli: str, song: Song, scratch: Path) -> list[float]:
    equal = song.errors(dict.fromkeys(song.sources, song.equal_split))
    before = song.separate(cli, scratch)
    boxes = song.choose_boxes(before)
    (scratch / "paint.txt").write_text("".join(box.label() for box in boxes))
    after = song.separate(cli, scratch, "--paint", str(scratch / "paint.txt"))
    outside = song.outside(boxes)
    return [gain_db(equal, before), gain_db(equal, after), gain_db(before, after),
            gain_db(before * outside, after * outside)]


def report(name: str, figures: list[float]) -> None:
    print(f"{name:24}" + "".join(f"{figure:10.2f}" for figure in figures), flush=True)


def main() -> None:
    cli = sys.argv[1]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        cases = Path(sys.argv[2]) if len(sys.argv) > 2 else scratch
        if cases == scratch:
            subprocess.run([cli, "example", "trio", "-qo", scratch / "trio"], check=True)
        print(f"{'':24}{'Over an equal split':>20}{'Gained by paint':>20}")
        print(f"{'dB':24}{'plain':>10}{'painted':>10}{'all':>10}{'outside':>10}")
        rows = []
        for marks in sorted(cases.glob("*/marks.txt")):
            rows.append(measure(cli, Song(marks.parent), scratch))
            report(marks.parent.name, rows[-1])
        report("Mean", list(np.mean(rows, 0)))


if __name__ == "__main__":
    main()
