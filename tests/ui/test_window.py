"""The real window, with real PortAudio playing into a null sink."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

import numpy as np
import pyatspi
from accessible import follow, survey
from common import Case, read, read_manifest, snr_db
from window import Window, wait_for, xdotool

RATE = 44100
CONTROLS = ("push button", "toggle button", "slider", "combo box")
PAGES = ("Extract Drums", "Decompose", "Transcribe", "Teach an Organ…", "Remove: Flute")
# GTK 4.8 itself says this now and then, when it places a tooltip.
TOOLTIP_COMPLAINT = r".*gdk_monitor_get_geometry: assertion 'GDK_IS_MONITOR.*"


def listen(seconds):
    """What comes out of the speakers from now on, in mono."""
    command = ["parec", "-d", "room.monitor", "--format=float32le", "--channels=1",
               f"--rate={RATE}", "--latency-msec=30"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as recorder:
        sound = recorder.stdout.read(4 * round(seconds * RATE))
        recorder.kill()
    return np.frombuffer(sound, "f4")


def get_bass_share(sound):
    """The part of the power below 400 Hz, where the cello is and the flute is not."""
    power = abs(np.fft.rfft(sound * np.hanning(len(sound)))) ** 2
    if power.sum() < 1:
        return np.nan
    return power[np.fft.rfftfreq(len(sound), 1 / RATE) < 400].sum() / power.sum()


class WindowCase(Case):
    def launch(self, *arguments, **environment):
        # GTK and Pango free little at exit, so the leak check is left to the other tests.
        environment["ASAN_OPTIONS"] = "detect_leaks=0"
        self.window = window = Window(os.environ["TIERCE_WINDOW"], *arguments, **environment)
        self.addCleanup(self.check_and_close, window)
        return window

    def check_and_close(self, window):
        output = re.sub(TOOLTIP_COMPLAINT, "", window.output())
        window.kill()
        for sign in ("CRITICAL", "Gtk-WARNING", "Adwaita-WARNING", "Sanitizer", "runtime error"):
            self.assertNotIn(sign, output)

    def add_source(self, name):
        self.window.keys("n")
        self.window.enter(name)
        self.window.find(f"Marks: {name}")

    def separate(self):
        self.window.press("Separate")
        self.window.find("Undo Separate")
        self.window.find("The stems are ready.*")

    def save(self, name="work.tierce"):
        self.window.keys("ctrl+s")
        if not Path(name).exists():
            self.window.choose_file("Save Project", Path(name).resolve())
        wait_for(lambda: self.window.title() == name, "the project to be saved")
        self.window.wait_for_focus()
        return read_manifest(name)

    def assert_marks(self, source, expected, delta=0.4):
        seconds = [(mark["start"] / RATE, mark["end"] / RATE) for mark in source["marks"]]
        self.assertEqual(len(seconds), len(expected), seconds)
        np.testing.assert_allclose(seconds, expected, atol=delta)

    def assert_controls_are_named(self):
        root = self.window.application
        for route, name in survey(root):
            if re.match("Gtk|Adw|$", name) and (node := follow(root, route)) is not None:
                self.assertNotIn(node.getRoleName(), CONTROLS, f"{name} in {node.parent.name}")

    def hear(self, low, high):
        wait_for(lambda: low <= get_bass_share(listen(0.7)) <= high, f"{low} to {high} of bass")


class Separating(WindowCase):
    def test_the_walk_through(self):
        shutil.copy(self.trio / "mix.wav", "song.wav")
        window = self.launch()
        window.drop(Path("song.wav").resolve(), "Take a Recording Apart")
        window.find("Spectrogram")
        for name, spans in (
            ("Flute", ((7.6, -1), (14.4, 31))),
            ("Cello", ((7.2, 31),)),
            ("Harp", ((14.9, -1), (21.6, 31))),
        ):
            self.add_source(name)
            for start, end in spans:
                window.drag(f"Marks: {name}", start / 30, end / 30)
        self.separate()

        # Flute and cello play from 15 to 21 seconds.
        window.drag("Spectrogram", 0.52, 0.68)
        window.keys("l", "space")
        self.hear(0.1, 0.8)
        window.click("Solo: Cello")
        self.hear(0.7, 1)
        window.keys("x")
        self.hear(0.1, 0.6)
        window.click("Solo: Cello")
        window.click("Mute: Cello")
        self.hear(0, 0.02)
        window.keys("space")
        wait_for(lambda: not listen(0.2).any(), "silence")

        window.drag("Marks: Harp", 0.25, 0.35)
        window.find("The Stems Are Out of Date")
        window.find("Undo Move Mark")
        self.separate()
        window.keys("ctrl+z")
        window.find("The Stems Are Out of Date")
        window.keys("ctrl+z")
        window.find("Redo Move Mark")
        window.find("The stems are ready.*")

        os.mkdir("stems")
        window.press("Export Stems…")
        window.choose_file("Choose a Folder for the Stems", Path("stems").resolve())
        window.find("Stems exported*")
        for name in ("Flute", "Cello", "Harp"):
            truth = read(self.trio / "sources" / f"{name}.wav")
            self.assertGreater(snr_db(truth, read(f"stems/{name}.wav")), 8, name)

        window.press("Show Activations: Cello")
        window.keys("plus", "ctrl+q")
        window.press("Cancel")
        window.wait_for_focus()
        window.keys("ctrl+q")
        window.wait_for_focus("Save Changes?")
        window.keys("Return")
        window.choose_file("Save Project", Path("work.tierce").resolve())
        self.assertEqual(window.process.wait(30), 0)
        saved = Path("work.tierce").read_bytes()
        self.assert_marks(read_manifest("work.tierce")["sources"][2], [(0, 14.9), (21.6, 30)])

        window = self.launch()
        window.click("work.tierce")
        window.find("Activations: Cello")
        window.find("The stems are ready.*")
        self.assertTrue(window.find("Mute: Cello").getState().contains(pyatspi.STATE_PRESSED))
        os.remove("work.tierce")
        window.keys("ctrl+s")
        wait_for(Path("work.tierce").exists, "the second save")
        self.assertTrue(Path("work.tierce").read_bytes() == saved)
        self.cli("export", "work.tierce", "-o", "again")
        np.testing.assert_array_equal(read("again/Harp.wav"), read("stems/Harp.wav"))

    def test_marking_by_keyboard_and_by_ear(self):
        window = self.launch(self.trio / "mix.wav")
        window.find("Spectrogram")
        self.add_source("<b>1 & 2")
        window.keys("ctrl+a", *["Right"] * 10, "s", "Delete")
        window.find("Undo Delete Mark")
        window.keys("End", *["shift+Left"] * 10, "Return", "alt+Left")
        window.find("Undo Move Mark")
        self.add_source("Ear")
        window.keys("Escape", "Home", "space")
        wait_for(lambda: listen(0.2).any(), "sound")
        xdotool("keydown", "2", "sleep", 2, "keyup", "2")
        window.keys("space")

        typed, heard = self.save()["sources"]
        self.assertEqual(typed["name"], "<b>1 & 2")
        step = typed["marks"][0]["end"] / RATE
        self.assert_marks(typed, [(0, step), (30 - step - 0.15, 30 - 0.15)], delta=0.01)
        (mark,) = heard["marks"]
        self.assertAlmostEqual((mark["end"] - mark["start"]) / RATE, 2, delta=0.8)

    def test_editing_sources_and_exchanging_marks(self):
        window = self.launch("--example", "trio")
        window.click("Edit Source: Harp")
        window.enter("Lute")
        window.find("Undo Rename Source")
        window.open_popover("Edit Source: Cello", "Pitched")
        window.press("Pitched")
        window.find("Lowest Note").queryEditableText().setTextContents("E2")
        window.keys("Escape")
        window.wait_until_gone("Lowest Note")
        window.open_popover("Edit Source: Cello", "Remove Source")
        window.press("Remove Source")
        window.wait_until_gone("Marks: Cello")
        window.keys("ctrl+z")
        window.drag("Marks: Cello", 0.24, 0.5)
        window.find("Undo Resize Mark")

        Path("bad.txt").write_text("0\t1\tFlute\n2\t1\tFlute\n")
        window.keys("ctrl+i")
        window.choose_file("Import Marks", Path("bad.txt").resolve())
        window.find(f"{Path('bad.txt').resolve()}, line 2: The end*")
        window.keys("Escape")
        window.wait_for_focus()
        Path("twins.txt").write_text("0\t9\tFlute\n0\t9\tLute\n")
        window.drop(Path("twins.txt").resolve(), "Spectrogram")
        window.find("“Flute” and “Lute” have the same marks*")

        sources = self.save()["sources"]
        self.assertEqual([source["name"] for source in sources], ["Flute", "Lute", "Cello"])
        self.assert_marks(sources[2], [(15, 30)])
        self.assertEqual((sources[2]["kind"], sources[2]["lowest_key"]), ("pitched", 40))

    def test_exploring_the_spectrogram(self):
        window = self.launch("--example", "trio")

        # The readout follows the pointer, and has a level only once the picture is drawn.
        def reads_a_level():
            window.point("Spectrogram", 0.52, 0.5)
            window.point("Spectrogram", 0.51, 0.5)
            return window.find("0:15.*").name.endswith(" dB")

        wait_for(reads_a_level, "the readout")
        xdotool("click", "--repeat", 8, "--delay", 30, 4)
        window.keys("shift+Up", "shift+Up", "Up")
        view = self.save()["view"]
        self.assertAlmostEqual(view["visible"]["start"] / RATE, 12.7, delta=0.4)
        self.assertAlmostEqual(view["visible"]["end"] / RATE, 17.8, delta=0.4)
        self.assertTrue(200 < view["low_hz"] < 400 and 4000 < view["high_hz"] < 7000, view)

        for page, landmark in enumerate(PAGES, 1):
            window.keys(f"alt+{page}")
            window.find(landmark)
            self.assert_controls_are_named()

    def test_a_bad_file_costs_nothing(self):
        Path("words.mp3").write_text("These are words.")
        window = self.launch("--example", "trio")
        window.drag("Marks: Cello", 0.05, 0.15)
        window.keys("ctrl+o")
        window.choose_file("Open", Path("words.mp3").resolve())
        window.press("Discard")
        window.find("Could Not Open the File")
        window.find("Undo Add Mark")
        window.keys("Escape")
        window.wait_for_focus()
        window.keys("ctrl+q")
        window.press("Discard")
        self.assertEqual(window.process.wait(30), 0)


if __name__ == "__main__":
    unittest.main()
