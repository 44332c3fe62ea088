import csv
import os
import shutil
import unittest
from pathlib import Path

import numpy as np
from common import snr_db
from compare_case import FILES, NAMES, RATE, CompareCase, make_tune, read_stems, write

NINE = ["nmf-ed", "nmf-kl", "nmf-is", "cnmf-ed", "cnmf-kl", "cnmf-is", "id", "ica", "svd"]
QUICK = ("--rank=4", "--iterations=30")


def by_name(result):
    return {method["name"]: method for method in result["methods"]}


class Compare(CompareCase):
    def test_the_default_is_the_papers_nine(self):
        result = self.compare()
        self.assertEqual([method["name"] for method in result["methods"]], NINE)
        self.assertEqual(result["notes"], [])
        for method in result["methods"]:
            self.assertEqual(method["rank"], result["rank"])
            self.assertEqual(method["true_sources_used_for"], "grouping")
            self.assertEqual(tuple(method["snr"]), NAMES)
            self.assertGreater(method["seconds"], 0)
        self.assertEqual(by_name(result)["cnmf-kl"]["length"], 2)
        self.assertGreater(by_name(result)["nmf-kl"]["mean"]["snr"], 3)

    def test_references(self):
        """The high tune plays alone for the first half, which the marks must find."""
        half = 2 * len(self.sources[0])
        sources = np.tile(self.sources, 4)
        sources[0, :half] = 0
        for path, sound in zip(FILES, sources):
            write(path, sound)
        rows = by_name(self.compare("--method=blind,marks,ideal,mix", "--stems=out"))
        self.assertEqual([row["true_sources_used_for"] for row in rows.values()],
                         ["naming", "marks", "masks", "nothing"])
        for name, source in zip(NAMES, sources):
            self.assertAlmostEqual(rows["mix"]["snr"][name], snr_db(source, sources.sum(0)), 3)
            self.assertGreater(rows["ideal"]["snr"][name], 15)
        self.assertLess(abs(read_stems("marks")[0, :RATE]).max(), 1e-6)
        blind = read_stems("blind")
        self.assertGreater(snr_db(sources.sum(0), blind.sum(0)), 80)
        self.assertGreater(rows["blind"]["mean"]["snr"],
                           np.mean(list(map(snr_db, sources, blind[::-1]))))

    def test_soft_masks_sum_to_the_mix(self):
        for method in ("cnmf-kl", "ica"):
            stems = self.make_stems(method, "--soft-masks", *QUICK)[1]
            self.assertGreater(snr_db(self.sources.sum(0), stems.sum(0)), 100)
        self.assertLess(snr_db(self.sources.sum(0), self.make_stems("svd", *QUICK)[1].sum(0)), 40)

    def test_noise_has_its_level_and_kind(self):
        mix = self.sources.sum(0)
        for kind, level_db, share in (("tone", -3, 1), ("white", 6, 0)):
            noise = self.make_stems("mix", "--noise", kind, "--noise-level", level_db)[1][0] - mix
            power = abs(np.fft.rfft(noise)) ** 2
            self.assertAlmostEqual(-snr_db(mix, mix + noise), level_db, delta=0.1)
            self.assertAlmostEqual(power[1000 * len(mix) // RATE] / power.sum(), share, 2)

    def test_the_tone_is_grouped_apart(self):
        result = self.compare("--method=nmf-ed", "--rank=8", "--noise=tone", "--noise-level=0")
        self.assertGreater(min(result["methods"][0]["snr"].values()), 6)

    def test_grouping_seeks_the_peak(self):
        """The strongest of three sines is nearly cancelled, and is out of phase with the mix."""
        angles = 2 * np.pi * 440 * np.arange(RATE) / RATE
        sines = {"a.wav": 0.8 * np.cos(angles), "b.wav": np.sin(angles),
                 "c.wav": -0.7 * np.sin(angles)}
        for path, sine in sines.items():
            write(path, sine * np.hanning(RATE))
        row = self.compare("--method=svd", "--rank=1", files=sines)["methods"][0]
        self.assertEqual([name for name, score in row["sdr"].items() if score is not None], ["b"])
        self.assertEqual((row["snr"]["a"], row["mean"]["sdr"]), (0, None))

    def test_sweeps(self):
        result = self.compare("--method=cnmf-kl,svd,mix", "--rank=2,5", "--length=1,3",
                              "--iterations=10", "--stems=out")
        self.assertEqual([(row.get("rank"), row.get("length")) for row in result["methods"]],
                         [(2, 1), (2, 3), (5, 1), (5, 3), (2, None), (5, None), (None, None)])
        self.assertEqual(len({row["mean"]["snr"] for row in result["methods"]}), 7)
        self.assertLessEqual({"cnmf-kl-rank5-t3", "svd-rank2", "mix"}, set(os.listdir("out")))

    def test_seeds_give_the_mean_and_the_spread(self):
        results = [self.compare("--method=nmf-is", *QUICK, "--seed", seed) for seed in (7, 8, 9)]
        singles = [result["methods"][0]["sdr"]["low"] for result in results]
        rows = by_name(self.compare("--method=nmf-is,svd", *QUICK, "--seed=7", "--seeds=3",
                                    "--threads=3"))
        self.assertAlmostEqual(rows["nmf-is"]["sdr"]["low"], np.mean(singles), 9)
        self.assertAlmostEqual(rows["nmf-is"]["spread"]["sdr"]["low"], np.std(singles, ddof=1), 9)
        self.assertGreater(np.std(singles), 0)
        self.assertEqual((rows["nmf-is"]["runs"], rows["svd"]["runs"]), (3, 1))

    def test_one_failure_does_not_end_the_run(self):
        options = ("compare", *FILES, "--rank=100", "--iterations=2", "--noise=white")
        run = self.cli(*options, "--method=nmf-ed,svd,mix", env={**os.environ, "LC_ALL": "C"})
        self.assertRegex(run.stdout, r"Untouched mix .*-\d")
        self.assertNotIn("?", run.stdout)
        self.assertIn("SVD failed. The rank is 100", run.stderr)
        self.assertRegex(run.stdout, r"(?m)^NMF-ED .*\d  grouping\nSVD .* failed .*\nUntouched mix")
        self.assertIn("Every method failed", self.cli(*options, "--method=svd", status=1).stderr)

    def test_unlike_sources_are_brought_together(self):
        shorter = make_tune(2, (659, 831), 0.25, 1.0, 48000)
        write("high.wav", np.stack([1.5 * shorter, 0.5 * shorter], 1), 48000)
        result, stems = self.make_stems("mix")
        notes = " ".join(note["text"] for note in result["notes"])
        for saying in ("sample rate", "channels", "from 1.00 to 1.50 s"):
            self.assertIn(saying, notes)
        expected = self.sources[0] + self.sources[1] * (np.arange(len(stems[0])) < RATE)
        self.assertGreater(snr_db(expected, stems[0]), 30)

    def test_odd_sources_are_scored(self):
        shutil.copy("low.wav", "copy.wav")
        write("click.wav", [0.5])
        write("tick.wav", [0.1, -0.2])
        for files in (("low.wav", "copy.wav"), ("click.wav", "tick.wav")):
            for row in self.compare("--iterations=5", files=files)["methods"]:
                self.assertTrue(np.isfinite(row["mean"]["snr"]), row)

    def test_files(self):
        os.mkdir("folder")
        os.rename("low.wav", "folder/=a,b.wav")
        os.rename("high.wav", "folder/=a,b.flac")
        result = self.compare("--method=svd,mix", "--csv=t.csv", "--chart=c.png", files=["folder"])
        rows = list(csv.DictReader(Path("t.csv").read_text().splitlines()))
        self.assertEqual([(row["method"], row["source"]) for row in rows[1:3]],
                         [("svd", "'=a,b (2)"), ("mix", "'=a,b")])
        self.assertAlmostEqual(float(rows[0]["sir"]), result["methods"][0]["sir"]["=a,b"], 2)
        self.assertEqual(Path("c.png").read_bytes()[1:4], b"PNG")
        self.assert_refused(("compare", "folder", "--csv=t.csv"), "t.csv", "--force")

    def test_bad_input(self):
        write("silent.wav", np.zeros(100))
        write("opposite.wav", -self.sources[0])
        Path("text.wav").write_text("no sound")
        for files, saying in (
            (["low.wav"], "at least two sources"),
            (["low.wav", "silent.wav"], "silent.wav: This source is silent"),
            (["low.wav", "./low.wav"], "given twice"),
            (["low.wav", "opposite.wav"], "cancel each other"),
            (["low.wav", "text.wav"], "text.wav: This is not a recording"),
            ([f"{number}.wav" for number in range(13)], "at most 12"),
        ):
            self.assert_refused(("compare", *files, "--csv=t.csv", "--stems=out"), saying)
        for option in ("--method=", "--length=auto", "--noise=pink", "--noise-level=3"):
            self.assert_refused(("compare", *FILES, option), option.split("=")[0], status=2)


if __name__ == "__main__":
    unittest.main()
