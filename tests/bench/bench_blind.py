"""How far the stems of `decompose --stems N` are above an equal split, under the best permutation.

CASES has a folder for each song, with mix.* and the true stems in sources/, or else the true
drums.* alone. marks.txt, if it is there, says when each source plays. It serves the scoring only.
Without CASES, the songs are the trio and band examples.
"""

import argparse
import os
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from scipy import optimize, signal

REMIX_RATE = 22050
REMIX_SECONDS = 9
REMIX_SPREAD_DB = 3
HEADINGS = ("SNR", "whole", "shared", "marked")


@dataclass
class Song:
    name: str
    rate: int
    sources: np.ndarray  # Sources x frames x channels.
    marked: np.ndarray  # Sources x frames.


def read(path: Path) -> np.ndarray:
    return soundfile.read(path, always_2d=True, dtype="float32")[0]


def snr_db(truth: np.ndarray, estimate: np.ndarray) -> float:
    error = np.sum((truth - estimate) ** 2, dtype="f8")
    return float(10 * np.log10(np.sum(truth**2, dtype="f8") / (error + 1e-20)))


def load(mix: Path) -> Song:
    rate = soundfile.info(mix).samplerate
    paths = sorted(mix.parent.glob("sources/*"))
    if paths:
        sources = np.array([read(path) for path in paths])
    else:
        drums = read(next(mix.parent.glob("drums.*")))
        sources = np.array([drums, read(mix) - drums])
    labels = mix.parent / "marks.txt"
    lines = labels.read_text().splitlines() if labels.exists() else []
    marked = np.ones(sources.shape[:2], bool)
    for row, path in zip(marked, paths):
        spans = [line.split("\t")[:2] for line in lines if line.endswith(f"\t{path.stem}")]
        row[:] = not spans
        for start, end in spans:
            row[round(float(start) * rate):round(float(end) * rate)] = True
    return Song(mix.parent.name, rate, sources, marked)


def remix(songs: list[Song], count: int) -> Iterator[Song]:
    """Mono mixes of two to four stems, each from another song, at about equal loudness."""
    generator = np.random.default_rng(0)
    for number in range(count):
        size = min(2 + number % 3, len(songs))
        stems = []
        for song in (songs[index] for index in generator.choice(len(songs), size, replace=False)):
            index = generator.integers(len(song.sources))
            sound = song.sources[index][song.marked[index]].mean(1)
            stem = np.resize(signal.resample_poly(sound, REMIX_RATE, song.rate),
                             REMIX_SECONDS * REMIX_RATE)
            level_db = generator.uniform(-REMIX_SPREAD_DB, REMIX_SPREAD_DB) - 30
            stems.append(stem / stem.std() * 10 ** (level_db / 20))
        sources = np.array(stems, "float32")[..., None]
        yield Song(f"remix {number + 1}", REMIX_RATE, sources, np.ones(sources.shape[:2], bool))


def measure(song: Song, stems: list[np.ndarray], scored: np.ndarray) -> float:
    """The mean SNR over each source's `scored` frames, with the stems in their best order."""
    table = np.array([[snr_db(source[frames], stem[frames]) for stem in stems]
                      for source, frames in zip(song.sources, scored) if frames.any()])
    return float(table[optimize.linear_sum_assignment(table, maximize=True)].mean())


def score(song: Song, stems: list[np.ndarray]) -> list[float]:
    """The SNR, and the gains over three equal splits: among all sources, on the whole song; the
    same, where a source and another play; and there, among the sources that play."""
    mix = song.sources.sum(0)
    n_playing = song.marked.sum(0)
    everywhere, shared = np.ones_like(song.marked), song.marked & (n_playing > 1)
    among_all = [mix / len(stems)] * len(stems)
    among_playing = [mix / np.maximum(n_playing, 1)[:, None].astype("float32")] * len(stems)
    whole, overlapping = measure(song, stems, everywhere), measure(song, stems, shared)
    return [whole, whole - measure(song, among_all, everywhere),
            overlapping - measure(song, among_all, shared),
            overlapping - measure(song, among_playing, shared)]


def run(options: argparse.Namespace, song: Song, folder: Path) -> list[float]:
    def read_stems(place: Path) -> list[np.ndarray]:
        return [read(place / f"stem-{n + 1}.wav") for n in range(len(song.sources))]

    mix, blind, guided = folder / "mix.wav", folder / "blind", folder / "guided"
    soundfile.write(mix, song.sources.sum(0), song.rate, "FLOAT")
    subprocess.run([options.cli, "decompose", mix, f"--stems={len(song.sources)}", "-qo", blind,
                    *shlex.split(options.args)], check=True)
    scores = score(song, read_stems(blind))
    if options.separate:
        paint = ["--paint", blind / "paint.txt"] if (blind / "paint.txt").exists() else []
        subprocess.run([options.cli, "separate", mix, "--marks", blind / "marks.txt", *paint,
                        "-qo", guided], check=True)
        scores += score(song, read_stems(guided))
    return scores


def report(name: str, cells: list[str]) -> None:
    print(f"{name:24}" + "".join(f"{cell:>8}" for cell in cells), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli")
    parser.add_argument("cases", nargs="*", type=Path, metavar="CASES")
    parser.add_argument("--remixes", type=int, metavar="N", help="score N remixes of the stems")
    parser.add_argument("--separate", action="store_true",
                        help="also score `separate`, started from the suggested marks and paint")
    parser.add_argument("--args", default="", help='for decompose, as in --args="--seed 1"')
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as examples:
        for name in () if options.cases else ("trio", "band"):
            subprocess.run([options.cli, "example", name, "-qo", Path(examples, name)], check=True)
        songs = [load(mix) for folder in options.cases or [Path(examples)]
                 for mix in sorted(folder.glob("*/mix.*"))]

    report("dB", list(HEADINGS) * (1 + options.separate))
    rows, seconds, cpu_before = [], 0.0, os.times().children_user
    for song in remix(songs, options.remixes) if options.remixes else songs:
        with tempfile.TemporaryDirectory() as folder:
            rows.append(run(options, song, Path(folder)))
        seconds += song.sources.shape[1] / song.rate
        report(f"{song.name} ({len(song.sources)})", [f"{value:.2f}" for value in rows[-1]])
    report("mean", [f"{value:.2f}" for value in np.mean(rows, 0)])
    print(f"{os.times().children_user - cpu_before:.0f} s of CPU for {seconds:.0f} s of sound")


if __name__ == "__main__":
    main()
