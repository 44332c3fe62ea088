"""Drives the real window as a user would: xdotool presses and drags, and AT-SPI finds things.

Run under tests/support/with-desktop.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyatspi
from accessible import follow, survey
from gi.repository import GLib

TIMEOUT_SECONDS = 40
FRAME_SECONDS = 0.04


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
    picture = Path(os.environ["TIERCE_BUILD"], "meson-logs", f"screen-{os.getpid()}.png")
    subprocess.run(["import", "-window", "root", picture], check=False)
    raise AssertionError(f"gave up waiting for {what}; the screen is in {picture}")


def is_called(text, name):
    """A final * matches any ending."""
    return text.startswith(name[:-1]) if name.endswith("*") else text == name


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

    def survey(self):
        if self.process.poll() is not None:
            raise AssertionError(f"the program ended with {self.process.returncode}")
        return survey(self.application)

    def look_for(self, name, role=None):
        """The widget with this accessible name, or None."""
        for route, text in self.survey():
            node = follow(self.application, route) if is_called(text, name) else None
            if node is not None and role in (None, node.getRoleName()):
                return node
        return None

    def find(self, name, role=None):
        return wait_for(lambda: self.look_for(name, role), name)

    def wait_until_gone(self, name):
        def is_gone():
            return not any(is_called(text, name) for _, text in self.survey())

        wait_for(is_gone, f"{name} to go")

    def title(self):
        return xdotool("getwindowname", self.id)

    def press(self, name):
        """Activates a button wherever it is, in a dialog or a popover too."""
        button = self.find(name, "push button")
        wait_for(lambda: button.getState().contains(pyatspi.STATE_SENSITIVE), f"{name} to be on")
        button.queryAction().doAction(0)

    def locate(self, name):
        """A function from a place in a widget of the main window to the xdotool words that
        take the pointer there."""
        component = self.find(name).queryComponent()

        # A widget has its name at once, but its place only with the next frame.
        def get_settled_box():
            before = component.getExtents(pyatspi.WINDOW_COORDS)
            time.sleep(FRAME_SECONDS)
            box = component.getExtents(pyatspi.WINDOW_COORDS)
            return box.width > 0 and list(box) == list(before) and box

        box = wait_for(get_settled_box, f"{name} to show")
        frame = self.application[0].queryComponent().getExtents(pyatspi.WINDOW_COORDS)
        outer_width = int(xdotool("getwindowgeometry", self.id).split()[-1].split("x")[0])
        border = (outer_width - frame.width) / 2

        def move_to(across, down):
            x, y = border + box.x + across * box.width, border + box.y + down * box.height
            return "mousemove", "--window", self.id, round(x), round(y), "sleep", 0.05

        return move_to

    def settle(self):
        """Lets the window draw what it has been told. GTK 4.8 drops a click or a drag if the
        button comes up during a layout, and each move of the pointer lays out the readout."""
        self.application.getState()
        time.sleep(FRAME_SECONDS)
        self.application.getState()

    def point(self, name, across=0.5, down=0.5):
        # After a popover has closed, GTK must see the pointer move to know where it is.
        xdotool("mousemove_relative", 1, 0, *self.locate(name)(across, down))
        self.settle()

    def click(self, name, across=0.5, down=0.5, button=1):
        self.point(name, across, down)
        xdotool("mousedown", button)
        self.settle()
        xdotool("mouseup", button, "sleep", 0.1)

    def open_popover(self, button, content):
        """On a busy machine, GTK can drop the first click after another popover has closed."""

        def has_opened():
            self.click(button)
            return any(time.sleep(0.1) or self.look_for(content) for _ in range(20))

        wait_for(has_opened, content)

    def trace(self, name, *places):
        """Drags through places in a widget. It does not pause: a slider that is held still
        goes over to fine adjustment."""
        move_to = self.locate(name)
        moves = [word for place in places[1:] for word in move_to(*place)]
        xdotool(*move_to(*places[0]), "mousedown", 1, *moves)
        self.settle()
        xdotool("mouseup", 1, "sleep", 0.1)

    def drag(self, name, start, end, down=0.5):
        self.trace(name, (start, down), ((start + end) / 2, down), (end, down))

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
                xdotool("sleep", 0.2, "mouseup", 1)
                source.wait(TIMEOUT_SECONDS)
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
