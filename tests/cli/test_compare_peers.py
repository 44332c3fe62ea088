"""`compare` against SciPy, scikit-learn and mir_eval."""

import os
import unittest

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # The matrices are small.

import numpy as np  # noqa: E402
import paper_pipeline as paper  # noqa: E402
from common import snr_db  # noqa: E402
from compare_case import NAMES, CompareCase, make_tune, write  # noqa: E402
from mir_eval.separation import bss_eval_sources  # noqa: E402
from scipy.linalg import interpolative  # noqa: E402


class Peers(CompareCase):
    def assert_same_stems(self, theirs, ours, least_db):
        for their_stem, our_stem in zip(theirs, ours):
            self.assertGreater(snr_db(their_stem, our_stem), least_db)

    def test_rank_is_that_of_pca(self):
        ranks = []
        for hiss in (0, 0.1, 0.3):
            sources = self.sources.copy()
            sources[0] += hiss * np.random.default_rng(0).standard_normal(sources.shape[1])
            write("low.wav", sources[0])
            ranks.append(self.compare("--method=mix")["rank"])
            self.assertEqual(ranks[-1], paper.choose_rank(paper.Mixture(sources).magnitudes))
        self.assertEqual(len(set(ranks)), 3)

    def test_svd_and_grouping_over_all_lags(self):
        mixture = paper.Mixture(self.sources, max_lag=None)
        theirs = mixture.make_stems(*paper.factorise(mixture.magnitudes, "svd", 8))
        self.assert_same_stems(theirs, self.make_stems("svd", "--rank=8")[1], 70)

    def test_ica(self):
        mixture = paper.Mixture(self.sources)
        theirs = mixture.make_stems(*paper.factorise(mixture.magnitudes, "ica", 4))
        self.assert_same_stems(theirs, self.make_stems("ica", "--rank=4")[1], 30)

    def test_interpolative_decomposition(self):
        """With two frames more than the rank, all are drawn, and nothing is left to chance."""
        sources = np.array([make_tune(1, (147, 185), 0.1, 0.3),
                            make_tune(2, (659, 831), 0.07, 0.3)])
        for name, sound in zip(NAMES, sources):
            write(f"{name}.wav", sound)
        mixture = paper.Mixture(sources)
        v = mixture.magnitudes.astype("f8")
        rank = v.shape[1] - 2
        order, weights = interpolative.interp_decomp(v, rank, rand=False)
        theirs = mixture.make_stems(v[None, :, order[:rank]],
                                    interpolative.reconstruct_interp_matrix(order, weights))
        ours = self.make_stems("id", "--rank", rank)[1]
        self.assertGreater(snr_db(theirs.sum(0), ours.sum(0)), 100)
        self.assert_same_stems(theirs, ours, 30)

    def test_nmf_and_convolutive_nmf(self):
        """Their starts differ, but these four notes leave one good answer."""
        mixture = paper.Mixture(self.sources)
        for method in ("nmf-kl", "cnmf-ed"):
            theirs = mixture.make_stems(*paper.factorise(mixture.magnitudes, method, 4))
            self.assert_same_stems(theirs, self.make_stems(method, "--rank=4")[1], 15)

    def test_metrics(self):
        result, stems = self.make_stems("svd", "--rank=6", "--noise=white")
        ours = result["methods"][0]
        sources = self.sources.astype("f8")
        scaled = sources * (np.sum(sources * stems, 1) / np.sum(sources**2, 1))[:, None]
        theirs = dict(zip(("sdr", "sir", "sar"), bss_eval_sources(sources, stems, False)))
        theirs["snr"] = list(map(snr_db, sources, stems))
        theirs["si_sdr"] = list(map(snr_db, scaled, stems))
        for metric, scores in theirs.items():
            np.testing.assert_allclose([ours[metric][name] for name in NAMES], scores, atol=1e-3)
            self.assertAlmostEqual(ours["mean"][metric], np.mean(scores), 3)


if __name__ == "__main__":
    unittest.main()
