"""Teaching, listening and correcting in the real window, with a null sink for a room."""

import os
import signal
import unittest
from pathlib import Path

from accessible import survey
from common import read, read_manifest
from organ import ExampleOrgan, get_sounding, read_labels
from test_window import WindowCase
from window import wait_for

TEACHING = "Teach Tierce an Organ"
SIX_NOTES_SECONDS = 5.1


class Organ(ExampleOrgan, WindowCase):
    def wait_for_lamps(self, stops):
        def get_lit():
            names = (name.split(": ") for _, name in survey(console))
            return {name[0] for name in names if name[-1].endswith("sounding")}

        console = self.window.find("Console")
        wait_for(lambda: get_lit() == stops, f"{stops} to be lit")

    def start_recording(self):
        self.window.press("Record")
        clock = self.window.find("Stop Recording 0:*", "label")
        wait_for(lambda: not clock.name.endswith("0:00"), "sound to be recorded")

    def test_a_take_is_heard_kept_and_corrected(self):
        window = self.launch(self.organ)
        self.start_recording()
        player = self.play(self.hymn, 0, 8)
        first_line = get_sounding(self.truth, 4)
        self.wait_for_lamps(first_line)
        player.wait()
        # What a crash would leave.
        (spool,) = (Path.home() / "Tierce").glob("*.au")
        self.assertGreater(abs(read(spool)).max(), 0.01)

        server = int(os.environ["TIERCE_TEST_SOUND_SERVER"])
        os.kill(server, signal.SIGSTOP)
        self.addCleanup(os.kill, server, signal.SIGCONT)
        window.find("The microphone stopped responding*")
        self.wait_for_lamps(set())
        os.kill(server, signal.SIGCONT)
        window.press("Try Again")
        player = self.play(self.hymn)
        self.wait_for_lamps(first_line)
        player.kill()

        window.press("Open the Take")
        wait_for(lambda: not spool.exists(), "the spool to go")
        window.press("Next Change")
        self.wait_for_lamps(first_line)
        window.click("Gamba 8: *")
        self.wait_for_lamps(first_line | {"Gamba 8"})
        window.keys("ctrl+z")
        self.wait_for_lamps(first_line)
        window.drag("Spans: Oboe 8", 0.45, 0.75)
        window.find("Undo Draw Stop")
        window.keys("p", "ctrl+e")
        window.choose_file("Export Stops", Path("stops.txt").resolve())
        window.find("Stops exported")
        spans = {name: (start, end) for start, end, name in read_labels("stops.txt")}
        self.assertLessEqual(first_line | {"Oboe 8"}, set(spans))
        self.assertNotIn("Gamba 8", spans)
        self.assertAlmostEqual(spans["Oboe 8"][0] / spans["Oboe 8"][1], 0.6, delta=0.05)

    def test_the_window_stays_until_its_take_is_safe(self):
        Path("user-dirs.dirs").write_text(f'XDG_MUSIC_DIR="{os.getcwd()}"\n')
        Path("Tierce").write_text("A file, where the folder of takes should be.")
        window = self.launch(self.organ, XDG_CONFIG_HOME=os.getcwd())
        self.start_recording()
        window.keys("ctrl+q")
        window.press("Save Elsewhere…")
        window.choose_file("Save Take", Path("take").resolve())
        window.find("The take and its stops are kept*")
        self.assertIn("registration", read_manifest("take.tierce")["organ"])

    def test_teaching_a_stop_by_ear(self):
        window = self.launch()
        window.keys("ctrl+l")
        window.press("Teach an Organ…")
        window.wait_for_focus(TEACHING)
        window.enter("<b>St Anne")
        window.keys("Tab")
        window.type("Oboe 8")
        window.keys("alt+h")
        window.enter("F2")
        window.find("Oboe 8: not heard")
        window.keys("ctrl+z")
        window.wait_until_gone("Oboe 8: not heard")
        window.keys("ctrl+y")
        window.find("Oboe 8: not heard")
        window.press("Go On to the Scales")
        window.press("Record the Scale")
        self.play(self.example / "scales/08.flac", 0, SIX_NOTES_SECONDS)
        window.find("Heard 6 of 6 pipes.")

        window.press("Finish")
        window.find("None: every stop has a sound of its own.")
        window.press("Save and Close")
        window.choose_file("Save Organ", Path("anne").resolve())
        window.find("Organ: <b>St Anne")
        stop = read_manifest("anne.tierce-organ")["stops"][0]
        self.assertEqual((stop["family"], stop["feet"], stop["last_key"]), ("reed", 8, 41))


if __name__ == "__main__":
    unittest.main()
