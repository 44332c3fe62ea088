"""The five scenarios of Tang, Ng and Liew, played by the built-in examples.

Usage: bench_scenarios.py TIERCE_CLI [CASES]

CASES has a folder for each recording, with its true stems in sources/. These take the place of the
examples, as they are and with the tone. A figure is the mean SNR of a case's sources, in dB.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

NINE = ("nmf-ed", "nmf-kl", "nmf-is", "cnmf-ed", "cnmf-kl", "cnmf-is", "id", "ica", "svd")
COLUMNS = (*NINE, "ideal", "mix")
LENGTHS = "1,2,4,8"
RATE = 44100
SECONDS = 20
BAR = round(2.2 * RATE)  # Of the band.
TONE = ("--noise=tone",)
LOUD_WHITE = ("--noise=white", "--noise-level=6")
SEEDS = ("--seeds=3",)

Case = tuple[str, list[Path], tuple[str, ...]]


def make_instruments(cli: str, folder: Path) -> dict[str, np.ndarray]:
    def read(*names: str) -> np.ndarray:
        sound = sum(soundfile.read(folder / f"{name}.wav")[0] for name in names)
        mono = sound.reshape(len(sound), -1).mean(1)[:SECONDS * RATE]
        return mono * 0.05 / mono.std()

    for example in ("band", "trio", "clock"):
        subprocess.run([cli, "example", example, "-qo", folder / example], check=True)
    sounds = {name.lower(): read(f"band/sources/{name}") for name in ("Bass", "Chords", "Melody")}
    sounds |= {name.lower(): read(f"trio/sources/{name}") for name in ("Flute", "Cello", "Harp")}
    sounds["drums"] = read(*(f"band/sources/{name}" for name in ("Kick", "Snare", "Cymbals")))
    sounds["bells"] = read("clock/mix")
    sounds["loud-melody"] = 2 * sounds["melody"]
    for name in ("drums", "chords", "bells"):
        sounds[f"{name}-loop"] = np.tile(sounds[name][:2 * BAR], 3)
    return sounds


def make_scenarios(cli: str, folder: Path) -> list[Case]:
    for name, sound in make_instruments(cli, folder).items():
        soundfile.write(folder / f"{name}.wav", sound, RATE, "FLOAT")

    def case(title: str, names: str, *options: str) -> Case:
        return title, [folder / f"{name}.wav" for name in names.split()], (*SEEDS, *options)

    cases = []
    for title, names in (
        ("1 Loop, two", "drums-loop chords-loop"),
        ("1 Loop, three", "drums-loop chords-loop bells-loop"),
        ("2 Song, two", "drums chords"),
        ("2 Song, three", "drums chords loud-melody"),
        ("3 Like timbres", "chords harp"),
    ):
        cases += [case(title, names), case(f"{title}, tone", names, *TONE)]
    return cases + [
        case("4 Loop, white noise", "drums-loop chords-loop", *LOUD_WHITE),
        case("5 Two", "flute harp"),
        case("5 Three", "flute harp cello"),
        case("5 Four", "drums bass chords melody"),
        case("5 Five", "drums bass chords melody flute"),
    ]


def compare(cli: str, case: Case, *options: str) -> tuple[int, list[float]]:
    run = subprocess.run([cli, "compare", *case[1], *case[2], *options, "--json"], check=True,
                         stdout=subprocess.PIPE)
    result = json.loads(run.stdout)
    return result["rank"], [method["mean"]["snr"] for method in result["methods"]]


def tabulate(cli: str, cases: list[Case], heads: tuple[str, ...], *options: str) -> np.ndarray:
    def show(title: str, rank: object, cells: object) -> None:
        print(f"{title:28}{rank:>5}" + "".join(f"{cell:>8}" for cell in cells), flush=True)

    rows = []
    show("", "rank", heads)
    for case in cases:
        rank, scores = compare(cli, case, *options)
        rows.append(np.array(scores, float))
        show(case[0], rank, (f"{score:.1f}" for score in rows[-1]))
    show("Mean", "", (f"{score:.1f}" for score in np.mean(rows, 0)))
    return np.array(rows)


def rank_methods(cli: str, cases: list[Case]) -> None:
    scores = tabulate(cli, cases, COLUMNS, f"--method={','.join(COLUMNS)}")
    wins = np.bincount(np.nanargmax(scores[:, :len(NINE)], 1), minlength=len(NINE))
    print(f"{'Best of the nine':33}" + "".join(f"{count:8}" for count in wins) + "\n")


def main() -> None:
    cli, *folders = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        if folders:
            stems = sorted(Path(folders[0]).glob("*/sources"))
            clean = [(path.parent.name, [path], ()) for path in stems]
            rank_methods(cli, clean)
            rank_methods(cli, [(f"{title}, tone", paths, TONE) for title, paths, _ in clean])
        else:
            cases = make_scenarios(cli, Path(scratch))
            clean = [case for case in cases if case[2] == SEEDS]
            rank_methods(cli, cases)
        print("CNMF-KL by the length T of its patterns")
        tabulate(cli, clean, tuple(LENGTHS.split(",")), "--method=cnmf-kl", f"--length={LENGTHS}")


if __name__ == "__main__":
    main()
