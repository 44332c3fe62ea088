/* Posterior regularisation, as in Bryan and Mysore, "An efficient posterior regularized latent
 * variable model for interactive sound source separation". An update deals each point of the data
 * to the components by their shares; here it is dealt by shares that obey the user. So the engine
 * makes its usual step, and each activation is then scaled by what it gains or loses by that. */
#include "core/separate/guide.h"

#include <cblas.h>
#include <float.h>

#include "core/separate/combs.h"
#include "core/separate/cover.h"
#include "core/separate/quota.h"

/* Odds can be raised only from above zero. */
#define LEAST_SHARE 5e-4f

/* The part of the energy under its paint that a source must have. A fit's shares are those of a
 * compressed spectrum, which are less decided. */
#define TAUGHT_PART 0.87f
#define STEERED_PART 0.8f
#define TEACHING_ROUNDS 6

/* A kind only tilts the start, since most notes have some noise and most drums some pitch. */
#define UNLIKELY_NOISE 0.5f
#define UNLIKELY_NOTE 0.3f
/* Kick drums and toms ring like notes, up to about here. */
#define HIGHEST_DRUM_KEY 60

struct _TierceGuide
{
  const TierceMarks *sources;
  gsize n_sources;
  gsize n_bands;
  GArray *rows;          /* Those of the excerpt of which something is said. */
  TierceMatrix *allowed; /* For each of them, a row for each source, as from cover.h. */
  TierceQuota *quota;
};

static gsize
get_row (const TierceGuide *self, gsize index)
{
  return g_array_index (self->rows, gsize, index);
}

static void
silence_unallowed (const TierceMatrix *allowed, float *power)
{
  for (gsize band = 0; band < allowed->n_columns; band++)
    {
      float room = 0.0f;

      for (gsize source = 0; source < allowed->n_rows; source++)
        room += tierce_matrix_row (allowed, source)[band];
      power[band] *= MIN (room, 1.0f);
    }
}

TierceGuide *
tierce_guide_new (TierceExcerpt *excerpt, const TierceClip *const *clips)
{
  if (excerpt->n_frames == 0 || !tierce_marks_have_guidance (clips[0]->marks))
    return NULL;

  TierceGuide *self = g_new0 (TierceGuide, 1);

  *self = (TierceGuide){ clips[0]->marks, excerpt->n_sources, excerpt->power->n_columns,
                         g_array_new (FALSE, FALSE, sizeof (gsize)) };
  for (gsize row = 0; row < excerpt->n_frames; row++)
    if (tierce_cover_exists (clips[row]->marks,
                             tierce_clip_get_middle (clips[row], excerpt->frames[row])))
      g_array_append_val (self->rows, row);
  self->allowed = tierce_matrix_new (self->rows->len * self->n_sources, self->n_bands);
  self->quota = tierce_quota_new (excerpt->bands, excerpt->n_sources);
  for (gsize i = 0; i < self->rows->len; i++)
    {
      const gsize row = get_row (self, i);
      float *power = tierce_matrix_row (excerpt->power, row);
      const TierceMarks *marks = clips[row]->marks;
      const TierceSpan span = tierce_clip_get_middle (clips[row], excerpt->frames[row]);
      g_autoptr (TierceMatrix) allowed = tierce_cover_find_allowed (marks, span, excerpt->bands);
      g_autoptr (TierceMatrix) painted = tierce_cover_find_painted (marks, span, excerpt->bands);

      silence_unallowed (allowed, power);
      tierce_matrix_paste (self->allowed, i * self->n_sources, 0, allowed);
      tierce_quota_add_frame (self->quota, excerpt->frames[row], painted, power);
    }
  return self;
}

void
tierce_guide_free (TierceGuide *self)
{
  g_array_unref (self->rows);
  tierce_matrix_unref (self->allowed);
  tierce_quota_free (self->quota);
  g_free (self);
}

gboolean
tierce_guide_has_regions (const TierceGuide *self)
{
  return self != NULL && self->rows->len > 0;
}

/* What @hints make of the start of the comb or noise numbered @index. */
static float
weigh_start (TierceHints hints, gsize index)
{
  const double key = TIERCE_LOWEST_COMB_KEY + (double) index / TIERCE_STEPS_PER_SEMITONE;

  if (index >= TIERCE_N_PITCHES)
    return hints.kind == TIERCE_SOURCE_PITCHED ? UNLIKELY_NOISE : 1.0f;
  if (key < hints.lowest_key - 0.5 || (hints.highest_key != 0 && key > hints.highest_key + 0.5))
    return 0.0f;
  return hints.kind == TIERCE_SOURCE_PERCUSSIVE && key > HIGHEST_DRUM_KEY ? UNLIKELY_NOTE : 1.0f;
}

void
tierce_guide_start_notes (const TierceGuide *self, TierceMatrix *activations)
{
  for (gsize k = 0; self != NULL && k < activations->n_columns; k++)
    cblas_sscal ((int) activations->n_rows,
                 weigh_start (tierce_marks_get (self->sources, k / TIERCE_COMB_RANK)->hints,
                              k % TIERCE_COMB_RANK),
                 activations->values + k, (int) activations->n_columns);
}

/* Scales the values of each point of @parts, a row for each source of each frame, to sum to 1. */
static void
normalise (TierceMatrix *parts, gsize n_sources)
{
  g_autofree float *totals = g_new (float, parts->n_columns);

  for (gsize first = 0; first < parts->n_rows; first += n_sources)
    {
      for (gsize band = 0; band < parts->n_columns; band++)
        totals[band] = FLT_MIN;
      for (gsize row = first; row < first + n_sources; row++)
        for (gsize band = 0; band < parts->n_columns; band++)
          totals[band] += tierce_matrix_row (parts, row)[band];
      for (gsize row = first; row < first + n_sources; row++)
        for (gsize band = 0; band < parts->n_columns; band++)
          tierce_matrix_row (parts, row)[band] /= totals[band];
    }
}

/* @shares are those of the guide's rows. */
static void
obey (const TierceGuide *self, TierceMatrix *shares, float part, guint n_rounds)
{
  for (gsize i = 0; i < tierce_matrix_get_size (shares); i++)
    shares->values[i] = (shares->values[i] + LEAST_SHARE) * self->allowed->values[i];
  normalise (shares, self->n_sources);
  for (guint round = 0; round < n_rounds; round++)
    tierce_quota_enforce (self->quota, shares, part);
}

void
tierce_guide_teach_shares (const TierceGuide *self, TierceMatrix *shares)
{
  if (!tierce_guide_has_regions (self))
    return;

  const gsize n_bytes = self->n_sources * self->n_bands * sizeof (float);
  g_autoptr (TierceMatrix) own = tierce_matrix_new (self->allowed->n_rows, self->n_bands);

  for (gsize i = 0; i < self->rows->len; i++)
    memcpy (tierce_matrix_row (own, i * self->n_sources),
            tierce_matrix_row (shares, get_row (self, i) * self->n_sources), n_bytes);
  obey (self, own, TAUGHT_PART, TEACHING_ROUNDS);
  for (gsize i = 0; i < self->rows->len; i++)
    memcpy (tierce_matrix_row (shares, get_row (self, i) * self->n_sources),
            tierce_matrix_row (own, i * self->n_sources), n_bytes);
}

/* Each source's share of the model in the guide's rows. */
static TierceMatrix *
find_shares (const TierceGuide *self, const TierceMatrix *activations, const TierceMatrix *bases)
{
  const gsize rank = bases->n_rows / self->n_sources;
  g_autoptr (TierceMatrix) own = tierce_matrix_new (self->rows->len, bases->n_rows);
  TierceMatrix *shares = tierce_matrix_new (self->allowed->n_rows, self->n_bands);

  for (gsize i = 0; i < own->n_rows; i++)
    memcpy (tierce_matrix_row (own, i), tierce_matrix_row (activations, get_row (self, i)),
            own->n_columns * sizeof (float));
  for (gsize source = 0; source < self->n_sources; source++)
    cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasNoTrans, (int) own->n_rows, (int) self->n_bands,
                 (int) rank, 1.0f, own->values + source * rank, (int) own->n_columns,
                 tierce_matrix_row (bases, source * rank), (int) bases->n_columns, 0.0f,
                 tierce_matrix_row (shares, source), (int) (self->n_sources * self->n_bands));
  normalise (shares, self->n_sources);
  return shares;
}

/* The relative change of each component, in the guide's rows, that follows from such @changes of
 * the sources' shares. */
static TierceMatrix *
average_over_bases (const TierceGuide *self, const TierceMatrix *changes, const TierceMatrix *bases)
{
  const gsize rank = bases->n_rows / self->n_sources;
  TierceMatrix *means = tierce_matrix_new (self->rows->len, bases->n_rows);

  for (gsize source = 0; source < self->n_sources; source++)
    cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, (int) means->n_rows, (int) rank,
                 (int) self->n_bands, 1.0f, tierce_matrix_row (changes, source),
                 (int) (self->n_sources * self->n_bands), tierce_matrix_row (bases, source * rank),
                 (int) bases->n_columns, 0.0f, means->values + source * rank,
                 (int) means->n_columns);
  for (gsize k = 0; k < bases->n_rows; k++)
    {
      const float sum = cblas_sasum ((int) self->n_bands, tierce_matrix_row (bases, k), 1);

      cblas_sscal ((int) means->n_rows, 1.0f / (sum + FLT_MIN), means->values + k,
                   (int) means->n_columns);
    }
  return means;
}

void
tierce_guide_steer (const TierceGuide *self, TierceNmf *nmf, gboolean by_paint)
{
  if (!tierce_guide_has_regions (self))
    return;

  g_autoptr (TierceMatrix) bases = tierce_nmf_dup_bases (nmf);
  g_autoptr (TierceMatrix) activations = tierce_nmf_dup_activations (nmf);
  g_autoptr (TierceMatrix) shares = find_shares (self, activations, bases);
  g_autoptr (TierceMatrix) changes = tierce_matrix_copy (shares);
  const float total = 1.0f + (float) self->n_sources * LEAST_SHARE;

  obey (self, changes, STEERED_PART, by_paint ? 1 : 0);
  for (gsize i = 0; i < tierce_matrix_get_size (changes); i++)
    changes->values[i] = changes->values[i] * total / (shares->values[i] + LEAST_SHARE) - 1.0f;

  g_autoptr (TierceMatrix) means = average_over_bases (self, changes, bases);

  for (gsize i = 0; i < means->n_rows; i++)
    for (gsize k = 0; k < means->n_columns; k++)
      {
        const float change = tierce_matrix_row (means, i)[k];

        /* A loss divides, since an activation that reached zero would stay there. */
        tierce_matrix_row (activations, get_row (self, i))[k] *=
            change > 0.0f ? 1.0f + change : 1.0f / (1.0f - change);
      }
  tierce_nmf_set_activations (nmf, activations);
}

gboolean
tierce_guide_run (const TierceGuide *self, TierceNmf *nmf, guint n_iterations,
                  const TierceProgress *progress, GError **error)
{
  if (!tierce_guide_has_regions (self))
    return tierce_nmf_run (nmf, n_iterations, 0.0, progress, error);
  for (guint i = 0; i < n_iterations; i++)
    {
      const TierceProgress step =
          tierce_progress_slice (progress, (double) i / n_iterations, (i + 1.0) / n_iterations);

      if (!tierce_nmf_run (nmf, 1, 0.0, &step, error))
        return FALSE;
      tierce_guide_steer (self, nmf, TRUE);
    }
  return TRUE;
}

void
tierce_guide_correct_shares (const TierceGuide *self, gsize first, TierceMatrix *shares)
{
  for (gsize i = 0; self != NULL && i < self->rows->len; i++)
    {
      const gsize row = (get_row (self, i) - first) * self->n_sources;

      if (get_row (self, i) >= first && row < shares->n_rows)
        tierce_cover_confine (tierce_matrix_row (self->allowed, i * self->n_sources),
                              self->n_sources, self->n_bands, tierce_matrix_row (shares, row));
    }
}
