"""Extracting drums in the real window."""

import os
import unittest
from pathlib import Path

import numpy as np
from common import read, snr_db
from test_window import WindowCase
from window import wait_for

SLIDER = "Cleaner Drums or Cleaner Backing"


class Drums(WindowCase):
    @classmethod
    def setUpClass(cls):
        """The window makes its own example."""

    def test_the_walk_through(self):
        window = self.launch(XDG_DATA_HOME=os.getcwd())
        window.press("Example: Band")
        window.find("Marks: Bass")
        window.keys("ctrl+d")
        window.press("Show Activations: Drums")
        window.find("Activations: Drums")

        window.drag(SLIDER, 0.5, 0.1, down=0.35)
        window.drag(SLIDER, 0.9, 0.99, down=0.35)
        window.keys("ctrl+z", "alt+i")
        window.click("Solo: Cymbals")
        window.keys("l", "space")
        window.click("Solo: Kick")
        self.hear(0.7, 1)
        window.keys("space")

        self.separate()
        window.wait_until_gone("Level: Bass Line")
        drums = self.save()["drums"]
        self.assertLess(drums["balance"], -0.5)
        self.assertTrue(drums["in_parts"] and drums["strips"]["kick"]["solo"])
        window.press("Export Hits as MIDI…")
        window.choose_file("Export Drum Hits", Path("hits.mid").resolve())
        wait_for(Path("hits.mid").exists, "the hits")

        self.cli("export", "work.tierce", "-o", "out")
        self.assertEqual(Path("hits.mid").read_bytes(), Path("out/hits.mid").read_bytes())
        names = ("kick", "snare", "cymbals", "Bass", "Chords", "Melody")
        stems = np.sum([read(f"out/{name}.wav") for name in names], axis=0)
        self.assertGreater(snr_db(read("tierce/examples/band/mix.wav"), stems), 100)

        window.press("Put Drums Back")
        window.find("The sources were learnt before the drums changed.*")
        window.wait_until_gone("Level: Kick")


if __name__ == "__main__":
    unittest.main()
