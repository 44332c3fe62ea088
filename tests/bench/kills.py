"""Kills the real window at random moments of editing and saving, and counts what was lost.

Usage: kills.py TIERCE TIERCE_CLI [KILLS [SEED]]

Run it under tests/support/with-desktop, with tests/support in PYTHONPATH.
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

from window import Window, wait_for, xdotool

LONGEST_LIFE_SECONDS = 8.0
SAVING_CHANCE = 0.25
MAX_LOST_SECONDS = 5.0


def read_number(project: Path) -> int:
    """Each edit renames the first source to the next number."""
    with zipfile.ZipFile(project) as archive:
        return int(json.loads(archive.read("manifest.json"))["sources"][0]["name"][1:])


def wait_for_popup(window: Window, is_open: bool) -> None:
    search = ("search", "--onlyvisible", "--pid", window.process.pid)
    wait_for(lambda: (len(xdotool(*search).split()) > 1) == is_open
             or window.process.poll() is not None, "a popup to open or close")


def rename(window: Window, number: int) -> float:
    """The pointer is on the source's name. Returns the time of the edit."""
    xdotool("click", 1)
    wait_for_popup(window, True)
    xdotool("sleep", 0.2, "key", "ctrl+a", "type", "--delay", 1, f"#{number}")
    entered = time.monotonic()
    xdotool("key", "Return")
    wait_for_popup(window, False)
    return entered


def make_project(program: str, project: Path) -> None:
    window = Window(program, "--example", "trio")
    window.point("Edit Source: Flute")
    rename(window, 0)
    window.press("Separate")
    window.find("Undo Separate")
    window.keys("ctrl+s")
    window.choose_file("Save Project", project)
    wait_for(project.exists, "the first save")
    window.kill()


def edit_until_killed(window: Window, number: int, chance: random.Random) -> dict[int, float]:
    """How long before the kill each edit was typed."""
    life_seconds = chance.uniform(0.3, LONGEST_LIFE_SECONDS)
    end = time.monotonic() + life_seconds
    ages = {}
    threading.Timer(life_seconds, window.process.kill).start()
    while window.process.poll() is None:
        number += 1
        ages[number] = end - rename(window, number)
        if chance.random() < SAVING_CHANCE:
            xdotool("sleep", 0.1, "key", "ctrl+s")
    return ages


def main(program: str, cli: str, n_kills: int = 100, seed: int = 0) -> None:
    folder = Path(tempfile.mkdtemp(dir=Path.home()))
    project = folder / "trio.tierce"
    chance = random.Random(seed)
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
        print(f"Edit {number} is there, and {losses[-1]:.1f} s were lost.", flush=True)
        # The question may have been taken for the main window.
        window.id = wait_for(lambda: xdotool("search", "--onlyvisible", "--name", project.name),
                             "the project's window")
        xdotool("windowactivate", window.id)
        window.wait_for_focus()
        window.point(f"Edit Source: #{number}")
        ages = edit_until_killed(window, number, chance)
        window.kill()
        for stem in (folder / "out").iterdir():
            stem.unlink()
    print(f"{n_kills} kills: every save exported its stems, and {n_recovered} drafts were "
          f"recovered. The oldest edit lost was {max(losses):.1f} s old.")
    sys.exit(max(losses) > MAX_LOST_SECONDS)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], *map(int, sys.argv[3:]))
