"""The melody catalogue, in the real window."""

import unittest
from pathlib import Path

from test_window import WindowCase
from window import wait_for


class Catalogue(WindowCase):
    @classmethod
    def setUpClass(cls):
        """This test has no use for the trio."""

    def test_from_a_folder_to_a_tune(self):
        self.cli("example", "clock", "-o", "clocks")
        Path("clocks/notes.csv").unlink()
        Path("clocks/bad.wav").write_text("no sound")
        window = self.launch()
        window.wait_for_focus()
        actions = window.application[0].queryAction()
        names = [actions.getName(i) for i in range(actions.nActions)]
        actions.doAction(names.index("win.catalogue"))
        window.find("No Recordings Yet")
        window.press("Add Folder…")
        window.choose_file("Add a Folder of Recordings", Path("clocks").resolve())
        window.find("Added: 1. Already there: 0. Failed: 1.")
        self.assertIn("bad.wav", window.find("Report on the Files").queryText().getText(0, -1))

        window.wait_for_focus("Melody Catalogue")
        window.type("F F E E D D C")
        window.find("mix.wav, 100 % match, 0:03.5 to*")
        window.keys("Return", "Return")
        wait_for(lambda: window.title().endswith("mix.wav"), "the recording to open")


if __name__ == "__main__":
    unittest.main()
