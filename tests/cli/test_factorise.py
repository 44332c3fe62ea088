import unittest
from pathlib import Path

import numpy as np
from common import Case

FACTORISE = ("factorise", "v.npy", "-o", "out", "--force")
FROM_START = (*FACTORISE, "--init-w", "w.npy", "--init-h", "h.npy")


class Factorise(Case):
    def setUp(self):
        super().setUp()
        generator = np.random.default_rng(0)
        self.v, self.w, self.h = (generator.random(s) + 0.01 for s in ((70, 55), (70, 5), (5, 55)))
        self.v *= 1000
        for name in "vwh":
            np.save(name, getattr(self, name))

    def test_every_layout_gives_the_textbook_updates(self):
        v, w, h = self.v, self.w.copy(), self.h.copy()
        for _ in range(23):
            h *= w.T @ (v / (w @ h)) / w.sum(0)[:, None]
            w *= (v / (w @ h)) @ h.T / h.sum(1)
        for dtype, order in (("<f4", "C"), ("<f4", "F"), ("<f8", "F"), (">f8", "C")):
            np.save("v", np.array(v, dtype, order=order))
            run = self.cli(*FROM_START, "--beta", 1, "--iterations", 23, "--tolerance", 0)
            np.testing.assert_allclose(np.load("out/w.npy"), w, rtol=1e-3)
            np.testing.assert_allclose(np.load("out/h.npy"), h, rtol=1e-3)
        cost = np.sum(v * np.log(v / (w @ h)) - v + w @ h)
        self.assertAlmostEqual(float(run.stderr.split()[3]) / cost, 1, places=4)

    def test_a_seed_repeats_on_any_number_of_threads(self):
        results = []
        for seed, threads in ((1, 1), (1, 4), (2, 4)):
            self.cli(*FACTORISE, "--rank", 3, "--solver", "accelerated", "--seed", seed,
                     "--threads", threads)
            results.append(Path("out/h.npy").read_bytes())
        self.assertEqual(np.load("out/h.npy").shape, (3, 55))
        self.assertEqual(results[0], results[1])
        self.assertNotEqual(results[1], results[2])

    def test_zeros_are_fitted_by_zeros(self):
        np.save("v", np.zeros((9, 9)))
        for beta in (0, 0.5, 1, 2):
            self.cli(*FACTORISE, "--beta", beta)
            self.assertLess(np.max(np.load("out/w.npy") @ np.load("out/h.npy")), 1e-9)

    def test_bad_input(self):
        for v, saying in (
            (np.array([[1, 2], [-3.0, 4]]), "v.npy: The entry at [1, 0] is -3"),
            (np.array([[1, np.nan]]), "[0, 1] is nan"),
            (np.array([[np.inf]], "f4"), "is inf"),
            (np.array([[1e300]]), "too large for float32"),
            (np.ones(4), "shape is (4,)"),
            (np.ones((2, 2, 2)), "two dimensions"),
            (np.ones((0, 4)), "no entries"),
            (np.ones((2, 2), "i8"), "float32 or float64"),
            (np.ones((69, 55)), "W has 70 rows, but V has 69"),
            (np.ones((70, 56)), "H has 55 columns, but V has 56"),
        ):
            np.save("v", v)
            self.assert_refused(FROM_START, saying)
        Path("v.npy").write_bytes(Path("w.npy").read_bytes()[:-1])
        self.assert_refused(FACTORISE, "cut short")
        self.assert_refused((*FROM_START, "--rank", 4), "rank 5")
        self.assert_refused((*FACTORISE, "--beta", "nan"), "--beta", status=2)


if __name__ == "__main__":
    unittest.main()
