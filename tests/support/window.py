"""Drives the real window as a user would: xdotool presses and drags, and AT-SPI finds things.

Run under tests/support/with-desktop.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyatspi
from gi.repository import GLib

TIMEOUT_SECONDS = 40
TOAST_DEPTH = 6


def xdotool(*words):
    command = ["xdotool", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()


def wait_for(condition, what):
    """The first true value that `condition` returns."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while time.monotonic() < deadline:
        while GLib.MainContext.default().iteration(False):
            pass
        try:
            if value := condition():
                return value
        except GLib.Error:  # A widget went away while it was being looked at.
            pass
        time.sleep(0.05)
    raise AssertionError(f"gave up waiting for {what}")


def walk(node, depth=math.inf):
    yield node
    for child in node if depth > 0 else ():
        if child is not None:
            yield from walk(child, depth - 1)


def get_name(node):
    """GTK 4.8 gives a labelled widget its name twice, once with the mnemonic's underscore."""
    name = node.name or ""
    plain = name.replace("_", "")
    half = plain[: len(plain) // 2]
    return half if plain == f"{half} {half}" else name


class Window:
    def __init__(self, program, *arguments, **environment):
        self.log = tempfile.TemporaryFile("w+")
        # Or each window would offer to recover the work of the last one that was killed.
        environment.setdefault("XDG_STATE_HOME", tempfile.mkdtemp(dir=Path.home()))
        # This starts the registry. A program that comes while it is starting may be overlooked.
        list(pyatspi.Registry.getDesktop(0))
        self.process = subprocess.Popen(
            [program, *map(str, arguments)],
            stdout=self.log,
            stderr=self.log,
            env={**os.environ, **environment},
        )
        self.application = wait_for(self._find_application, "the program")
        search = ("search", "--onlyvisible", "--pid", self.process.pid)
        self.id = wait_for(lambda: xdotool(*search), "the window").split()[0]

    def _find_application(self):
        for application in pyatspi.Registry.getDesktop(0):
            if application is not None and application.get_process_id() == self.process.pid:
                application.set_cache_mask(pyatspi.cache.NONE)
                return application
        return None

    def output(self):
        self.log.seek(0)
        return self.log.read()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.log.close()

    def look_for(self, name, role=None, depth=math.inf):
        """The widget with this accessible name, or None. A final * matches any ending."""
        for node in walk(self.application, depth):
            text = get_name(node)
            fits = text.startswith(name[:-1]) if name.endswith("*") else text == name
            # A page of a stack has its tab's name, but no place on the screen.
            if fits and role in (None, node.getRoleName()) and "Component" in node.get_interfaces():
                return node
        return None

    def find(self, name, role=None):
        return wait_for(lambda: self.look_for(name, role), name)

    def find_toast(self, text):
        """On a busy machine, a toast would be gone before the whole window had been searched."""
        return wait_for(lambda: self.look_for(text, depth=TOAST_DEPTH), text)

    def wait_until_gone(self, name):
        wait_for(lambda: self.look_for(name) is None, f"{name} to go")

    def title(self):
        return xdotool("getwindowname", self.id)

    def press(self, name):
        """Activates a button wherever it is, in a dialog or a popover too."""
        button = self.find(name, "push button")
        wait_for(lambda: button.getState().contains(pyatspi.STATE_SENSITIVE), f"{name} to be on")
        button.queryAction().doAction(0)

    def point(self, name, across=0.5, down=0.5):
        """Moves the pointer to a place in a widget of the main window."""
        component = self.find(name).queryComponent()
        wait_for(lambda: component.getExtents(pyatspi.WINDOW_COORDS).width > 0, f"{name} to show")
        box = component.getExtents(pyatspi.WINDOW_COORDS)
        frame = self.application[0].queryComponent().getExtents(pyatspi.WINDOW_COORDS)
        outer_width = int(xdotool("getwindowgeometry", self.id).split()[-1].split("x")[0])
        border = (outer_width - frame.width) / 2
        x, y = border + box.x + across * box.width, border + box.y + down * box.height
        xdotool("mousemove", "--window", self.id, round(x), round(y), "sleep", 0.05)

    def click(self, name, across=0.5, down=0.5, button=1):
        self.point(name, across, down)
        xdotool("click", button, "sleep", 0.1)

    def drag(self, name, start, end, down=0.5):
        self.point(name, start, down)
        xdotool("mousedown", 1)
        self.point(name, (start + end) / 2, down)
        self.point(name, end, down)
        xdotool("mouseup", 1, "sleep", 0.1)

    def drop(self, path, name):
        """Drags a file from another program's window to a widget."""
        script = Path(__file__).with_name("drag-source.py")
        with subprocess.Popen([sys.executable, script, path]) as source:
            try:
                self.wait_for_focus("Drag source")
                xdotool("getactivewindow", "windowmove", "--sync", 0, 0, "sleep", 0.3)
                xdotool("mousemove", 30, 30, "sleep", 0.1, "mousedown", 1)
                for step in range(40, 80, 10):
                    xdotool("sleep", 0.1, "mousemove", step, step)
                for across in (0.4, 0.45, 0.5):
                    self.point(name, across)
                    time.sleep(0.2)
                xdotool("mouseup", 1, "sleep", 1)
            finally:
                source.kill()
        xdotool("windowactivate", "--sync", self.id)

    def keys(self, *keys):
        xdotool("key", "--delay", 60, *keys)

    def type(self, text):
        xdotool("type", "--delay", 10, "--", text)

    def enter(self, text):
        """Fills in the entry of a popover that is just opening."""
        time.sleep(0.5)
        self.type(text)
        self.keys("Return")

    def wait_for_focus(self, title=None):
        """Waits until the dialog with this title, or else the main window, takes the keys."""

        def has_focus():
            active = xdotool("getactivewindow")
            return xdotool("getwindowname", active) == title if title else active == self.id

        wait_for(has_focus, f"{title or 'the window'} to have the focus")

    def choose_file(self, title, path):
        self.wait_for_focus(title)
        time.sleep(0.5)
        self.keys("ctrl+l", "ctrl+a")
        self.type(str(path))
        time.sleep(0.5)
        self.keys("Return")
        search = ("search", "--onlyvisible", "--name", f"^{title}$")
        wait_for(lambda: not xdotool(*search), "the file to be chosen")

    def resize(self, width, height):
        xdotool("windowsize", "--sync", self.id, width, height, "windowmove", self.id, 0, 0)

    def screenshot(self, path):
        time.sleep(0.7)
        subprocess.run(["import", "-window", "root", str(path)], check=True)
