"""The gain of `separate`, with true marks and with every edge moved at random.

Each folder in CASES has mix.*, marks.txt and the true sources/NAME.*; without CASES, the trio
example is the only one. Sloppy marks are scored over the same samples as the true ones. Part of
what they lose is owed to the rule that a stem is silent outside its marks, so that part is shown
too: the stems of the true marks, with what lies outside the sloppy ones dealt to the others.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile

MAX_SLIP_SECONDS = 0.5

Mark = tuple[float, float, str]


def read(path: Path) -> np.ndarray:
    return soundfile.read(path, always_2d=True, dtype="float32")[0]


class Case:
    def __init__(self, folder: Path) -> None:
        self.path = next(folder.glob("mix.*"))
        self.mix, self.rate = read(self.path), soundfile.info(self.path).samplerate
        rows = [line.split("\t") for line in (folder / "marks.txt").read_text().splitlines()]
        self.marks = [(float(start), float(end), name) for start, end, name in rows]
        self.names = sorted({name for _, _, name in self.marks})
        files = {path.stem: path for path in (folder / "sources").iterdir()}
        self.truth = np.array([read(files[name]) for name in self.names])
        gates = self.make_gates(self.marks)
        self.shared = gates & (gates.sum(0) > 1)
        self.equal_errors = self.measure(self.mix / np.maximum(gates.sum(0), 1, dtype="f4"))

    def make_gates(self, marks: list[Mark]) -> np.ndarray:
        gates = np.zeros((len(self.names), len(self.mix), 1), bool)
        for start, end, name in marks:
            gates[self.names.index(name), round(start * self.rate):round(end * self.rate)] = True
        return gates

    def measure(self, stems: np.ndarray) -> np.ndarray:
        """The squared error of each source that ever plays with another."""
        errors = np.sum(((stems - self.truth) * self.shared) ** 2, (1, 2), dtype="f8")
        return errors[self.shared.any((1, 2))]

    def score(self, stems: np.ndarray) -> float:
        return float(np.mean(10 * np.log10(self.equal_errors / self.measure(stems))))

    def slip(self, generator: np.random.Generator) -> list[Mark]:
        """The marks with both edges moved. A short one keeps at least a third of its length."""
        marks = []
        for start, end, name in self.marks:
            reach = min(MAX_SLIP_SECONDS, (end - start) / 3)
            moved = np.array([start, end]) + generator.uniform(-reach, reach, 2)
            marks.append((*moved.clip(0, len(self.mix) / self.rate), name))
        return marks

    def regate(self, stems: np.ndarray, marks: list[Mark]) -> np.ndarray:
        gates = self.make_gates(marks)
        missing = self.mix - np.sum(stems * gates, 0)
        return gates * (stems + missing / np.maximum(gates.sum(0), 1, dtype="f4"))

    def separate(self, command: list[str], marks: list[Mark]) -> np.ndarray:
        with tempfile.TemporaryDirectory() as temporary:
            labels, out = Path(temporary, "marks.txt"), Path(temporary, "out")
            labels.write_text("".join(f"{a:f}\t{b:f}\t{name}\n" for a, b, name in marks))
            subprocess.run([*command, self.path, "--marks", labels, "-o", out],
                           check=True, capture_output=True)
            return np.array([read(out / f"{name}.wav") for name in self.names])


def score_case(case: Case, command: list[str], n_draws: int) -> list[float]:
    """The gain with true marks, and the mean losses: in all, and by silence alone."""
    stems = case.separate(command, case.marks)
    gain = case.score(stems)
    draws = [case.slip(np.random.default_rng([draw, len(case.mix)])) for draw in range(n_draws)]
    sloppy = sum(gain - case.score(case.separate(command, marks)) for marks in draws)
    silenced = sum(gain - case.score(case.regate(stems, marks)) for marks in draws)
    return [gain, sloppy / max(n_draws, 1), silenced / max(n_draws, 1)]


def print_row(name: str, figures: list[float]) -> None:
    print(f"{name:24}" + "".join(f"{figure:12.2f}" for figure in figures), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli", metavar="TIERCE_CLI")
    parser.add_argument("cases", metavar="CASES", nargs="?", type=Path)
    parser.add_argument("--draws", type=int, default=4, help="of sloppy marks, for each case")
    parser.add_argument("--seed", default="0", help="of the separation")
    options = parser.parse_args()
    command = [options.cli, "separate", "--seed", options.seed]

    with tempfile.TemporaryDirectory() as temporary:
        if options.cases is None:
            subprocess.run([options.cli, "example", "trio", "--quiet", "-o", f"{temporary}/trio"],
                           check=True, capture_output=True)
        folders = sorted(marks.parent for marks in Path(options.cases or temporary).glob(
            "*/marks.txt"))
        if not folders:
            parser.error("no folder in CASES has a marks.txt")
        print(f"{'dB':24}{'gain':>12}{'sloppy loss':>12}{'by silence':>12}")
        rows = []
        for folder in folders:
            rows.append(score_case(Case(folder), command, options.draws))
            print_row(folder.name, rows[-1])
    print_row("mean", list(np.mean(rows, 0)))


if __name__ == "__main__":
    main()
