"""Work that was never saved comes back after a crash."""

import os
import unittest
from pathlib import Path

from test_window import WindowCase
from window import wait_for


class Recovery(WindowCase):
    def test_unsaved_work_is_offered_until_it_is_saved(self):
        state = {"XDG_STATE_HOME": os.getcwd()}
        window = self.launch(self.trio / "mix.wav", **state)
        window.find("Add Source")
        self.add_source("Oboe")
        wait_for(lambda: any(b"Oboe" in path.read_bytes() for path in Path().rglob("draft.zip")),
                 "the draft")
        window.process.kill()
        window.process.wait()

        window = self.launch(**state)
        window.press("Recover")
        window.find("Marks: Oboe")
        window.wait_for_focus()
        self.assertEqual(window.title(), "• mix.wav")
        window.keys("ctrl+w")
        window.press("Discard")
        wait_for(lambda: not list(Path("tierce/drafts").iterdir()), "the draft to go")


if __name__ == "__main__":
    unittest.main()
