"""Exploring components in the real window."""

import unittest
from pathlib import Path

from test_window import WindowCase, get_bass_share, listen
from window import wait_for, xdotool


class Exploring(WindowCase):
    def hear_again(self, low, high):
        """On a busy machine, the passage may be over before it is listened to."""

        def is_heard():
            return low <= get_bass_share(listen(0.7)) <= high or self.window.keys("p")

        wait_for(is_heard, f"{low} to {high} of bass")

    def test_the_walk_through(self):
        window = self.launch(self.trio / "mix.wav")
        window.find("Spectrogram")
        window.keys("alt+2", "ctrl+Return")
        window.find("Undo Decompose")

        # The highest component is on top, and the lowest group comes first.
        wait_for(lambda: window.click("Activations", 0.5, 0.01) or window.look_for("Alone"),
                 "the top row to be lit")
        self.hear_again(0, 0.1)
        window.keys("alt+g")
        window.click("Hear: Group 1")
        self.hear_again(0.7, 1)
        window.keys("Escape")

        window.point("Activations", 0.5, 0.01)
        xdotool("mousedown", 1, "sleep", 0.2)
        window.point("Activations", 0.9, 0.01)
        window.point("Hear: Group 2", 0.3)
        window.point("Hear: Group 2", 0.5)
        xdotool("sleep", 0.2, "mouseup", 1)
        window.find("Undo Move Components")
        window.click("Activations", 0.5, 0.99)
        window.keys("shift+Up", "n")
        window.click("Rename or Remove: Group 4")
        window.enter("Piccolo")
        window.find("Hear: Piccolo")

        window.keys("v", "alt+u")
        window.find("Marks: Piccolo")
        window.keys("alt+2", "alt+e")
        window.find("Everything…")
        window.keys("e")
        window.choose_file("Export as PNG, SVG or PDF", Path("all.pdf").resolve())
        wait_for(Path("all.pdf").exists, "the figure")
        window.wait_for_focus()
        saved = self.save()
        names = ["Group 1", "Group 2", "Group 3", "Piccolo"]
        self.assertEqual([group["name"] for group in saved["explore"]["groups"]], names)
        self.assertEqual([source["name"] for source in saved["sources"]], names)
        self.assertEqual(saved["explore"]["layer"], "model")


if __name__ == "__main__":
    unittest.main()
