/* Section 2.2: finding the bells by onset synchrony; and the two other ways of section 4. */
#include <math.h>

#include "core/base/parallel.h"
#include "core/bells/paper-private.h"
#include "core/factor/nmf.h"

#define SEGMENT_FRAMES 100     /* n in eq. 2. */
#define THRESHOLD (1.0 / 20.0) /* T, as a share of the best fit. */
#define SAME_BELL_CENTS 50.0

#define NMF_SPARSITY 0.1f
#define NMF_ITERATIONS 300
#define NMF_TOLERANCE 1e-4
#define NMF_SEED 1

static gsize
count_segments (const TierceMatrix *deltas)
{
  const gsize beyond_first = deltas->n_rows - MIN (deltas->n_rows, SEGMENT_FRAMES);

  return 1 + tierce_divide_up (beyond_first, SEGMENT_FRAMES / 2);
}

/* A segment less each bin's mean, scaled so that products of its columns are covariances. */
static TierceMatrix *
cut_segment (const TierceMatrix *deltas, gsize index)
{
  const gsize first = index * (SEGMENT_FRAMES / 2);
  TierceMatrix *segment = tierce_matrix_cut (
      deltas, first, 0, MIN (deltas->n_rows - first, SEGMENT_FRAMES), deltas->n_columns);
  g_autofree float *means = g_new0 (float, segment->n_columns);

  for (gsize frame = 0; frame < segment->n_rows; frame++)
    for (gsize bin = 0; bin < segment->n_columns; bin++)
      means[bin] += tierce_matrix_row (segment, frame)[bin] / (float) segment->n_rows;
  for (gsize frame = 0; frame < segment->n_rows; frame++)
    for (gsize bin = 0; bin < segment->n_columns; bin++)
      tierce_matrix_row (segment, frame)[bin] -= means[bin];
  tierce_matrix_scale (segment, 1.0 / sqrt (SEGMENT_FRAMES - 1.0));
  return segment;
}

/* S of eq. 2 and 3, bins x bins. */
static TierceMatrix *
measure_synchrony (const TierceMatrix *deltas, const TierceProgress *progress, GError **error)
{
  const gsize n_bins = deltas->n_columns;
  const gsize n_segments = count_segments (deltas);
  g_autoptr (TierceMatrix) synchrony = tierce_matrix_new (n_bins, n_bins);
  g_autofree float *energies = g_new0 (float, n_bins);

  for (gsize t = 0; t < n_segments; t++)
    {
      if (!tierce_progress_step (progress, (double) t / (double) n_segments, error))
        return NULL;

      g_autoptr (TierceMatrix) segment = cut_segment (deltas, t);
      g_autoptr (TierceMatrix) transposed = tierce_matrix_transpose (segment);
      g_autoptr (TierceMatrix) covariances = tierce_matrix_multiply (transposed, segment);

      for (gsize i = 0; i < n_bins; i++)
        {
          const float *local = tierce_matrix_row (covariances, i);
          const float energy = local[i];
          float *sums = tierce_matrix_row (synchrony, i);

          energies[i] += energy;
          for (gsize j = 0; j < n_bins; j++)
            sums[j] += energy * MAX (local[j], 0.0f);
        }
    }
  for (gsize i = 0; i < n_bins; i++)
    for (gsize j = 0; energies[i] > 0.0f && j < n_bins; j++)
      tierce_matrix_row (synchrony, i)[j] /= energies[i];
  return g_steal_pointer (&synchrony);
}

static gboolean
is_partial (const TierceMatrix *synchrony, gsize bin)
{
  const float own = tierce_matrix_row (synchrony, bin)[bin];

  return own > tierce_matrix_row (synchrony, bin - 1)[bin - 1]
         && own >= tierce_matrix_row (synchrony, bin + 1)[bin + 1];
}

static int
compare_fits (gconstpointer a, gconstpointer b)
{
  const double first = (*(const TiercePaperBell *const *) a)->fit;
  const double second = (*(const TiercePaperBell *const *) b)->fit;

  return (first < second) - (first > second);
}

/* Whether the bell at @index is strong enough, and none of the better ones before it. */
static gboolean
is_new_bell (const GPtrArray *bells, guint index)
{
  const TiercePaperBell *best = bells->pdata[0];
  const TiercePaperBell *bell = bells->pdata[index];

  for (guint i = 0; i < index; i++)
    {
      const TiercePaperBell *better = bells->pdata[i];

      if (fabs (better->partial_bins[0] - bell->partial_bins[0]) * PAPER_STEP_CENTS
          < SAME_BELL_CENTS)
        return FALSE;
    }
  return bell->fit > THRESHOLD * best->fit;
}

GPtrArray *
tierce_paper_find_bells (const TiercePaperSpectrogram *spectrogram, const TierceProgress *progress,
                         GError **error)
{
  g_autoptr (TierceMatrix) synchrony = measure_synchrony (spectrogram->deltas, progress, error);

  if (synchrony == NULL)
    return NULL;

  GPtrArray *bells = g_ptr_array_new_with_free_func (g_free);

  for (gsize bin = 1; bin + 1 < synchrony->n_rows; bin++)
    if (is_partial (synchrony, bin))
      g_ptr_array_add (bells, tierce_paper_bell_fit (tierce_matrix_row (synchrony, bin),
                                                     synchrony->n_columns, PAPER_STEP_CENTS, -1.0));

  /* Each partial of a bell has yielded that bell again. */
  g_ptr_array_sort (bells, compare_fits);
  for (guint i = 0; i < bells->len;)
    if (is_new_bell (bells, i))
      i++;
    else
      g_ptr_array_remove_index (bells, i);
  return bells;
}

GPtrArray *
tierce_paper_factorise_bells (const TiercePaperSpectrogram *spectrogram, guint n_bells,
                              const TierceProgress *progress, GError **error)
{
  const gsize n_frames = spectrogram->deltas->n_rows;
  const gsize n_bins = spectrogram->deltas->n_columns;
  const TierceNmfOptions options = { TIERCE_BETA_EUCLIDEAN, NMF_SPARSITY, .unit_bases = TRUE };
  g_autoptr (GPtrArray) bells = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (TierceMatrix) rises = tierce_matrix_new (n_frames, n_bins);

  for (gsize frame = 0; frame < n_frames; frame++)
    tierce_paper_spectrogram_read_rise (spectrogram, frame, tierce_matrix_row (rises, frame));

  const double mean = tierce_matrix_get_mean (rises);

  if (n_bells == 0 || mean == 0.0)
    return g_steal_pointer (&bells);
  tierce_matrix_scale (rises, 1.0 / mean);

  g_autoptr (GRand) generator = g_rand_new_with_seed (NMF_SEED);
  g_autoptr (TierceMatrix) activations =
      tierce_matrix_new_random (n_frames, n_bells, 0.1f, 1.0f, generator);
  g_autoptr (TierceMatrix) start =
      tierce_matrix_new_random (n_bells, n_bins, 0.1f, 1.0f, generator);
  g_autoptr (TierceNmf) nmf = tierce_nmf_new (rises, activations, start, &options);

  if (!tierce_nmf_run (nmf, NMF_ITERATIONS, NMF_TOLERANCE, progress, error))
    return NULL;

  /* The factorisation knows nothing of bells; the model only names what it has found. */
  g_autoptr (TierceMatrix) bases = tierce_nmf_dup_bases (nmf);

  for (guint i = 0; i < n_bells; i++)
    g_ptr_array_add (bells, tierce_paper_bell_fit (tierce_matrix_row (bases, i), n_bins,
                                                   PAPER_STEP_CENTS, -1.0));
  return g_steal_pointer (&bells);
}

/* A true score need not list partials, so they are read from the mean rise at its strikes. */
GPtrArray *
tierce_paper_measure_bells (const TiercePaperSpectrogram *spectrogram, const TierceScore *truth)
{
  const gsize n_bins = spectrogram->deltas->n_columns;
  GPtrArray *bells = g_ptr_array_new_with_free_func (g_free);
  g_autofree float *rise = g_new (float, n_bins);

  for (guint i = 0; i < truth->bells->len; i++)
    {
      const TierceBell *bell = tierce_score_bell (truth, i);
      const double pitch_bin =
          MAX (tierce_constant_q_get_bin (spectrogram->transform, bell->pitch_hz), 0.0);
      const guint n_strikes = tierce_score_count_strikes (truth, bell->id);
      g_autofree float *mean = g_new0 (float, n_bins);

      for (guint j = 0; j < truth->notes->len; j++)
        {
          const TierceNote *note = tierce_score_note (truth, j);

          if (note->bell_id != bell->id)
            continue;
          tierce_paper_spectrogram_read_rise (
              spectrogram, tierce_paper_spectrogram_find_frame (spectrogram, note->onset), rise);
          for (gsize bin = 0; bin < n_bins; bin++)
            mean[bin] += rise[bin] / (float) n_strikes;
        }
      /* Synchrony, which this stands for, is a power. */
      for (gsize bin = 0; bin < n_bins; bin++)
        mean[bin] *= mean[bin];

      TiercePaperBell *measured = tierce_paper_bell_fit (mean, n_bins, PAPER_STEP_CENTS, pitch_bin);

      measured->partial_bins[0] = pitch_bin;
      g_ptr_array_add (bells, measured);
    }
  return bells;
}
