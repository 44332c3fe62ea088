"""Writes the inputs that fuzzing starts from, into a folder for each target within argv[1]."""

import gzip
import sys
from pathlib import Path

import sample_sets

files = sample_sets.make_files()
SEEDS = {
    "definition": [
        files["tiny.organ"],
        gzip.compress(files["tiny.organ"]),
        sample_sets.DEFINITION.encode("utf-8-sig"),
    ],
    "package": [sample_sets.make_package(files), sample_sets.make_package(files, zip64=True)],
}

for target, seeds in SEEDS.items():
    folder = Path(sys.argv[1], target)
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)
