"""`organ identify`, and `organ listen` through real PortAudio capture from a null sink."""

import json
import os
import signal
import subprocess
import unittest
from pathlib import Path

import numpy as np
import soundfile
from common import CLI, read, read_manifest
from organ import ExampleOrgan, get_sounding, read_csv, read_labels

# In the first two lines of the example.
FIRST = 4
SECOND = 14


class Identify(ExampleOrgan):
    def identify(self, *arguments, **options):
        return self.cli("organ", "identify", "--organ", self.organ, *arguments, **options)

    def cut(self, name, start, end):
        sound, rate = soundfile.read(self.hymn)
        soundfile.write(name, sound[start * rate:end * rate], rate)

    def test_the_example(self):
        self.identify(self.hymn, "-o", "stops.txt")
        labels = read_labels("stops.txt")
        n_right = n_all = 0
        for seconds in np.arange(0, 36, 0.1):
            found, true = get_sounding(labels, seconds), get_sounding(self.truth, seconds)
            n_right += 2 * len(found & true)
            n_all += len(found) + len(true)
        self.assertGreater(n_right / n_all, 0.85)

    def test_a_batch_goes_on_past_a_bad_file(self):
        Path("in").mkdir()
        self.cut("in/line.wav", 0, 5)
        soundfile.write("in/silence.wav", np.zeros((8000, 2)), 8000)
        Path("in/bad.wav").write_text("These are words.")
        run = self.identify("in", "-o", "out", "--format", "csv", status=1)
        self.assertIn("silence.wav: No stop of this organ was heard", run.stderr)
        self.assertEqual(read_csv("out/silence.csv"), [])
        rows = [row for row in read_csv("out/line.csv") if float(row["end_s"]) > FIRST]
        self.assertEqual({row["stop"] for row in rows}, get_sounding(self.truth, FIRST))

    def test_the_poster_obeys_its_threshold(self):
        self.cut("line.wav", 1, 3)
        for threshold, any_found in (("0.1", True), ("50", False)):
            self.identify("line.wav", "--method", "paper", "--threshold", threshold, "-fo", "a.txt")
            self.assertEqual(bool(read_labels("a.txt")), any_found)

    def test_a_project_of_version_2(self):
        self.cli("export", Path(__file__).resolve().parent.parent / "kept/tune-2.tierce", "-o", ".")
        self.assertEqual([(row["start_s"], row["end_s"], row["stop"], row["corrected"])
                          for row in read_csv("stops.csv")],
                         [("0.567", "3.300", "Oboe 8", "0.00"),
                          ("0.991", "1.648", "Flute 8", "1.00")])

    def test_refusals(self):
        identify = ["organ", "identify", self.hymn]
        organ = ["--organ", self.organ]
        self.assert_refused([*identify, "-o", "a.txt"], "--organ", status=2)
        self.assert_refused([*identify, *organ, "-o", "a.mid"], ".pdf", status=2)
        self.assert_refused([*identify, *organ, "-o", "a.txt", "--lambda", "1"], "paper", status=2)
        self.assert_refused([*identify, "--organ", self.hymn, "-o", "a.txt"], "mix.wav")
        listen = ["organ", "listen", *organ]
        self.assert_refused([*listen, "--device", "Absent"], "“Absent” is not there")
        Path("take.tierce").write_text("Mine")
        self.assert_refused([*listen, "--record", "take.flac"], "--force")

    def listen(self, *arguments):
        command = [CLI, "organ", "listen", "--organ", self.organ, "--seconds", "60", *arguments]
        listener = self.enterContext(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        self.addCleanup(listener.kill)
        self.assertEqual(json.loads(listener.stdout.readline()), {"time": 0, "stops": []})
        return listener

    def wait_for_stops(self, listener, stops):
        seen = []
        for line in listener.stdout:
            seen.append(set(json.loads(line)["stops"]))
            if seen[-1] == stops:
                return
        self.fail(f"{stops} never came, only {seen}")

    def test_listening_keeps_a_take(self):
        self.assertIn("default", self.cli("organ", "listen", "--list-devices").stdout.split())
        listener = self.listen("--device", "default", "--record", "take.flac")
        for start, inside in ((0, FIRST), (10, SECOND)):
            player = self.play(self.hymn, start, inside + 1)
            self.wait_for_stops(listener, get_sounding(self.truth, inside))
            player.wait()
        self.wait_for_stops(listener, set())
        listener.send_signal(signal.SIGINT)
        self.assertEqual(listener.wait(60), -signal.SIGINT, listener.stderr.read())

        self.assertAlmostEqual(abs(read("take.flac")).max(), abs(read(self.hymn)[:300000]).max(),
                               delta=0.05)
        self.assertEqual(read_manifest("take.tierce")["version"], 2)
        self.cli("export", "take.tierce", "-o", "out")
        names = {name for _, _, name in read_labels("out/stops.txt")}
        self.assertLessEqual(get_sounding(self.truth, SECOND), names)
        self.assertTrue(Path("out/stops.pdf").read_bytes().startswith(b"%PDF"))

    def test_listening_ends_when_the_device_hangs(self):
        listener = self.listen()
        self.play(self.hymn)
        self.wait_for_stops(listener, get_sounding(self.truth, FIRST))
        server = int(os.environ["TIERCE_TEST_SOUND_SERVER"])
        os.kill(server, signal.SIGSTOP)
        self.addCleanup(os.kill, server, signal.SIGCONT)
        self.wait_for_stops(listener, set())
        self.assertEqual(listener.wait(60), 1)
        self.assertIn("The microphone stopped responding", listener.stderr.read())


if __name__ == "__main__":
    unittest.main()
