"""Kills the real window at random moments of editing and saving, and counts what was lost.

Run under tests/support/with-desktop, with the two programs and perhaps a number of kills.
"""

import json
import random
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from pathlib import Path

from window import Window, xdotool

LONGEST_LIFE_SECONDS = 5.0
SAVING_CHANCE = 0.25


def read_number(project: Path) -> int:
    """Each edit renames the first source to the next number."""
    with zipfile.ZipFile(project) as archive:
        return int(json.loads(archive.read("manifest.json"))["sources"][0]["name"][1:])


def rename(number: int) -> None:
    """The pointer is on the source's name."""
    xdotool("click", 1, "sleep", 0.5, "type", "--delay", 1, f"#{number}\n")


def make_project(program: str, project: Path) -> None:
    window = Window(program, "--example", "trio")
    window.point("Edit Source: Flute")
    rename(0)
    window.press("Separate")
    window.find("Undo Separate")
    window.keys("ctrl+s")
    window.choose_file("Save Project", project)
    while not project.exists():
        time.sleep(0.1)
    window.kill()


def edit_until_killed(window: Window, number: int, chance: random.Random) -> dict[int, float]:
    """How long before the kill each edit was typed."""
    life_seconds = chance.uniform(0.3, LONGEST_LIFE_SECONDS)
    end = time.monotonic() + life_seconds
    ages = {}
    threading.Timer(life_seconds, window.process.kill).start()
    while window.process.poll() is None:
        number += 1
        rename(number)
        ages[number] = end - time.monotonic()
        if chance.random() < SAVING_CHANCE:
            xdotool("sleep", 0.1, "key", "ctrl+s")
    return ages


def main(program: str, cli: str, n_kills: int) -> None:
    folder = Path(tempfile.mkdtemp(dir=Path.home()))
    project = folder / "trio.tierce"
    chance = random.Random(0)
    ages: dict[int, float] = {}
    losses, n_recovered = [], 0
    make_project(program, project)
    for _ in range(n_kills + 1):
        subprocess.run([cli, "export", project, "-q", "--force", "-o", folder / "out"], check=True)
        drafts = list(folder.glob("tierce/drafts/*/draft.zip"))
        number = read_number(drafts[0] if drafts else project)
        assert len(drafts) <= 1 and number >= read_number(project) - 1
        window = Window(program, project, XDG_STATE_HOME=str(folder))
        if drafts:
            window.press("Recover")
            n_recovered += 1
        window.find(f"Marks: #{number}")
        losses.append(max([age for edit, age in ages.items() if edit > number] + [0.0]))
        window.wait_for_focus()
        window.point(f"Edit Source: #{number}")
        ages = edit_until_killed(window, number, chance)
        window.kill()
        for stem in (folder / "out").iterdir():
            stem.unlink()
    print(f"{n_kills} kills: every save exported its stems, and {n_recovered} drafts were "
          f"recovered. The oldest edit lost was {max(losses):.1f} s old.")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]) if len(sys.argv) > 3 else 100)
