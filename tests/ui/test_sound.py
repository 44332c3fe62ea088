"""The real window, with a sound device that is missing or hangs."""

import os
import signal
import time
import unittest
from pathlib import Path

from test_window import WindowCase, listen
from window import wait_for


class Sound(WindowCase):
    @classmethod
    def setUpClass(cls):
        """The window makes its own example."""

    def test_with_no_device_all_else_works(self):
        Path("absent.conf").write_text("pcm.default { type hw card 31 }")
        for config in (os.devnull, str(Path("absent.conf").resolve())):
            window = self.launch("--example", "trio", ALSA_CONFIG_PATH=config)
            window.press("Play")
            window.find("There is no sound because*")
            window.find("Play")
        self.separate()

    def test_a_device_that_hangs_is_reported(self):
        window = self.launch("--example", "trio")
        window.press("Play")
        wait_for(lambda: listen(0.2).any(), "sound")
        server = int(os.environ["TIERCE_TEST_SOUND_SERVER"])
        os.kill(server, signal.SIGSTOP)
        self.addCleanup(os.kill, server, signal.SIGCONT)
        window.find("The sound device stopped responding*")
        time.sleep(0.2)
        window.keys("ctrl+q")
        self.assertEqual(window.process.wait(30), 0)


if __name__ == "__main__":
    unittest.main()
