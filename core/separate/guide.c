/* The cost gains each source's model, summed over the points where it is unwanted, times a price.
 * Under the Kullback-Leibler cost that only adds to the denominator of each update. So the engine
 * makes its usual step, and the factor is then divided by 1 + the mean price that it pays. */
#include "core/separate/guide.h"

#include <cblas.h>
#include <float.h>

#include "core/separate/combs.h"
#include "core/separate/cover.h"

#define PAINT_PRICE 2.0f
#define BAND_PRICE 8.0f

typedef struct
{
  gsize row; /* In the excerpt. */
  const TierceMarks *marks;
  TierceSpan span;
} Frame;

struct _TierceGuide
{
  const TierceMarks *sources;
  const TierceBands *bands;
  GArray *frames;       /* Those of which something is said. */
  TierceMatrix *prices; /* For each of them, the bands of each source in turn. */
};

static const Frame *
get_frame (const TierceGuide *self, gsize index)
{
  return &g_array_index (self->frames, Frame, index);
}

static void
price_frame (TierceGuide *self, gsize index, float *power)
{
  const Frame *frame = get_frame (self, index);
  g_autoptr (TierceMatrix) allowed = NULL;
  g_autoptr (TierceMatrix) painted =
      tierce_cover_measure (frame->marks, frame->span, self->bands, &allowed);
  const gsize n_bands = painted->n_columns;
  float *prices = tierce_matrix_row (self->prices, index);

  for (gsize band = 0; band < n_bands; band++)
    {
      float room = 0.0f;
      float paint = 0.0f;

      for (gsize i = band; i < self->prices->n_columns; i += n_bands)
        {
          room += allowed->values[i];
          paint += painted->values[i];
        }
      for (gsize i = band; i < self->prices->n_columns; i += n_bands)
        prices[i] = PAINT_PRICE * (paint - painted->values[i])
                    + BAND_PRICE * (MIN (room, 1.0f) - allowed->values[i]);
      power[band] *= MIN (room, 1.0f);
    }
}

TierceGuide *
tierce_guide_new (TierceExcerpt *excerpt, const TierceClip *const *clips)
{
  if (excerpt->n_frames == 0 || !tierce_marks_have_guidance (clips[0]->marks))
    return NULL;

  TierceGuide *self = g_new0 (TierceGuide, 1);

  *self =
      (TierceGuide){ clips[0]->marks, excerpt->bands, g_array_new (FALSE, FALSE, sizeof (Frame)) };
  for (gsize row = 0; row < excerpt->n_frames; row++)
    {
      const Frame frame = { row, clips[row]->marks,
                            tierce_clip_get_middle (clips[row], excerpt->frames[row]) };

      if (tierce_cover_exists (frame.marks, frame.span))
        g_array_append_val (self->frames, frame);
    }
  self->prices =
      tierce_matrix_new (self->frames->len, excerpt->n_sources * excerpt->power->n_columns);
  for (gsize i = 0; i < self->frames->len; i++)
    price_frame (self, i, tierce_matrix_row (excerpt->power, get_frame (self, i)->row));
  return self;
}

void
tierce_guide_free (TierceGuide *self)
{
  g_array_unref (self->frames);
  tierce_matrix_unref (self->prices);
  g_free (self);
}

void
tierce_guide_start_notes (const TierceGuide *self, TierceMatrix *activations)
{
  for (gsize k = 0; self != NULL && k < activations->n_columns; k++)
    {
      const TierceHints hints = tierce_marks_get (self->sources, k / TIERCE_COMB_RANK)->hints;
      const double key =
          TIERCE_LOWEST_COMB_KEY + (double) (k % TIERCE_COMB_RANK) / TIERCE_STEPS_PER_SEMITONE;

      if (k % TIERCE_COMB_RANK < TIERCE_N_PITCHES
          && (key < hints.lowest_key - 0.5
              || (hints.highest_key != 0 && key > hints.highest_key + 0.5)))
        for (gsize row = 0; row < activations->n_rows; row++)
          tierce_matrix_row (activations, row)[k] = 0.0f;
    }
}

/* The mean price of each component in each of the guide's frames. */
static TierceMatrix *
price_components (const TierceGuide *self, const TierceMatrix *bases)
{
  const gsize n_bands = tierce_bands_get_count (self->bands);
  const gsize n_sources = tierce_marks_get_n_sources (self->sources);
  const gsize rank = bases->n_rows / n_sources;
  TierceMatrix *means = tierce_matrix_new (self->frames->len, bases->n_rows);

  for (gsize source = 0; source < n_sources; source++)
    cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, (int) means->n_rows, (int) rank,
                 (int) n_bands, 1.0f, self->prices->values + source * n_bands,
                 (int) self->prices->n_columns, tierce_matrix_row (bases, source * rank),
                 (int) bases->n_columns, 0.0f, means->values + source * rank,
                 (int) means->n_columns);
  for (gsize k = 0; k < bases->n_rows; k++)
    cblas_sscal ((int) means->n_rows,
                 1.0f / (cblas_sasum ((int) n_bands, tierce_matrix_row (bases, k), 1) + FLT_MIN),
                 means->values + k, (int) means->n_columns);
  return means;
}

void
tierce_guide_steer_activations (const TierceGuide *self, TierceNmf *nmf)
{
  if (self == NULL || self->frames->len == 0)
    return;

  g_autoptr (TierceMatrix) bases = tierce_nmf_dup_bases (nmf);
  g_autoptr (TierceMatrix) activations = tierce_nmf_dup_activations (nmf);
  g_autoptr (TierceMatrix) means = price_components (self, bases);

  for (gsize i = 0; i < means->n_rows; i++)
    {
      float *row = tierce_matrix_row (activations, get_frame (self, i)->row);

      for (gsize k = 0; k < means->n_columns; k++)
        row[k] /= 1.0f + tierce_matrix_row (means, i)[k];
    }
  tierce_nmf_set_activations (nmf, activations);
}

void
tierce_guide_add_usage (const TierceGuide *self, const TierceNmf *nmf, float *usage)
{
}

gboolean
tierce_guide_run (const TierceGuide *self, TierceNmf *nmf, gboolean fixed_bases, guint n_iterations,
                  const TierceProgress *progress, GError **error)
{
  if (self == NULL)
    return tierce_nmf_run (nmf, n_iterations, 0.0, progress, error);
  for (guint i = 0; i < n_iterations; i++)
    {
      const TierceProgress step =
          tierce_progress_slice (progress, (double) i / n_iterations, (i + 1.0) / n_iterations);

      if (!tierce_nmf_run (nmf, 1, 0.0, &step, error))
        return FALSE;
      tierce_guide_steer_activations (self, nmf);
    }
  return TRUE;
}

void
tierce_guide_correct_shares (const TierceGuide *self, gsize first, TierceMatrix *shares)
{
  for (gsize i = 0; self != NULL && i < self->frames->len; i++)
    {
      const Frame *frame = get_frame (self, i);
      const gsize row = (frame->row - first) * tierce_marks_get_n_sources (self->sources);

      if (frame->row >= first && row < shares->n_rows)
        tierce_cover_correct_shares (frame->marks, frame->span, self->bands,
                                     tierce_matrix_row (shares, row));
    }
}
