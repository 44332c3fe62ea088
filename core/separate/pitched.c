#include "core/separate/pitched.h"

#include <float.h>
#include <math.h>

#include "core/factor/nmf.h"
#include "core/separate/combs.h"
#include "core/separate/guide.h"

#define COMPRESSION 0.425f
#define N_ITERATIONS 25
/* Until the notes have settled, the evidence on their timbre misleads. */
#define FIRST_TIMBRE_ITERATION 4
#define FIRST_PAINT_ITERATION 20
#define SHARPENING 1.08f
#define NOISE_HEAD_START 4.0f
#define ITERATIONS_PER_PREVIEW 6

typedef struct
{
  guint n_sources;
  const float *claims;
} Prior;

static void
add_up (const float *rows, float *totals)
{
  for (gsize pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
    for (gsize i = 0; i < TIERCE_PANEL; i++)
      totals[i] += rows[pitch * TIERCE_PANEL + i];
}

/* Strong notes gain on weak ones and each source gains in its register, while a frame's total
 * stays, so that nothing is lost to the noises. */
static void
apply_prior (float *rows, gpointer user_data)
{
  const Prior *prior = user_data;
  float before[TIERCE_PANEL] = { 0 };
  float after[TIERCE_PANEL] = { 0 };

  for (gsize first = 0; first < prior->n_sources * TIERCE_COMB_RANK; first += TIERCE_COMB_RANK)
    {
      float *combs = rows + first * TIERCE_PANEL;

      add_up (combs, before);
      tierce_kernels_get ()->raise (combs, (gsize) TIERCE_N_PITCHES * TIERCE_PANEL, SHARPENING);
      for (gsize pitch = 0; pitch < TIERCE_N_PITCHES; pitch++)
        {
          const float claim = prior->claims[first + pitch];

          for (gsize i = 0; i < TIERCE_PANEL; i++)
            combs[pitch * TIERCE_PANEL + i] *= claim;
        }
      add_up (combs, after);
    }

  for (gsize i = 0; i < TIERCE_PANEL; i++)
    before[i] /= after[i] + FLT_MIN;
  for (gsize first = 0; first < prior->n_sources * TIERCE_COMB_RANK; first += TIERCE_COMB_RANK)
    for (gsize k = first; k < first + TIERCE_N_PITCHES; k++)
      for (gsize i = 0; i < TIERCE_PANEL; i++)
        rows[k * TIERCE_PANEL + i] *= before[i];
}

static TierceNmf *
start (const TierceExcerpt *excerpt, const TierceMatrix *data, const TierceMatrix *bases)
{
  const TierceNmfOptions options = { .beta = TIERCE_BETA_KULLBACK_LEIBLER };
  g_autoptr (TierceMatrix) activations = tierce_structure_make_flat (
      excerpt->meant, excerpt->n_frames, excerpt->n_sources, bases->n_rows);

  for (gsize first = 0; first < tierce_matrix_get_size (activations); first += TIERCE_COMB_RANK)
    for (gsize k = TIERCE_N_PITCHES; k < TIERCE_COMB_RANK; k++)
      activations->values[first + k] *= NOISE_HEAD_START;
  tierce_guide_start_notes (excerpt->guide, activations);
  return tierce_nmf_new (data, activations, bases, &options);
}

/* Among three sources or more, the weak notes of the others under a source's paint would go to it
 * before they have been found, and spoil every timbre. So paint waits until they have settled. */
static void
steer (const TierceExcerpt *excerpt, TierceNmf *nmf, int iteration)
{
  tierce_guide_steer (excerpt->guide, nmf,
                      excerpt->n_sources == 2 || iteration >= FIRST_PAINT_ITERATION);
}

static TierceFit
get_fit (const TierceNmf *nmf, guint n_sources)
{
  return (TierceFit){ tierce_nmf_dup_activations (nmf), tierce_nmf_dup_bases (nmf), 1, n_sources,
                      0.5f / COMPRESSION };
}

/* The data, with each frame scaled by its trust. That weights what is learnt from the frame and
 * leaves its shares alone. @totals gains the trust of the frames in which each source is marked. */
static TierceMatrix *
weigh_frames (const TierceExcerpt *excerpt, float *totals)
{
  TierceMatrix *data = tierce_excerpt_compress (excerpt, COMPRESSION);

  for (gsize frame = 0; frame < excerpt->n_frames; frame++)
    {
      const float trust = tierce_excerpt_get_trust (excerpt, frame);
      float *row = tierce_matrix_row (data, frame);

      for (gsize band = 0; band < data->n_columns; band++)
        row[band] *= trust;
      for (guint source = 0; source < excerpt->n_sources; source++)
        if (tierce_source_set_has (excerpt->structure[frame], source))
          totals[source] += trust;
    }
  return data;
}

gboolean
tierce_pitched_learn (const TierceExcerpt *excerpt, TierceFit *fit, TierceMatrix **claims,
                      const TierceFitWatcher *watcher, const TierceProgress *progress,
                      GError **error)
{
  const gsize n_components = excerpt->n_sources * TIERCE_COMB_RANK;
  g_autoptr (TierceCombs) combs = tierce_combs_new (excerpt->bands, excerpt->n_sources);
  g_autoptr (TierceMatrix) first_bases = tierce_combs_dup_bases (combs);
  float trust_totals[TIERCE_MAX_SOURCES] = { 0 };
  g_autoptr (TierceMatrix) data = weigh_frames (excerpt, trust_totals);
  g_autoptr (TierceNmf) nmf = start (excerpt, data, first_bases);
  g_autoptr (TierceMatrix) mean_claims = tierce_matrix_new (1, n_components);
  g_autofree float *usage = g_new (float, n_components);
  g_autofree float *step_claims = g_new (float, n_components);
  Prior prior = { excerpt->n_sources, step_claims };

  for (int i = 0; i < N_ITERATIONS; i++)
    {
      if (!tierce_progress_step (progress, (double) i / N_ITERATIONS, error))
        return FALSE;
      tierce_nmf_update_activations (nmf);
      steer (excerpt, nmf, i);

      g_autoptr (TierceMatrix) evidence = tierce_nmf_dup_basis_evidence (nmf);

      tierce_combs_learn_noises (combs, evidence);
      if (i >= FIRST_TIMBRE_ITERATION)
        tierce_combs_learn_partials (combs, evidence);
      tierce_nmf_sum_activations (nmf, usage);
      for (gsize k = 0; k < n_components; k++)
        usage[k] /= trust_totals[k / TIERCE_COMB_RANK] + FLT_MIN;
      tierce_combs_claim_registers (combs, usage, step_claims);
      for (gsize k = 0; k < n_components; k++)
        mean_claims->values[k] += step_claims[k] / N_ITERATIONS;

      g_autoptr (TierceMatrix) bases = tierce_combs_dup_bases (combs);

      tierce_nmf_set_bases (nmf, bases);
      tierce_nmf_shape_activations (nmf, apply_prior, &prior);
      if (watcher != NULL && i % ITERATIONS_PER_PREVIEW == 0)
        {
          g_auto (TierceFit) so_far = get_fit (nmf, excerpt->n_sources);

          watcher->show (&so_far, watcher->user_data);
        }
    }
  *fit = get_fit (nmf, excerpt->n_sources);
  *claims = g_steal_pointer (&mean_claims);
  return TRUE;
}

gboolean
tierce_pitched_apply (const TierceExcerpt *excerpt, const TierceMatrix *bases,
                      const TierceMatrix *claims, TierceFit *fit, const TierceProgress *progress,
                      GError **error)
{
  g_autoptr (TierceMatrix) data = tierce_excerpt_compress (excerpt, COMPRESSION);
  g_autoptr (TierceNmf) nmf = start (excerpt, data, bases);
  Prior prior = { excerpt->n_sources, claims->values };

  for (int i = 0; i < N_ITERATIONS; i++)
    {
      if (!tierce_progress_step (progress, (double) i / N_ITERATIONS, error))
        return FALSE;
      tierce_nmf_update_activations (nmf);
      steer (excerpt, nmf, i);
      tierce_nmf_shape_activations (nmf, apply_prior, &prior);
    }
  *fit = get_fit (nmf, excerpt->n_sources);
  return TRUE;
}
